# SPDX-License-Identifier: GPL-2.0
"""The benchmark's bound for bitmaps, on pictures whose cost can be worked out by hand."""

import pytest

from bench.least import least_bytes


def picture(*inked_cells):
    line = "".join("#####." if cell in inked_cells else "......" for cell in range(32))
    return [line] * 7 + ["." * 192]


@pytest.mark.parametrize("before, after, least", [
    ((1,), (1,), 0), ((), (0,), 6 + 7), ((), (0, 1, 2, 3), 6 + 21), ((), (0, 20), 2 * (6 + 7)),
    ((), (6,), 6 + 7), ((), (31,), 6 + 7), ((0, 20), (), 2), ((), range(32), 6 + 168),
], ids=["same", "a cell", "four cells", "far apart", "early start", "edge", "clear", "a row"])
def test_least_bytes(before, after, least):
    assert least_bytes(picture(*before), picture(*after)) == least


def test_two_thin_lines_are_two_bitmaps():
    blank, inked = "." * 122, "#" * 122
    assert least_bytes([blank] * 8, [inked, *[blank] * 6, inked]) == 2 * (6 + 16)


def test_a_bitmap_cannot_start_at_a_harmful_x():
    def block_at(x):
        return [("." * x + "#" * 8).ljust(192, ".")] * 8

    assert [least_bytes(["." * 192] * 8, block_at(x)) for x in (0x23, 0x24)] == [6 + 8, 6 + 16]
