# SPDX-License-Identifier: GPL-2.0
"""Runs drawn.c, and reads what printing.c prints."""

import re
import subprocess
from pathlib import Path

from ctl.programs import build
from vm.build import SOURCE

CELL_WIDTH, CELL_HEIGHT = 6, 8
#: In Frame.rows, a cell that a bitmap fills
DRAWN = "▒"
PRINTING = Path(__file__).with_name("printing.c")


class Refused(Exception):
    """With the tool's message"""


def build_program(folder):
    pictures = [f"picture/{path.stem}" for path in (SOURCE / "tools/ctl/picture").glob("*.c")]
    return build(folder, "drawn", *pictures, "lib/text", "lib/encoding", "lib/util", "ui/drawing",
                 "ui/encode", "ui/frame", "ui/list", "ui/picture_text", "ui/question", "ui/viewer",
                 "ui/editor", "ui/field", "panel/builtin/history", flags=[PRINTING, "-lpng"])


def run(program, *arguments):
    done = subprocess.run([program, *map(str, arguments)], capture_output=True, encoding="utf-8",
                          stdin=subprocess.DEVNULL, timeout=120)
    assert "Sanitizer" not in done.stderr and "runtime error" not in done.stderr, done.stderr
    if done.returncode:
        raise Refused(done.stderr.removeprefix("mtxorbctl: ").strip())
    return [line[1:] for line in done.stdout.splitlines()]


def bitmap(line):
    """Its x, its y, and its lines of # and ."""
    x, y, width, pixels = line.split()
    return int(x), int(y), re.findall(f".{{{width}}}", pixels)


class Frame:
    """`rows` and `inverse` have the text, and `pixels` what the bitmaps cover."""

    def __init__(self, lines, width, rows):
        columns = width // CELL_WIDTH
        self.written, self.inverse_cells = {}, set()
        self._take_text(lines[0], columns, rows)

        pixels = [[" "] * width for _ in range(rows * CELL_HEIGHT)]
        for x, top, part in map(bitmap, lines[1:]):
            assert x + len(part[0]) <= width and top + len(part) <= len(pixels)
            for y, line in enumerate(part, top):
                pixels[y][x:x + len(line)] = line
        self.pixels = list(map("".join, pixels))

        def cell(x, y):
            is_drawn = self.pixels[y * CELL_HEIGHT][x * CELL_WIDTH] != " "
            assert not (is_drawn and (x, y) in self.written)
            return DRAWN if is_drawn else self.written.get((x, y), " ")
        cells = [[cell(x, y) for x in range(columns)] for y in range(rows)]
        self.rows = ["".join(row).rstrip() for row in cells]
        self.inverse = [text for y, row in enumerate(cells) if (text := "".join(
            each for x, each in enumerate(row) if (x, y) in self.inverse_cells))]
        # Such a frame is not sent to a cleared screen, so it must leave no cell as it was.
        if drawn := "".join(self.rows).count(DRAWN):
            assert drawn + len(self.written) == columns * rows

    def _take_text(self, text, columns, rows):
        is_inverse = False
        for new_x, new_y, style, letter in re.findall(r"\033\[Lx(\d+)y(\d+);|\033\[(2?7)m|(.)",
                                                      text):
            if new_x:
                x, y = int(new_x), int(new_y)
            elif style:
                is_inverse = style == "7"
            else:
                assert letter.isprintable() and x < columns and y < rows
                self.written[x, y] = letter
                if is_inverse:
                    self.inverse_cells.add((x, y))
                x += 1
        assert not is_inverse
