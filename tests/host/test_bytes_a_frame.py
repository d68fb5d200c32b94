# SPDX-License-Identifier: GPL-2.0
"""The planner's bytes for the benchmark's screens: few enough, and right on the emulator."""

from statistics import mean

import pytest

from bench.screens import (LOG_MODELS, REPAINTED_LOG, STYLES, WORKLOADS, allowance, frames_of,
                           model_for)
from emulator import Op


@pytest.mark.parametrize("style", STYLES)
@pytest.mark.parametrize("size, workload, model",
                         [(*case, model_for(*case)) for case in WORKLOADS])
def test_no_more_bytes_than_the_reference(display, size, workload, style):
    lengths = []
    for rows in frames_of(size, workload):
        lengths.append(display.show(STYLES[style](rows)))
        assert display.module.screen() == rows
        assert display.show(STYLES[style](rows)) == 0

    assert len(lengths) == 60
    print(f"{size} {workload}: {mean(lengths[1:]):.2f} bytes a frame")
    assert round(mean(lengths[1:]), 1) <= allowance(size, workload)


@pytest.mark.parametrize("size, model", LOG_MODELS.items())
def test_a_log_written_line_by_line_scrolls_as_cheaply(display, size):
    first, *frames = frames_of(size, "log")
    display.show("\x1b[LS" + "\n".join(first))
    lengths = []
    for rows in frames:
        lengths.append(display.show("\n" + rows[-1].rstrip()))
        assert display.module.screen() == rows
    assert mean(lengths) <= allowance(size, "log")


@pytest.mark.parametrize("model", ["lk204-24-usb"])
def test_a_log_is_repainted_on_a_module_that_may_not_scroll(display):
    lengths = []
    for rows in frames_of("20x4", "log"):
        lengths.append(display.show(STYLES["home"](rows)))
        assert display.module.screen() == rows

    print(f"{mean(lengths[1:]):.2f} bytes a frame")
    assert not display.module.sent(Op.AUTOSCROLL_ON)
    assert round(mean(lengths[1:]), 1) <= REPAINTED_LOG
