# SPDX-License-Identifier: GPL-2.0
"""Under TERM=mtxorb, tput and curses draw rightly."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import vm
from bench.screens import MODELS

pytestmark = pytest.mark.parametrize("size, model", MODELS.items())


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    folder = tmp_path_factory.mktemp("terminfo")
    done = subprocess.run(["tic", "-o", folder, vm.CHECKOUT / "tools/mtxorb.terminfo"],
                          check=True, capture_output=True, text=True)
    assert not done.stderr
    return folder


@pytest.fixture
def run(database, size):
    columns, rows = size.split("x")
    environment = {"PATH": os.environ["PATH"], "TERM": "mtxorb", "TERMINFO": database,
                   "COLUMNS": columns, "LINES": rows}
    return lambda *command: subprocess.check_output(command, env=environment,
                                                    stdin=subprocess.DEVNULL).decode()


def test_tput(display, run):
    def shows(script):
        display.show(run("sh", "-ec", script))
        return [row.rstrip() for row in display.module.screen()[:2]]

    assert shows("printf old; tput clear; printf one; tput cup 1 4; printf two") == [
        "one", "    two"]
    assert shows("tput sc; tput home; tput cuf 2; tput el; tput rc; printf !") == [
        "on", "    two!"]
    assert shows("tput cub 3; tput el1; tput cuu1; tput hpa 9; printf x") == [
        "on       x", "      o!"]
    assert shows("tput smcup; tput smacs; printf lqk; tput rmacs; printf q") == ["+-+q", ""]
    assert shows("tput rmcup; tput vpa 1; tput cr; tput ed") == ["on       x", ""]

    for name, cursors in ("cvvis", (1, 1)), ("cnorm", (1, 0)), ("civis", (0, 0)):
        shows(f"tput {name}")
        settings = display.module.settings
        assert (settings.underline, settings.block) == cursors


def test_a_curses_program_that_scrolls(display, run):
    display.show("Before")
    before = display.module.screen()
    printed = run(sys.executable, Path(__file__).with_name("curses_program.py"))
    frames = [json.loads(line) for line in printed.splitlines()]

    assert len(frames) > 300
    for output, rows in frames:
        display.show(output)
        assert display.module.screen() == (rows or before), repr(output)
