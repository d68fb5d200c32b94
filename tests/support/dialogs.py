# SPDX-License-Identifier: GPL-2.0
"""Answering mtxorbctl's dialogs as a user does: only once they show."""

import vm
from vm.wait import PATIENCE


def rows_of(lcd):
    """As the driver has them, since the emulator knows most glyphs only by their slots."""
    return [row.rstrip() for row in lcd.read()]


def shows(lcd, *rows, timeout=PATIENCE):
    """Waits for these rows, and blank ones after them. Keys count once an arrow shows."""
    wanted = [*rows, *[""] * (lcd.module.model.rows - len(rows))]
    vm.wait_for(lambda: rows_of(lcd) == wanted, lambda: f"{wanted}, but have {rows_of(lcd)}",
                timeout)
    lcd.await_keys()


def listening(lcd):
    """Waits until the program in front sleeps on its keys. For a screen without an arrow."""
    def sleeps_in_poll():
        front = lcd.get("pages").partition("\n")[0].split()
        return front[-1:] == ["keys"] and "poll" in lcd.guest.read(f"/proc/{front[0]}/wchan")
    vm.wait_for(sleeps_in_poll, lambda: f"a reader of the keys, but have {lcd.get('pages')!r}")


def answer(lcd, rows, keys):
    shows(lcd, *rows)
    listening(lcd)
    lcd.module.tap(keys)
