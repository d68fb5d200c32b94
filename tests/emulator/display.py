# SPDX-License-Identifier: GPL-2.0
"""The glass: cells, glyphs and cursor, and the bars and digits that the firmware draws."""

from .memory import Memory, Settings
from .models import Model
from .opcodes import Op
from .quirks import Quirks

BLANK = 0x20
BACKSPACE = 0x08
# A full cell of a bar. Not every font has a block, so this is a code that text cannot put there.
SOLID = 0x0C
CELL_WIDTH = 5
CELL_HEIGHT = 8
DIGIT_WIDTH = 3


def _rising(row: int) -> list[bytes]:
    return [bytes(CELL_HEIGHT - height) + bytes([row] * height) for height in range(1, 9)]


_UPPER_HALF = bytes([0x1F] * 4 + [0] * 4)

# The manuals do not show these glyphs, so the shapes and their order are made up.
GLYPH_SETS: dict[int, list[bytes]] = {
    Op.LOAD_HORIZONTAL: [bytes([row] * 8) for row in (16, 24, 28, 30, 1, 3, 7, 15)],
    Op.LOAD_WIDE: _rising(0x1F),
    Op.LOAD_NARROW: _rising(0x0C),
    Op.LOAD_DIGITS: [bytes(8), _UPPER_HALF, _UPPER_HALF[::-1]] + [bytes([0x1F] * 8)] * 5,
}
_DIGIT_BLOCKS = " ▀▄█"
_DIGIT_ROWS = (
    "█▀█ ▄█  ▀▀█ ▀▀█ █ █ █▀▀ █▀▀ ▀▀█ █▀█ █▀█",
    "█ █  █  ▄▄█ ▄▄█ █▄█ █▄▄ █▄▄   █ █▄█ █▄█",
    "█ █  █  █     █   █   █ █ █   █ █ █   █",
    "▀▀▀ ▀▀▀ ▀▀▀ ▀▀▀   ▀ ▀▀▀ ▀▀▀   ▀ ▀▀▀ ▀▀▀",
)

# The character that each of those shapes looks most like.
LOOKALIKES = {
    bitmap: character
    for opcode, characters in ((Op.LOAD_HORIZONTAL, "▎▍▋▊▕▕▐▐"), (Op.LOAD_WIDE, "▁▂▃▄▅▆▇█"),
                               (Op.LOAD_NARROW, "╻╻╻╻┃┃┃┃"), (Op.LOAD_DIGITS, _DIGIT_BLOCKS))
    for bitmap, character in zip(GLYPH_SETS[opcode], characters)
}


def large_digit(digit: int) -> list[str]:
    """The four rows of a large digit, as Module.screen() shows them."""
    start = digit * (DIGIT_WIDTH + 1)
    return [row[start:start + DIGIT_WIDTH] for row in _DIGIT_ROWS]


class Display:
    """Columns and rows count from 0."""

    def __init__(self, model: Model, quirks: Quirks, settings: Settings, memory: Memory) -> None:
        self._quirks = quirks
        self._settings = settings
        self._width = model.columns
        self._height = model.rows
        self.cells = [bytearray(memory.screen[start:start + self._width])
                      for start in range(0, self._width * self._height, self._width)]
        self.glyphs = list(memory.glyphs)
        self.glyph_set: int | None = None
        self.column = self.row = 0
        self.cursor_waits = False  # for a character, before it shows
        self._miscount = 0  # how far the firmware's column is ahead of the cursor

    def write(self, code: int) -> None:
        if code < BLANK and self._control(code):
            return
        if self.column < self._width:
            self.cells[self.row][self.column] = code
            self.column += 1
            self.cursor_waits = False
            if self.column + self._miscount >= self._width:
                self._pass_row_end()

    def _control(self, code: int) -> bool:
        if code == BACKSPACE:
            self.left()
            self.cells[self.row][self.column] = BLANK
        elif code == 0x0A:
            self.goto(0, (self.row + 1) % self._height)
        elif code == 0x0C:
            self.clear()
        elif code == 0x0D:
            self.goto(0, self.row)
        else:
            return False
        return True

    def _pass_row_end(self) -> None:
        may_scroll = self._settings.wrap or not self._quirks.scroll_needs_wrap
        if self._settings.autoscroll and may_scroll and self.row == self._height - 1:
            self.cells = self.cells[1:] + [bytearray([BLANK] * self._width)]
            self.goto(0, self.row)
        elif self._settings.wrap:
            self.goto(0, (self.row + 1) % self._height)
        elif self._quirks.runs_on:
            order = [*range(0, self._height, 2), *range(1, self._height, 2)]
            self.goto(0, order[(order.index(self.row) + 1) % self._height])

    def goto(self, column: int, row: int) -> None:
        self.column, self.row, self._miscount = column, row, 0

    def left(self) -> None:
        self.step(-1)
        self._miscount += self._quirks.left_miscounts

    def step(self, cells: int) -> None:
        place = (self.row * self._width + self.column + cells) % (self._width * self._height)
        self.row, self.column = divmod(place, self._width)

    def clear(self) -> None:
        self.cells = [bytearray([BLANK] * self._width) for _ in self.cells]
        self.goto(0, 0)

    @property
    def empty(self) -> bool:
        return all(code == BLANK for row in self.cells for code in row)

    def define_glyph(self, slot: int, bitmap: bytes) -> None:
        self.glyphs[slot] = bitmap
        self.glyph_set = None

    def load_glyph_set(self, opcode: int) -> None:
        self.glyphs = list(GLYPH_SETS[opcode])
        self.glyph_set = opcode
        self.goto(self._width // 2, self._height - 1)

    def _put(self, column: int, row: int, code: int) -> None:
        self.cells[row][column] = code
        self.goto(column, row)

    def horizontal_bar(self, column: int, row: int, leftwards: bool, length: int) -> None:
        """Touches only the cells that it covers, so a longer bar before it still shows."""
        self.goto(column, row)
        for cell, start in enumerate(range(0, length, CELL_WIDTH)):
            pixels = length - start
            code = SOLID if pixels >= CELL_WIDTH else pixels - 1 + 4 * leftwards
            self._put(column - cell if leftwards else column + cell, row, code)

    def vertical_bar(self, column: int, height: int) -> None:
        for cell in range(self._height):
            pixels = min(height - cell * CELL_HEIGHT, CELL_HEIGHT)
            if pixels > 0 or self._quirks.bars_blank_above or height == 0:
                self._put(column, self._height - 1 - cell, pixels - 1 if pixels > 0 else BLANK)

    def digit(self, column: int, digit: int) -> None:
        for row, blocks in enumerate(large_digit(digit)):
            for offset, block in enumerate(blocks):
                self._put(column + offset, row, _DIGIT_BLOCKS.index(block))
