# SPDX-License-Identifier: GPL-2.0
"""A graphic module's text, each of its open questions both ways, and how cells are read."""

import pytest

from emulator import PICTURE, STORED_FONTS, Module
from emulator.canvas import pack
from emulator.stored_fonts import Glyph, read_font
from emulator.wiring import rows

PANEL = "glk19264a-7t-1u"
SPACED = "fe 32 00 00 01 01 40"
ALL_INK = "fe 78 01 00 00 bf 3f"
ASCII = "".join(map(chr, range(0x20, 0x7F)))


def after(wire, firmware=None, **quirks):
    module = Module(PANEL, firmware, **quirks)
    module.replay(bytes.fromhex(f"fe 58 {wire}"))
    assert not module.violations
    return module


def test_a_font_file_is_read_as_in_the_manuals_example():
    font = read_font(bytes([5, 7, 104, 104, 0, 7, 5, 0x84, 0x2D, 0x98, 0xC6, 0x20]))
    assert font == (5, 7, {104: Glyph(5, [0x10, 0x10, 0x16, 0x19, 0x11, 0x11, 0x11])})


def test_the_usual_font_is_read_as_text_and_has_an_arrow_for_the_tilde():
    module = after(SPACED + ASCII.encode().hex())
    assert "".join(module.screen()).rstrip() == ASCII.replace("~", "→")


@pytest.mark.parametrize("name", STORED_FONTS[1:])
def test_no_other_font_is(name):
    module = after(SPACED + b"it is legible".hex(), stored_font=name)
    assert "legible" not in module.screen()[0]
    assert any("#" in line for line in module.pixels()) == (name != "erased")


@pytest.mark.parametrize("firmware, select", [(0x84, "fe 31 02"), (0x85, "fe 31 02 00")])
def test_the_number_of_a_font_has_one_byte_or_two(firmware, select):
    module = after(f"{select} 54", firmware)
    assert module.pixels()[0].rstrip(".") == "#" * 10 and module.printed == 1


@pytest.mark.parametrize("wire, quirk, usual, other", [
    ("54 54", {"adds_column": True}, "##########..", "#####.#####."),
    (f"{SPACED} 54 54", {"adds_column": True}, "#####.#####.", "#####..#####"),
    (f"{SPACED} {ALL_INK} 20", {"clears_spacing": True}, ".....#######", "......######"),
    ("fe 79 02 00 54", {"pixels_count_from_1": True}, "..#####.....", ".#####......"),
    (f"{SPACED} fe 47 02 01 54", {"cells_have_spacing": False}, "......#####.", ".....#####.."),
    ("fe 63 00 54", {"colour_affects_bitmaps": True}, "#####.......", "............"),
])
def test_open_questions(wire, quirk, usual, other):
    assert after(wire).pixels()[0][:12] == usual
    assert after(wire, **quirk).pixels()[0][:12] == other


@pytest.mark.parametrize("clears_spacing, line", [(False, "######"), (True, "......")])
def test_the_line_below_a_character_is_spacing_too(clears_spacing, line):
    assert after(f"{SPACED} {ALL_INK} 20", clears_spacing=clears_spacing).cell(0, 0)[7] == line


def test_without_box_space_a_character_only_adds_ink():
    assert after("fe ac 00 54 fe 48 4c").cell(0, 0)[:2] == ["#####.", "#.#..."]


@pytest.mark.parametrize("wraps, shown", [(False, [" " * 30 + "AB", ""]),
                                          (True, [" " * 30 + "A", "B"])])
def test_the_last_column_fits_or_wraps(wraps, shown):
    assert rows(after(f"{SPACED} fe 47 1f 01 41 42", wraps_last_column=wraps))[:2] == shown


@pytest.mark.parametrize("remember, saves", [("", 0), ("fe 93 01", 3)])
def test_a_restart_brings_back_the_font_and_spacing_unless_remembered(remember, saves):
    module = after(remember)
    usual = module.settings
    module.clear_logs()
    module.replay(bytes.fromhex(f"fe 31 02 00 {SPACED} fe ac 00"))
    module.power_cycle()
    assert [getattr(module.settings, name) != getattr(usual, name)
            for name in ("font", "metrics", "clears_box")] == [bool(remember)] * 3
    assert len(module.saves()) == saves


def showing(picture):
    lines = [line.replace(" ", "") for line in picture.strip().split("\n")]
    data = pack([int(line.replace("#", "1").replace(".", "0"), 2) for line in lines],
                len(lines[0]), padded=False)
    module = Module(PANEL)
    module.replay(b"\xfe\x58\xfe\x64\0\0" + bytes([len(lines[0]), len(lines)]) + data)
    return module


def test_inverse_cells_are_read_as_their_text_and_solid_ones_by_their_neighbours():
    module = showing("""
        ###### .###.# ###### ...... ###### ##....
        ###### .###.# ###### ...... ###### ##....
        ###### .###.# ###### ...... ###### ##....
        ###### .....# ###### ...... ###### ##....
        ###### .###.# ###### ...... ###### ##....
        ###### .###.# ###### ...... ###### ##....
        ###### .###.# ###### ...... ###### ##....
        ###### ###### ###### ...... ###### ##....""")
    assert rows(module)[0] == " H  █▍"
    assert module.inverse()[0].rstrip(".") == "###" and module.inverse_text() == ["H"]


def test_cells_that_join_and_tails_are_read_and_a_picture_is_not():
    assert rows(showing("""
        ...... ...... ..#... ...... ###... ###... ...... .....#
        ...... ...... ..#... ...... ###... ###... ...... ....#.
        ...... ...... ..#... ...... ###... ...### .####. ...#..
        ..#### ###### ###... ...... ###... ...### #...#. ..#..#
        ..#... ...... ..#... ...... ...### ...... #...#. .#..#.
        ..#... ...... ..#... ###### ...### ...... .####. #..#..
        ..#... ...... ..#... ###### ...### ###### ....#. ..#...
        ..#... ...... ..#... ###### ...### ###### ####.. .#...."""))[0] == "┌─┤▃▚⣑g" + PICTURE
