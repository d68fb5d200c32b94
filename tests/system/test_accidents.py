# SPDX-License-Identifier: GPL-2.0
"""Ordinary commands that must not wear a module out or cut it off."""

import errno
import os
import re
import termios

import pytest

import vm
from emulator import Op
from support.checks import settled
from support.removal import hang_up, kill_holder
from support.tool import ldattach


def test_neither_a_refresh_nor_the_same_value_stores_the_pin_mode_again(attach):
    lcd = attach("lk402-12")
    for _ in range(25):
        lcd.set("pin_mode", "gpo")
    lcd.set("refresh", 1)
    lcd.write("\033[LI")
    assert [write.opcode for write in settled(lcd).saves()] == [Op.PIN_MODE]


def test_root_cannot_change_the_rate_of_an_attached_port(guest, attach):
    lcd = attach("lk204-24-usb", "usb")
    stty = guest.run(["stty", "-F", lcd.link.tty, "9600"], check=False)
    assert lcd.link.chip.baud == 19200
    assert stty.status and os.strerror(errno.EBUSY) in stty.stderr
    lcd.write("readable")
    lcd.expect("readable")


@pytest.mark.parametrize("queue", [termios.TCIFLUSH, termios.TCOFLUSH, termios.TCIOFLUSH])
def test_flushing_an_attached_port_discards_none_of_its_output(guest, attach, queue):
    lcd = attach("vk202-25", "ttyS")
    lcd.settle()
    port = guest.open(lcd.link.tty, os.O_RDWR | os.O_NONBLOCK)
    port.ioctl(termios.TCXONC, termios.TCOOFF)
    guest.write(lcd.dev, "\fheld back")
    vm.wait_for(lambda: lcd.counters()["tx_bytes"] > len(lcd.link.sent), "bytes in the port")
    port.ioctl(termios.TCFLSH, queue)
    port.ioctl(termios.TCXONC, termios.TCOON)
    vm.wait_equal(lambda: lcd.counters()["tx_bytes"] - len(lcd.link.sent), 0)
    lcd.expect("held back")


@pytest.mark.kernels(*vm.STOCK)
@pytest.mark.parametrize("holder, remove", [
    (vm.links.TtyLink.attach, hang_up), (vm.links.TtyLink.attach, kill_holder),
    (ldattach, kill_holder)])
def test_the_driver_stops_before_a_closing_port_discards(guest, tracing, connect, holder, remove):
    """A byte behind that gap would complete a cut command. It is rare, so this checks the order."""
    link = connect("lk402-12", "ttyS")
    holder(link)
    lcd = link.display()
    guest.write(f"{tracing}/set_ftrace_filter",
                "mtxorb_hangup uart_flush_buffer serial8250_do_shutdown\n")
    guest.write(f"{tracing}/current_tracer", "function")
    remove(lcd)
    vm.wait_for(lambda: not guest.exists(lcd.sysfs), "the display to go")
    vm.wait_for(lambda: "do_shutdown" in guest.read(f"{tracing}/trace"), "the port to shut")
    assert re.findall(r"(\w+) <-", guest.read(f"{tracing}/trace"))[0] == "mtxorb_hangup"
