# SPDX-License-Identifier: GPL-2.0
"""The fonts that a graphic module may have stored, in the file format of its manual.

One unit's font 1 is known to have the codes 32 to 126, all 5x7, with an arrow for the tilde. The
shapes here are made up to be like that, and most of them differ from those of letters.py.
"""

import random
from collections.abc import Mapping
from functools import cache
from typing import NamedTuple

from .canvas import pack, unpack
from .letters import SHEET, read_sheet

WIDTH, HEIGHT = 5, 7
CODES = range(0x20, 0x7F)
HEADER_BYTES, ENTRY_BYTES = 4, 3

_OWN_SHAPES = r"""
"     #     %     &     '     (     )     *     ,     -     .     /     1     2     3
.#.#. .#.#. ##... .##.. ..##. ...#. .#... ..... ..... ..... ..... ..... ..#.. .###. .###.
.#.#. .#.#. ##..# #..#. ..#.. ..#.. ..#.. .#.#. ..... ..... ..... ....# .##.. #...# #...#
.#.#. ##### ...#. #.#.. .#... .#... ...#. ..#.. ..... ..... ..... ...#. ..#.. ....# ....#
..... .#.#. ..#.. .#... ..... .#... ...#. ##### ..... ##### ..... ..#.. ..#.. ...#. ..##.
..... ##### .#... #.#.# ..... .#... ...#. ..#.. .##.. ..... ..... .#... ..#.. ..#.. ....#
..... .#.#. #..## #..#. ..... ..#.. ..#.. .#.#. ..#.. ..... .##.. #.... ..#.. .#... #...#
..... .#.#. ...## .##.# ..... ...#. .#... ..... .#... ..... .##.. ..... .###. ##### .###.
4     5     6     7     9     :     ;     <     >     ?     @     A     C     D     E
...#. ##### ..##. ##### .###. ..... ..... ...#. .#... .###. .###. ..#.. .###. ###.. #####
..##. #.... .#... ....# #...# .##.. .##.. ..#.. ..#.. #...# #...# .#.#. #...# #..#. #....
.#.#. ####. #.... ...#. #...# .##.. .##.. .#... ...#. ....# #.#.# #...# #.... #...# #....
#..#. ....# ####. ..#.. .#### ..... ..... #.... ....# ...#. #.### #...# #.... #...# ####.
##### ....# #...# .#... ....# .##.. .##.. .#... ...#. ..#.. #.##. ##### #.... #...# #....
...#. #...# #...# .#... ...#. .##.. ..#.. ..#.. ..#.. ..... #.... #...# #...# #..#. #....
...#. .###. .###. .#... .##.. ..... .#... ...#. .#... ..#.. .###. #...# .###. ###.. #####
F     G     I     J     K     M     N     Q     R     S     V     W     Y     [     ]
##### .###. .###. ..### #...# #...# #...# .###. ####. .###. #...# #...# #...# .###. .###.
#.... #...# ..#.. ...#. #..#. ##.## #...# #...# #...# #...# #...# #...# #...# .#... ...#.
#.... #.... ..#.. ...#. #.#.. #.#.# ##..# #...# #...# #.... #...# #...# #...# .#... ...#.
####. #.### ..#.. ...#. ##... #.#.# #.#.# #...# ####. .###. #...# #.#.# .#.#. .#... ...#.
#.... #...# ..#.. ...#. #.#.. #...# #..## #.#.# #.#.. ....# #...# #.#.# ..#.. .#... ...#.
#.... #...# ..#.. #..#. #..#. #...# #...# #..#. #..#. #...# .#.#. #.#.# ..#.. .#... ...#.
#.... .###. .###. .##.. #...# #...# #...# .##.# #...# .###. ..#.. .#.#. ..#.. .###. .###.
^     `     b     c     d     e     f     g     h     j     k     l     m     n     p
..#.. .#... #.... ..... ....# ..... ..##. ..... #.... ...#. #.... .##.. ..... ..... .....
.#.#. ..#.. #.... ..... ....# ..... .#..# .#### #.... ..... #.... ..#.. ..... ..... .....
#...# ...#. #.##. .###. .##.# .###. .#... #...# #.##. ..##. #..#. ..#.. ##.#. #.##. ####.
..... ..... ##..# #.... #..## #...# ###.. #...# ##..# ...#. #.#.. ..#.. #.#.# ##..# #...#
..... ..... #...# #.... #...# ##### .#... .#### #...# ...#. ##... ..#.. #.#.# #...# ####.
..... ..... #...# #...# #...# #.... .#... ....# #...# #..#. #.#.. ..#.. #...# #...# #....
..... ..... ####. .###. .#### .###. .#... .###. #...# .##.. #..#. .###. #...# #...# #....
q     r     s     t     u     v     w     y     {     }
..... ..... ..... .#... ..... ..... ..... ..... ...#. .#...
..... ..... ..... .#... ..... ..... ..... ..... ..#.. ..#..
.##.# #.##. .###. ###.. #...# #...# #...# #...# ..#.. ..#..
#..## ##..# #.... .#... #...# #...# #...# #...# .#... ...#.
.#### #.... .###. .#... #...# #...# #.#.# .#### ..#.. ..#..
....# #.... ....# .#..# #..## .#.#. #.#.# ....# ..#.. ..#..
....# #.... ####. ..##. .##.# ..#.. .#.#. .###. ...#. .#...
"""
# Each of its characters, as eight rows of five pixels.
USUAL_SHAPES = {name: shape for name, shape in (SHEET | read_sheet(_OWN_SHAPES)).items()
                if name.isascii() and name != "~" or name == "→"}


