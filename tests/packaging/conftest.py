# SPDX-License-Identifier: GPL-2.0
"""Clean Debian roots, each with a user and a git repository of the working tree.

    clean        a root of this test's own, with only the packages that the README asks for
    packaged     a root in which the README's steps were followed; cached, so never change it
    copy(root)   a root of this test's own, as that one is
    fresh(suite) as clean, of that Debian release; the others are of bookworm
    system       a guest that runs `packaged` under systemd, shared by the tests of a file
"""

import fcntl
import hashlib
import re
import shlex
import subprocess
import tempfile
import time
from pathlib import Path

import pytest

import vm
from support.systemd import SYSTEMD, finish_booting, settle
from vm.build import host_command

ROOT_SH = Path(__file__).with_name("root.sh")
ROOTS = vm.CACHE / "roots"
KERNEL = "6.1"
URL = "file:///srv/mtxorb.git"
# What the README takes for granted, what apt would fetch for the packages, what the examples need,
# and what 6.12's headers depend on.
EXTRA_PACKAGES = ["git", "acl", "passwd", "evtest", "pahole"]
STALE_SECONDS = 6 * 3600


class Root:
    kernel = KERNEL
    clone = "/home/user/mtxorb"

    def __init__(self, path):
        self.path = path
        self.release, = (folder.name for folder in (path / "usr/lib/modules").iterdir())

    def __truediv__(self, name):
        return self.path / name.lstrip("/")

    def run(self, script, user="root", fails=False):
        """Runs in the clone, and returns all that it printed."""
        script = f"[ ! -d {self.clone} ] || cd {self.clone}; {script}"
        if user != "root":
            script = f"cd /home/{user}; exec runuser -u {user} -- sh -ec {shlex.quote(script)}"
        done = subprocess.run([ROOT_SH, "run", self.path, script], stdin=subprocess.DEVNULL,
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
        assert bool(done.returncode) == fails, f"{script}\n{done.stdout}"
        return done.stdout

    def files(self):
        """Every path, less the user's own, the repository and the system's records."""
        return set(self.run(
            r"find / -xdev \( -path /home -o -path /srv -o -path /tmp -o -path /run"
            r" -o -path /var/log -o -path /var/cache -o -path /var/lib/apt"
            r" -o -path '/var/lib/dpkg/*-old'"
            # The cache is mounted in the root, and has the root in it.
            rf" -o -path {vm.CACHE.parent} \) -prune -o -print").split("\n"))

    def drivers(self, release=None):
        """{module: version of the source that DKMS built it from}, as modprobe would find them."""
        release = release or self.release
        found = self.run(rf"""
            for module in mtxorb mtxorb-tty mtxorb-serdev mtxorb-i2c; do
                installed=$(modinfo -k {release} -n $module 2>/dev/null) || continue
                for built in /var/lib/dkms/mtxorb/[0-9]*/{release}/*/module/$module.ko*; do
                    if cmp -s $built $installed; then echo $module $built; fi
                done | grep . || echo $module /var/lib/dkms/mtxorb/unknown/
            done""")
        return dict(re.findall(r"(\S+) /var/lib/dkms/mtxorb/([^/]+)/", found))


def readme_block(word):
    blocks = re.findall(r"(?ms)^```sh\n(.*?)^```", (vm.CHECKOUT / "README.md").read_text())
    found = [block for block in blocks if word in block]
    assert found, f"the README has no sh block with {word!r}"
    return [re.sub(r"\s+#.*", "", line) for line in found[0].splitlines()]


def git(repository, *arguments):
    return host_command(["git", f"--git-dir={repository}", f"--work-tree={vm.CHECKOUT}",
                         "-c", "user.name=test", "-c", "user.email=test@localhost",
                         "-c", "commit.gpgsign=false", *arguments], cwd=vm.CHECKOUT)


def copy_root(path, to):
    host_command([ROOT_SH, "copy", path, to])
    return Root(to)


def remove_root(path):
    host_command([ROOT_SH, "remove", path])


def base_root(suite):
    image, release = "linux-image-amd64", "amd64"
    if suite == "bookworm":
        stock_kernel = vm.CHECKOUT / "tests/dependencies/stock-kernel.sh"
        image = host_command([stock_kernel, KERNEL]).split()[0]
        release = (vm.kernel_folder(KERNEL) / "release").read_text().strip()
    steps = readme_block("make deb")
    packages = [image, *EXTRA_PACKAGES]
    for command in steps[:steps.index("make deb")]:
        assert command.startswith("sudo apt install ")
        packages += command.replace("$(uname -r)", release).split()[3:]
    return Root(Path(subprocess.check_output(
        [ROOT_SH, "base", suite, *packages], text=True).strip()))


def new_root(base, repository, path):
    root = copy_root(base.path, path)
    host_command(["git", "clone", "--quiet", "--bare", repository, root / "srv/mtxorb.git"])
    root.run("useradd --create-home user; chmod 755 /home/user; chown -R user /srv/mtxorb.git")
    root.run(f"git clone {URL}", user="user")
    return root


@pytest.fixture(scope="session")
def version():
    return re.search(r'PACKAGE_VERSION="(.*)"', (vm.CHECKOUT / "dkms.conf").read_text())[1]


@pytest.fixture(scope="session")
def readme():
    return readme_block


@pytest.fixture(scope="session")
def repository(tmp_path_factory):
    """The working tree as it would be committed, whether or not it has been."""
    repository = tmp_path_factory.mktemp("git")
    host_command(["git", "init", "--quiet", "--bare", repository])
    git(repository, "add", "--all")
    git(repository, "commit", "--quiet", "--no-verify", "--message=Snapshot")
    return repository


@pytest.fixture(scope="session")
def base():
    ROOTS.mkdir(parents=True, exist_ok=True)
    for path in ROOTS.iterdir():
        if path.is_dir() and time.time() - path.stat().st_mtime > STALE_SECONDS:
            remove_root(path)
    return base_root("bookworm")


@pytest.fixture(scope="session")
def packaged(base, repository):
    steps = readme_block("make deb")
    sources = (git(repository, "ls-files", "--stage", ":!tests", ":!README.md"),
               ROOT_SH.read_text(), Path(__file__).read_text())
    key = hashlib.sha256(repr((base.path, steps, sources)).encode()).hexdigest()[:8]
    folder = ROOTS / f"packaged-{key}"
    with open(ROOTS / ".lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / ".complete").exists():
            remove_root(folder)
            root = new_root(base, repository, folder / "root")
            for step in steps:
                # No program in a root is set-user-ID, so sudo works for root alone.
                root.run(step, user="root" if step.startswith("sudo ") else "user")
            (folder / ".complete").touch()
        folder.touch()
    return Root(folder / "root")


@pytest.fixture
def scratch(base):
    folder = Path(tempfile.mkdtemp(prefix="scratch-", dir=ROOTS))
    yield folder
    remove_root(folder)


@pytest.fixture
def clean(base, repository, scratch):
    return new_root(base, repository, scratch / "clean")


@pytest.fixture
def fresh(repository, scratch):
    return lambda suite: new_root(base_root(suite), repository, scratch / suite)


@pytest.fixture
def copy(scratch):
    return lambda root: copy_root(root.path, scratch / "copy")


@pytest.fixture(scope="module")
def booted(packaged, shared_guests):
    shared_guests["systemd"] = guest = vm.Guest(packaged.kernel, root=packaged.path, serdev={},
                                                **SYSTEMD)
    finish_booting(guest)
    yield guest
    shared_guests.pop("systemd").close()


@pytest.fixture
def system(booted, rig):
    rig.guests.append(booted)
    booted.restart_log()
    settle(booted)
    return booted
