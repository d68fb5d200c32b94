# SPDX-License-Identifier: GPL-2.0
"""When a problem is new again, and what becomes of one that hovers. On the host."""

import subprocess

import pytest

from ctl.programs import build

GONE, WARNS, NEW, HELD = "0", "1 No link", "1 new No link", "1 Comes and goes: No link"
GRAVE, WORSE = "2 No link", "2 new No link"


@pytest.fixture(scope="module")
def follow(tmp_path_factory):
    program = build(tmp_path_factory.mktemp("ctl"), "problems", "panel/problems", "alerts/format",
                    "lib/encoding", "lib/text", "lib/util")

    def follow(levels, period_s=60, losses=None):
        readings = "".join(f"{number * period_s} {level} {losses[number] if losses else 0}\n"
                           for number, level in enumerate(levels))
        return subprocess.check_output([program], input=readings, text=True).splitlines()
    return follow


def test_an_acknowledged_problem_returns_if_it_gets_worse_or_recurs(follow):
    assert follow("112101") == [NEW, WARNS, WORSE, WARNS, GONE, NEW]


def test_another_lost_disk_is_worse(follow):
    assert follow("2222", losses="1121") == [WORSE, GRAVE, WORSE, GRAVE]


def test_one_that_hovers_stays_until_it_has_been_gone_for_five_minutes(follow):
    assert follow("10" * 50 + "0" * 5 + "1") == [
        NEW, GONE, NEW, GONE, NEW, HELD, *[WARNS, HELD] * 47, *[HELD] * 4, GONE, NEW]


def test_one_that_hovers_between_the_levels_stays_critical(follow):
    assert follow("21" * 9 + "1" * 5)[4:] == [
        WORSE, *["2 Comes and goes: No link", GRAVE] * 6, *["2 Comes and goes: No link"] * 5, WARNS]


def test_one_that_recurs_seldom_is_new_each_time(follow):
    assert follow("10" * 9, period_s=301) == [NEW, GONE] * 9
