# SPDX-License-Identifier: GPL-2.0
"""The Debian packages, in a clean root. test_plug_and_play.py boots it."""

import pytest

from vm.build import host_command

pytestmark = [pytest.mark.slow, pytest.mark.full]

MODULES = ("mtxorb", "mtxorb-tty", "mtxorb-serdev", "mtxorb-i2c")


def test_lintian_finds_nothing(packaged):
    packages = sorted((packaged / packaged.clone).glob("build/*.deb"))
    assert [path.name.split("_")[0] for path in packages] == ["mtxorb-dkms", "mtxorb-tools"]
    host_command(["lintian", "--no-cfg", "--display-info", "--pedantic",
                  "--fail-on=error,warning,info,pedantic", *packages])


def test_installing_builds_the_driver_and_leaves_the_clone_clean(packaged, copy, version):
    root = copy(packaged)
    assert root.drivers() == dict.fromkeys(MODULES, version)
    assert root.run("mtxorbctl --version") == f"mtxorbctl {version}\n"
    assert root.run("tput -T mtxorb clear", user="user") == "\f"
    assert root.run("git status --porcelain", user="user") == ""
    assert "apt purge mtxorb-dkms" in root.run("make install", fails=True)


def test_upgrade_then_purge_leaves_nothing(packaged, copy, clean, version):
    root, newer = copy(packaged), f"{version}.1"
    root.run("usermod -aG mtxorb user; systemctl enable mtxorb@ttyS1")
    root.run(f"sed -i '/^PACKAGE_VERSION=/s/{version}/{newer}/' dkms.conf", user="user")
    assert "give different versions" in root.run("make deb", user="user", fails=True)
    root.run(f"sed -i '1s/{version}/{newer}/' debian/changelog; make deb", user="user")

    root.run(r"printf '[MtxOrb]\nDevice=/dev/ttyS1\n' >/etc/LCDd.conf")
    assert "/etc/LCDd.conf:2 names /dev/ttyS1" in root.run(
        "apt install ./build/mtxorb-*.deb; rm /etc/LCDd.conf")
    assert root.drivers() == dict.fromkeys(MODULES, newer)
    assert root.run("ls -d /usr/src/mtxorb*") == f"/usr/src/mtxorb-{newer}\n"
    assert root.run("mtxorbctl --version") == f"mtxorbctl {newer}\n"
    assert "mtxorb" in root.run("id -Gn user").split()
    assert root.run("systemctl is-enabled mtxorb@ttyS1") == "enabled\n"

    root.run("apt purge -y mtxorb-dkms mtxorb-tools")
    assert root.drivers() == {}
    assert root.files() ^ clean.files() == set()
    assert root.run(f"grep -l mtxorb /etc/group /etc/gshadow /lib/modules/{root.release}/modules.*",
                    fails=True) == ""


def test_make_deb_names_what_is_missing(clean):
    clean.run("dpkg --remove dh-dkms")
    assert "apt install build-essential debhelper dh-dkms" in clean.run(
        "make deb", user="user", fails=True)
