# SPDX-License-Identifier: GPL-2.0
"""The outputs as a gpiochip, through libgpiod's tools."""

import errno
import re
import struct

import pytest

import vm
from emulator import Op

pytestmark = pytest.mark.quirky

GET_LINE_HANDLE, SET_LINE_VALUES, OUTPUT = 0xC16CB403, 0xC040B409, 2


def gpioset(lcd, *settings, check=True):
    result = lcd.guest.run(["gpioset", lcd.name, *settings], check=check)
    lcd.link.settle()
    return result


@pytest.mark.kernels(*vm.STOCK)
def test_lines_are_named_outputs(guest, attach):
    lcd = attach("lk204-24-usb")
    assert f"{lcd.gpiochip()} [mtxorb0] (7 lines)" in guest.run(["gpiodetect"]).stdout
    lines = re.findall(r'line +(\d+): +"(.*?)" +unused +(\w+)',
                       guest.run(["gpioinfo", lcd.name]).stdout)
    assert lines == [(f"{offset}", f"mtxorb0-GPO{offset + 1}", "output") for offset in range(7)]

    guest.run("gpioset $(gpiofind mtxorb0-GPO5)=1")
    assert guest.run(["gpioget", lcd.name, "4"], check=False).status, "a line became an input"
    assert gpioset(lcd, "7=1", check=False).status
    assert [change[1:] for change in lcd.module.output_changes] == [(5, 255)]


@pytest.mark.quick
def test_line_keeps_its_level_and_leaves_the_others(attach):
    lcd = attach("vk202-25")
    lcd.module.leave(b"\xfe\x57\x02\xfe\x57\x06")
    gpioset(lcd, "0=1")
    assert lcd.module.outputs() == [True, True, False, False, False, True]
    # The driver believes that it is off, but cannot know.
    gpioset(lcd, "1=0")
    assert lcd.module.outputs() == [True, False, False, False, False, True]
    lcd.module.clear_logs()
    gpioset(lcd, "0=1")
    assert not lcd.module.output_changes, "requesting a line that is on made it glitch"


def test_single_output_takes_no_number(attach):
    lcd = attach("lcd4041")
    lcd.write("text")
    gpioset(lcd, "0=1")
    gpioset(lcd, "0=0")
    assert lcd.module.sent(Op.OUTPUT_ON) == lcd.module.sent(Op.OUTPUT_OFF) == [b""]
    lcd.expect("text")


def test_pins_serve_the_keypad_or_the_outputs(attach):
    lcd = attach("lk402-12")
    assert lcd.get("pin_mode") == "keypad"
    assert "busy" in gpioset(lcd, "0=1", check=False).stderr
    assert not lcd.module.sent(Op.PIN_MODE) and not lcd.module.sent(Op.OUTPUT_ON)

    lcd.set("pin_mode", "gpo\n")
    assert lcd.get("pin_mode") == "gpo"
    holder = lcd.hold_line(6, 1)
    with vm.fails_with(errno.EBUSY):
        lcd.set("pin_mode", "keypad")
    holder.close()

    lcd.set("pin_mode", "keypad")
    lcd.module.clear_logs()
    lcd.set("refresh", 1)
    lcd.settle()
    assert not lcd.module.sent(Op.OUTPUT_ON), "a resend drove a pin of the keypad"
    keypad = lcd.keypad()
    lcd.module.tap("A")
    keypad.expect(vm.taps("A"))


def test_set_returns_once_sent(guest, attach):
    lcd = attach("lk204-25", "i2c")
    request = struct.pack("64II64B32sIi", 2, *[0] * 63, OUTPUT, *[0] * 64, b"test", 1, 0)
    _, reply = guest.open(f"/dev/{lcd.gpiochip()}").ioctl(GET_LINE_HANDLE, request)
    line, = struct.unpack("i", reply[-4:])
    try:
        for level in (1, 0, 1, 0):
            guest.call("ioctl", line, SET_LINE_VALUES, bytes([level] * 64))
            assert lcd.link.sent.endswith(bytes([0xFE, Op.OUTPUT_OFF + level, 3]))
    finally:
        guest.call("os.close", line)


def test_set_overtakes_waiting_text(guest, connect):
    """At 1200 baud this screen takes two seconds, and the set follows the write at once."""
    lcd = connect("lcd4041").attach("--baud", "1200")
    gpioset(lcd, "0=0")
    lcd.settle()
    glyphs = "".join(f"\033[LG{slot}{'1' + str(slot)}0102030405060f;" for slot in range(8))
    text = glyphs + "\n".join(["\0\1\2\3\4\5\6\7" + "x" * 32] * 4)
    request = struct.pack("64II64B32sIi", *[0] * 64, OUTPUT, *[1] * 64, b"test", 1, 0)
    guest.python("import fcntl, os\nos.write(display, text)\nos.close(display)\n"
                 "os.close(int.from_bytes(fcntl.ioctl(chip, number, request)[-4:], 'little'))",
                 display=guest.call("os.open", lcd.dev, 1), text=text.encode(), request=request,
                 chip=guest.open(f"/dev/{lcd.gpiochip()}").descriptor, number=GET_LINE_HANDLE)
    lcd.settle()
    assert b"x" in lcd.link.sent.partition(bytes([0xFE, Op.OUTPUT_ON]))[2]
