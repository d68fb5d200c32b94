# SPDX-License-Identifier: GPL-2.0
"""How `print` and `splash` read a text. On the host."""

import random
import re
import subprocess

import pytest

import vm
from support.tool import check_refusal
from ctl.programs import build


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    path = build(tmp_path_factory.mktemp("ctl"), "text", "lib/text", "lib/encoding", "lib/util")

    def run(content, *lines, room=0):
        done = subprocess.run([path, str(room), *lines], capture_output=True,
                              input=content.encode() if isinstance(content, str) else content)
        return vm.Result(done.returncode, done.stdout.decode(), done.stderr.decode())
    return run


def cells(*lines):
    return 0, "".join("".join(f"{cell}|" for cell in line) + "\n" for line in lines), ""


@pytest.mark.parametrize("mark", ["", "\ufeff"])
def test_a_text_means_the_same_however_it_was_saved(run, mark):
    lines = ["21°C", "", " Straße – 5 €"]
    for end in "\n", "\r\n", "\r", "\r\r\n":
        for tail in "", f" \t{end * 20}\u00a0{end}\x1a":
            assert run(mark + end.join(lines) + tail) == cells(*lines)


@pytest.mark.parametrize("content, lines", [
    ("", []), ("\n\n", []), ("\na", ["", "a"]), ("a\r\rb", ["a", "", "b"]),
    ("a\x85b\u2028c\u2029d", "abcd"), ("a\tb", ["a b"]),
    ("\f\ba\a\x7f\x9b\u200b\u00ad", ["a"]), ("\033[1;31mred\033(B\033[m\033", ["red"]),
    ("\033]8;;file:///x\033\\link\033]8;;\a.", ["link."]), ("\033]open\nb", ["", "b"]),
    ("\033\033[?1049ha\033c", ["a"]), ("\u07ca😀", ["?😀"]),
    ("\u0301u\u0308\u0301x", [["u\u0308", "x"]])])
def test_only_what_can_be_seen_takes_a_cell(run, content, lines):
    assert run(content) == cells(*lines)


def test_each_argument_is_a_line_at_least(run):
    assert run("unread", "", "a\nb\n", "5°", "") == cells("", "a", "b", "5°")


@pytest.mark.parametrize("bad", [
    b"\0", b"\xb0", b"\xff", b"\xc3", b"\xe2\x82", b"\xc0\xaf", b"\xed\xa0\x80",
    b"\xf4\x90\x80\x80", b"\xf8\x88\x80\x80\x80"])
def test_a_bad_byte_costs_its_own_cell_and_its_line_is_named(run, bad):
    for rest in "", "ü\nß":
        result = run("Música\r\n\r\né".encode() + bad + rest.encode())
        assert result[:2] == cells("Música", "", *f"é{'?' * len(bad)}{rest}".split())[:2]
        assert re.fullmatch(r"mtxorbctl: line 3 of the text is not UTF-8.*iconv.*\n", result.stderr)


@pytest.mark.parametrize("content, room, line", [
    ("ガパヴどぽゔッ", 20, "カ゛ハ゜ウ゛と゛ほ゜う゛ッ"), ("カ\u3099", 2, "カ゛"),
    ("ガパン", 4, ["カ", "゛", "ハ\u309a", "ン"]), ("ガ", 1, ["カ\u3099"])])
def test_voicing_marks_get_the_room_that_is_left(run, content, room, line):
    assert run(content, room=room) == cells(line)


@pytest.mark.parametrize("character", "é€😀")
def test_a_huge_text_is_cut_between_characters(run, character):
    for start in "a", "ab", "abc", "abcd":
        content = f"{start}\n{character * 40000}".encode()
        lines = content[:65536].decode(errors="ignore").split("\n")
        assert run(content) == (0, cells(*lines)[1] + "cut\n", "")


def test_the_drivers_own_sequences_are_dropped_whole(run):
    page = (vm.CHECKOUT / "Documentation/escapes.rst").read_text()
    bodies = re.findall(r"``\\e\[L([^`<]+)``", page) + ["G1040e1f0404040400;", "y1;", "K"]
    assert len(bodies) > 25
    assert run("".join(f"a\033[L{body}1;b\n" for body in bodies)) == cells(*["a1;b"] * len(bodies))


def test_a_screens_bar_is_cells_of_blocks(run, monkeypatch):
    monkeypatch.setenv("BARS", "1")
    lengths = [0, 1, 2, 3, 4, 5, 12, 10 ** 30]
    assert run("".join(f"a\033[Lh{pixels};\n" for pixels in lengths)) == cells(
        "a", "a▏", "a▍", "a▌", "a▊", "a█", "a██▍", "a" + "█" * 40)


def test_what_is_not_text_is_refused(run):
    for content in b"\x7fELF\2\1\1" + bytes(9), "Hi".encode("utf-32"), "Hello".encode("utf-16-le"):
        check_refusal(run(content), 1, ["not UTF-8", "iconv"])


def test_no_input_gives_a_control_character(run):
    pick = random.Random(1)
    for _ in range(40):
        result = run("".join(pick.choices("\033\033[]L;?1a\\ \a\f\b\x9b\x0e\u0301ガ", k=200)))
        assert result.status == 0 and not re.search("[\0-\t\v-\x1f\x7f-\x9f]", result.stdout)
