# SPDX-License-Identifier: GPL-2.0
"""Text on a graphic module, in one of its stored fonts."""

from .canvas import Canvas
from .memory import FONTS, Memory, Settings
from .quirks import Quirks
from .stored_fonts import Font, Glyph, read_font

NO_FONT = Font(0, 0, {})


class Pen:
    """.x and .y are the top left pixel of the next character."""

    def __init__(self, canvas: Canvas, quirks: Quirks, settings: Settings, memory: Memory) -> None:
        self._canvas, self._quirks, self._settings, self._memory = canvas, quirks, settings, memory
        self.home()

    @property
    def _font(self) -> Font:
        file = self._memory.files.get((FONTS, self._settings.font))
        return read_font(file) if file else NO_FONT

    @property
    def _gap(self) -> int:
        return self._settings.metrics.character_space + self._quirks.adds_column

    def home(self) -> None:
        self.x, self.y = self._settings.metrics.left, self._settings.metrics.top

    def carriage_return(self) -> None:
        self.x = self._settings.metrics.left

    def goto(self, column: int, row: int) -> None:
        """Both count from 0."""
        metrics, width, height = self._settings.metrics, self._font.width, self._font.height
        if self._quirks.cells_have_spacing:
            width, height = width + self._gap, height + metrics.line_space
        self.x, self.y = metrics.left + column * width, metrics.top + row * height

    def next_row(self) -> None:
        metrics, canvas, height = self._settings.metrics, self._canvas, self._font.height
        pitch = height + metrics.line_space
        self.carriage_return()
        if self.y + pitch + height <= canvas.height and self.y + pitch < metrics.scroll_row:
            self.y += pitch
        elif self._settings.autoscroll:
            canvas.rows = (canvas.rows + [0] * pitch)[pitch:]
        else:
            self.y = metrics.top

    def write(self, code: int) -> None:
        """Nothing says what a code that the font lacks looks like, so it is a block."""
        font, settings, quirks = self._font, self._settings, self._quirks
        if font is NO_FONT:
            return
        width, rows = font.glyphs.get(code) or Glyph(font.width,
                                                     [(1 << font.width) - 1] * font.height)
        needed = width + self._gap + 1 if quirks.wraps_last_column else width
        if self.x + needed > self._canvas.width:
            self.next_row()
        if settings.clears_box:
            self._clear_box(width, font.height)
        if settings.draws_ink or not quirks.colour_affects_bitmaps:
            behind = self._canvas.cut(self.x, self.y, width, font.height)
            self._canvas.draw(self.x, self.y, width, [old | new for old, new in zip(behind, rows)])
        self.x += width + self._gap

    def _clear_box(self, width: int, height: int) -> None:
        if self._quirks.clears_spacing:
            width, height = width + self._gap, height + self._settings.metrics.line_space
        self._canvas.draw(self.x, self.y, min(width, self._canvas.width - self.x),
                          [0] * min(height, self._canvas.height - self.y))
