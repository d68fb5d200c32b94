# SPDX-License-Identifier: GPL-2.0
"""Ways to take a display away."""

import os
import signal

TIOCVHANGUP = 0x5437


def unplug(lcd):
    lcd.link.unplug()


def detach(lcd):
    lcd.detach()


def kill_holder(lcd):
    holder, = lcd.guest.holders(lcd.link.tty)
    lcd.guest.call("os.kill", holder, int(signal.SIGKILL))


def hang_up(lcd):
    with lcd.guest.open(lcd.link.tty, os.O_RDWR | os.O_NONBLOCK) as port:
        port.ioctl(TIOCVHANGUP)


def unbind_ftdi(lcd):
    interface = os.path.basename(lcd.link.usb.sysfs) + ":1.0"
    lcd.guest.write("/sys/bus/usb/drivers/ftdi_sio/unbind", interface)


def unbind_i2c(lcd):
    lcd.guest.write(f"{lcd.link.client}/driver/unbind", lcd.link.port)
