# SPDX-License-Identifier: GPL-2.0
"""The graphic firmware: what it draws, what harms it, and each of its quirks both ways."""

import pytest

from emulator import GRAPHIC_MODELS, TALL_MODELS, Module, find_model, render
from emulator.wiring import ask, feed, feed_i2c, read_i2c, rows
from vm.wait import wait_for

PANEL, OLDER_PANEL = "glk19264a-7t-1u", "glk19264-7t-1u"
SMILEY = "05 04 50 22 e0"  # the manual's example
HI = "fe 64 0c 08 0c 08 88 88 80 89 8f 88 88 88 88 89 c0 00"


def after(wire, model=PANEL, firmware=None, **quirks):
    module = Module(model, firmware, **quirks)
    module.replay(bytes.fromhex(f"fe 58 {wire}"))
    return module


def corner(module, width, height):
    return [line[:width] for line in module.pixels()[:height]]


@pytest.mark.parametrize("name", GRAPHIC_MODELS + TALL_MODELS)
def test_each_model_answers_and_has_the_pixels_of_its_name(name):
    module = Module(name)
    model, pixels = module.model, module.pixels()
    assert ask(module, "fe 37 fe 36") == bytes([model.type_byte, model.firmware])
    assert f"{len(pixels[0])}{len(pixels)}" in name
    assert [row.strip() for row in module.screen()[:2]] == ["Matrix Orbital", name.upper()]


def test_only_the_version_tells_the_a_from_the_older_board():
    for name, firmware in (PANEL, 0x7F), (OLDER_PANEL, 0x80):
        with pytest.raises(ValueError, match="never had"):
            find_model(name, firmware)


@pytest.mark.parametrize("pads_rows, bitmap", [(False, SMILEY), (True, "05 04 50 00 88 70")])
def test_a_bitmap_replaces_what_was_there(pads_rows, bitmap):
    module = after(f"fe 78 01 00 00 06 04 fe 64 01 00 {bitmap}", pads_rows=pads_rows)
    assert corner(module, 8, 6) == [
        "#.#.#.#.", "#.....#.", "##...##.", "#.###.#.", "#######.", "........"]
    assert not module.violations and not module.printed


def test_cells_are_read_as_text():
    module = after(HI)
    assert rows(module)[:3] == ["", "  Hi", ""]
    assert module.cell(2, 1) == ["#...#."] * 3 + ["#####."] + ["#...#."] * 3 + ["......"]


@pytest.mark.parametrize("cell, read", [
    ("88 88 88 f8 88 88 88 f8", "H"), ("70 70 70 00 70 70 70 f8", "H"),
    ("c0 c0 c0 c0 c0 c0 c0 c0", "▍"), ("8c 88 88 f8 88 88 88 00", "\ufffd"),
    ("a8 50 a8 50 a8 50 a8 50", "\ufffd"), ("80 00 00 00 00 00 00 00", "\ufffd"),
    ("88 88 88 88 00 00 00 00", "\ufffd"),
], ids=["underlined", "inverted", "bar", "no gap", "chequers", "stray pixel", "half a letter"])
def test_reading_sees_through_cursors_but_takes_no_rubbish(cell, read):
    assert rows(after(f"fe 64 00 00 08 08 {cell}"))[0] == read


def test_a_bitmap_may_hold_no_fe_but_that_of_a_query_after_padding():
    def passes(pixels):
        return not after(f"fe 64 00 00 08 {len(pixels):02x} {pixels.hex()}").violations

    assert [byte for byte in range(256) if passes(bytes([*bytes(8), 0xFE, byte]))] == [0x36, 0x37]
    assert passes(bytes(8) + b"\xfe")
    assert not passes(b"\x88" + bytes(7) + b"\xfe\x37")
    assert not passes(b"\xfe" + bytes(8) + b"\xfe\x37")


