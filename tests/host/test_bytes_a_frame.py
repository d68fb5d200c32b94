# SPDX-License-Identifier: GPL-2.0
"""The planner's bytes for the benchmark's screens: few enough, and right on the emulator."""

from statistics import mean

import pytest

from bench.screens import MODELS, STYLES, WORKLOADS, allowance, frames_of


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("size, workload", WORKLOADS)
def test_no_more_bytes_than_the_reference(display, size, workload, style):
    lengths = []
    for rows in frames_of(size, workload):
        lengths.append(display.show(STYLES[style](rows)))
        assert display.module.screen() == rows
        assert display.show(STYLES[style](rows)) == 0

    assert len(lengths) == 60
    print(f"{size} {workload}: {mean(lengths[1:]):.2f} bytes a frame")
    assert round(mean(lengths[1:]), 1) <= allowance(size, workload)


@pytest.mark.parametrize("size", MODELS)
def test_a_log_written_line_by_line_scrolls_as_cheaply(display, size):
    first, *frames = frames_of(size, "log")
    display.show("\x1b[LS" + "\n".join(first))
    lengths = []
    for rows in frames:
        lengths.append(display.show("\n" + rows[-1].rstrip()))
        assert display.module.screen() == rows
    assert mean(lengths) <= allowance(size, "log")
