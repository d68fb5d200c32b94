# SPDX-License-Identifier: GPL-2.0
"""Ways to take a display away."""

import os
import signal

TIOCVHANGUP = 0x5437
USBDEVFS_RESET = 0x5514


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


def reset_usb(lcd):
    bus, number = (int(lcd.guest.read(f"{lcd.link.usb.sysfs}/{name}"))
                   for name in ("busnum", "devnum"))
    with lcd.guest.open(f"/dev/bus/usb/{bus:03}/{number:03}", os.O_WRONLY) as device:
        device.ioctl(USBDEVFS_RESET)


def unbind_i2c(lcd):
    lcd.guest.write(f"{lcd.link.client}/driver/unbind", lcd.link.port)
