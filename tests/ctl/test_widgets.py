# SPDX-License-Identifier: GPL-2.0
"""What the dialogs draw, and what their keys do. On the host; widgets.c names the keys."""

import ipaddress
import random
import re
from typing import NamedTuple

import pytest

from ctl.programs import build
from vm.build import host_command

SIZES = [(8, 2), (16, 2), (20, 4), (32, 8), (40, 4)]
every_size = pytest.mark.parametrize("size", SIZES, ids="{0[0]}x{0[1]}".format)
CURSOR = "\033[LC\033[LB"


class Run(NamedTuple):
    frames: list[list[str]]
    cursors: list[tuple[int, int] | None]
    end: str


def decode(line, columns, rows):
    """The rows that a frame's bytes draw, and where they leave a cursor."""
    screen, cursor = [[" "] * columns for _ in range(rows)], None
    start, *parts = re.split(r"\033\[Lx(\d+)y(\d+);", line)
    assert not start
    for x, y, text in zip(map(int, parts[::3]), map(int, parts[1::3]), parts[2::3]):
        assert y < rows and x < columns
        if text == CURSOR:
            cursor = x, y
        else:
            assert text.isprintable() and x + len(text) <= columns
            screen[y][x:x + len(text)] = text
    return ["".join(row).rstrip() for row in screen], cursor


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    path = build(tmp_path_factory.mktemp("ctl"), "widgets", "lib/text", "lib/encoding", "lib/util",
                 "ui/keys", "ui/frame", "ui/list", "ui/question", "ui/viewer", "ui/editor",
                 "ui/pin_entry", "ui/field", "ui/encode", "ui/drawing", "picture/bitmap")

    def run(size, keys, *arguments):
        *lines, end = host_command([path, *map(str, size), keys, *map(str, arguments)]).splitlines()
        decoded = [decode(line, *size) for line in lines]
        return Run([rows for rows, _ in decoded], [cursor for _, cursor in decoded], end)
    return run


def test_how_a_list_looks(run):
    items = "One", "Two", "A long item", "Four", "Five"
    assert run((8, 2), "dd..", "list", "", *items).frames == [
        ["→One", " Two   ▼"], [" One", "→Two   ▼"], [" Two   ▲", "→A long▼"],
        [" Two   ▲", "→ long ▼"], [" Two   ▲", "→long i▼"]]
    assert run((16, 2), "d", "list", "Pick", *items).frames[1] == [
        "Pick           ▲", "→Two           ▼"]
    assert run((20, 4), "", "list", "Pick", *items[:3]).frames == [
        ["Pick", "→One", " Two", " A long item"]]


@every_size
@pytest.mark.parametrize("title", ["", "Title"])
def test_a_list_always_shows_its_choice_and_what_is_beyond(run, size, title):
    columns, rows = size
    room = rows - bool(title)
    for count in 1, room, room + 1, 30:
        keys = "d" * count + "u" * count + "".join(random.Random(count).choices("uddlr", k=60))
        result, chosen = run(size, keys + "e", "list", title, *range(count)), 0
        for key, frame in zip(" " + keys, result.frames):
            chosen = min(max(chosen + (key == "d") - (key == "u"), 0), count - 1)
            shown = [int(number) for number in re.findall(r"\d+", "\n".join(frame))]
            assert shown == list(range(shown[0], shown[0] + min(room, count)))
            assert re.findall(r"→(\d+)", "".join(frame)) == [str(chosen)]
            assert (frame[0][columns - 1:] == "▲") == (shown[0] > 0)
            assert (frame[-1][columns - 1:] == "▼") == (shown[-1] < count - 1)
        assert result.end == f"answered {chosen}"


@every_size
def test_a_long_item_shows_whole_in_time_and_is_never_a_sequence(run, size):
    item = "".join(map(chr, range(ord("A"), ord("A") + 50)))
    result = run(size, "." * 53 + "x", "list", "", "\033[Lh40;\033[?1049l\f" + item)
    assert "".join(frame[0][1] for frame in result.frames[:54]) == item + "   A"
    assert result.end == "declined"


def test_how_a_question_looks(run):
    assert run((8, 2), "r", "question", "Reboot?").frames == [
        ["Reboot?", "→No  Yes"], ["Reboot?", " No →Yes"]]
    assert run((20, 4), "", "question", "Erase all of the files on this disk?").frames == [
        ["Erase all of the", "files on this disk?", "", "    →No     Yes"]]
    assert run((16, 2), "." * 7, "question", "Erase", "the disk called", "A?").frames[::7] == [
        ["Erase the disk c", "  →No     Yes"], ["he disk called A", "  →No     Yes"]]


@every_size
def test_a_question_starts_on_no_and_a_held_arrow_changes_it_once(run, size):
    for keys, end in [("e", "declined"), ("rre", "declined"), ("rx", "declined"),
                      *((arrow + "e", "answered ") for arrow in "udlrUDLR")]:
        result = run(size, keys, "question", *["A line of a question"] * 9)
        assert result.end == end
        assert re.fullmatch(" *→No +Yes", result.frames[0][-1])


