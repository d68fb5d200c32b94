# SPDX-License-Identifier: GPL-2.0
"""A curses program for test_terminfo.py. It prints each frame's bytes and rows as JSON."""

import contextlib
import curses
import json
import os
import random
import tempfile


def frames(window):
    rows, columns = window.getmaxyx()
    dice = random.Random(1)

    window.idlok(True)
    window.scrollok(True)
    for line in range(12):
        window.addstr(f"\nline {line} " + "ab" * dice.randrange(columns // 2))
        yield
    for count in (-1, 1, 2):
        window.scroll(count)
        yield

    window.scrollok(False)
    for _ in range(300):
        y = dice.choice([rows - 1, dice.randrange(rows)])
        x = dice.choice([columns - 1, columns - 2, dice.randrange(columns)])
        window.move(y, x)
        dice.choice([window.delch, window.clrtoeol, window.insertln, window.deleteln,
                     *[lambda: window.insch(dice.choice("xyz"))] * 12])()
        yield


def main():
    with tempfile.TemporaryFile(buffering=0) as output, os.fdopen(os.dup(1), "w") as report:
        def record(rows):
            output.seek(0)
            print(json.dumps([output.read().decode(), rows]), file=report)
            output.seek(0)
            output.truncate()

        os.dup2(output.fileno(), 1)
        window = curses.initscr()
        for _ in frames(window):
            window.refresh()
            cursor = window.getyx()
            record([window.instr(y, 0).decode() for y in range(window.getmaxyx()[0])])
            window.move(*cursor)
        # It sends its bytes, and then complains that the file is not a tty.
        with contextlib.suppress(curses.error):
            curses.endwin()
        record(None)


if __name__ == "__main__":
    main()
