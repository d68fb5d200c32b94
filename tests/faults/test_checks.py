# SPDX-License-Identifier: GPL-2.0
"""The debug kernel's checks do fire, and the harness hears them."""

import pytest

import vm
from faults.leaks import leaks


@pytest.mark.full
def test_a_leak_and_an_overrun_are_noticed(boot):
    leaker = vm.build_test_module("debug", "tests/faults/leaker") / "leaker.ko"
    guest = boot("debug", driver=False, files={"/leaker.ko": leaker.read_bytes()})
    assert not guest.splats()
    guest.run("insmod /leaker.ko overrun=1")
    assert "KASAN: slab-out-of-bounds" in guest.splats()
    assert "insmod" in leaks(guest)
    assert "suspected memory leak" in guest.splats()
