# SPDX-License-Identifier: GPL-2.0
"""Reads a graphic module's cells as text, as a person would: by likeness, whoever drew them.

A cell is the character whose drawing in this emulator's font it is closest to, if it is close to
only one. So a legible font of the host's passes, and rubbish does not.
"""

from functools import cache

from .font import LETTERS, read_glyph
from .glyph_sets import LOOKALIKES
from .roms import UNKNOWN

MOST_STRAY_PIXELS = 3
FULL_ROW = 0x1F


def _distance(one: bytes, other: bytes) -> int:
    return (int.from_bytes(one, "big") ^ int.from_bytes(other, "big")).bit_count()


def _nearest(shape: bytes) -> tuple[int, str]:
    if shape in LOOKALIKES:
        return 0, LOOKALIKES[shape]
    (stray, best), (next_stray, _) = sorted(
        (min(_distance(shape, drawing) for drawing in drawings), name)
        for name, drawings in LETTERS.items())[:2]
    if stray and (described := read_glyph(shape)):
        return 1, described
    # A few pixels are all that a small mark has.
    allowed = min(MOST_STRAY_PIXELS, _distance(shape, bytes(8)) // 2)
    return (stray, best) if stray <= allowed and stray < next_stray else (64, UNKNOWN)


@cache
def read_cell(rows: tuple[int, ...]) -> str:
    """`rows` are eight of six pixels, of which the last must be blank. It sees through cursors."""
    if any(row & 1 for row in rows):
        return UNKNOWN
    shape = bytes(row >> 1 for row in rows)
    views = [shape, bytes(row ^ FULL_ROW for row in shape)]
    if shape[-1] == FULL_ROW:
        views.append(shape[:-1] + b"\0")
    return min(map(_nearest, views), key=lambda match: match[0])[1]