@pytest.mark.parametrize("model, firmware, wire, complaint", [
    (PANEL, None, "fe 43", "FE 43 is no command"),
    (PANEL, None, "fe 4a", "FE 4A is no command"),
    (PANEL, None, "fe 4e", "FE 4E is no command"),
    (PANEL, None, "fe 50 fe", "argument FE"),
    (PANEL, None, "fe 64 00 00 08 01 fe", "argument FE"),
    (PANEL, None, "fe 64 b9 00 08 01 00", "beyond the edge"),
    (PANEL, None, "fe 64 00 40 08 01 00", "beyond the edge"),
    (PANEL, None, "fe 7c 10 10 05", "unsafe"),
    (PANEL, None, "fe 21 00", "start of a harmful"),
    (PANEL, None, "fe 5a 03 01", "LED 3"),
    (PANEL, 0x80, "fe b8", "FE B8 is no command"),
    (PANEL, 0x83, "fe 9b", "FE 9B is no command"),
    (OLDER_PANEL, None, "fe 5a 00 01", "FE 5A is no command"),
    ("glk24064-25", None, "fe 57 01", "unsafe"),
    ("glc24064", None, "fe 41", "unsafe"),
    ("glk12232-25-sm", 0x21, "fe 93 00", "FE 93 is no command"),
])
def test_violation(model, firmware, wire, complaint):
    module = feed(Module(model, firmware), wire)
    assert len(module.violations) == 1 and complaint in module.violations[0]
    assert not module.harms


@pytest.mark.parametrize("firmware, wire, files_left, stores", [
    (0x86, "21 59 21", 0, True), (0x86, "ad 00 01 00", 2, True), (0x80, "ad 00 01", 2, True),
    (0x86, "24 01 00 10 00 00 00", 2, True), (0x80, "5e 01 10 00", 2, True),
    (0x86, "b0 00 10 00 00", 0, True), (0x86, "b4 00 01 00 00 03 00", 3, True),
    (0x86, "39 10", 3, True), (0x86, "cb f5 a0 40", 3, True), (0x86, "c7 01", 3, True),
    (0x86, "30", 3, False), (0x86, "b8", 3, False), (0x86, "a0 00", 3, False),
    (0x86, "ff 02 00 41 42", 3, False), (0x86, "2e 01 41 42 00", 3, False),
])
def test_harm_is_recorded_even_after_a_lost_byte(firmware, wire, files_left, stores):
    module = Module(PANEL, firmware)
    module.replay(bytes.fromhex(f"fe 64 {wire}"), lose=1)
    assert [repr(harm) for harm in module.harms] == [f"<FE {wire.upper()}>"]
    assert (len(module.saved.files), len(module.saves())) == (files_left, stores)
    assert not module.violations


def test_a_stalled_upload_restarts_the_module():
    module = Module(PANEL)
    assert ask(module, "fe 58 fe 5e 01 00 05 00 00 00 fe 37") == b"\x01\xfe"
    module.elapse(2.1)
    wait_for(lambda: module.replies[-1].data == b"\xfe\xd4", "the restart")
    assert "Matrix Orbital" in module.screen()[0] and "erases files" in module.violations[0]


@pytest.mark.parametrize("stalled_bitmap, reply", [
    ("waits", b""), ("gives up", b"\x2a"), ("restarts", b"\xfe\xd4\x2a")])
def test_a_half_sent_bitmap_may_time_out(stalled_bitmap, reply):
    module = Module(PANEL, stalled_bitmap=stalled_bitmap)
    assert ask(module, "fe 64 00 00 08 08 00 fe 37") == b""
    module.elapse(2.1)
    assert b"".join(transfer.data for transfer in feed(module, "fe 37").replies) == reply


@pytest.mark.parametrize("wire, quirk, without, with_it", [
    ("fe 63 00 fe 64 00 00 08 01 c0", "colour_affects_bitmaps", "##..", "...."),
    ("fe 64 bc 00 08 01 06", "wraps_at_edge", "....", ".##."),
    ("fe 78 01 00 00 02 02", "fill_stops_short", "###.", "##.."),
    ("fe 64 00 00 08 01 40 fe 59 00 00 07 07 01 00 00 00", "scrolls_backwards", "..#.", "#..."),
    ("fe 64 00 00 08 01 80 fe 59 00 00 07 07 02 00 00 00", "scroll_leaves_copy", "..#.", "#.#."),
])
def test_drawing_quirks(wire, quirk, without, with_it):
    assert corner(after(wire), 4, 1) == [without]
    assert corner(after(wire, **{quirk: True}), 4, 1) == [with_it]


