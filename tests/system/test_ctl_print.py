# SPDX-License-Identifier: GPL-2.0
"""`mtxorbctl print`. ctl/test_text.py has the ways in which a text can be written."""

import os
import signal
import time

import pytest

import vm
from support.checks import OPEN_PAGE, settled
from support.tool import check_refusal, ctl, on_host, refused


def start(lcd, *arguments):
    return lcd.guest.start(["mtxorbctl", "print", lcd.name, *arguments])


@pytest.mark.parametrize("line, cause", [
    ("", "needs a display"), ("--center", "needs a display"), ("x --for", "--for needs a value"),
    ("x --speed 0", "from 0.1 to 50"), ("x --speed=fast", "but got 'fast'"),
    ("x --follow line", "takes no lines"),
    ("x --middle", "unknown option '--middle'"),
    *((f"x --for={value}", f"but got '{value}'") for value in ("", "0", "-1", "5m", "nan", "1e9"))])
def test_wrong_command_lines(line, cause):
    check_refusal(on_host("print", *line.split()), 2, [cause])


def test_a_file_is_one_whole_screen_whatever_was_set_before(guest, attach):
    lcd = attach("lk204-25")
    for mode in "text", "raw":
        lcd.set("mode", mode)
        lcd.write("\033[LW\033[LS\033[LLold\nold\033[Lh30;")
        text = "21°C\r\r\033[LLC:\\\r" + "x" * 20 + "\r\r\r"
        assert ctl(guest, "print", lcd.name, stdin=text) == (0, "", "")
        lcd.expect("21°C", "", "C:\\", "x" * 20)
        assert lcd.get("mode") == mode


def test_centring_and_cutting(guest, attach):
    lcd = attach("vk202-25")
    result = ctl(guest, "print", lcd.name, " Mu\u0308ller", "--center", "-5" + "x" * 19, "3")
    lcd.expect("       Müller", "-5" + "x" * 18)
    assert result.stderr.splitlines() == [
        "mtxorbctl: line 2 is cut after 20 characters; shorten it, or pass --scroll",
        f"mtxorbctl: the end of the text is cut; {lcd.name} shows 2 lines at most"]


def test_it_neither_waits_for_a_lock_nor_needs_to_change_the_mode(guest, attach):
    lcd = attach("vk202-25")
    lcd.set("mode", "raw")
    guest.call("os.chmod", lcd.dev, 0o666)
    guest.run(["flock", lcd.dev, "mtxorbctl", "print", lcd.name, "Müller"], user="nobody")
    lcd.expect("Müller")


def test_the_limit_is_named(guest, attach):
    lcd = attach("vk202-25")
    text = "Hi\n" + " " * 65531 + "😀"
    assert ctl(guest, "print", lcd.name, stdin=text * 2).stderr.splitlines()[
        -1] == "mtxorbctl: the text is cut after 64 KiB, the most that print reads; shorten it"
    lcd.expect("Hi")


def test_screens_show_as_they_come(guest, attach):
    lcd = attach("vk202-25")
    guest.call("os.mkfifo", pipe := "/tmp/follow")
    job = guest.start(f"exec mtxorbctl print --follow {lcd.name} <{pipe} 2>&1")
    feed = guest.open(pipe, os.O_WRONLY)
    for text, rows in [("one\r\n", ["one"]), ("two\f", ["one", "two"]), ("a\fb\fc", ["c"]),
                       ("\fhuge" + "\n" * 70000, ["huge"]), ("\fMüller", ["Müller"])]:
        feed.write(text.encode())
        lcd.expect(*rows)
    half = "\n5 °C".encode()
    cut = len("\n5 ".encode()) + 1
    for piece, row in (half[:cut], "5"), (half[cut:], "5 °C"):
        feed.write(piece)
        lcd.expect("Müller", row)
    assert "iconv" not in job.output()
    for piece, row in (b"\xff.", "5 °C?."), (b"\xfe.", "5 °C?.?."):
        feed.write(piece)
        lcd.expect("Müller", row)
    feed.close()
    status, said, _ = job.wait()
    assert (status, said.count("64 KiB"), said.count("line 2 of a screen is not")) == (0, 1, 1)
    lcd.expect("Müller", "5 °C?.?.")
    guest.call("os.unlink", pipe)


