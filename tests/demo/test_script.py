# SPDX-License-Identifier: GPL-2.0
"""The demo's script of key presses."""

import pytest

from demo import script
from demo.choices import Refusal
from demo.script import Step
from emulator import find_model

PANEL = find_model("lk204-7t-1u-usb")
TEXT = "# Tea\nwait 21°C; é\n\npress Down e\nhold up 1.5\nsleep .5\nstop\n"
STEPS = [Step("wait", "21°C; é"), Step("press", "H"), Step("press", "E"), Step("press", "B", 1.5),
         Step("sleep", seconds=0.5), Step("stop")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r", " \t\n  "])
def test_a_file_means_the_same_however_it_was_saved(tmp_path, encoding, end):
    (tmp_path / "keys").write_bytes(TEXT.replace("\n", end).rstrip().encode(encoding))
    assert script.read(str(tmp_path / "keys"), PANEL) == STEPS


def test_steps_can_be_given_in_place_of_a_file():
    assert script.read("Wait 'e\u0301 '; press up down left right enter esc;", PANEL) == [
        Step("wait", "é "), *(Step("press", key) for key in "BHDCEA")]
    assert len(script.read("press up;" * 1000, PANEL)) == 1000


def test_wait_takes_a_signal_and_in_quotes_a_text_that_looks_like_one():
    assert script.read("unplug; Plug; restart; wait LED3=Red; wait output6=on; wait light=off;"
                       "wait 'light=off'; wait light on; wait mode=raw", PANEL) == [
        Step("unplug"), Step("plug"), Step("restart"), Step("signal", "led3=red"),
        Step("signal", "output6=on"), Step("signal", "light=off"), Step("wait", "light=off"),
        Step("wait", "light on"), Step("wait", "mode=raw")]


@pytest.mark.parametrize("keys, message", [
    ("keys.txt", "cannot read keys.txt: No such file"),
    ("/dev/zero", "larger than 1 MiB"),
    ("stop; push up", "KEYS:2: 'push up' is no step; give wait TEXT"),
    ("wait", "'wait' is no step"),
    ("press F", "has no key 'F'; use one of: up down left right enter esc A B C D E G H"),
    ("wait output7=on", "has no output7; use one of: light led1 led2 led3 output1 "),
    ("wait led1=blue", "led1 is never 'blue'; use one of: dark green red yellow"),
    ("plug", "plugged in already; put 'unplug' before this"),
    ("unplug; sleep 1; press up", "KEYS:3: the module is unplugged; put 'plug' before this"),
    ("sleep -1", "'-1' is no time"),
    ("hold up 3601", "up to 3600"),
])
def test_a_bad_script_is_refused_with_the_cure(keys, message):
    with pytest.raises(Refusal, match=message):
        script.read(keys, PANEL)
