# SPDX-License-Identifier: GPL-2.0
"""/dev/mtxorbN and /dev/lcd as files."""

import errno
import os
import stat
import termios

import pytest

import vm

pytestmark = pytest.mark.quirky


@pytest.mark.quick
def test_dev_lcd_is_the_first_display(guest, attach):
    node = guest.stat("/dev/lcd")
    assert stat.S_ISCHR(node.st_mode) and node.st_rdev == os.makedev(10, 156)
    with vm.fails_with(errno.ENODEV):
        guest.open("/dev/lcd")

    lcd = attach("vk202-25")
    assert lcd.dev == "/dev/mtxorb0"
    assert guest.read("/sys/class/misc/lcd/display") == "mtxorb0"
    guest.run("printf one > /dev/lcd; printf ' two' >> /dev/mtxorb0")
    lcd.expect("one two")
    assert guest.read("/dev/lcd") == guest.read(lcd.dev)
    for path in ("/dev/lcd", lcd.dev):
        assert not guest.stat(path).st_mode & stat.S_IRWXO


def test_writers_share_the_cursor_but_not_the_parser(guest, attach):
    lcd = attach("vk202-25")
    first, second, third = (guest.open(path) for path in (lcd.dev, lcd.dev, "/dev/lcd"))
    first.write("a\033[Lx")
    second.write("b\033[")
    third.write("5;c")
    lcd.expect("ab5;c")
    first.write("4y1;d")
    third.write("e")
    second.write("HF")
    lcd.expect("Fb5;c", "    de")


def test_many_writers_at_once(guest, attach):
    lcd = attach("lcd4041")
    guest.run(r"""for y in 0 1 2 3; do
                      for n in $(seq 50); do printf '\033[Lx0y%s;row %s: %s' $y $y $n; done \
                          > /dev/lcd &
                  done; wait""")
    lcd.expect(*(f"row {row}: 50" for row in range(4)))


def test_read_gives_full_rows(guest, attach):
    lcd = attach("lk402-12")
    lcd.set("font", "a00")
    lcd.write("21°C\ntwo")
    screen = f"{'21°C':40}\n{'two':40}\n".encode()
    assert guest.read_bytes(lcd.dev) == screen
    with guest.open(lcd.dev, os.O_RDONLY) as file:
        assert b"".join(iter(lambda: file.read(7), b"")) == screen

    lcd.set("mode", "raw")
    assert guest.read_bytes(lcd.dev) == screen.replace("°".encode(), b"\xdf")


def test_read_after_write_on_one_file(guest, attach):
    lcd = attach("vk202-25")
    with guest.open(lcd.dev) as file:
        file.write("Hello")
        assert file.read() == f"{'Hello':20}\n{'':20}\n".encode()


def test_a_write_takes_effect_at_once(guest, attach):
    lcd = attach("lk204-24-usb")
    lcd.write("")
    lcd.settle()
    lcd.module.clear_logs()
    text = ("\fZZZZ\nZZZZ" * 410)[:4090] + "\fwhole"
    with guest.open(lcd.dev) as file:
        for _ in range(5):
            assert file.write(text) == 4096
        # Neither close() nor fsync() is needed.
        lcd.expect("whole")
    lcd.settle()
    assert b"Z" not in lcd.module.received()


def test_long_write_is_taken_whole(guest, attach):
    lcd = attach("vk202-25")
    text = "\033[Lx0y1;0123456" * 3000 + "\033[Hend"
    assert guest.open(lcd.dev).write(text) == len(text)
    lcd.expect("end", "0123456")


@pytest.mark.parametrize("model, kind", [("lk204-24-usb", "usb"), ("lk204-25", "i2c")])
def test_fsync_returns_when_the_bytes_have_left(attach, model, kind):
    lcd = attach(model, kind)
    for letter in "xyz":
        lcd.write("\f" + "\n".join([letter * 20] * 4))
        assert lcd.link.sent.count(letter.encode()) >= 80


def test_write_goes_on_and_fsync_tells_while_the_port_is_stuck(guest, attach):
    lcd = attach("lk204-24-usb", "usb")
    file = guest.open(lcd.dev)
    file.fsync()
    lcd.link.chip.stall()
    assert file.write("held up") == 7
    assert lcd.read()[0].rstrip() == "held up"
    with vm.fails_with(errno.ECOMM):
        file.fsync()

    lcd.link.chip.resume()
    lcd.expect("held up")
    file.fsync()


def test_it_is_no_terminal_and_bad_buffers_are_refused(guest, attach):
    lcd = attach("vk202-25")
    file = guest.open(lcd.dev)
    with vm.fails_with(errno.ENOTTY):
        file.ioctl(termios.TCGETS, bytes(64))
    assert guest.python("""
import ctypes
libc = ctypes.CDLL(None, use_errno=True)
result = [(call(descriptor, None, 10), ctypes.get_errno()) for call in (libc.write, libc.read)]
""", descriptor=file.descriptor) == [(-1, errno.EFAULT)] * 2
    assert file.write("") == 0
    lcd.expect()
