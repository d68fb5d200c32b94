# SPDX-License-Identifier: GPL-2.0
"""The bridge's module, which does no I/O. Every write is split at every byte."""

import pytest

import emulator
from emulator import Op
from emulator.opcodes import ARGUMENTS
from host.bridged import (COLOR, CONTRAST, DEBOUNCE, FREQUENCY, KEYPAD_LIGHT, LATER, LEVEL, LIGHT,
                          MINUTES, OUTPUT, PWM, SAVED_CONTRAST, SAVED_LEVEL, VFD_STEP)
from support.bridging import fe

ARROW = bytes([4, 14, 31, 4, 4, 4, 4, 0])


@pytest.fixture
def direct():
    module = emulator.Module("lk204-24-usb", left_miscounts=False)
    module.leave(fe(Op.CLEAR) + fe(Op.BLOCK_OFF) + fe(Op.AUTOSCROLL_OFF))
    yield module
    module.close()


@pytest.mark.parametrize("codes", [
    "°ü€".encode(), b"\xdf\xb0\xe2\x80\xa8\xef\xbb\xbf", b"\xff" + b"A\0" * 9, b"\0A" * 10])
def test_rom_codes_are_not_taken_for_unicode(make, codes):
    bridge = make()
    bridge.send(codes)
    assert bridge.shown().cells()[0] == codes.ljust(20)


def test_no_text_is_a_sequence_to_the_driver(make):
    bridge = make()
    bridge.send(b"ab\x1b[2Jc\x1a\t\x0e\x0f")
    assert bridge.shown().cells()[0] == b"ab [2Jc\x1a\1\6\7".ljust(20)


@pytest.mark.parametrize("font, shown", [("a00", "¥→"), ("european", "\\~")])
def test_the_codes_that_differ_between_fonts_show_as_the_font_has_them(make, font, shown):
    bridge = make(font=font)
    bridge.send(b"\\~")
    assert bridge.rows()[0] == shown


def test_a_backpack_ends_a_row_with_cr_and_drops_lf(make):
    bridge = make("adafruit-backpack", None)
    bridge.send(b"A longer line", fe(Op.HOME), fe(Op.WRAP_OFF), b"Temp 21\r\nb")
    assert bridge.rows() == ["Temp 21", "b"]
    bridge.send(b"\r\nc")
    assert bridge.rows() == ["b", "c"]


def test_without_wrap_later_firmware_runs_on_in_the_controllers_order(make):
    bridge = make(version=LATER)
    bridge.send(fe(Op.WRAP_OFF), *[letter * 20 for letter in (b"a", b"b", b"c", b"d")], b"e")
    assert [row[:2] for row in bridge.rows()] == ["ea", "cc", "bb", "dd"]


def test_line_ends_and_places_off_the_screen(make):
    bridge = make()
    bridge.send(fe(Op.WRAP_OFF), b"x" * 20, b"lost\r\nb", fe(Op.GOTO, 21, 1), b"lost",
                fe(Op.GOTO, 1, 5), b"lost", fe(Op.GOTO, 0, 0), b"a")
    assert bridge.rows() == ["a" + "x" * 19, "b", "", ""]
    bridge.send(fe(Op.AUTOSCROLL_ON), b"\n\n\nc\nd")
    assert bridge.rows() == ["b", "", "c", "d"]


@pytest.mark.parametrize("data", [
    fe(Op.LOAD_HORIZONTAL) + fe(Op.HORIZONTAL_BAR, 3, 1, 0, 37) +
    fe(Op.HORIZONTAL_BAR, 20, 2, 1, 13) + fe(Op.HORIZONTAL_BAR, 1, 2, 0, 10) +
    fe(Op.HORIZONTAL_BAR, 3, 2, 0, 6),
    fe(Op.LOAD_HORIZONTAL) + fe(Op.HORIZONTAL_BAR, 1, 1, 0, 93) + fe(Op.GOTO, 9, 1) + b"93%",
    fe(Op.LOAD_WIDE) + fe(Op.VERTICAL_BAR, 1, 32) + fe(Op.VERTICAL_BAR, 20, 11) +
    fe(Op.HOME) + b"T",
    fe(Op.LOAD_NARROW) + fe(Op.VERTICAL_BAR, 2, 17) + fe(Op.VERTICAL_BAR, 3, 9) +
    fe(Op.VERTICAL_BAR, 3, 0)])
