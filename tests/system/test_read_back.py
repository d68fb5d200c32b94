# SPDX-License-Identifier: GPL-2.0
"""mtxorbctl selftest on a graphic module, whose screen it reads back."""

import signal

import pytest

import vm
from emulator import GraphicOp
from support.checks import KEY_UP, settled
from support.owner import Owner, fields, results
from support.tool import ctl, ldattach

PANEL = "glk19264a-7t-1u-usb"


def screen_step(guest, answers=""):
    return fields(ctl(guest, "selftest", stdin=answers, check=False).stdout)["screen"]


@pytest.mark.full
def test_it_needs_no_eyes_and_leaves_the_display_as_it_was(guest, attach):
    lcd = attach(PANEL, "usb")
    holder = guest.holders(lcd.link.tty)
    green = f"{lcd.name}:green:indicator-1/brightness"
    settings = {"contrast": "99", "backlight_timeout": "10", "shutdown_message": "Bye", green: "1"}
    for name, value in settings.items():
        lcd.set(name, value)
    ctl(guest, "set", lcd.name, "keymap=B:up")
    lcd.write("My text\n21°C")
    lcd.set("mode", "raw")

    report = ctl(guest, "selftest", check=False).stdout
    assert fields(report)["screen"] == "ok: read back; 0 of 12288 pixels are wrong"
    assert results(report, ["glyphs", "bars", "rom_font", "scrolling", "dimming"]) == [
        "not on this model"] * 5
    assert report.count("\ntx_bytes ") == 2

    lcd.expect("My text", "21°C")
    assert {name: lcd.get(name) for name in settings} == settings and lcd.get("mode") == "raw"
    assert (lcd.module.settings.contrast, lcd.module.leds()[0]) == (99, "green")
    keypad = lcd.keypad()
    lcd.module.tap("B")
    keypad.expect([(KEY_UP, 1), (KEY_UP, 0)])
    assert guest.holders(lcd.link.tty) == holder
    assert not lcd.module.saves(attaches=2)
    # Each attach reads it too, to prove the stored font.
    assert len(lcd.module.sent(GraphicOp.READ_SCREEN)) == 3 and not lcd.module.harms
    lcd.detach()
    assert not guest.holders(lcd.link.tty)


@pytest.mark.full
@pytest.mark.parametrize("model, has_size, pixels", [
    ("glk12232-25", True, 3904), ("glk12232-25", False, 3904), ("glk24064-25", False, 15360)])
def test_the_reply_may_come_with_or_without_the_size(guest, attach, model, has_size, pixels):
    attach(model, firmware=0x81, quirks={"screen_has_size": has_size})
    assert screen_step(guest) == f"ok: read back; 0 of {pixels} pixels are wrong"


@pytest.mark.full
def test_a_wrong_pixel_fails_and_a_short_reply_leaves_it_to_the_owner(guest, connect):
    link = connect("glk12232-25")
    holder = ldattach(link)
    link.display()
    for spoil, expected in [
            (lambda reply: reply[:-1] + bytes([reply[-1] ^ 1]),
             "FAILED: read back; 1 of 3904 pixels are wrong"),
            (lambda reply: reply[:-1],
             "ok: not read back; the 489 bytes that the module sent are no screen")]:
        link.module.faults.reply_filter = lambda data: spoil(data) if len(data) > 400 else data
        assert screen_step(guest, "y\n") == expected
    assert holder.poll() is None


@pytest.mark.full
def test_a_signal_does_not_leave_it_detached(guest, attach):
    lcd = attach("glk12232-25")
    lcd.write("Mine")
    settled(lcd).clear_logs()
    owner = Owner(lcd)
    vm.wait_for(lambda: lcd.module.sent(GraphicOp.READ_SCREEN), "FE B8")
    owner.job.kill(signal.SIGINT)
    assert owner.job.wait().status == 1
    lcd.expect("Mine")
    assert lcd.link.find()


@pytest.mark.full
def test_an_unplug_while_it_reads_is_named_and_frees_the_port(guest, attach):
    lcd = attach(PANEL, "usb")
    link = lcd.link
    settled(lcd).clear_logs()
    link.module.faults.reply_filter = lambda data: b"" if len(data) > 400 else data
    owner = Owner(lcd)
    vm.wait_for(lambda: link.module.sent(GraphicOp.READ_SCREEN), "FE B8")
    link.unplug()
    assert owner.job.wait().status == 1
    assert "plug it in again" in guest.read("/tmp/questions")

    link.module.faults.reply_filter = None
    link.module.power_cycle()
    link.plug()
    lcd = link.attach()
    lcd.write("\fBack")
    lcd.expect("Back")


@pytest.mark.parametrize("kind, firmware, is_used, reason", [
    ("pty", 0x80, False, "that needs firmware 8.1"),
    pytest.param("i2c", None, False, "that needs a USB or serial port", marks=pytest.mark.full),
    ("pty", None, True, "stop the programs that use the display first"),
])
def test_otherwise_it_asks_and_says_why(guest, attach, kind, firmware, is_used, reason):
    lcd = attach("glk12232-25", kind, firmware=firmware)
    settled(lcd).clear_logs()
    if is_used:
        guest.open("/dev/lcd")
    assert screen_step(guest, "y\n") == f"ok: not read back; {reason}"
    assert not lcd.module.sent(GraphicOp.READ_SCREEN)
