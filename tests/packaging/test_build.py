# SPDX-License-Identifier: GPL-2.0
"""`make deb` on this machine. The other files of this folder install the packages in a root."""

import pytest

import vm
from vm.build import host_command

pytestmark = pytest.mark.slow


def test_the_packages_have_the_whole_driver_and_a_tool_that_runs(tmp_path, version):
    host_command(["make", "deb", f"BUILD={tmp_path}"], cwd=vm.CHECKOUT)
    packages = sorted(tmp_path.glob("*.deb"))
    assert [path.name.split("_")[0] for path in packages] == ["mtxorb-dkms", "mtxorb-tools"]
    for package in packages:
        host_command(["dpkg", "--extract", package, tmp_path / "root"])

    def sources(top):
        return {path.relative_to(top) for folder in ("drivers", "include")
                for path in (top / folder).rglob("*")
                if path.suffix in (".h", ".def") or path.suffixes == [".c"]
                if path.parent.name != "tests"}

    assert sources(tmp_path / f"root/usr/src/mtxorb-{version}") == sources(vm.CHECKOUT)
    assert (tmp_path / "root/usr/share/terminfo/m/mtxorb").exists()
    assert {page.name for page in tmp_path.glob("root/usr/share/doc/*/manual/*.rst")} == {
        page.name for page in vm.CHECKOUT.glob("Documentation/*.rst")}
    assert host_command([tmp_path / "root/usr/bin/mtxorbctl", "--version"]) == (
        f"mtxorbctl {version}\n")
