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
    assert root.run(f"modinfo -k {root.release} -F version {' '.join(MODULES)}").split() == (
        [version] * len(MODULES))
    assert root.run("tput -T mtxorb clear", user="user") == "\f"
    assert root.run("git status --porcelain", user="user") == ""
    assert "apt purge mtxorb-dkms" in root.run("make install", fails=True)
    root.run(f"sed -i '/^PACKAGE_VERSION=/s/{version}/9/' dkms.conf", user="user")
    assert "give different versions" in root.run("make deb", user="user", fails=True)


def test_make_deb_names_what_is_missing(clean):
    clean.run("dpkg --remove dh-dkms")
    assert "apt install build-essential debhelper dh-sequence-dkms" in clean.run(
        "make deb", user="user", fails=True)
