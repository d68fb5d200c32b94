# SPDX-License-Identifier: GPL-2.0
"""What is special about the I2C link."""

import itertools
import time

import pytest

import vm

pytestmark = pytest.mark.quirky

PARAMETERS = "/sys/module/mtxorb_i2c/parameters"


@pytest.mark.quick
@pytest.mark.kernels(*vm.STOCK)
def test_smbus_only_adapter(guest, attach):
    lcd = attach("lk204-25", "i2c", smbus_only=True)
    lcd.write("SMBus")
    lcd.expect("SMBus")
    keypad = lcd.keypad()
    lcd.module.tap("AY")
    keypad.expect(vm.taps("AY"))
    guest.run(["gpioset", lcd.name, "5=1"])
    vm.wait_equal(lcd.module.outputs, [False] * 5 + [True])


def test_keypad_is_polled_only_while_it_is_open(attach):
    lcd = attach("lk204-25", "i2c")
    adapter = lcd.link.adapter

    def reads_over_several_polling_times():
        before = adapter.reads
        lcd.write("\f" + str(before))
        time.sleep(0.5)
        return adapter.reads - before

    lcd.settle()
    assert reads_over_several_polling_times() == 0
    lcd.module.tap("A")  # Nobody was listening: it must not act later.
    first, second = lcd.keypad(), lcd.keypad()
    start = adapter.reads
    vm.wait_for(lambda: adapter.reads > start + 3, "polling")
    first.close()
    lcd.module.tap("BCDEF")  # All ten places of the module's buffer
    second.expect(vm.taps("BCDEF"))
    second.close()
    assert reads_over_several_polling_times() == 0


def test_parameters_set_the_pace(guest, attach):
    """Only lower bounds: a busy host makes everything slower, never faster."""
    guest.reload_driver(mtxorb_i2c="byte_gap_us=8000")
    lcd = attach("lk204-25", "i2c")
    lcd.settle()
    assert min(later.time - earlier.time
               for earlier, later in itertools.pairwise(lcd.module.wire)) >= 0.008
    lcd.detach()

    guest.reload_driver(mtxorb_i2c="poll_ms=400")
    assert guest.read(f"{PARAMETERS}/poll_ms") == "400"
    lcd = lcd.link.attach()
    adapter = lcd.link.adapter
    lcd.keypad()
    start, reads = time.monotonic(), adapter.reads
    vm.wait_for(lambda: adapter.reads >= reads + 4, "four polls")
    assert time.monotonic() - start >= 1


def test_address_that_nobody_answers_is_explained(guest, connect):
    link = connect("vk202-25", "i2c")
    link.new_device(address=0x50)  # The manual's number for 0x28
    guest.expect_log(link.port, "address", "half")
    assert not link.find()
    link.detach()

    lcd = link.attach(address=0x28)
    lcd.write("Found")
    lcd.expect("Found")


def test_model_without_i2c_is_refused(guest, connect):
    link = connect("vk202-25", "i2c")
    link.new_device("lk204-24-usb")
    assert not link.find() and not link.sent


def test_new_device_names_the_module_to_load(guest, connect):
    link = connect("lk204-25", "i2c")
    guest.unload_driver()
    link.new_device()
    guest.run(["modprobe", guest.read(f"{link.client}/modalias")])
    assert link.display().get("model") == "lk204-25"
