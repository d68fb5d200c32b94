# SPDX-License-Identifier: GPL-2.0
"""Values and small steps that several system tests share."""

import time

import pytest

from emulator import Op
from vm import wait_for

HEART = bytes.fromhex("000a1f1f0e040000")
LATER_FIRMWARE = 0x60
OPEN_PAGE, CLOSE_PAGE = "\033[?1049h", "\033[?1049l"
# Commands of reboot(2)
REBOOT, POWER_OFF = 0x01234567, 0x4321FEDC
KEY_ESC, KEY_ENTER, KEY_F1, KEY_UP, KEY_LEFT, KEY_RIGHT, KEY_DOWN = 1, 28, 59, 103, 105, 106, 108

# Top, upper left, upper right, middle, lower left, lower right, bottom
SEGMENTS = ["###.###", "..#..#.", "#.###.#", "#.##.##", ".###.#.", "##.#.##", "##.####", "#.#..#.",
            "#######", "####.##"]


def settled(lcd):
    """The module, once it has acted on all that the driver had for it."""
    lcd.settle()
    return lcd.module


def outwait_noise(lcd, noise_bytes):
    """Waits until the driver has had so many, and takes keys again a quarter of a second later."""
    wait_for(lambda: lcd.counters()["noise_bytes"] >= noise_bytes, "the noise to arrive")
    time.sleep(0.3)


def taps_of(*keycodes):
    """As vm.taps(), for keys that have been given other codes."""
    return [(code, value) for code in keycodes for value in (1, 0)]


def scroll_a_log(lcd):
    model = lcd.module.model
    lines = [f"{letter * (model.columns - 1)}|" for letter in "abcdefg"]
    lcd.write("\033[LS" + "\n".join(lines[:model.rows]))
    for last in range(model.rows, len(lines)):
        lcd.write("\n" + lines[last])
        assert settled(lcd).screen() == lines[last + 1 - model.rows:last + 1]


def spare_bytes(module):
    """How many bytes may go unheard: two commands repeat their argument, in case it is lost."""
    return len(module.sent(Op.REMEMBER) + module.sent(Op.PIN_MODE))


def reading(guest, path):
    """A sensor's value, or None if it gives an error, as a busy test machine can make it do."""
    try:
        return int(guest.read(path))
    except (OSError, ValueError):
        return None


def full_but(cases, *short):
    """Parameters of which only the few named are in the short run."""
    return [pytest.param(case, marks=() if case in short else pytest.mark.full) for case in cases]


def read_digit(module, column, rows):
    """Reads the pixels of a digit that the driver drew, as seven segments."""
    pixels, height = module.pixels(), 8 * rows
    upper, lower = height // 4, 3 * height // 4 - 1
    places = [(7, 0), (3, upper), (11, upper), (7, height // 2 - 2), (3, lower), (11, lower),
              (7, height - 1)]
    lit = "".join(pixels[y][5 * column + x] for x, y in places)
    return str(SEGMENTS.index(lit)) if lit in SEGMENTS else "?"
