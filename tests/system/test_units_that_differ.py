# SPDX-License-Identifier: GPL-2.0
"""Units that owners have reported, which are not as their name or their type would have it."""

import errno

import pytest

import vm
from emulator import Op
from support.checks import HEART, full_but, scroll_a_log, settled
from support.tool import refused

pytestmark = pytest.mark.quirky

REASSIGNED = {"A": (0x31, 0x51), "B": (0x32, 0x32), "C": (0x33, None)}


@pytest.mark.parametrize("has_remember", [True, False])
@pytest.mark.parametrize("model", full_but(["vk202-25", "lk202-25", "lk162-12", "vk162-12"],
                                           "lk202-25"))
def test_remember_is_turned_off_where_it_may_exist(attach, model, has_remember):
    lcd = attach(model, quirks={"has_remember": has_remember, "remember_starts_on": True})
    lcd.write("\033[LCHello")
    lcd.set("backlight_timeout", 5)
    lcd.set("debounce_ms", 131)
    assert not settled(lcd).saves() and not lcd.module.settings.remember
    lcd.expect("Hello")
    # Nothing may rely on a command that the unit may lack.
    with pytest.raises(OSError):
        lcd.set("nvm/save", "settings")
    assert settled(lcd).sent(Op.REMEMBER) == [b"\0" * has_remember]


@pytest.mark.full
@pytest.mark.parametrize("model", ["pk202-25", "pk162-12"])
@pytest.mark.parametrize("firmware, code", [(0x11, 0x20), (0x50, 0x67)])
def test_a_pled_gets_the_baud_codes_of_its_firmware(connect, model, firmware, code):
    lcd = connect(model, "usb", firmware=firmware).attach("--baud", "19200")
    assert lcd.get("firmware_family") == ("later" if lcd.module.model.later else "early")
    lcd.set("nvm/baud_rate", 9600)
    lcd.write("9600")
    lcd.expect("9600")
    assert lcd.module.sent(Op.SET_BAUD) == [bytes([code])] and not lcd.module.garbled


@pytest.mark.full
def test_the_lk202_24_usb_stores_what_its_manual_lists(attach):
    lcd = attach("lk202-24-usb")
    module = lcd.module
    lcd.write(f"\033[LG3{HEART.hex()};")
    lcd.set("contrast", 99)
    lcd.set("brightness", 88)
    lcd.set(f"{lcd.hwmon()}/pwm3", 77)
    lcd.set("nvm/save", "contrast brightness glyphs outputs")
    lcd.set("nvm/startup_screen", "Wait \3\n" + "x" * 20)
    lcd.set("nvm/serial_number", "1234 confirm")
    assert lcd.get("serial_number") == "1234"
    lcd.set("flow_control", 1)
    assert settled(lcd).settings.flow_control

    module.power_cycle()
    lcd.expect("Wait ₃", "x" * 20)
    assert (module.settings.contrast, module.brightness, module.pwm()[2]) == (99, 88, 77)
    assert module.saved.serial_number == b"\x12\x34"


@pytest.mark.full
def test_type_4d_is_a_pk204_25_unless_it_is_named_an_lk204_25(guest, connect):
    link = connect("lk204-25", firmware=0x50, quirks={"type_byte": 0x4D})
    refused(guest, ["attach", "--model", "lk202-25", link.tty], "pk204-25", "lk204-25")
    assert link.attach("--baud", "19200").get("model") == "pk204-25"
    link.detach()
    lcd = link.attach("--model", "lk204-25")
    lcd.set("contrast", 99)
    assert (lcd.get("model"), settled(lcd).settings.contrast) == ("lk204-25", 99)


@pytest.mark.parametrize("inverted", [False, True])
def test_leds_show_their_colours_either_way_round(guest, attach, inverted):
    lcd = attach("lk204-7t-1u", quirks={"leds_inverted": inverted})
    assert lcd.get("leds_inverted") == "0"
    lcd.set("leds_inverted", int(inverted))
    for half, level, colour in [("green", 1, "green"), ("red", 1, "yellow"), ("green", 0, "red"),
                                ("red", 0, "dark")]:
        guest.write(f"/sys/class/leds/{lcd.name}:{half}:indicator-2/brightness", str(level))
        vm.wait_equal(lambda: lcd.module.leds()[1], colour)
    lcd.set("leds_inverted", int(not inverted))
    vm.wait_equal(lambda: lcd.module.leds()[1], "yellow")


@pytest.mark.parametrize("firmware", full_but([0x11, 0x57], 0x57))
def test_a_space_for_each_cursor_command_leaves_no_mark(attach, firmware):
    lcd = attach("lk204-25", firmware=firmware, quirks={"cursor_commands_print": True,
                                                        "type_byte": 0x09})
    rows = [letter * 20 for letter in "abcd"]
    lcd.write("\033[LS" + "\n".join(rows))
    for column, row in (0, 0), (7, 2), (19, 0), (18, 3), (19, 3):
        for switches in "C", "B", "cb", "CB", "c", "b":
            lcd.write(f"\033[Lx{column}y{row};" + "".join(f"\033[L{name}" for name in switches))
            assert settled(lcd).screen() == rows
            assert not lcd.module.cursor_shows or lcd.module.cursor == (column, row)
    lcd.set("refresh", 1)
    assert settled(lcd).screen() == rows
    lcd.detach()
    lcd.link.settle()
    assert lcd.module.screen() == rows


@pytest.mark.parametrize("model", full_but(
    ["lk204-24-usb", "lk202-24-usb", "vk204-24-usb", "lk204-25pc"], "lk204-24-usb"))
def test_a_log_scrolls_on_a_fan_board_that_does_not(attach, model):
    lcd = attach(model, quirks={"never_scrolls": True})
    scroll_a_log(lcd)
    assert lcd.get("hardware_scroll") == "0"


@pytest.mark.parametrize("model, kind", [
    ("vk202-25", "pty"), *(pytest.param(*case, marks=pytest.mark.full) for case in [
        ("vk202-25", "serdev"), ("vk202-25", "i2c"), ("lk204-7t-1u", "i2c"),
        ("glk19264a-7t-1u-usb", "usb")])])
def test_reassigned_keys_count_once_each(attach, model, kind):
    lcd = attach(model, kind, quirks={"key_codes": REASSIGNED})
    with vm.fails_with(errno.EINVAL):
        lcd.set("key_codes", "31 zz")
    lcd.set("key_codes", "31/51 32/32 33")
    keypad = lcd.keypad()
    lcd.settle()
    for keys in "ABC", "CCBB":
        lcd.module.tap(keys)
        keypad.expect(vm.taps(keys))
    assert not settled(lcd).saves()


@pytest.mark.parametrize("model", full_but(["adafruit-backpack", "minimal"], "minimal"))
def test_key_codes_give_a_clone_a_keypad(guest, attach, model):
    lcd = attach(model, quirks={"clone_keys": "ABY"})
    assert not guest.glob(f"{lcd.sysfs}/input*")
    lcd.set("key_codes", "41 42 " + "- " * 22 + "59")
    keypad = lcd.keypad()
    lcd.module.tap("AYYB")
    keypad.expect(vm.taps("AYYB"))
