# SPDX-License-Identifier: GPL-2.0
"""Raising alerts in a guest, and seeing them on a panel."""

import re
import textwrap

import vm
from support.dialogs import listening, rows_of
from support.panel import ENTER
from support.systemd import SLOW, documented_text
from vm.wait import PATIENCE

SMARTD = "Device: /dev/sda [SAT], 8 Currently unreadable (pending) sectors"


def recipe(name):
    """The block of that name in the manual's page on alerts"""
    return textwrap.dedent(documented_text(name, "alerts"))


def commands(name):
    """Such a block, for a shell that is root's already"""
    return 'set -e; sudo() { "$@"; }\n' + recipe(name)


def alert(guest, *arguments):
    return guest.run(["mtxorbctl", "alert", *arguments], timeout=SLOW)


def listed(guest):
    """The IDs"""
    return [line.split("\t")[0] for line in alert(guest, "--list").stdout.splitlines()]


def trouble(lcd, heading, *rows, timeout=PATIENCE):
    """Waits for an alert or a problem that starts with these rows. Its time follows the heading."""
    def matches():
        first, *rest = rows_of(lcd)
        return re.fullmatch(rf"{heading} .*\d\d:\d\d", first) and rest[:len(rows)] == list(rows)
    vm.wait_for(matches, lambda: f"{heading} {rows}, but have {rows_of(lcd)}", timeout)
    lcd.await_keys()


def acknowledge(lcd, heading, *rows, timeout=PATIENCE):
    trouble(lcd, heading, *rows, timeout=timeout)
    listening(lcd)
    lcd.module.tap(ENTER)


def top_led(lcd, colour):
    vm.wait_equal(lambda: lcd.module.leds()[0], colour, timeout=60)
