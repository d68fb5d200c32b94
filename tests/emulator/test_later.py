# SPDX-License-Identifier: GPL-2.0
"""The later firmware, its models, and what an early board makes of being asked if it is one."""

import pytest

from emulator import (ALL_MODELS, ANY_SIZE_MODELS, LATER_MODELS, TALL_MODELS, Module, find_model,
                      large_digit, medium_digit, render)
from emulator.wiring import HEART, ask, feed, feed_i2c, read_i2c, rows
from vm.wait import wait_for

PANEL = "lk204-7t-1u"


def later(model="lk204-25", **quirks):
    return Module(model, 0x60, **quirks)


@pytest.mark.parametrize("name", LATER_MODELS + ANY_SIZE_MODELS)
def test_each_model_answers_and_fills_its_glass(name):
    module = Module(name)
    model = module.model
    assert ask(module, "fe 37 fe 36") == bytes([model.type_byte, 0x50])
    module.leave(b"\xfe\x52\xfe\x58" + b"x" * model.columns * model.rows)
    assert module.screen() == ["x" * model.columns] * model.rows and not module.violations


def test_no_two_models_share_a_type():
    """But for the GLK19264 and the GLK19264A, which only the version tells apart."""
    types = [model.type_byte for model in map(find_model, ALL_MODELS + TALL_MODELS)
             if not model.clone and not model.name.startswith("glk19264a")]
    assert len(set(types)) == len(types)


def test_a_name_gives_its_size_and_keys():
    for model in map(find_model, LATER_MODELS):
        assert f"{model.columns:02}{model.rows}" in model.name
        for part, keys in {"-25": 25, "-12": 12, "-7t": 7, "-4t": 4}.items():
            assert part not in model.name or len(model.keys) == keys, model.name


def test_only_a_model_without_a_size_takes_one():
    model = find_model("mos-40x4")
    assert (model.name, model.columns, model.rows) == ("mos", 40, 4)
    with pytest.raises(ValueError, match="one size"):
        find_model("lk204-25-16x2")
    with pytest.raises(ValueError, match="never had early"):
        find_model("ok204-25", 0x11)


@pytest.mark.parametrize("name, usb_id", [
    ("lk204-7t-1u-usb", (0x1B3D, 0x012C)), ("lk162-12-usb", (0x1B3D, 0x0140)),
    ("devdevil-vfd204", (0x1B3D, 0x014C)), ("mou", (0x1B3D, 0x0153)),
    ("lk204-24-usb", (0x0403, 0xFA04))])
def test_usb_ids(name, usb_id):
    assert find_model(name).usb_id == usb_id


@pytest.mark.parametrize("model, wire, complaint", [
    ("lk204-25", "fe ca f5 a0 40", "locks"),
    ("lk204-25", "fe cb f5 a0 40", "locks"),
    ("lk204-25", "fe d5", "key codes"),
    ("lk204-25", "fe a4 67 00", "baud"),
    (PANEL, "fe 9d 01", "key press"),
    ("lk204-25", "fe fd 4d 4f 75 6e", "restarts"),
    ("lk204-25", "fe 3a 10 10", "FE 3A is no command"),
    ("lk204-25", "fe 9c 10", "FE 9C is no command"),
    ("lk204-25", "fe c8 02", "FE C8 is no command"),
    ("lk204-25", "fe 42 5b", "timeout 91"),
    ("lk204-25", "fe c0 05", "bank 5"),
    ("lk204-25", "fe c3 01 ff", "state 255"),
    ("lk204-25", "fe a0 02", "port 2"),
    ("lk204-25", "fe 6e fe 6f 01 01 00", "glyph set is not loaded"),
    ("lk204-25", "fe 34" + " 00" * 16, "only FE 35"),
    ("lk202-25", "fe 6d fe 6f 02 01 00", "row 2"),
    ("lk202-25", "fe 6e", "FE 6E is no command"),
    ("vk202-25", "fe 91 80", "brightness 128"),
    ("vk202-25", "fe 99 80", "FE 99 is no command"),
    ("ok204-25", "fe 99 80", "FE 99 is no command"),
    ("pk204-25", "fe 50 80", "FE 50 is no command"),
    ("lk404-25", "fe 57 01", "FE 57 is no command"),
    ("mou", "fe 93 00", "FE 93 is no command"),
    ("x-board", "fe 4e", "FE 4E is no command"),
])
def test_violation(model, wire, complaint):
    violations = feed(later(model), wire).violations
    assert len(violations) == 1 and complaint in violations[0]


