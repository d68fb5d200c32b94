# SPDX-License-Identifier: GPL-2.0
"""`make deb` on this machine. The other files of this folder install the packages in a root."""

import subprocess

import pytest

import vm
from vm.build import host_command, host_environment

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
    (tmp_path / "user.c").write_text("#include <linux/mtxorb.h>\nint code = MTXORB_IOC_BITMAP;\n")
    host_command(["cc", "-fsyntax-only", "-Wall", "-Werror", "-isystem",
                  tmp_path / "root/usr/include", tmp_path / "user.c"])
    assert {page.name for page in tmp_path.glob("root/usr/share/doc/*/manual/*.rst")} == {
        page.name for page in vm.CHECKOUT.glob("Documentation/*.rst")}
    assert host_command([tmp_path / "root/usr/bin/mtxorbctl", "--version"]) == (
        f"mtxorbctl {version}\n")


@pytest.mark.parametrize("searched, chosen", [
    ("/etc/terminfo /lib/terminfo", "etc/terminfo"), ("/usr/share/terminfo", "usr/share/terminfo")],
    ids=["Debian", "Arch"])
def test_terminfo_goes_where_ncurses_looks(tmp_path, searched, chosen):
    (tmp_path / "infocmp").write_text(f"#!/bin/sh\nprintf '%s\\n' {searched}\n")
    (tmp_path / "infocmp").chmod(0o755)
    host_command(["env", f"PATH={tmp_path}:/usr/bin:/bin", "make", "install-terminfo",
                  f"DESTDIR={tmp_path}"], cwd=vm.CHECKOUT)
    assert list(tmp_path.rglob("mtxorb")) == [tmp_path / chosen / "m/mtxorb"]


@pytest.mark.parametrize("library, header", [
    ("libudev", "libudev.h"), ("libmount", "libmount/libmount.h"),
    ("libsensors", "sensors/sensors.h"), ("libpng", "png.h")])
def test_make_tools_names_a_missing_library_and_its_package(tmp_path, library, header):
    (tmp_path / header).parent.mkdir(exist_ok=True)
    (tmp_path / header).write_text("#include <not/installed.h>\n")
    done = subprocess.run(["make", "tools", f"CPPFLAGS=-I{tmp_path}", f"TOOL={tmp_path}/tool"],
                          cwd=vm.CHECKOUT, env=host_environment(), text=True, capture_output=True)
    assert done.returncode != 0
    assert f"{library} is missing: install the package {library}-dev" in done.stderr
