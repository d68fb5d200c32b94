# SPDX-License-Identifier: GPL-2.0
"""A module or a probe starts afresh, or is exchanged, while the port stays up."""

import errno

import pytest

import emulator
import vm
from emulator import DS18B20, Probe
from support.checks import settled
from support.probes import Master, module_with


def test_a_write_goes_out_even_if_its_value_is_the_same(attach):
    lcd = attach("lk204-24-usb")
    for _ in range(2):
        settled(lcd).power_cycle()
        lcd.set(f"{lcd.hwmon()}/pwm1", 255)
        lcd.set("contrast", 200)
        lcd.set("brightness", 50)
        lcd.guest.run(["gpioset", lcd.name, "5=1"])
        module = settled(lcd)
        assert (module.pwm(), module.settings.contrast, module.brightness) == (
            [255, 0, 0, 0, 0, 255, 0], 200, 50)


@pytest.mark.parametrize("model, kind", [("lk204-24-usb", "usb"), ("lk204-25", "serdev")])
def test_a_key_pressed_twice_with_no_release_brings_everything_back(attach, model, kind):
    lcd = attach(model, kind)
    lcd.write("21°C \033[Lh12;")
    lcd.set("contrast", 200)
    lcd.guest.run(["gpioset", lcd.name, "4=1"])
    module = settled(lcd)

    def state():
        return module.pixels(), module.pwm(), module.settings.contrast, module.settings.repeat

    wanted = state()
    module.power_cycle()
    module.tap("AA")
    vm.wait_for(lambda: state() == wanted, lambda: f"all to come back, but have {module.screen()}")

    keypad = lcd.keypad()
    module.tap("B")
    vm.wait_equal(lambda: [key for key in keypad.keys() if key[0] == vm.keycode("B")], vm.taps("B"))
    assert not module.saves()


@pytest.mark.full
def test_a_probes_power_up_value_is_no_reading(guest, attach):
    guest.run(["modprobe", "w1_therm"])
    probe = Probe(DS18B20, 1, 85)
    master = Master(attach(module_with(probe)), [probe])
    assert master.celsius(probe) == 85
    probe.celsius, probe.browns_out = 20, True
    assert master.attempt(probe) is None


@pytest.mark.full
def test_another_model_at_resume_is_not_driven(boot, wire):
    guest = boot("6.12")
    lcd = wire(guest, "vk202-25", "ttyS").attach()
    lcd.guest.run(["gpioset", lcd.name, "0=1"])
    file = guest.open(lcd.dev)
    module = settled(lcd)
    module.quirks.type_byte = emulator.find_model("lcd4041").type_byte
    module.power_cycle()

    # All devices suspend, and resume five seconds later.
    guest.write("/sys/power/pm_test", "devices")
    guest.write("/sys/power/state", "freeze")
    guest.expect_log("vk202-25", "lcd4041")
    with vm.fails_with(errno.ENODEV):
        file.write("for the old one")
    lcd.link.settle()
    assert not any(module.outputs())
