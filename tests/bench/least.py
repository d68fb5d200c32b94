# SPDX-License-Identifier: GPL-2.0
"""The fewest bytes in which bitmaps can turn one picture into the next.

It knows nothing of the driver. It cuts each row of text into strips of lines, and each strip into
bitmaps, in every way that keeps these rules:

- a bitmap is FE 64, four arguments and its pixels, and lies on the screen;
- it stays within one row of text, so that little is lost with it;
- it has one line, or a width that is a multiple of 8, so it does not matter if lines are padded;
- its x would be a harmless opcode, should the 64 be lost;
- FE 58 may clear the screen first.

It spends nothing on markers or on keeping FE out of the pixels, as the driver must.
"""

from functools import cache

from emulator.graphic_models import ROW_PITCH
from emulator.graphic_opcodes import HARMFUL

HEADER_BYTES, CLEAR_BYTES = 6, 2


@cache
def _safe_start(x: int) -> int:
    return next(start for start in range(x, -1, -1) if start not in HARMFUL)


@cache
def _bitmap_bytes(first: int, end: int, height: int, width: int) -> int:
    """Of the smallest that covers the columns from `first` to before `end`."""
    if height == 1:
        return HEADER_BYTES + (end - _safe_start(first) + 7) // 8
    for count in range((end - first + 7) // 8, width // 8 + 1):
        if _safe_start(min(first, width - 8 * count)) + 8 * count >= end:
            return HEADER_BYTES + count * height
    return 1 << 16  # No such bitmap fits, so it takes two.


def _strip_bytes(changed: list[int]) -> int:
    """For each column, `changed` has a bit for each line that differs."""
    columns = [(x, lines) for x, lines in enumerate(changed) if lines]
    rest = [0] * (len(columns) + 1)
    for index in reversed(range(len(columns))):
        covered, costs = 0, []
        for after, (x, lines) in enumerate(columns[index:], index + 1):
            covered |= lines
            height = covered.bit_length() - (covered & -covered).bit_length() + 1
            costs.append(_bitmap_bytes(columns[index][0], x + 1, height, len(changed))
                         + rest[after])
        rest[index] = min(costs)
    return rest[0]


def _row_bytes(before: list[str], after: list[str]) -> int:
    changed = [sum((old[x] != new[x]) << y for y, (old, new) in enumerate(zip(before, after)))
               for x in range(len(after[0]))]
    above = [0]  # what the lines above each one cost
    for end in range(1, ROW_PITCH + 1):
        above.append(min(
            above[top] + _strip_bytes([lines & (1 << end) - (1 << top) for lines in changed])
            for top in range(end)))
    return above[-1]


def least_bytes(before: list[str], after: list[str]) -> int:
    """Both are rows of "#" and "."."""
    def over(old: list[str]) -> int:
        return sum(_row_bytes(old[top:top + ROW_PITCH], after[top:top + ROW_PITCH])
                   for top in range(0, len(after), ROW_PITCH))

    return min(over(before), CLEAR_BYTES + over(["." * len(line) for line in after]))
