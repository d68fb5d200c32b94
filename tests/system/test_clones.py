# SPDX-License-Identifier: GPL-2.0
"""Adafruit's backpack, and the Arduino sketches for LCD Smartie."""

import errno

import pytest

import vm
from emulator import Op
from support.checks import HEART, scroll_a_log, settled
from support.tool import refused

pytestmark = pytest.mark.quirky

BACKPACK = "adafruit-backpack"


def test_everyday_use_never_writes_the_backpacks_memory(guest, attach):
    lcd = attach(f"{BACKPACK}-20x4")
    module = settled(lcd)
    assert [write.opcode for write in module.memory_writes] == [Op.AUTOSCROLL_OFF]
    module.clear_logs()

    scroll_a_log(lcd)
    lcd.write(f"\f\033[LG0{HEART.hex()};\0 21°C\033[L-")
    lcd.expect("₀ 21°C")
    assert not settled(lcd).lit
    lcd.write("\033[L+")
    lcd.set("refresh", 1)
    assert settled(lcd).lit
    guest.run(["gpioset", lcd.gpiochip(), "3=1"])
    assert settled(lcd).outputs() == [False, False, False, True]

    guest.run(["modprobe", "ledtrig_timer"])
    assert guest.read(f"{lcd.led}/max_brightness") == "1"
    for attribute, value in (("trigger", "timer"), ("delay_on", "20"), ("delay_off", "20")):
        guest.write(f"{lcd.led}/{attribute}", value)
    vm.wait_for(lambda: len(module.sent(Op.LIGHT_OFF)) > 5, "five blinks")
    assert not module.memory_writes


@pytest.mark.full
def test_only_changed_levels_count_against_the_backpacks_limit(attach):
    lcd = attach(BACKPACK)
    module = settled(lcd)
    module.clear_logs()
    for _ in range(8):
        lcd.set("contrast", 200)
        lcd.set("brightness", 90)
        lcd.set("backlight_color", "0 64 255")
    lcd.set("brightness", 0)
    lcd.set("backlight_color", "0 64 255")
    lcd.set("refresh", 1)
    assert not settled(lcd).lit
    lcd.set("brightness", 90)
    settings = settled(lcd).settings
    assert (settings.contrast, settings.brightness, settings.colour) == (200, 90, (0, 64, 255))
    assert len(module.memory_writes) == 3

    for level in range(17):
        lcd.set("contrast", level)
    for name, value in (("contrast", 99), ("brightness", 99), ("backlight_color", "9 9 9")):
        with vm.fails_with(errno.EAGAIN, name):
            lcd.set(name, value)
    lcd.set("brightness", 0)
    assert not settled(lcd).lit and len(module.memory_writes) == 20


@pytest.mark.full
def test_the_backpack_needs_no_rate_and_its_banner_does_no_harm(guest, connect):
    link = connect(BACKPACK, "usb", product=0x6001)
    refused(guest, ["attach", "--model", BACKPACK, link.tty], "--size")
    # A port echoes from its open until it is set up, and the banner may come just then.
    guest.run(["stty", "-F", link.tty, "-echo"])
    link.module.power_cycle()
    lcd = link.attach("--model", BACKPACK, "--size", "16x2")
    lcd.write("Hello")
    lcd.expect("Hello")
    assert not lcd.module.garbled and not lcd.module.unheard

    link.inject(b"Baud 9600 LCD 16x2 Contrast 254 \xfe")
    lcd.write(" again")
    lcd.expect("Hello again")
    assert not guest.glob(f"{lcd.sysfs}/input*") and len(lcd.module.memory_writes) == 1


@pytest.mark.parametrize("size, font", [
    ("20x4", "latin1"), pytest.param("16x2", "ascii", marks=pytest.mark.full)])
def test_a_sketch_gets_ascii_and_two_commands(guest, attach, size, font):
    lcd = attach(f"minimal-{size}", quirks={"font": font})
    scroll_a_log(lcd)
    lcd.write(f"\f\033[LG0{HEART.hex()};\033[Lh9;\033[L#9;\033[L-\033[LC\033[LBTür".encode()
              + b"\xe9")
    lcd.set("refresh", 1)
    lcd.expect("Tur?")
    assert lcd.module.opcodes_seen <= {Op.GOTO, Op.CLEAR}
    assert not any(map(lcd.has, ["brightness", "contrast", "nvm"])) and not guest.exists(lcd.led)
