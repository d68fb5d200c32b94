# SPDX-License-Identifier: GPL-2.0
"""The glyphs that the firmware loads for its bars and digits."""

from .opcodes import LaterOp, Op

DIGIT_WIDTH = 3


def _rising(row: int) -> list[bytes]:
    return [bytes(8 - height) + bytes([row] * height) for height in range(1, 9)]


_UPPER_HALF = bytes([0x1F] * 4 + [0] * 4)
_HALVES = [bytes(8), _UPPER_HALF, _UPPER_HALF[::-1], bytes([0x1F] * 8)]
_TOP_AND_BOTTOM = bytes([0x1F] * 2 + [0] * 4 + [0x1F] * 2)

# The manuals do not show these glyphs, so the shapes and their order are made up.
GLYPH_SETS: dict[int, list[bytes]] = {
    Op.LOAD_HORIZONTAL: [bytes([row] * 8) for row in (16, 24, 28, 30, 1, 3, 7, 15)],
    Op.LOAD_WIDE: _rising(0x1F),
    Op.LOAD_NARROW: _rising(0x0C),
    Op.LOAD_DIGITS: _HALVES + _HALVES[-1:] * 4,
    LaterOp.LOAD_MEDIUM: [_TOP_AND_BOTTOM] * 4 + _HALVES,
}
DIGIT_BLOCKS = " ▀▄█"
MEDIUM_BLOCKS = "════" + DIGIT_BLOCKS
_DIGIT_ROWS = (
    "█▀█ ▄█  ▀▀█ ▀▀█ █ █ █▀▀ █▀▀ ▀▀█ █▀█ █▀█",
    "█ █  █  ▄▄█ ▄▄█ █▄█ █▄▄ █▄▄   █ █▄█ █▄█",
    "█ █  █  █     █   █   █ █ █   █ █ █   █",
    "▀▀▀ ▀▀▀ ▀▀▀ ▀▀▀   ▀ ▀▀▀ ▀▀▀   ▀ ▀▀▀ ▀▀▀",
)
_MEDIUM_ROWS = (
    "█▀█ ▀█  ══█ ══█ █▄█ █══ █══ ▀▀█ █═█ █═█",
    "█▄█ ▄█▄ █▄▄ ▄▄█   █ ▄▄█ █▄█   █ █▄█ ▄▄█",
)

# The character that each of those shapes looks most like.
LOOKALIKES = {
    bitmap: character
    for opcode, characters in ((Op.LOAD_HORIZONTAL, "▎▍▋▊▕▕▐▐"), (Op.LOAD_WIDE, "▁▂▃▄▅▆▇█"),
                               (Op.LOAD_NARROW, "╻╻╻╻┃┃┃┃"), (LaterOp.LOAD_MEDIUM, MEDIUM_BLOCKS))
    for bitmap, character in zip(GLYPH_SETS[opcode], characters)
}


def _cut(rows: tuple[str, ...], digit: int) -> list[str]:
    start = digit * (DIGIT_WIDTH + 1)
    return [row[start:start + DIGIT_WIDTH] for row in rows]


def large_digit(digit: int) -> list[str]:
    """The four rows of a large digit, as Module.screen() shows them."""
    return _cut(_DIGIT_ROWS, digit)


def medium_digit(digit: int) -> list[str]:
    """The two rows of a medium digit."""
    return _cut(_MEDIUM_ROWS, digit)
