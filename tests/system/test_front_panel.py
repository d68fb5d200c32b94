# SPDX-License-Identifier: GPL-2.0
"""The 7T's LEDs and keypad light, and the backlight's colour."""

import errno
import re

import pytest

import vm
from emulator import LaterOp
from support.checks import full_but, settled
from support.tool import ctl

pytestmark = pytest.mark.quirky

PANEL = "lk204-7t-1u-usb"


def led(lcd, name, attribute="brightness"):
    return f"/sys/class/leds/{lcd.name}:{name}/{attribute}"


def test_each_led_has_each_colour(guest, attach):
    lcd = attach(PANEL)
    assert not settled(lcd).output_changes
    wanted = ["yellow"] * 3
    for number in (1, 2, 3):
        for half, level, colour in [("green", 1, "green"), ("red", 1, "yellow"),
                                    ("green", 0, "red"), ("red", 0, "dark")]:
            guest.write(led(lcd, f"{half}:indicator-{number}"), str(level))
            wanted[number - 1] = colour
            vm.wait_equal(lcd.module.leds, wanted)

    guest.write(led(lcd, "red:indicator-2"), "1")
    settled(lcd).power_cycle()
    lcd.set("refresh", 1)
    vm.wait_equal(lcd.module.leds, ["dark", "red", "dark"])
    assert not lcd.module.saves()


@pytest.mark.full
@pytest.mark.parametrize("model, kind", [(PANEL, "pty"), ("lk204-7t-1u", "i2c")])
def test_a_trigger_blinks_an_led_while_text_flows(guest, attach, model, kind):
    lcd = attach(model, kind)
    guest.run(["modprobe", "ledtrig_timer"])
    for attribute, value in (("trigger", "timer"), ("delay_on", "40"), ("delay_off", "40")):
        guest.write(led(lcd, "red:indicator-3", attribute), value)
    lcd.write("blinking")
    lcd.expect("blinking")
    vm.wait_for(lambda: sum(change.number == 6 for change in lcd.module.output_changes) >= 10,
                "five blinks")
    assert "busy" in guest.run(["gpioset", lcd.gpiochip(), "5=1"], check=False).stderr
    lcd.detach()
    assert not guest.glob("/sys/class/leds/mtxorb*") and not lcd.module.saves()


@pytest.mark.parametrize("model", full_but([PANEL, "glk19264-7t-1u", "glk19264a-7t-1u-usb"], PANEL))
def test_show_has_the_leds_and_the_light(guest, attach, model):
    def shown():
        rows = re.findall(r"(?m)^(?:leds|light) +(.*)", ctl(guest, "show").stdout)
        return " ".join(rows)

    lcd = attach(model)
    assert shown() == "on unknown,unknown,unknown"
    ctl(guest, "set", lcd.name, "led_green_1=on", "led_red_3=on", "brightness=0")
    assert shown() == "off green,unknown,red"
    ctl(guest, "set", lcd.name, "led_red_1=on", "led_red_2=off")
    lcd.write("\033[L*")
    assert shown() == "on yellow,dark,red"
    vm.wait_equal(lcd.module.leds, ["yellow", "dark", "red"])
    vm.wait_equal(lambda: lcd.get("light"), "off")


def test_an_led_and_its_gpio_line_keep_each_other_out(guest, attach):
    lcd = attach(PANEL)
    green = led(lcd, "green:indicator-1")
    holder = lcd.hold_line(0, 1)
    with vm.fails_with(errno.EBUSY):
        guest.write(green, "1")
    holder.close()

    guest.write(green, "1")
    vm.wait_equal(lambda: lcd.module.leds()[0], "green")
    assert "busy" in guest.run(["gpioset", lcd.gpiochip(), "0=1"], check=False).stderr
    guest.expect_log(lcd.name, "green:indicator-1")
    guest.write(green, "0")
    guest.run(["gpioset", lcd.gpiochip(), "0=0"])
    assert settled(lcd).leds()[0] == "green"


@pytest.mark.full
def test_an_led_leaves_its_other_half_to_a_held_line(guest, attach):
    lcd = attach(PANEL)
    lcd.hold_line(1, 1)
    guest.write(led(lcd, "green:indicator-1"), "0")
    vm.wait_equal(lambda: lcd.module.leds()[0], "dark")
    guest.write(led(lcd, "green:indicator-1"), "1")
    vm.wait_equal(lambda: lcd.module.leds()[0], "green")


def test_keypad_light_and_colour(guest, attach):
    lcd = attach(PANEL)
    module = settled(lcd)
    assert not {LaterOp.COLOUR, LaterOp.KEYPAD_BRIGHTNESS} & module.opcodes_seen
    for wrong in ("", "1 2", "1 2 256", "1 2 3 4", "red", "-1 0 0", "1000 0 0"):
        with vm.fails_with(errno.EINVAL, wrong):
            lcd.set("backlight_color", wrong + "\n")

    lcd.set("backlight_color", "255 128 0\n")
    for level in (0, 100):
        guest.write(led(lcd, ":keypad"), str(level))
        vm.wait_equal(lambda: module.keypad_light, level)
    assert (lcd.get("backlight_color"), module.settings.colour) == ("255 128 0", (255, 128, 0))

    settled(lcd).power_cycle()
    lcd.set("refresh", 1)
    assert (settled(lcd).keypad_light, module.settings.colour) == (100, (255, 128, 0))


@pytest.mark.full
def test_a_unit_without_those_lights_keeps_its_screen(guest, attach):
    lcd = attach(PANEL, quirks={"plain_backlight": True, "unlit_keypad": True})
    rows = [letter * 20 for letter in "abcd"]
    lcd.write("\n".join(rows))
    for level in (65, 8, 10, 12, 13, 254):
        lcd.set("backlight_color", f"{level} 87 {level}")
        assert settled(lcd).screen() == rows
        guest.write(led(lcd, ":keypad"), str(level))
        assert settled(lcd).screen() == rows
    lcd.set("refresh", 1)
    assert settled(lcd).screen() == rows
    assert not lcd.module.saves() and not lcd.module.output_changes

    # It is the owner who asked for commands that this unit lacks.
    lcd.module.violations[:] = [violation for violation in lcd.module.violations
                                if not re.search("FE (82|9C) is no command", violation)]


@pytest.mark.full
def test_a_colour_cannot_wear_out_a_unit_that_stores_it(attach):
    lcd = attach(PANEL, quirks={"stores_colour": True})
    for red in range(20):
        lcd.set("backlight_color", f"{red} 0 0")
    with vm.fails_with(errno.EAGAIN):
        lcd.set("backlight_color", "0 0 255")
    assert lcd.get("backlight_color") == "19 0 0"
    for _ in range(3):
        lcd.set("refresh", 1)
    assert len(settled(lcd).saves()) == 21, "20 colours, and one replay an hour"
