# SPDX-License-Identifier: GPL-2.0
"""No key stays down for good."""

import pytest

import vm
from support.removal import detach, kill_holder, unplug

pytestmark = [pytest.mark.kernels("debug"), pytest.mark.slow]

DOWN, UP = vm.taps("A")
EVIOCSREP = 0x40084503


@pytest.mark.parametrize("model, kind", [("vk202-25", "pty"), ("lk204-25", "i2c")])
def test_a_lost_release_is_made_good(attach, model, kind):
    lcd = attach(model, kind)
    keypad = lcd.keypad()
    lcd.module.faults.lost_releases = 1
    lcd.module.tap("AB")
    keypad.expect([DOWN, *vm.taps("B"), UP])


def test_a_power_cut_under_a_finger(attach):
    lcd = attach("lk204-24-usb")
    keypad = lcd.keypad()
    lcd.module.press("A")
    keypad.expect([DOWN])
    lcd.module.power_cycle()
    keypad.expect([UP])


def test_an_overflowed_key_buffer_releases_at_once(guest, attach):
    lcd = attach("lk204-25", "i2c")
    keypad, adapter = lcd.keypad(), lcd.link.adapter
    lcd.module.press("A")
    keypad.expect([DOWN])

    # While the adapter is held, no poll can make room.
    with adapter.port.lock:
        lcd.module.tap("BCDEF")
        lcd.module.release("A")
        reads = adapter.reads
    vm.wait_for(lambda: adapter.reads > reads + 12, "the buffer to be read")
    assert keypad.keys() == [*vm.taps("BCDEF"), UP]


@pytest.mark.parametrize("model, kind, remove", [
    ("lk204-24-usb", "usb", unplug), ("lk204-25", "i2c", unplug), ("vk202-25", "serdev", detach),
    ("lk402-12", "ttyS", kill_holder)])
def test_removal_under_a_finger(guest, attach, model, kind, remove):
    lcd = attach(model, kind)
    node, key = lcd.event_node(), lcd.module.model.keys[0]
    watcher = lcd.keypad()
    reader = guest.start(f"exec cat {node} > /run/events")
    vm.wait_for(lambda: reader.pid in guest.holders(node), "the reader")
    lcd.module.press(key)
    watcher.expect(vm.taps(key)[:1])
    assert watcher.any_down()

    remove(lcd)
    assert "No such device" in reader.wait().stderr
    events = vm.Keypad.EVENT.iter_unpack(guest.read_bytes("/run/events"))
    assert vm.Keypad.keys_among(events) == vm.taps(key)


def test_a_sleeping_reader_hears_of_every_key_when_all_go_up_at_once(attach):
    lcd = attach("vk202-25")
    keys, keypad = lcd.module.model.keys, lcd.keypad()
    # Repeats would fill any queue.
    keypad.file.ioctl(EVIOCSREP, bytes(8))
    lcd.settle()
    for key in keys:
        lcd.module.press(key)
    vm.wait_equal(lambda: lcd.counters()["key_events"], 2 * len(keys))
    vm.wait_equal(lambda: sorted(keypad.keys()), sorted(vm.taps(keys)))
