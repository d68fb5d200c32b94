# SPDX-License-Identifier: GPL-2.0
"""Files in the place of the device nodes, without udev; packaging/ has the same with it."""

import pytest


@pytest.mark.full
def test_attach_and_apply_replace_a_file_or_a_stale_node_but_not_a_link(boot, wire):
    guest = boot("6.12")
    guest.run("rm /dev/lcd; echo x >/dev/lcd; echo x >/dev/mtxorb0; echo x >/dev/mtxorb1")
    link = wire(guest, "lk204-24-usb", "usb")
    assert "/dev/mtxorb0 was not the display's node" in guest.run(
        f"mtxorbctl attach {link.tty}").stderr
    guest.run("printf One >/dev/lcd; printf Two >/dev/mtxorb0")
    link.display().expect("OneTwo")

    serdev = wire(guest, "vk202-25", "serdev").attach()
    for spoil in "true", "rm /dev/mtxorb1", "rm /dev/mtxorb1; mknod /dev/mtxorb1 c 1 3":
        guest.run(f"{spoil}; mtxorbctl apply mtxorb1")
        assert guest.run("stat -c %Hr:%Lr /dev/mtxorb1").stdout.strip() == serdev.get("dev")

    assert "is a link to null" in guest.run("ln -sf null /dev/lcd; mtxorbctl apply mtxorb0").stderr
    assert guest.realpath("/dev/lcd") == "/dev/null"
