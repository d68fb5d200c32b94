# SPDX-License-Identifier: GPL-2.0
"""Reads a graphic module's cells as text, as a person would: by likeness, whoever drew them.

A cell is the character whose drawing in this emulator's font it is closest to, if it is close to
only one. So a legible font of the host's passes, and rubbish does not. Of the stored fonts, only
the usual one is legible.
"""

from collections.abc import Sequence
from functools import cache
from itertools import groupby
from typing import NamedTuple

from .font import read_glyph
from .glyph_sets import LOOKALIKES
from .joined import FULL_ROW, JOINED, SOLID, Cell
from .letters import LETTERS
from .roms import UNKNOWN
from .stored_fonts import USUAL_SHAPES

PICTURE = UNKNOWN
MOST_STRAY_PIXELS = 3
CURSOR_ROW = 0x1F
_EXACT = {shape: name for name, shape in USUAL_SHAPES.items()} | LOOKALIKES


class Reading(NamedTuple):
    character: str
    inverse: bool = False


def _distance(one: bytes, other: bytes) -> int:
    return (int.from_bytes(one, "big") ^ int.from_bytes(other, "big")).bit_count()


def _nearest(shape: bytes) -> tuple[int, str]:
    if shape in _EXACT:
        return 0, _EXACT[shape]
    (stray, best), (next_stray, _) = sorted(
        (min(_distance(shape, drawing) for drawing in drawings), name)
        for name, drawings in LETTERS.items())[:2]
    if stray and (described := read_glyph(shape)):
        return 1, described
    # A few pixels are all that a small mark has.
    allowed = min(MOST_STRAY_PIXELS, _distance(shape, bytes(8)) // 2)
    return (stray, best) if stray <= allowed and stray < next_stray else (64, PICTURE)


def _read_letter(rows: Cell) -> str:
    """Its last column must be blank, but for an underline. It sees through cursors."""
    if any(row & 1 for row in rows[:-1]) or rows[-1] & 1 and rows[-1] != FULL_ROW:
        return PICTURE
    shape = bytes(row >> 1 for row in rows)
    views = [shape, bytes(row ^ CURSOR_ROW for row in shape)]
    if shape[-1] == CURSOR_ROW:
        views.append(shape[:-1] + b"\0")
    return min(map(_nearest, views), key=lambda match: match[0])[1]


@cache
def _read_cell(rows: Cell) -> Reading:
    if rows in JOINED:
        return Reading(JOINED[rows])
    if not rows[0] & 1:
        return Reading(_read_letter(rows))
    letter = _read_letter(tuple(row ^ FULL_ROW for row in rows))
    return Reading(letter, inverse=letter != PICTURE)


def read_row(cells: Sequence[Cell]) -> list[Reading]:
    """Solid cells are inverse spaces where they touch an inverse letter, and else blocks."""
    readings = list(map(_read_cell, cells))
    start = 0
    for is_solid, run in groupby(cells, SOLID.__eq__):
        end = start + len(list(run))
        if is_solid and any(near.inverse for near in readings[max(start - 1, 0):end + 1]):
            readings[start:end] = [Reading(" ", inverse=True)] * (end - start)
        start = end
    return readings