def test_bars_look_as_on_a_module_that_gets_them_directly(make, direct, data):
    bridge = make()
    direct.leave(data)
    bridge.send(data)
    assert bridge.shown().pixels() == direct.pixels()


def test_a_shorter_bar_replaces_a_longer_one(make):
    bridge = make()
    bridge.send(fe(Op.HORIZONTAL_BAR, 1, 1, 0, 255), fe(Op.HORIZONTAL_BAR, 1, 1, 0, 10))
    assert bridge.rows() == ["██", "", "", ""]
    bridge.send(fe(Op.CLEAR), fe(Op.VERTICAL_BAR, 2, 32), fe(Op.VERTICAL_BAR, 2, 8))
    assert bridge.rows() == ["", "", "", " █"]


def test_an_icon_in_a_slot_that_the_bars_do_not_use_shows_beside_them(make, direct):
    bridge = make()
    data = b"".join([fe(Op.LOAD_HORIZONTAL), fe(Op.DEFINE_GLYPH, 7, *ARROW),
                     fe(Op.HORIZONTAL_BAR, 2, 1, 0, 37), fe(Op.HOME), b"\7"])
    direct.leave(data)
    bridge.send(data)
    assert bridge.shown().pixels() == direct.pixels()


def test_a_glyph_that_is_defined_anew_changes_the_bars_that_use_it(make, direct):
    bridge = make()
    data = b"".join([fe(Op.LOAD_WIDE), fe(Op.VERTICAL_BAR, 1, 10), fe(Op.VERTICAL_BAR, 2, 11),
                     fe(Op.DEFINE_GLYPH, 1, *ARROW), fe(Op.HOME), b"\1"])
    direct.leave(data)
    bridge.send(data)
    assert bridge.shown().pixels() == direct.pixels()


def test_large_digits_go_to_the_driver_while_they_are_whole(make):
    bridge = make()
    bridge.send(fe(Op.LOAD_DIGITS), fe(Op.PLACE_DIGIT, 1, 4), fe(Op.PLACE_DIGIT, 5, 2),
                fe(Op.PLACE_DIGIT, 19, 1), fe(Op.PLACE_DIGIT, 9, 10), fe(Op.GOTO, 6, 2), b":")
    assert bridge.painted().count(b"\x1b[L#") == 1
    assert b"\x1b[Lx0y0;\x1b[L#4;" in bridge.painted()


def test_text_below_a_large_digit_leaves_it_whole(make):
    bridge = make("vk246-25", LATER)
    bridge.send(fe(Op.PLACE_DIGIT, 1, 4), fe(Op.GOTO, 1, 5), b"below")
    assert b"\x1b[L#4;" in bridge.painted()


def test_medium_digits_differ_from_each_other_and_go_where_they_are_put(make):
    bridge, shapes = make(version=LATER), set()
    for digit in range(10):
        bridge.send(fe(0x6D), fe(0x6F, 2, 5, digit))
        cells = bridge.shown().cells()
        shapes.add((cells[1][4:7], cells[2][4:7]))
        assert not (cells[0] + cells[1][:4] + cells[1][7:] + cells[3]).strip()
    assert len(shapes) == 10


def test_glyph_banks_are_kept_in_the_bridge(make):
    bridge = make(version=LATER)
    bridge.send(fe(0xC1, 2, 5, *ARROW), fe(0xC0, 2), b"\5")
    assert (bridge.rows()[0], bridge.shown().glyphs()[5]) == ("₅", ARROW)
    assert [opcode for opcode, _ in bridge.notes] == [0xC1]