@every_size
def test_a_viewer_scrolls_to_both_ends(run, size):
    rows = size[1]
    result = run(size, "ddddu" + "uuu", "viewer", *range(rows + 2))
    assert [frame[0][0] for frame in result.frames] == list("012221000")
    assert result.frames[1][0].endswith("▲") and result.frames[1][-1].endswith("▼")
    assert "▼" not in result.frames[2][-1] and "▲" not in result.frames[0][0]


def test_how_an_editor_looks(run):
    result = run((16, 2), "rrrd", "ipv4", "Address", "10.0.0.1")
    assert (result.frames[0], result.cursors[-1]) == (["Address", "010.000.000.001"], (4, 1))
    result = run((8, 2), "r" * 11, "ipv4", "IP", "192.168.1.10")
    assert [result.frames[i][1] for i in (0, 6, 11)] == [" 192.16→", "←.168.0→", "←01.010"]
    assert run((20, 4), "d", "number", "Offset", "", -20, 5).frames[1][:2] == ["Offset", "-01"]


@pytest.mark.parametrize("keys, arguments, value", [
    ("", ["text", "a b"], "a b"), ("uruurd", ["text", ""], "ab."), ("lurrrrr", ["text", "a"], "b"),
    ("rd", ["text", "äa"], "ä"), ("r" * 300 + "u", ["text", "a" * 255], "a" * 254 + "b"),
    ("uulu", ["number", 7, 0, 99], "19"), ("llllu", ["number", 7, 0, 500], "107"),
    ("d", ["number", "", 1, 32], "1"), ("lu", ["number", 24, 1, 32], "32"),
    ("", ["number", "", -9, -3], "-3"), ("", ["number", "010", 0, 99], "10"),
    ("l" * 20 + "UU", ["number", 5, 1 - 10 ** 18, 10 ** 18 - 1], str(10 ** 18 - 1)),
    ("", ["ipv4", ""], "0.0.0.0"), ("", ["ipv4", "192.168.001.010"], "192.168.1.10"),
    ("urrrd", ["ipv4", "192.168.1.10"], "255.68.1.10")])
def test_values(run, keys, arguments, value):
    kind, *rest = arguments
    assert run((16, 2), keys + "e", kind, "Prompt", *rest).end == f"answered {value}"


def test_a_key_whose_release_is_lost_stops_after_two_seconds_of_repeats(run):
    assert run((16, 2), "Ue", "number", "", 0, 0, 9999).end == "answered 17"


@pytest.mark.parametrize("arguments", [
    ["text", "a" * 256], ["text", "a\nb"],
    *(["number", value, 1, 32] for value in ("0", "33", "2.5", "x", " 2", "0x2", "9" * 30)),
    *(["ipv4", value] for value in ("1.2.3", "1.2.3.4.5", "1.2.3.256", "1..2.3", "1.2.3.4/24",
                                    "1.2.3.-0", "::1", "1.2.3."))])
def test_an_invalid_value_is_refused(run, arguments):
    assert run((16, 2), "e", arguments[0], "Prompt", *arguments[1:]).end == "invalid"


@every_size
def test_any_keys_leave_a_valid_value_which_is_the_one_that_shows(run, size):
    for seed in range(5):
        keys = "".join(random.Random(seed).choices("udlrrUDLR", k=80)) + "e"
        address = run(size, keys, "ipv4", "A prompt of some length", "192.168.1.10")
        number = run(size, keys, "number", "Prompt", "", -120, 4000)
        text = run(size, keys, "text", "Prompt", "a text that is longer than most rows")
        octets = ipaddress.IPv4Address(address.end.split()[1]).packed
        assert -120 <= int(number.end.split()[1]) <= 4000
        for result, spelled in [(address, ".".join(f"{octet:03}" for octet in octets)),
                                (number, f"{int(number.end.split()[1]):+05}"),
                                (text, text.end.removeprefix("answered "))]:
            assert result.frames[-1][result.cursors[-1][1]].strip("←→ ") in spelled
        for result in address, number:
            assert all(frame[y][x].isdigit() for frame, (x, y) in zip(*result[:2]))


@pytest.mark.parametrize("keys, end", [
    ("ururuue", "answered 001"), ("drddre", "answered 98"), ("0070e", "answered 0070"),
    ("12l3e", "answered 13"), ("1ulle", "undecided"), ("rre", "undecided"), ("1x", "declined"),
    ("1234567890" * 2 + "ue", "answered 123456789012345678")])
def test_a_pin_keeps_its_leading_zeros(run, keys, end):
    assert run((8, 2), keys, "pin", "PIN").end == end


@every_size
def test_a_pin_shows_only_the_digit_that_is_being_chosen(run, size):
    shown = [frame[1] for frame in run(size, "uur7dl", "pin", "PIN").frames]
    assert shown == ["", "0", "1", "*", "**", "**9", "**"]
    result = run(size, "dr" * 20, "pin", "PIN")
    assert all(re.fullmatch(r"\**9?", frame[1]) for frame in result.frames)
    assert result.cursors[-1] == (min(18, size[0] - 1), 1)
