# SPDX-License-Identifier: GPL-2.0
"""The light as an LED class device."""

import pytest

import vm
from emulator import Op

pytestmark = pytest.mark.quirky


@pytest.mark.parametrize("model, brightest", [
    ("lk204-24-usb", 255), ("vk202-25", 4), ("lcd4041", 1)])
def test_led_and_attribute_are_one_state(guest, attach, model, brightest):
    lcd = attach(model)
    led = f"{lcd.led}/brightness"
    assert guest.read(f"{lcd.led}/max_brightness") == guest.read(led) == f"{brightest}"
    assert guest.realpath(f"{lcd.led}/device") == guest.realpath(lcd.sysfs)
    assert not guest.glob("/sys/class/backlight/*")

    guest.write(led, "0")
    vm.wait_equal(lambda: (lcd.module.lit, lcd.get("brightness")), (False, "0"))
    lcd.set("brightness", 1)
    assert guest.read(led) == "1"
    lcd.write("\033[L-")
    assert guest.read(led) == "0"
    guest.write(led, "1000")  # The LED core cuts it down.
    vm.wait_equal(lambda: (lcd.module.lit, lcd.get("brightness")), (True, f"{brightest}"))


@pytest.mark.kernels(*vm.STOCK)
def test_trigger_blinks_the_light_while_text_flows(guest, attach):
    lcd = attach("lk204-24-usb")
    guest.run(["modprobe", "ledtrig_timer"])
    guest.write(f"{lcd.led}/trigger", "timer")
    guest.write(f"{lcd.led}/delay_on", "40")
    guest.write(f"{lcd.led}/delay_off", "40")
    lcd.write("blinking")
    lcd.expect("blinking")
    vm.wait_for(lambda: min(len(lcd.module.sent(opcode))
                            for opcode in (Op.LIGHT_ON, Op.LIGHT_OFF)) >= 5, "five blinks")

    guest.write(f"{lcd.led}/trigger", "none")
    vm.wait_equal(lambda: lcd.get("brightness"), "0")
    lcd.set("brightness", 200)
    vm.wait_equal(lambda: (lcd.module.lit, lcd.module.settings.brightness), (True, 200))
    assert not lcd.module.saves()


def test_a_level_is_moved_off_an_opcode(guest, attach):
    lcd = attach("lk204-24-usb")
    guest.run(["modprobe", "ledtrig_timer"])
    guest.write(f"{lcd.led}/brightness", "64")
    vm.wait_equal(lambda: lcd.module.settings.brightness, 65)
    assert lcd.get("brightness") == "64"
    guest.write(f"{lcd.led}/trigger", "timer")
    guest.write(f"{lcd.led}/brightness", "57")
    vm.wait_equal(lambda: lcd.module.settings.brightness, 58)


@pytest.mark.kernels(*vm.STOCK)
def test_detaching_under_a_trigger_leaves_the_light_on(guest, attach):
    """The LED core turns an LED off when it removes its trigger."""
    lcd = attach("vk202-25")
    guest.run(["modprobe", "ledtrig_timer"])
    guest.write(f"{lcd.led}/trigger", "timer")
    guest.write(f"{lcd.led}/delay_off", "0")
    vm.wait_equal(lambda: lcd.get("brightness"), "4")
    lcd.detach()
    lcd.link.settle()
    assert lcd.module.lit and not guest.exists(lcd.led)
