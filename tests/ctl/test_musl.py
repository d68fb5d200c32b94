# SPDX-License-Identifier: GPL-2.0
"""mtxorbctl with musl, as on Alpine and OpenWrt."""

import sysconfig
from pathlib import Path

import pytest

from vm.build import SOURCE, host_command


@pytest.mark.slow
def test_the_tool_builds_with_musl_and_works(guest, connect, tmp_path):
    # Debian's musl-gcc does not see the kernel's headers.
    for folder in "linux", "asm-generic", f"{sysconfig.get_config_var('MULTIARCH')}/asm":
        (tmp_path / Path(folder).name).symlink_to(f"/usr/include/{folder}")
    host_command(["make", "tools", "CC=musl-gcc", f"CPPFLAGS=-idirafter {tmp_path}",
                  "CFLAGS=-Werror", "LDFLAGS=-static", f"TOOL={tmp_path}/tool"], cwd=SOURCE)
    guest.write("/tmp/musl", (tmp_path / "tool").read_bytes())
    guest.call("os.chmod", "/tmp/musl", 0o755)

    link = connect("lk402-25", "usb")
    link.module.saved.settings.baud = 28800
    link.module.power_cycle()
    guest.call("os.makedirs", "/etc/mtxorb", 0o755, True)
    guest.write(f"/etc/mtxorb/{link.port}.conf", "BAUD=28800\r\n".encode("utf-16"))
    guest.write("/etc/mtxorb/default.conf", "CONTRAST=“77” # Tür\n".encode("cp1252"))
    try:
        guest.run(f"""set -e; /tmp/musl attach {link.tty}; /tmp/musl set mtxorb0 --keep mode=text
            /tmp/musl apply mtxorb0; /tmp/musl print mtxorb0 Hello""")
    finally:
        guest.run("rm -r /etc/mtxorb /tmp/musl")
    link.display().expect("Hello")
    assert link.module.settings.contrast == 77
