# SPDX-License-Identifier: GPL-2.0
"""The modules beyond the five manuals. The emulator objects to any command unsafe on them."""

import pytest

import vm
from emulator import (ALL_MODELS, ANY_SIZE_MODELS, EARLY_MODELS, LATER_MODELS, MANUAL_MODELS,
                      LaterOp, Op)
from support.checks import HEART, LATER_FIRMWARE, full_but, settled
from support.tool import refused

pytestmark = pytest.mark.quirky


def use_everything(lcd):
    """Uses what the driver offers, and checks that it offers what the module has."""
    module, model = lcd.module, lcd.module.model
    assert [lcd.get(name) for name in ("model", "columns", "rows")] == [
        model.name, str(model.columns), str(model.rows)]

    rows = [(letter * model.columns)[:-1] + "|" for letter in "abcdefg"]
    lcd.write("\033[LS" + "\n".join(rows[:model.rows]))
    lcd.expect(*rows[:model.rows])
    lcd.write("\n" + rows[model.rows])
    lcd.expect(*rows[1:model.rows + 1])
    lcd.write(f"\f\033[LG0{HEART.hex()};\0")
    lcd.expect("₀")
    lcd.write("\f\033[Lh7;")
    lcd.expect("█▍")
    lcd.write("\f\033[L#8;")
    height = 4 if model.rows >= 4 else 2
    assert [bool(row.strip()) for row in settled(lcd).screen()] == [
        row < height for row in range(model.rows)]

    steps = 4 if model.vfd else 255 if Op.BRIGHTNESS in model.opcodes else 1
    assert lcd.get("max_brightness") == str(steps)
    lcd.set("brightness", 1)
    assert lcd.has("backlight_color") == (LaterOp.COLOUR in model.opcodes)
    assert lcd.has("contrast") == (model.glass == "lcd")
    if model.glass == "lcd":
        lcd.set("contrast", 99)
        assert settled(lcd).settings.contrast == 99
    if steps > 1:
        assert settled(lcd).brightness == 1

    use_keys(lcd)
    use_outputs(lcd)
    lcd.set("refresh", 1)
    assert [write.opcode for write in settled(lcd).saves()] == [Op.PIN_MODE] * lcd.has("pin_mode")
    assert not module.settings.remember


def use_keys(lcd):
    keys = lcd.module.model.keys
    assert lcd.has("debounce_ms") == bool(keys)
    if keys:
        keypad = lcd.keypad()
        lcd.module.tap(keys[0] + keys[-1])
        keypad.expect(vm.taps(keys[0] + keys[-1]))


def use_outputs(lcd):
    model = lcd.module.model
    assert bool(lcd.guest.glob(f"{lcd.sysfs}/gpiochip*")) == bool(model.outputs)
    if lcd.has("pin_mode"):
        lcd.set("pin_mode", "gpo")
    if model.outputs:
        lcd.guest.run(["gpioset", lcd.gpiochip(), f"{model.outputs - 1}=1"])
        assert settled(lcd).outputs() == [False] * (model.outputs - 1) + [True]

    pwms = lcd.guest.glob(f"{lcd.sysfs}/hwmon*/pwm?")
    assert len(pwms) == model.pwm_outputs
    for path in pwms:
        lcd.set(path, 42)
    assert settled(lcd).pwm()[:len(pwms)] == [42] * len(pwms)
    if pwms:
        assert len(lcd.guest.glob(f"{lcd.hwmon()}/fan?_input")) == model.fans
    assert bool(lcd.guest.glob("/sys/bus/w1/devices/*")) == (
        Op.ONE_WIRE in model.opcodes and not model.later)


def attach_unnamed(link):
    return link.attach("--baud", "19200")


def test_the_emulator_has_every_model_of_the_driver(guest):
    assert sorted(guest.read("/sys/module/mtxorb/parameters/models").split()) == sorted(
        [*ALL_MODELS, "generic"])


@pytest.mark.parametrize("model", full_but(
    EARLY_MODELS + LATER_MODELS, "lcd0821", "vfd2041", "lk162-12", "lk202-24-usb", "ok204-25-usb",
    "lk204-7t-1u-usb", "vk246-25", "lk404-25"))
def test_each_is_known_by_its_type(connect, model):
    use_everything(attach_unnamed(connect(model)))


@pytest.mark.parametrize("model", full_but(
    [*MANUAL_MODELS, "lcd2041", "lk162-12", "vk204-24-usb", "lk204-25pc"],
    "lk204-25", "vk202-25", "lk204-24-usb"))
