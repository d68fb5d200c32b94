# SPDX-License-Identifier: GPL-2.0
"""A module, a line or a port that does not do its part."""

import errno
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

import emulator
import vm
from faults.scene import appearance, draw
from support.checks import outwait_noise, reading, settled
from support.probes import Master, module_with

pytestmark = [pytest.mark.kernels("debug"), pytest.mark.slow]

# One burst of the kernel's rate limit
FEW_LINES = 10


def fan_speed(lcd):
    return reading(lcd.guest, f"{lcd.hwmon()}/fan1_input")


@pytest.mark.parametrize("fault", [{"silent": True}, {"dead": True}, {"reply_delay": 3.0}], ids=str)
def test_a_module_that_stops_answering_in_time(attach, fault):
    probe = emulator.Probe(emulator.DS18B20, 1, -5.5)
    lcd = attach(module_with(probe))
    master, keypad, faults = Master(lcd, [probe]), lcd.keypad(), lcd.module.faults
    master.hwmon(probe)

    vars(faults).update(fault)
    assert fan_speed(lcd) is None
    assert master.attempt(probe) is None
    lcd.write("Still here")
    assert lcd.counters()["reply_timeouts"]
    lcd.link.settle()

    vars(faults).update(vars(emulator.Faults()))
    lcd.set("refresh", 1)
    lcd.expect("Still here")
    assert master.celsius(probe) == -5.5
    vm.wait_for(lambda: fan_speed(lcd) is not None, "a fan's speed")
    lcd.module.tap("A")
    keypad.expect(vm.taps("A"))


@pytest.mark.parametrize("model, kind", [("lk204-24-usb", "usb"), ("vk202-25", "serdev")])
def test_noise_neither_crashes_nor_floods(guest, attach, model, kind):
    lcd = attach(model, kind)
    keypad, chance = lcd.keypad(), random.Random(1)
    if lcd.has("flow_control"):
        lcd.set("flow_control", 1)
    guest.restart_log()
    # Questions keep the parser expecting packets and replies.
    questions = guest.start(f"cd {lcd.sysfs}; while :; do cat serial_number hwmon*/fan*; done")

    total = lcd.counters()["rx_bytes"]
    for _ in range(100):
        noise = chance.choice([b"", b"\x23\x2a", b"\x23\x2a\x83\x31"]) + chance.randbytes(60)
        lcd.link.inject(noise)
        total += len(noise)
        if kind == "usb":
            lcd.link.chip.parity_error(chance.randbytes(5))
            lcd.link.chip.send_break()
        vm.wait_for(lambda: lcd.counters()["rx_bytes"] >= total, "the noise to arrive")
    questions.close()

    lcd.write("\fQuiet again")
    lcd.expect("Quiet again")
    outwait_noise(lcd, 1000)
    assert len(guest.log()) <= FEW_LINES
    # Of 1,200 bytes that are keys' codes, only one that begins a burst can pass for a press.
    assert lcd.counters()["key_events"] < 100
    vm.wait_for(lambda: not keypad.any_down(), "the false keys to come up")
    keypad = lcd.keypad()
    lcd.module.tap("AB")
    keypad.expect(vm.taps("AB"))
    assert not lcd.module.saves() and not lcd.module.output_changes


def test_a_byte_with_a_line_error_is_no_key(attach):
    lcd = attach("lk204-24-usb", "usb")
    keypad = lcd.keypad()
    lcd.link.chip.parity_error(b"B")
    lcd.link.chip.send_break()
    outwait_noise(lcd, 2)
    lcd.module.tap("A")
    keypad.expect(vm.taps("A"))


@pytest.mark.parametrize("lose_previous", [False, True])
def test_a_nak_at_any_byte_ends_in_the_right_screen(guest, attach, lose_previous):
    lcd = attach("lk204-25", "i2c")
    module = lcd.module
    lcd.hold_line(2, 1)

    def blank():
        lcd.write("\f\033[Lc\033[LG1" + "00" * 8 + ";\1\033[H")
        lcd.set("contrast", 1)
        # So that the drawing takes the same bytes each time.
        lcd.set("refresh", 1)
        settled(lcd).clear_logs()

    blank()
    draw(lcd)
    length, wanted = len(settled(lcd).received()), appearance(module)
    lcd.set("refresh", 1)
    # A drawing that starts again in the middle may reach its first cell by way of home.
    usual = settled(lcd).opcodes_seen | {emulator.Op.HOME}

    assert length > 30
    for nth in range(1 + lose_previous, length + 1):
        blank()
        module.nak(nth, lose_previous)
        draw(lcd)
        assert appearance(settled(lcd)) == wanted, f"after a NAK at byte {nth}"
        assert not module.nak_pending
        assert not module.saves() and not module.output_changes, f"byte {nth}"
        assert module.opcodes_seen <= usual, f"byte {nth}"


def test_an_i2c_module_that_goes_and_returns(guest, attach):
    lcd = attach("vk202-25", "i2c")
    lcd.keypad()
    guest.restart_log()
    lcd.module.faults.dead = True
    for _ in range(20):
        with pytest.raises(OSError):
            lcd.write("\fBack")
    lcd.module.power_cycle()
    lcd.module.faults.dead = False
    lcd.expect("Back")
    guest.expect_log("works again")
    assert len(guest.log()) <= FEW_LINES


def test_a_port_that_takes_no_bytes_blocks_nobody_for_good(guest, attach):
    lcd = attach("lk204-24-usb", "usb")
    # The calls below start in any order, and a save is refused unless there is a value to save.
    lcd.set("contrast", 76)
    lcd.settle()
    lcd.link.chip.stall()
    guest.write(lcd.dev, "\f" + "Stalled " * 2)

    calls = [lambda: lcd.write(""), lambda: lcd.set("contrast", 77),
             lambda: lcd.set("refresh", 1), lambda: lcd.set("nvm/save", "contrast"),
             lambda: lcd.get("serial_number"), lambda: lcd.get(f"{lcd.hwmon()}/fan1_input")]
    with ThreadPoolExecutor(len(calls)) as pool:
        errors = [future.exception() for future in [pool.submit(call) for call in calls]]
    assert {getattr(error, "errno", error) for error in errors} <= {errno.ECOMM, errno.ETIMEDOUT}
    guest.run(["gpioset", lcd.name, "5=1"], check=False)

    lcd.link.chip.resume()
    lcd.expect("Stalled Stalled")
    lcd.link.chip.stall()
    guest.write(lcd.dev, "Never")
    # The tty core may then wait half a minute to close the port.
    guest.run(["mtxorbctl", "detach", lcd.name], check=False)
    assert not guest.exists(lcd.sysfs)
