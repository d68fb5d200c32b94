# SPDX-License-Identifier: GPL-2.0
"""What is special about the I2C link."""

import itertools
import time

import pytest

import vm
from emulator import LaterOp, Op
from support.checks import LATER_FIRMWARE, full_but, settled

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

    folder, = lcd.guest.glob(f"{lcd.sysfs}/input*")
    assert [lcd.guest.read(f"{folder}/{name}") for name in ("min", "poll", "max")] == [
        "0", "50", "10000"]
    lcd.guest.write(f"{folder}/poll", "0")
    lcd.settle()
    assert reads_over_several_polling_times() == 0
    lcd.guest.write(f"{folder}/poll", "50")
    lcd.module.tap("A")
    second.expect(vm.taps("A"))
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


@pytest.mark.parametrize("bare_reads", full_but([False, True], False))
def test_later_firmware_is_found_and_gives_its_keys(connect, bare_reads):
    link = connect("lk204-25", "i2c", firmware=LATER_FIRMWARE, quirks={"bare_reads": bare_reads})
    link.module.leave(b"\xfe\x93\x01")
    lcd = link.attach()
    assert (lcd.get("firmware_version"), lcd.get("max_brightness")) == ("6.0", "255")
    assert lcd.has("nvm/startup_screen") and not lcd.has("nvm/baud_rate")
    lcd.write("later")
    lcd.expect("later")
    keypad = lcd.keypad()
    vm.wait_for(lambda: len(lcd.module.sent(Op.POLL_KEYPAD)) > 2, "polling")
    lcd.module.tap("AMY")
    keypad.expect(vm.taps("AMY"))

    lcd.module.power_cycle()
    lcd.set("refresh", 1)
    lcd.expect("later")
    lcd.module.tap("B")
    keypad.expect(vm.taps("B"))

    keypad.close()
    lcd.detach()
    link.settle()
    assert not lcd.module.settings.replies_to_i2c and not lcd.module.saves()


@pytest.mark.parametrize("model", full_but(
    ["lk402-12", "vk202-25", "lk204-25", "lcd4041", "lk204-25pc"], "lk402-12"))
def test_an_early_board_comes_to_no_harm_from_the_question(guest, connect, model):
    link = connect(model, "i2c")
    link.module.tap(link.module.model.keys[:2])  # Their codes are not a type and a version.
    lcd = link.attach()
    lcd.expect(f"Linux-{guest.release}"[:lcd.module.model.columns])
    assert bytes([0xFE, LaterOp.REPLY_TO, 0]) in link.sent and not lcd.has("firmware_version")
    assert not settled(lcd).saves() and not lcd.module.output_changes


@pytest.mark.full
def test_a_later_board_takes_a_new_address(attach):
    lcd = attach("lk204-7t-1u", "i2c")
    lcd.set("nvm/i2c_address", "0x30")
    lcd.detach()
    lcd.module.power_cycle()
    lcd = lcd.link.attach(address=0x30)
    lcd.write("moved")
    lcd.expect("moved")
    assert lcd.has("firmware_version") and lcd.module.sent(Op.SET_I2C_ADDRESS) == [b"\x60"]


@pytest.mark.full
def test_the_wrong_model_is_told_the_right_one(guest, connect):
    link = connect("lk204-7t-1u", "i2c")
    link.new_device("lk202-25")
    guest.expect_log(link.port, "lk202-25", "answers as lk204-7t-1u")
    link.settle()
    assert not link.find() and not link.module.saves()
    assert not link.module.settings.replies_to_i2c


@pytest.mark.full
@pytest.mark.parametrize("loaded", [True, False])
def test_a_name_in_capitals_works(guest, connect, loaded):
    link = connect("lk204-25", "i2c")
    if not loaded:
        guest.unload_driver()
    link.new_device("LK204-25")
    guest.run(["modprobe", guest.read(f"{link.client}/modalias")])
    assert vm.wait_for(link.find, "the display").get("model") == "lk204-25"