@pytest.mark.parametrize("model, wire", [
    ("lk204-25", "fe 3b"), ("pk162-12", "fe 99 80"), ("vk204-25", "fe c8 02"), ("mos", "fe 93 00")])
def test_no_violation(model, wire):
    assert not feed(later(model), wire).violations


def test_it_starts_wrapping_scrolling_and_repeating():
    settings = later().settings
    assert (settings.wrap, settings.autoscroll, settings.repeat) == (True, True, "typematic")


def test_an_early_fan_command_writes_its_memory():
    module = feed(later("lk204-24-usb"), "fe c1 01 00" + " 1f" * 8)
    assert len(module.saves()) == 1 and module.saved.bank(1)[0] == b"\x1f" * 8


def test_what_it_saves():
    module = later("lk202-25")
    for wire in ("fe 40 02" + " 41" * 39, f"fe c2 02 {HEART}", "fe 91 10", "fe 98 20",
                 "fe c3 06 01", "fe 33 60", "fe 50 11 fe 99 21"):
        feed(module, wire)
    assert len(module.saves()) == 6 and not any(module.outputs())
    module.power_cycle()
    settings = module.settings
    assert (settings.contrast, settings.brightness, settings.i2c_address) == (0x10, 0x20, 0x30)
    assert rows(module) == ["₂" + "A" * 19, "A" * 20] and module.outputs()[5]
    assert module.glyphs()[2] == bytes.fromhex(HEART)


def test_remember_takes_in_the_levels_and_the_reply_port():
    module = feed(later(), "fe 93 01 fe 50 10 fe 99 20 fe a0 00 fe 93 00")
    module.power_cycle()
    settings = module.settings
    assert (settings.contrast, settings.brightness, settings.replies_to_i2c) == (0x10, 0x20, True)


def test_a_vfd_saves_its_brightness_with_the_contrast_command():
    module = feed(later("vk204-25"), "fe 91 03 fe 59 00")
    module.power_cycle()
    assert module.brightness == 1


def test_banks():
    module = feed(later(), f"fe c1 00 01 {HEART} fe c1 02 00 {HEART}")
    assert bytes.fromhex(HEART) not in module.glyphs()
    assert feed(module, "fe c0 00").glyphs()[1] == bytes.fromhex(HEART)
    assert feed(module, "fe 76").glyphs()[0] == bytes.fromhex(HEART), "the factory's shape is gone"
    assert rows(feed(module, "fe 58 fe c0 01 fe 7c 01 01 00 07"))[0] == "█▍"
    assert not module.violations


def test_both_sizes_of_digits():
    module = feed(later(), "fe 58 fe 6d fe 6f 02 05 02")
    assert rows(module) == ["", *("    " + row for row in medium_digit(2)), ""]
    assert rows(feed(module, "fe 58 fe 6e fe 23 01 08")) == large_digit(8)
    assert len({tuple(medium_digit(digit)) for digit in range(10)}) == 10


@pytest.mark.parametrize("code, rate", [
    (0x53, 1200), (0x29, 2400), (0xCF, 4800), (0x67, 9600), (0x33, 19200), (0x22, 28800),
    (0x19, 38400), (0x10, 57600), (0x08, 115200)])
def test_baud_codes(code, rate):
    for doubles in (False, True):
        module = later(doubles_baud=doubles)
        module.leave(bytes([0xFE, 0x39, code]))
        assert module.settings.baud == rate * (1 + doubles)


def test_the_baud_rate_cannot_be_set_over_i2c():
    module = feed_i2c(later(), "fe 39 67")
    assert module.settings.baud == 19200 and "over I2C" in module.violations[0]


@pytest.mark.parametrize("length", [16, 2])
def test_customer_data(length):
    module = later(customer_bytes=length)
    assert ask(module, "fe 35") == b"\xff" * length
    assert ask(module, "fe 34" + " 41" * length + "fe 35") == b"A" * length
    assert not module.violations


