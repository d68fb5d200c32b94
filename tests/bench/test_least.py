# SPDX-License-Identifier: GPL-2.0
"""The benchmark's bound for bitmaps, on pictures whose cost can be worked out by hand."""

import pytest

from bench.least import least_bytes


def picture(*inked_cells):
    line = "".join("#####." if cell in inked_cells else "......" for cell in range(32))
    return [line] * 7 + ["." * 192]


@pytest.mark.parametrize("before, after, least", [
    ((1,), (1,), 0), ((), (0,), 6 + 7), ((), (0, 1, 2, 3), 6 + 21), ((), (0, 20), 2 * (6 + 7)),
    ((), (6,), 6 + 14), ((), (31,), 6 + 21), ((0, 20), (), 2), ((), range(32), 6 + 168),
], ids=["same", "a cell", "four cells", "far apart", "unsafe start", "edge", "clear", "a row"])
def test_least_bytes(before, after, least):
    assert least_bytes(picture(*before), picture(*after)) == least
