# SPDX-License-Identifier: GPL-2.0
"""What a character code looks like: as Unicode, and as pixels in a font drawn for this emulator."""

from functools import cache

from .display import SOLID
from .glyph_sets import LOOKALIKES
from .letters import SHEET
from .shapes import recognise

SLOTS = "₀₁₂₃₄₅₆₇"

_NOT_DRAWN = bytes([0x1F, 0x11, 0x11, 0x11, 0x11, 0x11, 0x1F, 0])
# Where blocks look alike, the first of them stands for the character.
_BITMAPS = {name: shape for shape, name in reversed(LOOKALIKES.items())} | SHEET


@cache
def read_glyph(shape: bytes) -> str | None:
    return LOOKALIKES.get(shape) or recognise(shape, _BITMAPS)


def character(code: int, glyphs: list[bytes], rom: str) -> str:
    if code < len(glyphs):
        return read_glyph(glyphs[code]) or SLOTS[code]
    return "█" if code == SOLID else rom[code]


def bitmap(code: int, glyphs: list[bytes], rom: str) -> bytes:
    """Eight rows of five pixels. A character that the sheet lacks is an empty box."""
    if code < len(glyphs):
        return glyphs[code]
    return _BITMAPS.get(character(code, glyphs, rom), _NOT_DRAWN)
