# SPDX-License-Identifier: GPL-2.0
"""The benchmark's targets that are counts, with the driver loaded. Its times are not tested."""

import pytest

import vm
from bench import rig
from bench.screens import (MOST_AHEAD, MOST_BACKLOG, MOST_IDLE_BYTES, MOST_IDLE_WAKEUPS, REFERENCE,
                           WORKLOADS, allowance)

pytestmark = [pytest.mark.slow, pytest.mark.full]


@pytest.fixture(scope="module")
def measure():
    rig.unpack_peers()
    with vm.Guest(rig.KERNEL, **rig.OPTIONS) as guest:
        yield lambda *calls: rig.measure(guest, *calls)
        assert not guest.splats()


def test_a_shell_costs_no_more_bytes_than_the_reference(measure):
    results = measure(*[("bytes_a_frame", "printf", *workload) for workload in WORKLOADS])
    for workload, result in zip(WORKLOADS, results, strict=True):
        assert 0 < round(result["all"], 1) <= allowance(*workload), workload


def test_the_peers_draw_the_same_frames(measure):
    for result in measure(*[("bytes_a_frame", peer, "40x2", "menu")
                            for peer in ("LCDproc", "lcd4linux")]):
        assert result["all"] > REFERENCE["40x2"]["menu"]


def test_an_idle_display_costs_only_its_resending(measure):
    idle, = measure(("idle", "home"))
    assert 0 < idle["bytes"] <= MOST_IDLE_BYTES and 0 < idle["wakeups"] <= MOST_IDLE_WAKEUPS
    assert idle["unchanged"] == 0


def test_a_flood_stays_in_the_driver_and_outputs_overtake_it(measure):
    result, = measure(("flood", 10))
    assert result["backlog"] <= MOST_BACKLOG
    assert result["switches"] > 10 and 0 < result["ahead"] <= MOST_AHEAD


def test_a_hundred_modules_show_their_own_frames(measure):
    # It waits for each frame on each module.
    assert measure(("cpu_a_frame", "home", 3, 100))[0] > 0