def test_what_lcdd_repeats_paints_nothing(make):
    bridge = make()
    tick = fe(Op.DEFINE_GLYPH, 0, *ARROW) + fe(Op.UNDERLINE_OFF) + fe(Op.GOTO, 0, 0)
    bridge.send(tick, b"text")
    assert bridge.code.bridge_test_take_change()
    bridge.send(tick)
    assert not bridge.code.bridge_test_take_change()


EARLY_LENGTHS = {**dict.fromkeys(Op, 0), **ARGUMENTS, Op.STARTUP_SCREEN: 80, Op.ONE_WIRE: 1}
LATER_LENGTHS = {
    **EARLY_LENGTHS, 0x34: 16, 0x6D: 0, 0x6F: 3, 0x82: 3, 0x9B: 0, 0x9C: 1, 0x9D: 1, 0xA0: 1,
    0xA4: 2, 0xC0: 1, 0xC1: 10, 0xCA: 3, 0xCB: 3, 0xD0: 3, 0xD1: 2, 0xD5: 50, 0xFD: 4}
SAVING = {0x25, 0x33, 0x34, 0x39, 0x40, 0x93, 0xC2, 0xC3, 0xC5}


@pytest.mark.parametrize("name, version, lengths, noted", [
    ("lk204-24-usb", 0x11, EARLY_LENGTHS, SAVING),
    ("lk204-25", 0x11, EARLY_LENGTHS, SAVING),
    ("lk204-25", LATER, LATER_LENGTHS, SAVING | {0x9D, 0xA4, 0xC1, 0xCB, 0xD1, 0xD5}),
    ("lk204-7t-1u", LATER, {0xD5: 18}, {0xD5})])
def test_every_command_is_taken_whole_and_each_saving_one_is_logged_once(
        make, name, version, lengths, noted):
    bridge = make(name, version)
    for opcode, length in [*lengths.items()] * 2:
        bridge.send(fe(Op.CLEAR), fe(opcode, *b"x" * length), b"!")
        assert "".join(bridge.rows()).strip() == ("" if opcode == Op.GOTO else "!"), hex(opcode)
    assert sorted(opcode for opcode, text in bridge.notes if "memory" in text) == sorted(noted)
    assert not [outcome for _, outcome in bridge.notes if "no command" in outcome]


def test_an_unknown_opcode_is_dropped_and_logged(make):
    bridge = make()
    bridge.send(b"a", fe(0x01), b"b")
    assert (bridge.rows()[0], [opcode for opcode, _ in bridge.notes]) == ("ab", [0x01])


@pytest.mark.parametrize("name, data, settings", [
    ("lk204-24-usb", fe(0x50, 0xFE) + fe(0x91, 7),
     [(CONTRAST, 0xFE), (CONTRAST, 7), (SAVED_CONTRAST, 7)]),
    ("lk204-24-usb", fe(0x99, 9) + fe(0x98, 8), [(LEVEL, 9), (LEVEL, 8), (SAVED_LEVEL, 8)]),
    ("lk204-24-usb", fe(0x42, 5) + fe(0x46), [(MINUTES, 5), (LIGHT, 1), (LIGHT, 0)]),
    ("lk204-24-usb", fe(0x82, 1, 2, 3) + fe(0x9C, 4) + fe(0x9B) + fe(0x55, 6),
     [(COLOR, 0x010203), (KEYPAD_LIGHT, 4), (KEYPAD_LIGHT, 0), (DEBOUNCE, 6)]),
    ("lk204-24-usb", fe(0x57, 7) + fe(0xC0, 2, 99) + fe(0xC4, 15),
     [(OUTPUT + 6, 1), (OUTPUT + 1, PWM + 99), (FREQUENCY, 15)]),
    ("lk204-24-usb", fe(0x57, 0) + fe(0x57, 9) + fe(0xC4, 16) + fe(0x59, 4) + fe(0xC3, 1, 1) +
     fe(0xC5, 1) + fe(0x25, 1), []),
    ("vk202-25", fe(0x59, 3) + fe(0x91, 0),
     [(LEVEL, VFD_STEP + 3), (LEVEL, VFD_STEP), (SAVED_LEVEL, VFD_STEP)]),
    ("lk204-25", fe(0x57) + fe(0x50, 1), [(OUTPUT, 1), (CONTRAST, 1)]),
    ("lcd2041", fe(0x57) + fe(0x56), [(OUTPUT, 1), (OUTPUT, 0)])])
