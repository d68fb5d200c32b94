# SPDX-License-Identifier: GPL-2.0
"""mtxorbctl with musl, as on Alpine and OpenWrt."""

import re
import sysconfig
from pathlib import Path

import pytest

from vm.build import SOURCE, host_command


@pytest.mark.slow
def test_the_tool_builds_with_musl_and_works(guest, connect, tmp_path):
    # Debian's musl-gcc sees neither the kernel's headers nor those of our libraries.
    for name in ("linux", "asm-generic", f"{sysconfig.get_config_var('MULTIARCH')}/asm",
                 "libudev.h", "libmount", "sensors", "png.h", "pngconf.h", "pnglibconf.h"):
        (tmp_path / Path(name).name).symlink_to(f"/usr/include/{name}")
    # Debian has those libraries only for glibc. The commands below call none of them.
    printed = host_command([
        "make", "tools", "CC=musl-gcc", f"CPPFLAGS=-idirafter {tmp_path}", "CFLAGS=-Werror",
        "TOOL_LIBRARIES=", "LDFLAGS=-static -Wl,--warn-unresolved-symbols",
        f"TOOL={tmp_path}/tool"], cwd=SOURCE)
    lacking = re.findall(r"undefined reference to .(\w+)", printed)
    assert [name for name in lacking
            if not name.startswith(("udev_", "mnt_", "sensors_", "png_"))] == []
    guest.write("/tmp/musl", (tmp_path / "tool").read_bytes())
    guest.call("os.chmod", "/tmp/musl", 0o755)

    link = connect("lk402-25", "usb")
    link.module.saved.settings.baud = 28800
    link.module.power_cycle()
    guest.call("os.makedirs", "/etc/mtxorb", 0o755, True)
    guest.write(f"/etc/mtxorb/{link.port}.conf", "\ufeffBAUD=28800\r\n")
    guest.write("/etc/mtxorb/default.conf", "CONTRAST=“77”".encode() + b" # T\xfcr\n")
    try:
        guest.run(f"""set -e; /tmp/musl attach {link.tty}; /tmp/musl set mtxorb0 --keep mode=text
            /tmp/musl apply mtxorb0; /tmp/musl print mtxorb0 Müller""")
    finally:
        guest.run("rm -r /etc/mtxorb /tmp/musl")
    link.display().expect("Müller")
    assert link.module.settings.contrast == 77