def test_a_later_board_is_told_by_its_firmware(connect, model):
    link = connect(model, firmware=LATER_FIRMWARE)
    link.module.leave(b"\xfe\x93\x01")
    lcd = attach_unnamed(link)
    assert lcd.get("firmware_version") == "6.0"
    use_everything(lcd)
    for name in ("serial_number", "nvm/serial_number", "pwm_base_frequency"):
        assert not lcd.has(name)


@pytest.mark.parametrize("firmware, has_fans", [(0x49, True), (0x50, False)])
def test_later_boards_begin_at_version_5(attach, firmware, has_fans):
    lcd = attach("lk204-24-usb", firmware=firmware)
    assert bool(lcd.guest.glob(f"{lcd.sysfs}/hwmon*")) == has_fans


@pytest.mark.parametrize("model, kind", [("lk204-25pc", "i2c"), ("lk204-24-usb", "pty")])
def test_a_silent_module_may_be_a_later_board(connect, model, kind):
    link = connect(model, kind, firmware=LATER_FIRMWARE)
    link.module.faults.silent = True
    lcd = link.attach()
    lcd.write("safe")
    lcd.expect("safe")
    for name in ("firmware_version", "serial_number", "pwm_base_frequency", "flow_control",
                 "nvm/serial_number", "nvm/baud_rate"):
        assert not lcd.has(name)
    assert not lcd.guest.glob(f"{lcd.sysfs}/hwmon*") + lcd.guest.glob("/sys/bus/w1/devices/*")


def test_a_reassigned_type_needs_the_name(connect):
    link = connect("lcd2021")
    link.module.faults.reply_filter = lambda reply: reply.replace(b"\x02", b"\x03")
    with pytest.raises(vm.CommandFailed, match="0x03"):
        attach_unnamed(link)
    use_everything(link.attach())


@pytest.mark.parametrize("type_byte, kind", [
    ("13", "graphic"), ("72", "graphic"), ("32", "unknown"), ("43", "unknown")])
def test_graphic_and_unknown_types_are_refused_by_number(guest, connect, type_byte, kind):
    link = connect(f"type-{type_byte}")
    refused(guest, ["attach", link.tty], f"type 0x{type_byte}", kind,
            "use another program" if kind == "graphic" else "--model generic")
    guest.expect_log(link.port, f"0x{type_byte}", f"{kind} module")
    assert link.find() is None
    assert link.module.opcodes_seen == {Op.READ_TYPE, Op.READ_VERSION}


@pytest.mark.parametrize("model", ["type-7f-16x2", "type-7f-1x1", "type-7f-40x4", "type-13-24x3"])
def test_generic_shows_text_in_the_size_given(connect, model):
    link = connect(model)
    columns, rows = link.module.model.columns, link.module.model.rows
    lcd = link.attach("--model", "generic", "--size", f"{columns}x{rows}")
    assert [lcd.get(name) for name in ("model", "columns", "rows")] == [
        "generic", str(columns), str(rows)]

    lines = [letter * columns for letter in "abcde"]
    lcd.write("\033[LS" + "\n".join(lines[:rows]))
    lcd.write("\n" + lines[rows])
    lcd.expect(*lines[1:rows + 1])
    lcd.write(f"\f\033[LG0{HEART.hex()};\033[Lh9;\033[Lv9;\033[L#9;é")
    lcd.expect("e")
    assert not any(map(lcd.has, ["contrast", "debounce_ms", "flow_control", "nvm/save"]))


def test_generic_needs_a_possible_size(connect):
    link = connect("type-7f")
    for size in ([], ["--size", "41x4"], ["--size", "20x5"]):
        with pytest.raises(vm.CommandFailed, match="size"):
            link.attach("--model", "generic", *size)
    assert link.find() is None


def test_generic_does_not_write_a_known_modules_memory(connect):
    link = connect("lk204-24-usb")
    link.module.leave(b"\xfe\x93\x01")
    lcd = link.attach("--model", "generic", "--size", "20x4")
    lcd.write("plain")
    lcd.expect("plain")
    assert not lcd.module.saves()


@pytest.mark.full
@pytest.mark.parametrize("model", ANY_SIZE_MODELS)
def test_a_model_that_comes_in_many_sizes_asks_for_one(guest, connect, model):
    link = connect(f"{model}-20x2")
    refused(guest, ["attach", link.tty], f"'{model}'", "--size")
    lcd = link.attach("--size", "20x2")
    assert [lcd.get(name) for name in ("model", "columns", "rows")] == [model, "20", "2"]
    lcd.write("\033[LSone\ntwo\n" + "3" * 20)
    lcd.expect("two", "3" * 20)
    lcd.set("brightness", 0)
    assert not settled(lcd).lit and not lcd.module.saves()
