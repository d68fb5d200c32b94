# SPDX-License-Identifier: GPL-2.0
"""The glass: cells, glyphs and cursor, and the bars and digits that the firmware draws."""

from .glyph_sets import DIGIT_BLOCKS, MEDIUM_BLOCKS, large_digit, medium_digit
from .memory import Memory, Settings
from .model import Model
from .quirks import Quirks

BLANK = 0x20
BACKSPACE = 0x08
# A full cell of a bar. Not every font has a block, so this is a code that text cannot put there.
SOLID = 0x0C
CELL_WIDTH = 5
CELL_HEIGHT = 8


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
        scrolls = self._settings.autoscroll and may_scroll and not self._quirks.never_scrolls
        if scrolls and self.row == self._height - 1:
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

    def load_glyph_set(self, opcode: int | None, glyphs: list[bytes]) -> None:
        self.glyphs = list(glyphs)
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

    def _put_blocks(self, column: int, top: int, rows: list[str], slots: str) -> None:
        for row, blocks in enumerate(rows, top):
            for offset, block in enumerate(blocks):
                self._put(column + offset, row, slots.index(block))

    def digit(self, column: int, digit: int) -> None:
        self._put_blocks(column, 0, large_digit(digit), DIGIT_BLOCKS)

    def medium_digit(self, column: int, row: int, digit: int) -> None:
        self._put_blocks(column, row, medium_digit(digit), MEDIUM_BLOCKS)
