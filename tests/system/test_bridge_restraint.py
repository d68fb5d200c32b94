# SPDX-License-Identifier: GPL-2.0
"""What `mtxorbctl bridge` leaves alone: others' writes, the memory, the bus and other bridges."""

import signal

import pytest

import vm
from emulator import LaterOp, Op
from support.bridging import PORT, Bridge, fe
from support.tool import refused

pytestmark = pytest.mark.full

BUDGET = 10


def replug(link, bridge):
    link.unplug()
    bridge.expect_log("has gone")
    link.module.power_cycle()
    link.plug()
    lcd = link.attach()
    bridge.expect_log("is there")
    return lcd


def test_a_later_write_by_somebody_else_outlasts_an_event_and_a_replug(guest, connect):
    link = connect("lk204-24-usb", "usb")
    lcd, module = link.attach(), link.module
    bridge = Bridge(guest, "--outputs")
    bridge.run(fe(Op.OUTPUT_ON, 5), fe(Op.OUTPUT_OFF, 1), fe(Op.OUTPUT_ON, 6), fe(Op.PWM, 2, 7),
               fe(Op.CONTRAST, 9), fe(Op.DEBOUNCE, 20), fe(Op.BRIGHTNESS, 80))
    guest.run("gpioset mtxorb0 4=0")
    guest.write(f"{lcd.hwmon()}/pwm1", "200")
    lcd.set("contrast", 100)
    guest.write(f"{lcd.led}/brightness", "50")

    # What `udevadm trigger -c add` does
    for device in [lcd.sysfs, lcd.led, lcd.hwmon()]:
        guest.write(f"{device}/uevent", "add")
    bridge.run()
    lcd.settle()
    assert module.pwm() == [200, 7, 0, 0, 0, 255, 0]
    assert (module.settings.contrast, module.brightness) == (100, 50)

    module.saved.outputs[0] = 255
    lcd = replug(link, bridge)
    bridge.run()
    lcd.settle()
    assert module.pwm() == [255, 7, 0, 0, 0, 255, 0]
    assert (module.settings.contrast, module.brightness, module.settings.debounce) == (128, 255, 20)


@pytest.mark.parametrize("first, options", [("lk204-7t-1u-usb", []), ("vk202-25", ["--outputs"])])
def test_another_module_gets_the_screen_but_not_the_outputs(guest, attach, first, options):
    lcd = attach(first)
    bridge = Bridge(guest, *options)
    bridge.run(fe(Op.OUTPUT_OFF, 1), fe(Op.OUTPUT_ON, 5), b"Hello")
    assert lcd.module.outputs()[4]
    lcd.detach()
    bridge.expect_log("has gone")

    other = attach("lk204-24-usb")
    other.expect("Hello")
    bridge.run()
    other.settle()
    assert not other.module.sent(Op.OUTPUT_ON) and not other.module.sent(Op.OUTPUT_OFF)


@pytest.mark.parametrize("kind, first, second, numbers, is_same", [
    ("pty", {}, {}, [None, None], False),
    ("pty", {}, {}, ["0000", "0000"], False),
    ("pty", {}, {}, ["12ab", None], False),
    ("pty", {}, {}, ["12ab", "12ab"], True),
    ("usb", {"serial": "A"}, {"serial": "B"}, [None, None], False),
    ("usb", {"serial": "A"}, {"serial": "A"}, [None, None], True),
    ("usb", {"product": 0x6001}, {"product": 0x6001}, [None, None], False),
], ids=["no numbers", "zeros", "one number", "same number", "two chips", "same chip", "adapter"])
def test_outputs_return_only_to_a_module_that_is_known_to_be_the_same(
        guest, connect, kind, first, second, numbers, is_same):
    def attach(number, options):
        link = connect("lk204-24-usb", kind, **options)
        if number:
            link.module.saved.serial_number = bytes.fromhex(number)
        return link.attach()

    lcd = attach(numbers[0], first)
    bridge = Bridge(guest, "--outputs")
    bridge.run(fe(Op.OUTPUT_ON, 5), fe(Op.PWM, 2, 7), b"Hello")
    lcd.link.unplug()
    bridge.expect_log("has gone")

    other = attach(numbers[1], second)
    other.expect("Hello")
    bridge.run()
    other.settle()
    assert other.module.pwm() == ([0, 7, 0, 0, 255, 0, 0] if is_same else [0] * 7)
    assert any("left as they are" in line for line in bridge.log()) != is_same


def test_a_running_bridge_obeys_a_change_of_bridge_store(guest, attach):
    lcd = attach("lk204-24-usb")
    bridge = Bridge(guest)
    try:
        for change, contrast, saved in [("mtxorbctl set --keep mtxorb0 bridge_store=yes", 10, 10),
                                        ("rm -r /etc/mtxorb; mtxorbctl apply mtxorb0", 20, 10)]:
            guest.run(change)
            bridge.run(fe(Op.SAVE_CONTRAST, contrast))
            lcd.settle()
            assert (lcd.module.settings.contrast, lcd.module.saved.settings.contrast) == (
                contrast, saved)
    finally:
        guest.run("rm -rf /etc/mtxorb")