@pytest.mark.full
def test_the_speed_sets_how_far_a_line_gets(guest, attach):
    lcd = attach("lcd0821")
    # At the usual pace this line would take five minutes.
    start(lcd, "--speed", "50", "-" * 850 + "#" * 150)
    vm.wait_for(lambda: lcd.read()[0] == "#" * 8, "the end of the line", 200)


def test_an_alert_lights_a_dark_display(attach):
    lcd = attach("lk204-25")
    lcd.set("backlight_timeout", 1)
    settled(lcd).elapse(61)
    assert not lcd.module.lit
    start(lcd, "--for", "600", "Alert")
    vm.wait_for(lambda: lcd.module.lit, "the light")


@pytest.mark.full
def test_an_alert_does_not_write_a_backpacks_memory(guest, attach):
    lcd = attach("adafruit-backpack")
    writes = len(settled(lcd).memory_writes)
    ctl(guest, "print", "--for=0.1", lcd.name, "Alert")
    assert len(settled(lcd).memory_writes) == writes


def test_a_page_covers_the_screen_until_its_program_is_killed(attach):
    lcd = attach("vk202-25")
    alert = start(lcd, "--for", "600", "--", "--for")
    lcd.expect("--for")
    lcd.write("\fnews")
    assert lcd.read()[0].rstrip() == "--for"
    alert.kill(signal.SIGKILL)
    lcd.expect("news")


@pytest.mark.full
@pytest.mark.parametrize("mode", ["text", "raw"])
def test_a_page_lasts_for_its_time(attach, mode):
    lcd = attach("vk202-25")
    lcd.set("mode", mode)
    lcd.write("before")
    began = time.monotonic()
    assert start(lcd, "--for=1.5", "--scroll", "Alert" * 5).wait() == (0, "", "")
    assert time.monotonic() - began >= 1.5
    lcd.expect("before")
    assert b"Alert" in lcd.link.sent and lcd.get("mode") == mode


@pytest.mark.full
def test_long_lines_go_round_until_the_display_is_gone(attach):
    lcd = attach("lcd0821")
    job = start(lcd, "--scroll", "--center", "123456789", "ab")
    for row in "56789", "9   1234":
        vm.wait_equal(lambda: [line.rstrip() for line in lcd.read()], [row, "   ab"])
    waiting = start(lcd, "--for", "600", "Alert")
    lcd.expect("Alert")
    lcd.detach()
    for ended in job, waiting:
        check_refusal(ended.wait(), 1, ["the module has gone"])


@pytest.mark.full
def test_kana_keep_their_marks_where_the_font_has_them(guest, attach):
    for model, font, rows in [("lcd0821", "auto", [b"\xb6\xde\xbd", b"\xca\xdf" + b"\xb6" * 6]),
                              ("lcd0821", "european", [b"??", b"?" * 7]),
                              ("vk202-25", "auto", [b"??", b"?" * 7])]:
        lcd = attach(model, quirks={"font": "a00"})
        lcd.set("font", font)
        assert ctl(guest, "print", lcd.name, "ガス", "パ" + "ガ" * 6) == (0, "", "")
        lcd.settle()
        assert [bytes(row).rstrip() for row in lcd.module.cells()] == rows


@pytest.mark.full
def test_version_ff_is_an_early_board_with_kana(guest, attach):
    lcd = attach("lk202-24-usb", firmware=0xFF)
    ctl(guest, "print", lcd.name, "ガ")
    assert settled(lcd).cells()[0].rstrip() == b"\xb6\xde"


@pytest.mark.full
def test_refusals_leave_the_screen_alone(guest, attach):
    lcd = attach("vk202-25")
    for _ in range(32):
        guest.open(lcd.dev).write(f"{OPEN_PAGE}kept")
    refused(guest, ["print", lcd.name, "--for", "1", "x"], "no free page")
    refused(guest, ["print", lcd.name], "not UTF-8", stdin=b"\x7fELF" + bytes(9))
    refused(guest, ["print", lcd.name, "x"], "join the group", user="nobody")
    refused(guest, ["print", "Hello"], "there is no display 'Hello'")
    lcd.settle()
    lcd.expect("kept")
