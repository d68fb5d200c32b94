# SPDX-License-Identifier: GPL-2.0
"""The characters that fill a graphic module's cell to its edges, so that neighbours join.

A cell is eight rows of six pixels, and the highest bit is the leftmost.
"""

from itertools import product

Cell = tuple[int, ...]

FULL_ROW, LEFT_HALF, RIGHT_HALF = 0x3F, 0x38, 0x07
SOLID = (FULL_ROW,) * 8
_HALVES = (0, RIGHT_HALF, LEFT_HALF, FULL_ROW)
# By the pixels of the upper half and then of the lower, in the order of _HALVES.
_QUADRANTS = " ▗▖▄▝▐▞▟▘▚▌▙▀▜▛█"
# By their arms: 1 up, 2 down, 4 left, 8 right.
_LINES = " ╵╷│╴┘┐┤╶└┌├─┴┬┼"
# The bits of a Braille character's right and left dot, for each of its rows.
_DOTS = ((0x08, 0x01), (0x10, 0x02), (0x20, 0x04), (0x80, 0x40))


def _lines(arms: int, x: int, y: int) -> Cell:
    """The arms meet at that pixel."""
    upright = 0x20 >> x
    level = upright
    if arms & 4:
        level |= FULL_ROW & -upright
    if arms & 8:
        level |= upright - 1
    return (*[upright * (arms & 1)] * y, level, *[upright * (arms >> 1 & 1)] * (7 - y))


def _braille(halves: tuple[int, ...]) -> str:
    return chr(0x2800 + sum(right * bool(half & RIGHT_HALF) + left * bool(half & LEFT_HALF)
                            for half, (right, left) in zip(halves, _DOTS)))


# Where two look alike, the later one stands for both.
JOINED: dict[Cell, str] = {
    **{tuple(half for half in halves for _ in range(2)): _braille(halves)
       for halves in product(_HALVES, repeat=4)},
    **{_lines(arms, x, y): name for arms, name in enumerate(_LINES) if arms.bit_count() > 1
       for x in (2, 3) for y in (3, 4)},
    **{(FULL_ROW >> 6 - width,) * 8: name for width, name in enumerate("▕▕▐▐▐", 1)},
    **{(FULL_ROW << 6 - width & FULL_ROW,) * 8: name for width, name in enumerate("▎▍▌▊█", 1)},
    **{(0,) * (8 - height) + (FULL_ROW,) * height: name
       for height, name in enumerate("▁▂▃▄▅▆▇", 1)},
    **{(upper,) * 4 + (lower,) * 4: name
       for (upper, lower), name in zip(product(_HALVES, repeat=2), _QUADRANTS)},
}
