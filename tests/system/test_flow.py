# SPDX-License-Identifier: GPL-2.0
"""Flow control, against a module that is slower than its line."""

import errno

import pytest

import emulator
import vm
from emulator import Op
from support.checks import settled

# At this rate, the room left after a warning lasts half a second: enough for a busy test machine.
BAUD = 1200
SLOW_BYTE_SECONDS = 2.5 * 10 / BAUD
ALMOST_FULL = 0xFE


def attach_slowly(connect, model, kind="pty"):
    module = emulator.Module(model)
    module.saved.settings.baud = BAUD
    module.power_cycle()
    lcd = connect(module, kind).attach("--baud", str(BAUD))
    lcd.write("\f")
    settled(lcd).faults.byte_time = SLOW_BYTE_SECONDS
    return lcd


def frame(model, first):
    """Rows in which no cell is the same as in any row of the frame for `first` + 1."""
    return [chr(ord(first) + 2 * row) * model.columns for row in range(model.rows)]


def said(module):
    return b"".join(reply.data for reply in module.replies)


@pytest.mark.full
def test_without_it_the_slow_module_overflows(connect):
    """Shows that the tests below ask more of the module than it can take."""
    lcd = attach_slowly(connect, "lcd4041")
    lcd.write("\n".join(frame(lcd.module.model, "A")))
    violations = settled(lcd).violations
    assert violations and all("overflowed" in violation for violation in violations)
    violations.clear()


@pytest.mark.full
@pytest.mark.parametrize("model, kind", [("lcd4041", "ttyS"), ("lk204-24-usb", "usb")])
def test_a_slow_module_loses_no_byte(connect, model, kind):
    lcd = attach_slowly(connect, model, kind)
    module = lcd.module
    keys = module.model.keys[:3]
    keypad = lcd.keypad() if keys else None
    lcd.set("flow_control", 1)

    for first in "AB"[:160 // (module.model.columns * module.model.rows)]:
        lcd.write("\033[H" + "\n".join(frame(module.model, first)))
        module.tap(keys)
    lcd.expect(*frame(module.model, first))

    assert ALMOST_FULL in said(module) and lcd.counters()["flow_pauses"]
    if keypad:
        keypad.expect(vm.taps(keys * 2))


@pytest.mark.full
def test_a_lost_almost_empty_does_not_hang_the_sender(connect):
    lcd = attach_slowly(connect, "lk402-12")
    lcd.set("flow_control", 1)
    lcd.module.faults.lost_almost_empty = 1
    lcd.write("\n".join(frame(lcd.module.model, "A")))
    lcd.expect(*frame(lcd.module.model, "A"))
    assert lcd.module.faults.lost_almost_empty == 0


@pytest.mark.parametrize("model", ["lk402-12", "vk202-25", "lcd4041", "lk204-24-usb"])
def test_it_is_on_only_while_asked_for(connect, model):
    link = connect(model)
    module = link.module
    module.leave(b"\xfe\x3a\x10\x10")
    lcd = link.attach()
    assert lcd.get("flow_control") == "0"
    vm.wait_equal(lambda: module.settings.flow_control, None)
    assert not module.sent(Op.FLOW_CONTROL_ON)

    for wrong in ("2", "-1", "sometimes"):
        with vm.fails_with(errno.EINVAL):
            lcd.set("flow_control", wrong)
    for value in (1, 0, 1):
        lcd.set("flow_control", value)
        assert lcd.get("flow_control") == str(value)
        assert bool(settled(lcd).settings.flow_control) == bool(value)

    module.power_cycle()
    lcd.set("refresh", 1)
    vm.wait_for(lambda: module.settings.flow_control, "flow control after a refresh")

    lcd.detach()
    vm.wait_equal(lambda: module.settings.flow_control, None)


def test_a_stray_warning_stops_nothing_while_it_is_off(attach):
    lcd = attach("vk202-25")
    received = lcd.counters()["rx_bytes"]
    lcd.module.inject(bytes([ALMOST_FULL]))
    vm.wait_equal(lambda: lcd.counters()["rx_bytes"], received + 1)
    lcd.write("goes on")
    lcd.expect("goes on")
    assert lcd.counters()["flow_pauses"] == 0


@pytest.mark.parametrize("model, kind", [("lk204-25", "pty"), ("lk402-12", "i2c")])
def test_it_is_absent_where_it_cannot_work(attach, model, kind):
    lcd = attach(model, kind)
    assert lcd.has("contrast") and not lcd.has("flow_control")
