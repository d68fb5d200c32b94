# SPDX-License-Identifier: GPL-2.0
"""A guest that has the product as its package installs it, under udev but without systemd."""

import contextlib
import tempfile
from pathlib import Path
from typing import Iterator

import emulator
import vm
from vm.build import SOURCE, host_command
from vm.links import Link, UsbLink

KERNEL = "6.1"
DOCS = "/usr/share/doc/mtxorb-tools"
SLOW = 300
# The guest sees the host's files, whose rules and settings have no business there.
START_UDEV = """set -e
    rm -rf /etc/mtxorb /etc/udev/rules.d /etc/udev/hwdb.bin /usr/local/lib/udev
    grep -q ^mtxorb: /etc/group || echo mtxorb:x:59999: >>/etc/group
    mkdir -p /run/udev/rules.d; cd /usr/lib/udev/rules.d
    cp 50-udev-default.rules 60-serial.rules *-mtxorb*.rules /run/udev/rules.d
    cd /; mount -t tmpfs tmpfs /usr/lib/udev/rules.d
    /lib/systemd/systemd-udevd --daemon
    udevadm trigger --action=add /sys/class/misc/lcd"""


@contextlib.contextmanager
def boot(shared: Path | None) -> Iterator[vm.Guest]:
    tool = vm.build_tool()
    with tempfile.TemporaryDirectory(prefix="mtxorb-demo-") as staged:
        # The driver is built already, so DKMS needs no source.
        host_command(["make", "install-files", f"DESTDIR={staged}", "PREFIX=/usr", f"DOCDIR={DOCS}",
                      "DRIVER_SOURCES=", f"TOOL={tool}", f"--assume-old={tool}"], cwd=SOURCE)
        guest = vm.Guest(KERNEL, serdev={}, installed=Path(staged), shared=shared,
                         stock_modules=["ledtrig_netdev", "veth", "loop", "ext4", "crc32c_generic"])
    with guest:
        guest.run(START_UDEV, timeout=SLOW)
        yield guest


def _attach_over(link: Link) -> vm.Display:
    """As mtxorb@.service would."""
    lcd = link.attach()
    link.guest.run("udevadm settle", timeout=SLOW)
    return lcd


def attach(guest: vm.Guest, module: emulator.Module) -> vm.Display:
    return _attach_over(vm.connect(guest, module, "usb" if "usb" in module.model.links else "ttyS"))


def unplug(lcd: vm.Display) -> None:
    """The module loses its power too. A serial port stays, and with it the display's devices."""
    lcd.module.faults.dead = True
    lcd.module.interrupt()
    if isinstance(lcd.link, UsbLink):
        lcd.link.unplug()


def plug(lcd: vm.Display) -> vm.Display:
    lcd.module.faults.dead = False
    if not isinstance(lcd.link, UsbLink):
        return lcd
    lcd.link.plug()
    return _attach_over(lcd.link)


def in_working_folder(guest: vm.Guest, command: str) -> str:
    return f"cd {vm.SHARED if guest.options.shared else '/tmp'}; {command}"
