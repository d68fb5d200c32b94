# SPDX-License-Identifier: GPL-2.0
"""A page that takes the keys, as programs and shells use it. KUnit has the orders of events."""

import errno
import os
import select

import pytest

import uapi
import vm
from support.checks import CLOSE_PAGE, OPEN_PAGE

TAKE_KEYS = "\033[LK"
LOWER = "\033[6t"


def dialog(lcd, text):
    file = lcd.guest.open(lcd.dev, os.O_RDWR | os.O_NONBLOCK)
    file.write(OPEN_PAGE + TAKE_KEYS + text)
    lcd.expect(text)
    return file


def expect_lines(file, key):
    for pressed in (1, 0):
        vm.wait_for(lambda: file.poll(select.POLLIN), "a line")
        assert file.read() == f"{key} {vm.keycode(key)} {pressed}\n".encode()


@pytest.mark.parametrize("kind", ["pty", "i2c"])
def test_the_page_in_front_gets_the_keys_and_the_input_device_does_not(attach, kind):
    lcd = attach("lk204-7t-1u", kind)
    panel = dialog(lcd, "Panel")
    lcd.module.tap("B")
    expect_lines(panel, "B")

    keypad = lcd.keypad()
    question = dialog(lcd, "Sure?")
    lcd.module.tap("E")
    expect_lines(question, "E")
    with vm.fails_with(errno.EAGAIN):
        panel.read()
    assert panel.poll(select.POLLIN | select.POLLOUT) == select.POLLOUT

    question.write(LOWER)
    lcd.expect("Panel")
    lcd.module.tap("C")
    expect_lines(panel, "C")

    panel.close()
    question.write(CLOSE_PAGE)
    lcd.module.tap("D")
    keypad.expect(vm.taps("D"))


def test_pages_lists_who_is_in_front(guest, attach):
    lcd = attach("lk204-25")
    assert guest.read_bytes(f"{lcd.sysfs}/pages") == b""
    jobs = []
    for name, keys in (("sleep", TAKE_KEYS), ("alert", "")):
        jobs.append(guest.start(f"exec 3<>{lcd.dev}; printf '{OPEN_PAGE}{keys}{name}' >&3; "
                                "exec sleep 600"))
        lcd.expect(name)
    assert lcd.get("pages").splitlines() == [f"{jobs[1].pid} sh", f"{jobs[0].pid} sh keys"]


@pytest.mark.parametrize("shell", ["dash", "bash"])
def test_a_shell_reads_every_line_until_the_display_goes(guest, attach, shell):
    lcd = attach("lk204-25")
    job = guest.start([shell, "-c", f"""exec 3<>{lcd.dev}
        printf '{OPEN_PAGE}{TAKE_KEYS}Press a key' >&3
        while read -r letter code pressed <&3; do echo "$letter$pressed"; done 2>/dev/null"""])
    lcd.expect("Press a key")
    lcd.link.inject(b"AaBbCc")
    vm.wait_equal(lambda: job.output().split(), ["A1", "A0", "B1", "B0", "C1", "C0"])
    lcd.detach()
    job.wait()


def test_a_file_can_have_its_own_mode(guest, attach):
    lcd = attach("lk204-25")
    lcd.set("mode", "raw")
    text = guest.open(lcd.dev, os.O_RDWR)
    text.ioctl(uapi.IOC_TEXT)
    text.write(OPEN_PAGE + "20°")
    lcd.expect("20°")
    assert lcd.get("mode") == "raw" and text.read(4) == "20°".encode()
    text.close()

    lcd.set("mode", "text")
    raw = guest.open(lcd.dev)
    raw.ioctl(uapi.IOC_RAW)
    raw.write(b"\f\x5c\x7e")
    vm.wait_equal(lambda: list(lcd.module.cells()[0][:2]), [0x5c, 0x7e])


@pytest.mark.parametrize("kind", ["pty", "i2c"])
def test_reassigned_keys_work_once_their_codes_are_given(attach, kind):
    lcd = attach("lk204-25", kind, firmware=0x60,
                 quirks={"key_codes": {"A": (0x31, 0x51), "B": (0x32, 0x32), "D": (0x34, None)}})
    assert lcd.get("key_codes") == ""
    lcd.set("key_codes", "31/51  32/32 - 34\n")
    assert lcd.get("key_codes") == "31/51 32/32 - 34"
    keypad = lcd.keypad()
    lcd.module.tap("ABDB")
    keypad.expect(vm.taps("ABDB"))
    assert not lcd.module.saves()


def test_bad_key_codes_are_refused_and_change_nothing(guest, attach):
    lcd = attach("lk204-25")
    lcd.set("key_codes", "31")
    too_many = " ".join(f"{code:02x}" for code in range(1, 27))
    for text in ("31 31", "31/32 32", "00", "fe", "ff", "313", "31/", "/31", "zz", "31/32/33",
                 "--", "0x31", too_many):
        with vm.fails_with(errno.EINVAL):
            lcd.set("key_codes", text)
    guest.expect_log("key_codes takes up to 25 keys")
    assert lcd.get("key_codes") == "31"
    lcd.set("key_codes", "\n")
    keypad = lcd.keypad()
    lcd.module.tap("A")
    keypad.expect(vm.taps("A"))


def test_key_codes_give_a_clone_its_keypad(guest, attach):
    lcd = attach("adafruit-backpack", quirks={"clone_keys": "ABC"})
    assert not guest.glob(f"{lcd.sysfs}/input*")
    lcd.set("key_codes", "41 42 43")
    keypad = lcd.keypad()
    lcd.module.tap("CAC")
    keypad.expect(vm.taps("CAC"))
    lcd.set("key_codes", "\n")
    assert not guest.glob(f"{lcd.sysfs}/input*")