def test_under_udev_the_bridge_finds_a_display_and_its_keys(guest, udev, attach):
    bridge = Bridge(guest)
    program = bridge.open()
    program.send(b"Early")
    lcd = attach("vk202-25")
    lcd.expect("Early")
    program.settle()
    lcd.module.tap("B")
    assert program.read(1) == b"B"
    lcd.detach()
    bridge.expect_log("has gone")


def test_another_modules_fan_is_not_read_ahead(guest, attach):
    lcd = attach("lk204-24-usb", "usb")
    bridge = Bridge(guest, display=lcd.link.tty)
    bridge.open().ask(fe(Op.READ_FAN, 2), 7)
    lcd.detach()
    bridge.expect_log("has gone")

    other = attach("lk204-24-usb")
    assert other.name == lcd.name
    # The driver spaces these questions, so three take longer than the bridge's interval.
    guest.start(f"while sleep 0.1; do cat {other.hwmon()}/fan1_input; done")
    vm.wait_for(lambda: len(other.module.sent(Op.READ_FAN)) >= 3, "three questions")
    assert set(other.module.sent(Op.READ_FAN)) == {b"\1"}


def test_a_second_open_does_not_let_a_running_program_undo_a_write(guest, attach):
    lcd = attach("lk204-24-usb")
    bridge = Bridge(guest)
    program = bridge.open()
    program.send(fe(Op.CONTRAST, 9))
    program.settle()
    lcd.set("contrast", 100)
    guest.run(["stty", "-F", PORT])
    program.settle()
    program.send(fe(Op.CONTRAST, 9))
    program.settle()
    assert lcd.get("contrast") == "100"

    # A new program gets its value, even if the bridge never sees the port deserted.
    bridge.job.kill(signal.SIGSTOP)
    program.close()
    program = bridge.open()
    bridge.job.kill(signal.SIGCONT)
    program.send(fe(Op.CONTRAST, 9))
    program.settle()
    assert lcd.get("contrast") == "9"


def test_no_colour_is_sent_without_the_option(guest, attach):
    lcd = attach("lk204-7t-1u", quirks={"stores_colour": True})
    bridge = Bridge(guest)
    bridge.run(fe(Op.SAVE_CONTRAST, 9))
    for red in range(25):
        bridge.run(fe(LaterOp.COLOUR, red, 0, 0))
    lcd.settle()
    assert (lcd.module.saves(), lcd.module.settings.contrast) == ([], 9)
    assert sum("--store" in line for line in bridge.log()) == 2


def test_with_the_option_programs_get_half_of_the_allowance(guest, attach):
    lcd = attach("lk204-7t-1u", quirks={"stores_colour": True})
    bridge, module = Bridge(guest, "--store"), lcd.module
    bridge.run(fe(Op.SAVE_CONTRAST, 9), fe(Op.CONTRAST, 99), fe(Op.SAVE_BRIGHTNESS, 8))
    for red in range(25):
        bridge.run(fe(LaterOp.COLOUR, red, 0, 0))
    lcd.settle()
    assert (module.saved.settings.contrast, module.saved.settings.brightness) == (9, 8)
    assert (module.settings.contrast, len(module.saves())) == (99, BUDGET)
    bridge.expect_log("too often")
    for _ in range(20 - BUDGET):
        lcd.set("nvm/save", "contrast")


def test_a_flood_of_output_commands_does_not_delay_the_end(guest, attach):
    module = attach("lk204-24-usb").module
    bridge = Bridge(guest, "--outputs")
    pulses = (fe(Op.OUTPUT_ON, 5) + fe(Op.OUTPUT_OFF, 5)) * 3800
    guest.write("/run/flood", pulses + fe(Op.OUTPUT_ON, 6) + b"\fLast")
    guest.run(f"cat /run/flood >{PORT}", timeout=300)
    taken = len(module.output_changes)
    assert bridge.stop().status == 0
    vm.wait_equal(lambda: (module.outputs()[4:6], module.screen()[0].strip()),
                  ([False, True], "Last"))
    # The line carries 640 of them a second.
    assert len(module.output_changes) - taken < 2000


def test_a_second_bridge_is_refused_whatever_was_done_to_the_port(guest, attach):
    lcd = attach("lk204-24-usb")
    bridge = Bridge(guest)
    guest.run(f"chmod 666 {PORT}")
    refused(guest, ["bridge", "--foreground", "mtxorb0"], "running on")
    bridge.run(b"\fFirst")
    lcd.expect("First")
    bridge.stop()
    assert guest.glob(f"{PORT}*") == []


def test_on_i2c_the_keys_are_polled_only_for_a_program(guest, attach):
    lcd = attach("lk204-25", "i2c")
    bridge = Bridge(guest)
    for key in "AB":
        program = bridge.open()
        program.settle()
        vm.wait_for(lambda: guest.holders(lcd.event_node()), "the bridge to open the keypad")
        lcd.module.tap(key)
        assert program.read(1) == key.encode()
        program.close()
        vm.wait_equal(lambda: guest.holders(lcd.event_node()), [])