@pytest.mark.parametrize("firmware, size", [(0x57, 128), (0x82, 128), (0x83, 256)])
def test_a_slow_module_loses_what_its_buffer_cannot_hold(firmware, size):
    module = Module("glk24064-25", firmware, pixel_seconds=3600)
    module.serial_in(bytes.fromhex("fe 64 00 00 f0 40") + bytes(1 + size + 5))
    wait_for(lambda: not module.backlog, "the bytes to arrive")
    assert module.overflowed == 5 and f"{size}-byte buffer" in module.violations[0]


@pytest.mark.parametrize("beep_blocks", [False, True])
def test_a_beep_may_hold_it_up(beep_blocks):
    module = Module(PANEL, beep_blocks=beep_blocks)
    module.serial_in(bytes.fromhex("fe bb b8 01 f0 f0 fe 58"))
    wait_for(lambda: not module.backlog, "the bytes to arrive")
    assert (module.beeps, any(rows(module))) == (1, beep_blocks)


def test_text_beeps_and_scrolls():
    module = after("41 07 0a 42 0a 0a 0a 43", "glk12232-25")
    assert (rows(module), module.beeps, module.printed) == (["B", "", "", "C"], 1, 8)


@pytest.mark.parametrize("screen_has_size, header", [(True, b"\x7a\x20"), (False, b"")])
def test_the_screen_is_read_back_without_padding(screen_has_size, header):
    module = after("fe 64 00 01 08 01 f0", "glk12232-25", screen_has_size=screen_has_size)
    assert ask(module, "fe b8") == header + bytes(15) + b"\x3c" + bytes(472)
    assert not module.harms


def test_its_rows_may_be_padded_or_it_may_not_answer():
    module = after("fe 64 00 01 08 01 f0", "glk12232-25", pads_screen_rows=True)
    assert ask(module, "fe b8") == b"\x7a\x20" + bytes(16) + b"\xf0" + bytes(495)
    assert ask(after("", tells_screen=False), "fe b8 fe 37") == b"\x2a"


def test_the_screen_comes_at_the_speed_of_the_line_and_before_later_answers():
    module = after("", "glk12232-25")
    assert ask(module, "fe b8 fe 37")[490:] == b"\x22"
    asked, count = module.commands[0].time, 0
    for reply in module.replies[:-1]:
        count += len(reply.data)
        assert reply.time >= asked + (count - 1) * 10 / 19200


@pytest.mark.parametrize("odd_output_lights_red, colour", [(False, "red"), (True, "green")])
def test_fe_5a_names_a_colour_whichever_output_it_is_on(odd_output_lights_red, colour):
    module = after("fe 57 01 fe 5a 01 02 fe 5a 02 00", odd_output_lights_red=odd_output_lights_red)
    assert module.leds() == [colour, "red", "dark"]


def test_some_units_answer_nothing():
    assert ask(Module(PANEL, type_byte=None, tells_version=False), "fe 37 fe 36") == b""


def test_a_touch_is_three_bytes():
    module = Module("glt24064")
    module.connect_serial(lambda data: None)
    module.touch(0x41, 0x2A, "drag")
    assert b"".join(reply.data for reply in feed(module, "").replies) == b"\x04\x41\x2a"


def test_it_draws_and_answers_over_i2c():
    module = feed_i2c(Module(PANEL), f"fe a0 00 fe 58 {HI} fe 37")
    assert (rows(module)[1], read_i2c(module, 2)) == ("  Hi", b"\x2a\0")
    assert not module.violations and not module.harms


def test_the_demo_draws_each_pixel():
    module = after(f"fe 64 00 00 {SMILEY}")
    assert render.panel(module)[2].startswith("│⢌⣈⠄⠀")
    assert render.key_at(module, 101, 2) == "A"
    assert render.svg(module).count("z") - render.svg(after("")).count("z") == 7
