# SPDX-License-Identifier: GPL-2.0
"""Adafruit's backpack, and the Arduino sketches."""

import pytest

from emulator import Module
from emulator.wiring import HEART, ask, feed, rows
from vm.wait import wait_for


@pytest.fixture
def backpack():
    return feed(Module("adafruit-backpack-16x2"), "fe 58")


def test_it_answers_no_question(backpack):
    assert ask(backpack, "fe 37 fe 36 fe 35") == b"" and not backpack.violations
    assert backpack.settings.baud == 9600


def test_it_sends_a_banner_and_is_deaf_for_a_while_after_power_up(backpack):
    backpack.connect_serial(lambda data: None)
    backpack.power_cycle()
    banner = b"".join(reply.data for reply in feed(backpack, "fe 58").replies)
    assert b"9600" in banner and b"16x2" in banner and b"\n" not in banner
    assert backpack.unheard == 2 and any(rows(backpack))
    wait_for(lambda: not any(rows(feed(backpack, "fe 58"))), "it to listen")


@pytest.mark.parametrize("wire, first, second", [
    ("fe 51", 1, 1), ("fe 52", 1, 1), ("fe c3 01 01", 1, 1), (f"fe c1 01 00 {HEART}", 1, 1),
    ("fe 40" + " 20" * 32, 1, 1), ("fe 50 10", 1, 0), ("fe 91 10", 1, 0), ("fe 99 10", 1, 0),
    ("fe 98 10", 1, 0), ("fe d0 01 02 03", 1, 0), ("fe 39 33", 1, 0), ("fe d1 10 02", 0, 0),
    (f"fe 58 fe 48 fe 47 01 02 fe 4a fe 54 fe 4e 00 {HEART} fe c0 01 fe 57 04 fe 42 00 fe 46 fe 43",
     0, 0),
])
def test_what_writes_its_memory(backpack, wire, first, second):
    assert len(feed(backpack, wire).saves()) == first
    assert len(feed(backpack, wire).saves()) == first + second and not backpack.violations


def test_its_levels_outlast_the_power(backpack):
    feed(backpack, "fe 50 10 fe 99 20 fe d0 01 02 03 fe 52").power_cycle()
    settings = backpack.settings
    assert (settings.contrast, settings.brightness, settings.colour, settings.autoscroll) == (
        0x10, 0x20, (1, 2, 3), False)


@pytest.mark.parametrize("wire", ["fe 99 ff", "fe 98 10", "fe d0 ff ff ff", "fe 42 01"])
def test_what_turns_its_light_on_for_good(backpack, wire):
    assert not feed(backpack, "fe 46").lit
    feed(backpack, wire).elapse(3600)
    assert backpack.lit


@pytest.mark.parametrize("off", ["fe 4b", "fe 54"])
def test_either_command_hides_both_cursors(backpack, off):
    assert feed(backpack, "fe 4a fe 53").cursor_shows
    assert not feed(backpack, off).cursor_shows


@pytest.mark.parametrize("scroll, shown", [
    ("fe 51", ["b" * 16, "c"]), ("fe 52", ["c" + "a" * 15, "b" * 16])])
def test_it_always_wraps(backpack, scroll, shown):
    assert rows(feed(backpack, f"fe 44 {scroll}" + " 61" * 16 + " 62" * 16 + " 63")) == shown


def test_its_control_characters(backpack):
    assert rows(feed(backpack, "61 62 63 fe 47 02 01 0d 64 0a 65")) == ["a", "de"]
    assert rows(feed(backpack, "0c"))[0] == "a"


def test_its_start_up_screen_and_its_banks_overwrite_each_other(backpack):
    feed(backpack, "fe 40" + " 41" * 32)
    feed(backpack, f"fe c1 01 00 {HEART} fe c0 01")
    assert backpack.glyphs()[0] == bytes.fromhex(HEART) and backpack.saved.screen != b"A" * 32
    assert feed(backpack, "fe 40" + " 41" * 32 + " fe c0 01").glyphs()[0] != bytes.fromhex(HEART)


@pytest.mark.parametrize("wire", ["fe 68", "fe 6e", "fe 93 00", "fe 4f", "fe 57 05", "fe d1 14 04"])
def test_what_the_backpack_lacks(backpack, wire):
    assert len(feed(backpack, wire).violations) == 1


def test_what_works_on_every_sketch():
    module = feed(Module("minimal-20x4"), "fe 58 fe 4a fe 4b fe 53 fe 47 02 04 61 fe 48 62")
    assert rows(module) == ["b", "", "", " a"]
    assert not module.violations and not module.cursor_shows


@pytest.mark.parametrize("wire", ["fe 37", "fe 43", "fe 46", "fe 52", "fe 42 00", "fe 4e"])
def test_nothing_else_is_safe_on_a_sketch(wire):
    assert "not safe" in feed(Module("minimal"), wire).violations[0]


@pytest.mark.parametrize("quirks, shown", [
    ({}, "@a\ufffd"), ({"swallows_after_unknown": True}, "a\ufffd"), ({"font": "latin1"}, "@aü")])
def test_how_sketches_differ(quirks, shown):
    assert rows(feed(Module("minimal", **quirks), "fe 58 fe 99 40 61 fc"))[0] == shown


@pytest.mark.parametrize("type_byte, answer", [(None, b""), (0x07, b"\x07\x11")])
def test_one_sketch_claims_to_be_an_lcd4041(type_byte, answer):
    assert ask(Module("minimal", type_byte=type_byte), "fe 37 fe 36") == answer
