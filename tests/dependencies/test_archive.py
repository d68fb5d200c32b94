# SPDX-License-Identifier: GPL-2.0
"""Fetching kernels from an archive that is changing: the real apt, on an archive in a folder."""

import hashlib
import os
import subprocess
import tarfile
from pathlib import Path

import pytest

import vm
from vm.build import host_command

OLD, NEW = "6.12.99+deb12", "6.12.100+deb12"


class Archive:
    def __init__(self, folder):
        self.folder = folder
        for name in ("pool", "bin", "etc/apt/apt.conf.d", "etc/apt/preferences.d",
                     "var/lib/apt/lists/partial", "var/cache/apt"):
            (folder / name).mkdir(parents=True)
        (folder / "status").touch()
        (folder / "etc/apt/sources.list").write_text(f"deb [trusted=yes] copy:{folder}/pool ./\n")
        (folder / "apt.conf").write_text(
            f'Dir "{folder}"; Dir::State::status "{folder}/status"; APT::Sandbox::User "";\n')
        # The real one would drop APT_CONFIG, and so update the host's lists.
        (folder / "bin/sudo").write_text('#!/bin/sh\nexec "$@"\n')
        (folder / "bin/sudo").chmod(0o755)

    def run(self, *command):
        environment = {**os.environ, "APT_CONFIG": f"{self.folder}/apt.conf",
                       "MTXORB_CACHE": f"{self.folder}/cache",
                       "PATH": f"{self.folder}/bin:{os.environ['PATH']}"}
        return subprocess.run(command, cwd=vm.CHECKOUT / "tests", env=environment, text=True,
                              capture_output=True)

    def publish(self, packages, version="1", content=b"unread"):
        """Replaces the whole archive with {name: its dependencies}."""
        pool = self.folder / "pool"
        for path in pool.iterdir():
            path.unlink()
        with open(pool / "Packages", "w") as index:
            for name, depends in packages.items():
                (pool / f"{name}_{version}.deb").write_bytes(content)
                print(f"Package: {name}\nVersion: {version}\nArchitecture: all\n"
                      f"Depends: {depends}\nFilename: {name}_{version}.deb\nSize: {len(content)}\n"
                      f"SHA256: {hashlib.sha256(content).hexdigest()}\n", file=index)

    def publish_source(self, version):
        tree = self.folder / f"source-{version}"
        (tree / "DEBIAN").mkdir(parents=True)
        (tree / "DEBIAN").chmod(0o755)
        (tree / "usr/src").mkdir(parents=True)
        (tree / "DEBIAN/control").write_text(
            f"Package: linux-source-6.12\nVersion: {version}\nArchitecture: all\n")
        with tarfile.open(tree / "usr/src/linux-source-6.12.tar.xz", "w:xz") as tar:
            tar.add(tree / "DEBIAN/control", "linux/control")
        host_command(["dpkg-deb", "--build", tree, f"{tree}.deb"])
        self.publish({"linux-source-6.12": "xz-utils"}, version, Path(f"{tree}.deb").read_bytes())

    def update(self):
        done = self.run("apt-get", "update")
        assert done.returncode == 0, done.stderr


@pytest.fixture
def archive(tmp_path):
    return Archive(tmp_path)


def kernel(release, flavour="amd64"):
    image = f"linux-image-{release}-{flavour}"
    common, kbuild = f"linux-headers-{release}-common", f"linux-kbuild-{release}"
    return {image: "kmod", f"{image}-unsigned": "kmod", common: "make", kbuild: "libc6",
            f"linux-headers-{release}-{flavour}": f"{common}, {image} | {image}-unsigned, {kbuild}"}


@pytest.mark.parametrize("missing, release, suffix", [
    ([], NEW, ""),
    ([f"image-{NEW}-amd64"], NEW, "-unsigned"),
    ([f"image-{NEW}-amd64", f"headers-{OLD}-amd64"], NEW, "-unsigned"),
    ([f"image-{NEW}-amd64", f"image-{NEW}-amd64-unsigned"], OLD, ""),
    ([f"headers-{NEW}-amd64"], OLD, ""),
    ([f"headers-{NEW}-common"], OLD, ""),
    ([f"kbuild-{NEW}"], OLD, ""),
])
def test_the_newest_whole_kernel_is_chosen(archive, missing, release, suffix):
    packages = kernel(OLD) | kernel(NEW) | kernel("6.12.101+deb12", "rt-amd64")
    for name in missing:
        del packages[f"linux-{name}"]
    archive.publish(packages)
    archive.update()
    assert archive.run("dependencies/stock-kernel.sh", "6.12").stdout.split() == [
        f"linux-image-{release}-amd64{suffix}", f"linux-headers-{release}-amd64",
        f"linux-headers-{release}-common", f"linux-kbuild-{release}"]


def test_a_series_is_not_taken_for_a_longer_one(archive):
    archive.publish(kernel("6.1.0-9") | kernel("6.1.0-10") | kernel(NEW))
    archive.update()
    chosen = archive.run("dependencies/stock-kernel.sh", "6.1").stdout.split()
    assert chosen[0] == "linux-image-6.1.0-10-amd64"


@pytest.mark.parametrize("has_old_lists", [False, True])
def test_lists_are_updated_when_they_fail(archive, has_old_lists):
    if has_old_lists:
        archive.publish_source("1")
        archive.update()
    archive.publish_source("2.0")
    done = archive.run("vm/kernels.sh", "source")
    assert done.returncode == 0, done.stderr
    assert "Version: 2.0\n" in (Path(done.stdout.strip()) / "control").read_text()
    assert archive.run("vm/kernels.sh", "source").stderr == ""


def test_an_archive_without_the_kernel_is_named_as_the_cause(archive):
    archive.publish(kernel("6.1.0-10"))
    done = archive.run("vm/kernels.sh", "6.12")
    assert (done.returncode, done.stdout) == (1, "")
    assert "no 6.12 kernel that has both an image and headers" in done.stderr
    assert "Debian 12's main and security archives" in done.stderr