def test_replies_and_keys_go_to_the_port_that_was_chosen():
    module = later()
    module.connect_serial(lambda data: None)
    module.tap("A")
    assert read_i2c(feed_i2c(module, "fe 37"), 2) == b"\0\0"
    assert b"".join(reply.data for reply in module.replies) == b"A\x09"

    assert read_i2c(feed_i2c(module, "fe a0 00 fe 37 fe 36"), 3) == b"\x09\x60\0"
    assert ask(module, "fe 37") == b"" and read_i2c(module, 1) == b"\x09"
    assert ask(module, "fe a0 01 fe 37") == b"\x09"
    feed_i2c(module, "fe a0 00").power_cycle()
    assert ask(module, "fe 37") == b"\x09" and not module.violations


@pytest.mark.parametrize("bare_reads", [False, True])
def test_each_held_key_must_be_asked_for(bare_reads):
    module = feed_i2c(later(bare_reads=bare_reads), "fe a0 00 fe 4f fe 7e 01")
    module.tap("B")
    assert read_i2c(feed_i2c(module, "fe 26"), 1) == bytes([0x80 | ord("B")])
    assert read_i2c(module, 1) == (b"b" if bare_reads else b"\0")


def test_the_reply_buffer_holds_sixteen_bytes():
    assert read_i2c(feed_i2c(later(), "fe a0 00" + "fe 37" * 17), 17) == b"\x09" * 16 + b"\0"


def test_a_read_that_comes_before_the_reply_gives_nothing():
    module = later()
    module.faults.reply_delay = 3600
    assert read_i2c(feed_i2c(module, "fe a0 00 fe 37"), 1) == b"\0"


def test_a_held_key_repeats_unless_told_not_to():
    module = later()
    module.connect_serial(lambda data: None)
    module.press("A")
    wait_for(lambda: sum(len(reply.data) for reply in module.replies) > 1, "a repeat")
    module.close()
    assert {byte for reply in module.replies for byte in reply.data} == {ord("A")}


def test_an_early_board_prints_a_glyph_and_gives_only_keys():
    module = feed_i2c(Module("vk202-25"), "fe 58 fe 4f fe a0 00 fe 37 fe 36")
    module.tap("K")
    assert read_i2c(module, 2) == b"K\0" and module.cells()[0].rstrip() == b"\0"
    assert not module.violations and not module.memory_writes
    assert "FE A0 is no command" in feed(module, "fe a0 01").violations[0]


def test_the_panels_leds_are_lit_while_its_outputs_are_off():
    module = Module(PANEL)
    assert module.leds() == ["yellow"] * 3
    feed(module, "fe 57 01 fe 57 04 fe 57 05 fe 57 06")
    assert module.leds() == ["red", "green", "dark"]
    assert "LEDs red green dark" in render.draw(module)


def test_the_keypads_light_shares_the_displays_timer():
    module = Module(PANEL)
    assert feed(module, "fe 9b").keypad_light == 0 and module.lit
    assert feed(module, "fe 9c 40 fe 42 01").keypad_light == 0x40
    module.elapse(60)
    assert module.keypad_light == 0 and not module.memory_writes


@pytest.mark.parametrize("stores", [False, True])
def test_backlight_colour(stores):
    module = feed(Module(PANEL, stores_colour=stores), "fe 82 ff 80 00")
    assert module.settings.colour == (255, 128, 0) and "#ff8000" in render.draw(module)
    assert len(module.saves()) == stores


@pytest.mark.parametrize("quirk, wire, printed", [
    ("plain_backlight", "fe 82 52 47 42", "RGB"), ("unlit_keypad", "fe 9c 4b", "K")])
def test_a_unit_without_the_light_prints_the_arguments(quirk, wire, printed):
    module = feed(Module(PANEL, **{quirk: True}), f"fe 58 {wire}")
    assert rows(module)[0] == printed and len(module.violations) == 1


def test_of_an_oleds_font_only_ascii_is_known():
    assert rows(feed(Module("ok202-25"), "fe 58 41 5c 7e df ff"))[0] == "A" + "\ufffd" * 4
