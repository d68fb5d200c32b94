# SPDX-License-Identifier: GPL-2.0
"""Reads a glyph as a person would: by its shape, whoever drew it.

It knows the few characters that tests write in passing. Each rule describes the character, not
one drawing of it, so a host's own bitmap passes and a wrong one does not. A cell is too small to
tell Ö from ö.
"""

from collections.abc import Mapping
from itertools import pairwise

Ink = frozenset[tuple[int, int]]  # x and y of each lit pixel

LETTER_HEIGHT = 5
MOST_STRAY_PIXELS = 3


def _ink(bitmap: bytes) -> Ink:
    return frozenset((x, y) for y, row in enumerate(bitmap) for x in range(5) if row & 0x10 >> x)


def _cropped(ink: Ink) -> Ink:
    left, top = (min(axis) for axis in zip(*ink))
    return frozenset((x - left, y - top) for x, y in ink)


def _rows(ink: Ink) -> list[list[int]]:
    """The lit columns of each row, from the top of the cell to the last row with ink."""
    return [sorted(x for x, y in ink if y == row) for row in range(max(y for _, y in ink) + 1)]


def _mirrored(ink: Ink) -> Ink:
    return _cropped(frozenset((-x, y) for x, y in ink))


def _transposed(ink: Ink) -> Ink:
    return frozenset((y, x) for x, y in ink)


def _symmetric(ink: Ink) -> bool:
    return _mirrored(ink) == _cropped(ink)


def _is_ring(ink: Ink) -> bool:
    rows = _rows(ink)
    top, sides, bottom = rows[0], rows[1:-1], rows[-1]
    return (0 < len(sides) <= 2 and _symmetric(ink) and top == bottom
            and all(len(row) == 2 and row[0] == 0 and row[1] > 1 for row in sides)
            and set(top) >= set(range(1, sides[0][1])))


def _points_right(ink: Ink) -> bool:
    rows, columns = _rows(ink), _rows(_transposed(ink))
    middle = len(rows) // 2
    head = [x for x, y in ink if y != middle]
    return (len(rows[middle]) == len(columns) >= 4 and _symmetric(_transposed(ink))
            and columns[0] == columns[-1] == [middle]
            and 2 * sum(head) > len(head) * (len(columns) - 1))


def _is_backslash(ink: Ink) -> bool:
    rows = _rows(ink)
    return (len(rows) >= 5 and all(len(row) == 1 for row in rows) and rows[-1][0] >= 3
            and all(lower[0] - upper[0] in (0, 1) for upper, lower in pairwise(rows)))


def _is_wave(ink: Ink) -> bool:
    """It rises, falls and rises, or is the half of that which fits above a letter."""
    columns = _rows(_transposed(ink))
    if len(_rows(ink)) > 3 or not all(len(column) == 1 for column in columns):
        return False
    steps = [right[0] - left[0] for left, right in pairwise(columns) if left != right]
    return steps in ([-1, 1, -1], [-1, 1, 1, -1])


def _is_micro(ink: Ink) -> bool:
    rows = _rows(ink)
    return (len(rows) >= 6 and rows[-1] == [0] and all(0 in row for row in rows)
            and len(rows[0]) == 2 and rows[0][1] > 2 and rows[0] == rows[1]
            and any(len(row) > 2 for row in rows[3:]))


def _stretched(ink: Ink) -> Ink:
    """A letter that was drawn a row short, to make room for its accent, at its full height."""
    if len(_rows(ink)) >= LETTER_HEIGHT:
        return ink
    return frozenset({(x, y) for x, y in ink if y <= 2} | {(x, y + 1) for x, y in ink if y >= 2})


def _accented(ink: Ink, letters: Mapping[str, bytes]) -> str | None:
    rows = _rows(ink)
    top = rows.index([]) if [] in rows else len(rows) - LETTER_HEIGHT
    mark = frozenset(pixel for pixel in ink if pixel[1] < top)
    if not mark:
        return None
    mark, body = _cropped(mark), _stretched(_cropped(ink - mark))
    stray, letter = min((len(body ^ _cropped(_ink(letters[name]))), name) for name in "aenou")
    if stray > MOST_STRAY_PIXELS:
        return None
    if any(mark == {(0, 0), (gap, 0)} for gap in (2, 3, 4)):
        # A small u has a stem on its right, and a capital has none.
        return "Ü" if letter == "u" and _symmetric(body) else dict(zip("aou", "äöü")).get(letter)
    return "ñ" if letter == "n" and len(mark) >= 3 else None


def recognise(bitmap: bytes, letters: Mapping[str, bytes]) -> str | None:
    """`letters` has drawings of the plain letters, to compare with what is under an accent."""
    placed = _ink(bitmap)
    if not placed:
        return None
    ink = _cropped(placed)
    for character, matches in (
            ("°", _is_ring(ink) and not any(bitmap[5:])), ("→", _points_right(ink)),
            ("←", _points_right(_mirrored(ink))), ("\\", _is_backslash(ink)),
            ("~", _is_wave(ink)), ("µ", _is_micro(ink))):
        if matches:
            return character
    return _accented(ink, letters)