def test_settings(make, name, data, settings):
    bridge = make(name)
    bridge.send(fe(Op.CLEAR), data)
    assert (bridge.settings, bridge.rows()[0]) == (settings, "")


def test_a_single_output_is_switched_with_a_number_or_without(make):
    bridge = make("lcd2041")
    bridge.write(fe(0x57, 1) + fe(0x56, 2) + fe(0x56) + b"text")
    assert bridge.settings == [(OUTPUT, 1), (OUTPUT + 1, 0), (OUTPUT, 0)]
    assert bridge.rows()[0] == "text"


def test_answers(make):
    bridge = make()
    assert bridge.send(fe(0x37), fe(0x36), fe(0x35), fe(0x34, 1, 2)) == b"\x38\x11\xbe\xef\xbe\xef"
    assert bridge.send(fe(0xC1, 3)) == b"#*\x03\x52\x03\x12\x03"
    assert bridge.send(fe(0xC8, 1, 1, 16, 0, 0xCC, 0x44), b"!") == b"#*\x02\x31\x02\0"
    assert bridge.rows()[0] == "!"

    bridge = make(version=LATER)
    assert bridge.send(fe(0x35)) == bytes(16)
    assert bridge.send(b"text", fe(0xFD, *b"MOun")) == b"\xfe\xd4"
    assert bridge.rows()[0] == ""


def test_key_modes(make):
    bridge = make()
    assert bridge.keys("A..aBb") == b"AB"
    bridge.send(fe(Op.REPEAT_ON, 0))
    assert bridge.keys("A..B.a.b.") == b"AAABBB"
    bridge.send(fe(Op.REPEAT_ON, 1))
    assert bridge.keys("A.Bab") == b"ABab"
    bridge.send(fe(Op.REPEAT_OFF))
    assert bridge.keys("A.a") == b"A"
    assert make(version=LATER).keys("A.a.") == b"AA"


def test_keys_have_the_codes_that_their_owner_gave_them(make):
    bridge = make()
    bridge.code.bridge_keys_assign(bridge.state, b"31/51 32/32 - 34 00/7f")
    assert bridge.keys("AaBbCcDdEeFf") == b"124\0"
    bridge.send(fe(Op.REPEAT_ON, 1))
    assert bridge.keys("AaBbCcDdEeFf") == b"1Q224\0\x7f"
    bridge.send(fe(Op.REPEAT_ON, 0))
    assert bridge.keys("A..a") == b"111"
    bridge.send(fe(Op.HOLD_KEYS))
    assert bridge.keys("AaDd") + bridge.send(fe(Op.POLL_KEYPAD) * 2) == b"\xb14"
    bridge.code.bridge_keys_assign(bridge.state, b"")
    assert bridge.keys("Yy") + bridge.send(fe(Op.POLL_KEYPAD)) == b"Y"


def test_polled_keys_wait_in_a_buffer_of_ten(make):
    bridge, poll = make(), fe(Op.POLL_KEYPAD)
    bridge.send(fe(Op.HOLD_KEYS), fe(Op.REPEAT_ON, 0))
    assert bridge.keys("A.a" * 9 + "Bb" + "Cc" * 1000) == b""
    assert bridge.send(poll * 11) == b"\xc1" * 9 + b"B\0"
    bridge.keys("Dd")
    assert bridge.send(fe(Op.CLEAR_KEYS), poll, fe(Op.SEND_KEYS)) == b"\0"
    assert bridge.keys("Ee") == b"E"
