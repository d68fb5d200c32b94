# SPDX-License-Identifier: GPL-2.0
"""Each fuzzer, for a fixed number of inputs from a fixed seed. `make fuzz` runs them longer."""

import re
from pathlib import Path

import pytest

import host
from vm.build import host_command

RUNS = {"escape": 20_000, "charset": 30_000, "planner": 2_000, "reply": 100_000,
        "graphic": 500, "bridge": 10_000, "config": 10_000, "picture": 20_000,
        "header": 20_000, "alert": 10_000}

pytestmark = pytest.mark.slow


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return host.build(tmp_path_factory.mktemp("fuzz"), *(f"fuzz-{target}" for target in RUNS))


@pytest.mark.parametrize("target", RUNS)
def test_no_input_breaks_an_invariant(folder, target):
    log = host_command([folder / f"fuzz-{target}", "-seed=1", f"-runs={RUNS[target]}",
                        "-max_len=256", "-len_control=0", "-verbosity=0", "-print_final_stats=1",
                        f"-dict={Path(__file__).with_name('words.dict')}"], cwd=folder)
    figures = dict(re.findall(r"stat::(\w+): +(\d+)", log))
    assert int(figures["number_of_executed_units"]) >= RUNS[target]
    # Inputs are kept only when they reach new code, so this fails if the driver is not reached.
    assert int(figures["new_units_added"]) > 20