class Glyph(NamedTuple):
    width: int
    rows: list[int]


class Font(NamedTuple):
    width: int  # of its widest glyph
    height: int
    glyphs: dict[int, Glyph]


def _file_of(glyphs: Mapping[int, Glyph]) -> bytes:
    table, data = b"", b""
    for glyph in glyphs.values():
        offset = HEADER_BYTES + ENTRY_BYTES * len(glyphs) + len(data)
        table += offset.to_bytes(2, "big") + bytes([glyph.width])
        data += pack(glyph.rows, glyph.width, padded=False)
    widest = max(glyphs.values())
    return bytes([widest.width, len(widest.rows), min(glyphs), max(glyphs)]) + table + data


@cache
def read_font(file: bytes) -> Font:
    widest, height, first, last = file[:HEADER_BYTES]
    glyphs = {}
    for index, code in enumerate(range(first, last + 1)):
        high, low, width = file[HEADER_BYTES + ENTRY_BYTES * index:][:ENTRY_BYTES]
        data = file[high << 8 | low:][:(width * height + 7) // 8]
        glyphs[code] = Glyph(width, unpack(data, width, height, padded=False))
    return Font(widest, height, glyphs)


def _scaled(glyph: Glyph, width: int, height: int) -> Glyph:
    lines = [f"{glyph.rows[y * HEIGHT // height]:0{glyph.width}b}" for y in range(height)]
    return Glyph(width, [int("".join(line[x * glyph.width // width] for x in range(width)), 2)
                         for line in lines])


def _trimmed(glyph: Glyph) -> Glyph:
    """Without the blank columns at its sides."""
    inked = [x for x in range(glyph.width) if any(row >> x & 1 for row in glyph.rows)]
    if not inked:
        return Glyph(3, glyph.rows)
    return Glyph(inked[-1] - inked[0] + 1, [row >> inked[0] for row in glyph.rows])


def _symbol(code: int) -> Glyph:
    """An ornament, the same on its left and its right. The space stays blank."""
    chance = random.Random(code)
    rows = chance.choices([0x04, 0x0A, 0x0E, 0x11, 0x15, 0x1B, 0x1F], k=HEIGHT)
    return Glyph(WIDTH, [0] * HEIGHT if code == ord(" ") else rows)


_USUAL = {code: Glyph(WIDTH, list(USUAL_SHAPES[chr(code).replace("~", "→")][:HEIGHT]))
          for code in CODES}
FONT_FILES = {name: _file_of(glyphs) for name, glyphs in {
    "usual": _USUAL,
    "large": {code: _scaled(glyph, 10, 14) for code, glyph in _USUAL.items()},
    "small": {code: _scaled(glyph, 4, 6) for code, glyph in _USUAL.items()},
    "proportional": {code: _trimmed(glyph) for code, glyph in _USUAL.items()},
    "symbols": {code: _symbol(code) for code in CODES},
    "solid": {code: Glyph(WIDTH, [0x1F] * HEIGHT) for code in CODES},
}.items()}
STORED_FONTS = (*FONT_FILES, "erased")
