# SPDX-License-Identifier: GPL-2.0
"""The display heals itself. KUnit has the timing; here the emulator judges the bytes."""

import pytest

import emulator
import vm
from support.checks import full_but, settled

SCREEN = "\fUPS on mains\n21°C \033[Lh23;"
MODELS = ["lk204-24-usb", "vk202-25", "lk204-7t-1u-usb", "glk12232-25", "adafruit-backpack",
          "minimal"]


def look(module):
    """All that a user can notice."""
    settings = module.settings
    return (module.pixels(), module.cursor_shows, module.lit, module.brightness, module.pwm(),
            settings.contrast, settings.debounce, settings.repeat, settings.flow_control)


def use(lcd):
    lcd.write(SCREEN)
    if lcd.has("contrast") and not lcd.module.model.clone:
        lcd.set("contrast", 200)
    if lcd.module.model.outputs > 1:
        lcd.guest.run(["gpioset", lcd.name, "1=1"])


def record_a_pass(lcd):
    before = len(settled(lcd).received())
    passes = lcd.counters()["resends"]
    lcd.set("refresh_interval", 1)
    vm.wait_for(lambda: lcd.counters()["resends"] > passes + 1, "two passes to begin")
    lcd.detach()
    return lcd.module.received()[before:]


@pytest.mark.quirky
@pytest.mark.parametrize("model", full_but(MODELS, "lk204-24-usb", "glk12232-25"))
def test_all_comes_back_after_a_power_cycle(attach, model):
    lcd = attach(model, resends=True)
    assert lcd.get("refresh_interval") == "30"
    use(lcd)
    module = settled(lcd)
    right, saves = look(module), module.saves()

    module.power_cycle()
    assert look(module) != right
    lcd.set("refresh_interval", 1)
    vm.wait_for(lambda: look(module) == right, lambda: f"all to come back:\n{module.screen()}")
    assert module.saves() == saves


@pytest.mark.full
def test_a_power_cycle_heals_with_no_setting_changed(attach):
    lcd = attach("lk204-24-usb", "usb", resends=True)
    lcd.write("\fUPS on mains")
    settled(lcd).power_cycle()
    lcd.write("\fUPS on battery")
    lcd.expect("UPS on battery", timeout=32)


@pytest.mark.parametrize("model, kind", [("lk204-24-usb", "usb"), ("lk204-25", "serdev")])
def test_the_first_key_brings_all_back_whatever_the_interval(attach, model, kind):
    lcd = attach(model, kind)
    use(lcd)
    module = settled(lcd)
    right = look(module)

    module.power_cycle()
    module.tap("A")
    vm.wait_for(lambda: look(module) == right, lambda: f"all to come back:\n{module.screen()}")
    assert not module.saves()


@pytest.mark.parametrize("model", full_but(MODELS[:3], "lk204-24-usb"))
def test_no_byte_of_the_resending_shows_and_any_lost_byte_heals(attach, model):
    lcd = attach(model)
    attaching = settled(lcd).received()
    use(lcd)
    using = settled(lcd).received()[len(attaching):]
    passes = record_a_pass(lcd)

    def unit(seed):
        model = lcd.module.model
        quirks = emulator.mix(model, seed) | {"cursor_commands_print": seed % 2 == 1}
        module = emulator.Module(model.name, **quirks)
        module.replay(attaching)
        return module

    for seed in range(4):
        module = unit(seed)
        module.replay(using)
        right = look(module)
        for byte in passes:
            module.replay(bytes([byte]))
            assert look(module) == right
        module.close()

        for lost in range(len(using)):
            module = unit(seed)
            module.replay(using + passes, lose=lost)
            assert look(module) == right, f"byte {lost} of {using.hex(' ')}"
            assert not module.saves()
            module.close()
