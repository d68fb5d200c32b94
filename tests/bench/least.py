# SPDX-License-Identifier: GPL-2.0
"""The fewest bytes in which safe bitmaps can turn one picture into the next.

It knows nothing of the driver, and tries every way that keeps these rules:

- a bitmap is FE 64, four arguments and its pixels, and lies on the screen;
- it stays within one row of text, so that little is lost with it;
- its width is a multiple of 8 pixels, which reads the same whether or not rows are padded;
- it starts at a cell whose x would be a harmless opcode, should the 64 be lost;
- FE 58 may clear the screen first.
"""

from functools import cache

from emulator.graphic_models import CELL_PITCH, ROW_PITCH

HEADER_BYTES, CLEAR_BYTES = 6, 2
SAFE_COLUMNS = [*range(6), 12, 13, 14, *range(17, 21), 24, 25, 27, 28, 29, 31, 32, 33,
                *range(35, 40)]


def _row_bytes(before: list[str], after: list[str]) -> int:
    width = len(after[0])
    changed = [[y for y in range(ROW_PITCH) if before[y][x] != after[y][x]] for x in range(width)]
    starts = [column * CELL_PITCH for column in SAFE_COLUMNS]

    def cost(first: int, start: int, end: int) -> int:
        lines = [y for column in changed[first:end] for y in column]
        height = max(lines) - min(lines) + 1
        return HEADER_BYTES + (end - start) // 8 * height + rest(end)

    @cache
    def rest(done: int) -> int:
        first = next((x for x in range(done, width) if changed[x]), None)
        if first is None:
            return 0
        return min(cost(first, start, end) for start in starts if start <= first
                   for end in range(start + 8, width + 1, 8) if end > first)

    return rest(0)


def least_bytes(before: list[str], after: list[str]) -> int:
    """Both are rows of "#" and "."."""
    def over(old: list[str]) -> int:
        return sum(_row_bytes(old[top:top + ROW_PITCH], after[top:top + ROW_PITCH])
                   for top in range(0, len(after), ROW_PITCH))

    return min(over(before), CLEAR_BYTES + over(["." * len(line) for line in after]))
