# SPDX-License-Identifier: GPL-2.0
"""MTXORB_IOC_BITMAP and inverse text, as programs use them. KUnit has the painter's rules."""

import errno
import os
import re
import struct
import termios
import textwrap

import pytest

import uapi
import vm
from support.checks import CLOSE_PAGE, OPEN_PAGE, settled
from vm.build import host_command

pytestmark = pytest.mark.quirky

PANEL, SMALL = "glk19264a-7t-1u-usb", "glk12232-25"
PUT = """
import ctypes, fcntl, struct
buffer = ctypes.create_string_buffer(pixels)
address = ctypes.addressof(buffer) if pixels else 0
fcntl.ioctl(descriptor, number, struct.pack(layout, address, *area))
"""


def put(lcd, file, area, pixels):
    lcd.guest.python(PUT, descriptor=file.descriptor, number=uapi.IOC_BITMAP,
                     layout=uapi.BITMAP.format, area=area, pixels=pixels)


def size_of(lcd):
    with lcd.guest.open(lcd.dev) as file:
        return struct.unpack("4H", file.ioctl(termios.TIOCGWINSZ, bytes(8))[1])


def test_a_picture_of_start_bytes_arrives_exactly_and_a_page_covers_it(attach):
    lcd = attach(SMALL)
    assert size_of(lcd) == (4, 20, 122, 32)
    picture = [("#######." * 16)[:122]] * 32
    with lcd.guest.open(lcd.dev) as shared, lcd.guest.open(lcd.dev) as page:
        put(lcd, shared, (0, 0, 122, 32), b"\xfe" * 16 * 32)
        assert settled(lcd).pixels() == picture
        assert lcd.read() == [" " * 20] * 4

        page.write(OPEN_PAGE)
        put(lcd, page, (121, 31, 1, 1), b"\xff")
        assert "".join(settled(lcd).pixels()) == "." * (122 * 32 - 1) + "#"
        page.write(CLOSE_PAGE)
        assert settled(lcd).pixels() == picture

    lcd.write("\fgone")
    lcd.expect("gone")
    assert not lcd.module.harms and not lcd.module.saves()


def test_a_wrong_call_changes_nothing(attach):
    lcd = attach(SMALL)
    lcd.write("\fkept")
    with lcd.guest.open(lcd.dev) as file, lcd.guest.open(lcd.dev, os.O_RDONLY) as reader:
        for area in (115, 0, 8, 1), (0, 32, 8, 1), (65535, 0, 2, 1), (0, 0, 65535, 65535):
            with vm.fails_with(errno.EINVAL):
                put(lcd, file, area, b"\xff")
        with vm.fails_with(errno.EFAULT):
            put(lcd, file, (0, 0, 8, 1), b"")
        with vm.fails_with(errno.EBADF):
            put(lcd, reader, (0, 0, 8, 1), b"\xff")
        put(lcd, file, (0, 0, 0, 8), b"")
    assert settled(lcd).screen()[0].rstrip() == "kept"


def test_a_character_module_has_no_pixels(attach):
    lcd = attach("lk204-25")
    assert size_of(lcd) == (4, 20, 0, 0)
    with lcd.guest.open(lcd.dev) as file, vm.fails_with(errno.ENOTTY):
        put(lcd, file, (0, 0, 8, 1), b"\xff")


@pytest.mark.full
def test_the_manuals_program(attach, tmp_path):
    page = (vm.CHECKOUT / "Documentation/graphics.rst").read_text()
    source = re.search(r":name: draw-arrow\n((?:(?: +.*)?\n)+)", page)[1]
    (tmp_path / "arrow.c").write_text(textwrap.dedent(source))
    host_command(["cc", "-Wall", "-Werror", f"-I{vm.CHECKOUT}/include/uapi", "arrow.c"], tmp_path)

    lcd = attach(PANEL)
    lcd.guest.write("/tmp/arrow", (tmp_path / "a.out").read_bytes())
    lcd.guest.run("chmod +x /tmp/arrow && /tmp/arrow && rm /tmp/arrow")
    assert [line[184:] for line in settled(lcd).pixels()[:9]] == [
        "...##...", "..####..", ".######.", "########", *["...##..."] * 4, "........"]
