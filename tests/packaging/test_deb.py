# SPDX-License-Identifier: GPL-2.0
"""The Debian packages, in a clean root. test_plug_and_play.py boots it."""

import pytest

import vm
from vm.build import host_command

pytestmark = [pytest.mark.slow, pytest.mark.full]

MODULES = ("mtxorb", "mtxorb-tty", "mtxorb-serdev", "mtxorb-i2c")
FIRST_RELEASE = "6a8f766"


def test_lintian_finds_nothing(packaged):
    packages = sorted((packaged / packaged.clone).glob("build/*.deb"))
    assert [path.name.split("_")[0] for path in packages] == ["mtxorb-dkms", "mtxorb-tools"]
    host_command(["lintian", "--no-cfg", "--display-info", "--pedantic",
                  "--fail-on=error,warning,info,pedantic", *packages])


def test_installing_builds_the_driver_and_leaves_the_clone_clean(packaged, copy, version):
    root = copy(packaged)
    assert root.drivers() == dict.fromkeys(MODULES, version)
    assert root.run("mtxorbctl --version") == f"mtxorbctl {version}\n"
    assert root.run(f"modinfo -k {root.release} -F version {' '.join(MODULES)}").split() == (
        [version] * len(MODULES))
    assert root.run("tput -T mtxorb clear", user="user") == "\f"
    assert root.run("git status --porcelain", user="user") == ""
    assert "apt purge mtxorb-dkms" in root.run("make install", fails=True)
    root.run(f"sed -i '/^PACKAGE_VERSION=/s/{version}/9/' dkms.conf", user="user")
    assert "give different versions" in root.run("make deb", user="user", fails=True)


@pytest.mark.parametrize("suite, lib", [("bookworm", "/lib"), ("trixie", "/usr/lib")])
def test_upgrade_from_the_first_release_then_purge_leaves_nothing(fresh, version, suite, lib):
    root = fresh(suite)
    before = root.files()
    host_command(["git", "archive", "--prefix=first/", "-o", root / "tmp/first.tar", FIRST_RELEASE],
                 cwd=vm.CHECKOUT)
    root.run("cd; tar -xf /tmp/first.tar; make -C first deb; make -C mtxorb deb", user="user")
    root.run("apt install ../first/build/mtxorb-*.deb")
    assert root.drivers() == dict.fromkeys(MODULES, "0.1.0")
    root.run("""usermod -aG mtxorb user; systemctl enable mtxorb@ttyS1
        mkdir /etc/mtxorb; echo MODEL=lk204-25 >/etc/mtxorb/ttyS1.conf""")

    root.run(r"printf '[MtxOrb]\nDevice=/dev/ttyS1\n' >/etc/LCDd.conf")
    assert "/etc/LCDd.conf:2 names /dev/ttyS1" in root.run(
        "apt install ./build/mtxorb-*.deb; rm /etc/LCDd.conf")
    assert root.drivers() == dict.fromkeys(MODULES, version)
    assert root.run("ls -d /usr/src/mtxorb*") == f"/usr/src/mtxorb-{version}\n"
    assert root.run("mtxorbctl --version") == f"mtxorbctl {version}\n"
    assert "mtxorb" in root.run("id -Gn user").split()
    assert root.run("systemctl is-enabled mtxorb@ttyS1") == "enabled\n"
    assert root.run("dpkg --verify mtxorb-dkms mtxorb-tools") == ""
    assert {f"{lib}/udev/rules.d/70-mtxorb.rules", f"{lib}/systemd/system/mtxorb@.service"} <= set(
        root.run("dpkg --listfiles mtxorb-tools").split())

    root.run("apt purge -y mtxorb-dkms mtxorb-tools")
    assert root.drivers() == {}
    assert root.files() ^ before == {"/etc/mtxorb", "/etc/mtxorb/ttyS1.conf"}
    assert root.run(f"grep -l mtxorb /etc/group /etc/gshadow /lib/modules/{root.release}/modules.*",
                    fails=True) == ""


def test_make_deb_names_what_is_missing(clean):
    clean.run("dpkg --remove dh-dkms")
    assert "apt install build-essential debhelper dh-sequence-dkms" in clean.run(
        "make deb", user="user", fails=True)
