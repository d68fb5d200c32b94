# SPDX-License-Identifier: GPL-2.0
"""The start-up screen, from text files as people save them."""

import errno
import time

import pytest

import vm
from emulator import Op
from support.checks import settled

# This screen has no glyphs to spare, so it depends on the font.
pytestmark = pytest.mark.quirky(font="a00")

CHARACTER_SECONDS = 0.01


def at_power_up(lcd):
    settled(lcd).power_cycle()
    return [row.rstrip() for row in lcd.module.screen()]


@pytest.mark.full
@pytest.mark.parametrize("model, kind", [
    ("lk402-12", "serdev"), ("vk202-25", "i2c"), ("lcd4041", "pty"), ("lk204-24-usb", "usb")])
def test_it_fills_the_display_and_leaves_the_text_alone(attach, model, kind):
    lcd = attach(model, kind)
    columns, rows = lcd.module.model.columns, lcd.module.model.rows
    lines = [letter * columns for letter in "abcd"[:rows]]
    lcd.write("running")

    start = time.monotonic()
    lcd.set("nvm/startup_screen", "\n".join(lines) + "\n")
    assert time.monotonic() - start >= columns * rows * CHARACTER_SECONDS
    lcd.write(" on")
    lcd.expect("running on")
    assert at_power_up(lcd) == lines


@pytest.mark.full
def test_files_however_they_were_saved(attach):
    lcd = attach("lk402-12")
    lcd.set("font", "a00")
    rows = ["21°C", "Müller"]
    files = {
        "unix": ("21°C\nMüller\n", rows),
        "notepad": ("\ufeff21°C\r\nMüller", rows),
        "dos": ("21°C\r\r\nMüller\r\n\x1a", rows),
        "old and new mac": ("21°C\rMu\u0308ller\r", rows),
        "trailing blanks": ("21°C" + " " * 50 + "\t\nMüller\n\n \n", rows),
        "rom codes": (b"21\xdfC\nM\xf5ller\xfe", rows),
        "second row only": ("\n  “Café”\t– €5", ["", '  "Cafe" - E5']),
        "empty": ("\n", ["", ""]),
    }
    for name, (content, wanted) in files.items():
        lcd.module.saved.screen = b"?" * 80
        lcd.guest.write(f"/tmp/{name}.splash", content)
        lcd.guest.run(f"cat '/tmp/{name}.splash' > {lcd.sysfs}/nvm/startup_screen")
        assert at_power_up(lcd) == wanted, name


def test_bash_writes_it_a_line_at_a_time(attach):
    lcd = attach("vk202-25")
    for text, rows in ((r"one\r\ntwo\r\n", ["one", "two"]), (r"three\n", ["three", ""])):
        lcd.guest.run(["bash", "-c", f"printf '{text}' > {lcd.sysfs}/nvm/startup_screen"])
        assert at_power_up(lcd) == rows


def test_what_does_not_fit_is_refused_whole(attach):
    lcd = attach("vk202-25")
    for text in ("x" * 21, "one\ntwo\nthree", "one\n" + "é" * 21, "x" * 4096, "\033[2JHello",
                 "a\fb"):
        with vm.fails_with(errno.EINVAL):
            lcd.set("nvm/startup_screen", text)
    lcd.guest.expect_log(lcd.name, "2 lines of 20 characters")
    assert not settled(lcd).sent(Op.STARTUP_SCREEN)

    lcd.set("nvm/startup_screen", "é" * 20)
    assert at_power_up(lcd) == ["e" * 20, ""]
