# SPDX-License-Identifier: GPL-2.0
"""The keypad as an input device. test_matrix.py presses every key of every model."""

import struct

import pytest

import vm
from support.systemd import SLOW, documented_text
from support.checks import outwait_noise, KEY_UP, taps_of

pytestmark = pytest.mark.quirky

EV_SYN, EV_KEY, EV_MSC, EV_REP, MSC_RAW, MSC_SCAN = 0, 1, 4, 0x14, 3, 4
EVIOCGKEYCODE, EVIOCSKEYCODE = 0x80084504, 0x40084504


def evdev(lcd, expression):
    """Evaluates it in the guest, where `device` is python3-evdev's view of the keypad."""
    return lcd.guest.python("import evdev\ndevice = evdev.InputDevice(path)\n"
                            f"result = {expression}\ndevice.close()", path=lcd.event_node())


@pytest.mark.parametrize("model", ["lk402-12", "vk202-25", "lk204-24-usb"])
def test_device_offers_the_models_keys_and_no_others(attach, model):
    lcd = attach(model)
    assert evdev(lcd, "device.name") == f"Matrix Orbital {model.upper()} keypad"
    capabilities = evdev(lcd, "device.capabilities()")
    assert capabilities[EV_KEY] == [vm.keycode(key) for key in lcd.module.model.keys]
    assert capabilities[EV_MSC] == [MSC_RAW, MSC_SCAN]
    assert EV_REP in capabilities[EV_SYN]


@pytest.mark.quick
def test_press_and_release_carry_the_modules_code(attach):
    lcd = attach("vk202-25")
    lcd.settle()
    keypad = lcd.keypad()
    lcd.module.press("C")
    vm.wait_for(keypad.keys, "the press")
    lcd.module.release("C")
    vm.wait_for(lambda: len(keypad.keys()) == 2, "the release")
    scan, sync = (EV_MSC, MSC_SCAN, ord("C")), (EV_SYN, 0, 0)
    press, release = ((EV_MSC, MSC_RAW, byte) for byte in b"Cc")
    events = keypad.events()
    assert events[:5] == [press, sync, scan, (EV_KEY, vm.keycode("C"), 1), sync]
    assert events[-5:] == [release, sync, scan, (EV_KEY, vm.keycode("C"), 0), sync]


def test_each_byte_that_is_no_reply_is_reported_unless_a_page_has_the_keys(guest, attach):
    lcd = attach("lk204-24-usb")
    lcd.settle()
    keypad = lcd.keypad()
    with guest.open(lcd.dev) as page:
        page.write("\033[?1049h\033[LKPIN?")
        lcd.expect("PIN?")
        received = lcd.counters()["rx_bytes"]
        lcd.module.tap("B")
        vm.wait_for(lambda: lcd.counters()["rx_bytes"] >= received + 2, "the page's key")
    guest.read(f"{lcd.hwmon()}/fan1_input")
    lcd.link.inject(b"\x31\x31")
    outwait_noise(lcd, 2)
    lcd.module.tap("A")
    vm.wait_for(lambda: len(keypad.keys()) == 2, "the key")
    assert bytes(value for *event, value in keypad.events()
                 if event == [EV_MSC, MSC_RAW]) == b"11Aa"


def test_held_keys_stay_down_and_repeat(attach):
    lcd = attach("lk204-24-usb")
    lcd.settle()
    keypad = lcd.keypad()
    a, x = vm.keycode("A"), vm.keycode("X")
    lcd.module.press("A")
    lcd.module.press("X")
    vm.wait_for(lambda: keypad.events().count((EV_KEY, x, keypad.REPEAT)) >= 2, "repeats")
    lcd.module.release("A")
    lcd.module.release("X")
    keypad.expect([(a, 1), (x, 1), (a, 0), (x, 0)])


def test_press_of_a_held_key_releases_it_first(attach):
    lcd = attach("vk202-25")
    lcd.settle()
    keypad = lcd.keypad()
    lcd.module.faults.lost_releases = 1
    lcd.module.tap("DD")
    keypad.expect(vm.taps("DD"))


def test_other_bytes_are_no_keys(attach):
    lcd = attach("lk402-12")
    lcd.write("quiet")
    lcd.settle()
    keypad = lcd.keypad()
    presses = lcd.module.model.keys.encode()
    lcd.link.inject(bytes(byte for byte in range(256) if byte not in presses))
    outwait_noise(lcd, 200)
    lcd.module.tap("R")
    keypad.expect(vm.taps("R"))
    lcd.settle()
    lcd.expect("quiet")


def test_keys_can_be_remapped_by_the_modules_code(attach):
    lcd = attach("vk202-25")
    lcd.settle()
    keypad = lcd.keypad()

    def mapping(key):
        return struct.unpack("II", keypad.file.ioctl(
            EVIOCGKEYCODE, struct.pack("II", ord(key), 0))[1])[1]

    assert mapping("B") == vm.keycode("B")
    keypad.file.ioctl(EVIOCSKEYCODE, struct.pack("II", ord("B"), KEY_UP))
    assert mapping("B") == KEY_UP
    lcd.module.tap("BA")
    keypad.expect(taps_of(KEY_UP) + vm.taps("A"))
    with pytest.raises(OSError):
        keypad.file.ioctl(EVIOCSKEYCODE, struct.pack("II", ord("Z"), KEY_UP))


def test_default_keys_cannot_type_at_the_console(guest, attach):
    attach("vk202-25")
    entry, = (entry for entry in guest.read("/proc/bus/input/devices").split("\n\n")
              if "Matrix Orbital" in entry)
    handlers = entry.partition("Handlers=")[2].partition("\n")[0].split()
    assert [handler.rstrip("0123456789") for handler in handlers] == ["event"]


def test_keys_arrive_while_text_floods(guest, attach):
    lcd = attach("lk204-24-usb", "usb")
    lcd.settle()
    keypad = lcd.keypad()
    start = len(lcd.link.sent)
    guest.start("while :; do echo $((n += 7777777)); done > /dev/lcd")
    vm.wait_for(lambda: len(lcd.link.sent) > start + 200, "the flood")
    for _ in range(3):
        lcd.module.tap("ABCDE")
        keypad.expect(vm.taps("ABCDE"))


@pytest.mark.full
def test_libinput_ignores_the_keypad_until_the_manuals_rule_says_otherwise(guest, udev, attach):
    def is_listed():
        udev()
        return "Matrix Orbital" in guest.run("libinput list-devices", timeout=SLOW).stdout

    lcd = attach("lk204-7t-1u-usb")
    guest.run(["mtxorbctl", "set", lcd.name, "keymap=arrows"])
    assert not is_listed()

    rule = documented_text("keys-for-desktop", "keypad")
    guest.write("/run/udev/rules.d/71-mtxorb-desktop.rules", rule)

    # Without systemd's socket, udev can drop a request to reload.
    def is_listed_after_a_reload():
        guest.run("udevadm control --reload; udevadm trigger --subsystem-match=input")
        return is_listed()
    vm.wait_for(is_listed_after_a_reload, "libinput to take the keypad", SLOW)
