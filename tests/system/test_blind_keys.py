# SPDX-License-Identifier: GPL-2.0
"""A key acts only on what its user can see. KUnit has the orders of events."""

import errno
import random

import pytest

import uapi
import vm
from support.checks import CLOSE_PAGE, OPEN_PAGE, outwait_noise, settled
from support.dialogs import answer, listening, shows

RIGHT, DOWN, ENTER, ESC = "CHEA"
NO, YES = "    →No     Yes", "     No    →Yes"


def question(lcd, last_row):
    return ["Erase?", *[""] * (lcd.module.model.rows - 2), last_row]


def ask_until_yes_is_chosen(lcd):
    job = lcd.guest.start(["mtxorbctl", "confirm", lcd.name, "Erase?"])
    answer(lcd, question(lcd, NO), RIGHT)
    shows(lcd, *question(lcd, YES))
    return job


def await_verdict(lcd, key_events):
    """Until the dialog has read so many more events, and listens again."""
    vm.wait_for(lambda: lcd.counters()["key_events"] >= key_events, "the key to arrive")
    listening(lcd)


@pytest.mark.parametrize("model, darken", [
    ("vk202-25", lambda lcd: lcd.set("brightness", 0)),
    ("lk204-25", lambda lcd: lcd.write("\033[L-"))], ids=["vfd", "lcd"])
def test_a_key_in_the_dark_only_lights_the_dialog(attach, model, darken):
    lcd = attach(model)
    job = ask_until_yes_is_chosen(lcd)
    darken(lcd)
    vm.wait_for(lambda: not lcd.module.lit, "the light to go out")

    events = lcd.counters()["key_events"]
    lcd.module.tap(ENTER)
    vm.wait_for(lambda: lcd.module.lit, "the light")
    lcd.settle()
    assert lcd.counters()["key_events"] == events and lcd.get("brightness") == "0"

    lcd.module.tap(ENTER)
    assert job.wait().status == 0
    vm.wait_for(lambda: not lcd.module.lit, "the light to go out again")


def test_no_yes_comes_from_the_start_up_screen(attach):
    lcd = attach("lk204-7t-1u-usb")
    job = ask_until_yes_is_chosen(lcd)
    module = settled(lcd)
    asked = module.pixels()

    module.power_cycle()
    module.tap(ENTER)
    vm.wait_for(lambda: module.pixels() == asked, "the question to come back")
    # No release has come, so the next press of that key makes up for it.
    events = lcd.counters()["key_events"]
    module.tap(ENTER)
    await_verdict(lcd, events + 3)
    module.tap(ESC)
    assert job.wait().status == 1


def test_no_yes_comes_while_the_wire_to_the_module_is_broken(attach):
    lcd = attach("lk204-7t-1u-usb")
    job = ask_until_yes_is_chosen(lcd)
    lcd.module.faults.deaf = True
    lcd.module.tap(ENTER)
    vm.wait_for(lambda: lcd.counters()["reply_timeouts"], "the driver to miss an answer")
    listening(lcd)
    lcd.module.tap(ESC)
    assert job.wait().status == 1


def test_no_yes_comes_from_noise(attach):
    lcd = attach("lk204-7t-1u-usb")
    job = ask_until_yes_is_chosen(lcd)
    noise = b"Ee" + random.Random(1).randbytes(16000)
    total = lcd.counters()["rx_bytes"]
    # A pty holds only so much.
    for start in range(0, len(noise), 2000):
        burst = noise[start:start + 2000]
        lcd.link.inject(burst)
        total += len(burst)
        vm.wait_for(lambda: lcd.counters()["rx_bytes"] >= total, "the noise to arrive")
    outwait_noise(lcd, 10000)
    listening(lcd)
    lcd.module.tap(ESC)
    assert job.wait().status == 1


def test_a_menu_that_an_alert_has_just_uncovered_gets_no_key(guest, attach):
    lcd = attach("glk12232-25")
    job = guest.start(["mtxorbctl", "menu", lcd.name, "Erase", "Keep"])
    shows(lcd, "→Erase", "", " Keep")
    alert = guest.open(lcd.dev)
    alert.write(OPEN_PAGE + "An alert")
    lcd.expect("An alert")

    lcd.module.faults.silent = True
    alert.write(CLOSE_PAGE)
    received = lcd.counters()["rx_bytes"]
    lcd.link.inject(b"Ee")
    vm.wait_for(lambda: lcd.counters()["rx_bytes"] >= received + 2, "the key to arrive")
    lcd.module.faults.silent = False
    answer(lcd, ["→Erase", "", " Keep"], DOWN + ENTER)
    assert job.wait().stdout == "Keep\n"


def test_only_a_page_with_keys_can_have_one_confirmed(guest, attach):
    lcd = attach("lk204-25")
    with guest.open(lcd.dev) as file, vm.fails_with(errno.EINVAL):
        file.ioctl(uapi.IOC_CONFIRM_KEY, ord(ENTER))
