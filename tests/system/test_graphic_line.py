# SPDX-License-Identifier: GPL-2.0
"""A graphic module's baud rates, and its pacing through a USB chip."""

import errno

import pytest

import vm
from emulator import Op
from support.checks import settled
from support.tool import ctl

pytestmark = pytest.mark.quirky

PANEL, SMALL = "glk19264a-7t-1u", "glk12232-25"


def fill(lcd):
    """With a letter that no stored font has, so that a screen is several times the buffer."""
    model = lcd.module.model
    rows = ["ä" * model.columns] * model.rows
    lcd.guest.write(lcd.dev, "\f" + "\n".join(rows))
    return rows


@pytest.mark.parametrize("firmware, rates", [
    (0x57, [76800]), pytest.param(0x86, [9600, 115200, 19200, 28800, 38400, 57600, 14400],
                                  marks=pytest.mark.full)])
def test_the_port_follows_the_baud_rate(attach, firmware, rates):
    lcd = attach(f"{SMALL}-usb", "usb", firmware=firmware)
    module = lcd.module
    with vm.fails_with(errno.EINVAL):
        lcd.set("nvm/baud_rate", 4800)

    for rate in rates:
        lcd.guest.write(lcd.dev, "\fat the old rate\n")
        lcd.set("nvm/baud_rate", rate)
        lcd.write(str(rate))
        lcd.expect("at the old rate", str(rate))
        assert module.settings.baud == rate == lcd.link.chip.baud
    assert [write.opcode for write in module.saves()] == [Op.SET_BAUD] * len(rates)

    lcd.detach()
    module.power_cycle()
    lcd = lcd.link.attach("--baud", str(rates[-1]))
    lcd.write("again")
    lcd.expect("again")
    assert not module.garbled and not module.harms


@pytest.mark.full
def test_a_module_that_is_still_drawing_gets_its_rate_afterwards(attach):
    lcd = attach(f"{SMALL}-usb", "usb", firmware=0x57)
    module = settled(lcd)
    module.stall(2)
    lcd.write("\fWaiting")
    lcd.set("nvm/baud_rate", 115200)
    lcd.expect("Waiting")
    assert module.settings.baud == lcd.link.chip.baud == 115200 and not module.garbled


@pytest.mark.full
def test_a_rate_that_a_pcs_port_only_claims_is_refused(attach):
    lcd = attach(SMALL, "ttyS", firmware=0x57)
    with vm.fails_with(errno.EINVAL):
        lcd.set("nvm/baud_rate", 76800)
    assert not settled(lcd).saves()
    lcd.set("nvm/baud_rate", 14400)
    assert lcd.module.saved.settings.baud == 14400


@pytest.mark.full
def test_attach_finds_a_rate_that_only_graphic_modules_have(guest, connect):
    link = connect(f"{SMALL}-usb", "usb", firmware=0x57)
    link.module.saved.settings.baud = 14400
    link.module.power_cycle()
    assert "answers at 14400 baud" in ctl(guest, "attach", link.tty).stderr
    lcd = link.display()
    lcd.write("\fFound")
    lcd.expect("Found")
    assert not lcd.module.harms


@pytest.mark.parametrize("model, firmware, baud", [
    (f"{PANEL}-usb", 0x86, 115200), *(pytest.param(*case, marks=pytest.mark.full) for case in [
        ("glk24064-25-usb", 0x86, 28800), ("glk24064-25-usb", 0x57, 115200)])])
def test_on_a_fast_line_a_usb_chip_passes_each_marker_on_without_its_timer(connect, model,
                                                                           firmware, baud):
    link = connect(model, "usb", firmware=firmware)
    link.module.saved.settings.baud = baud
    link.module.power_cycle()
    lcd = link.attach("--baud", str(baud))
    settled(lcd).clear_logs()
    link.chip.latency_ms = 30_000
    lcd.expect(*fill(lcd))
    assert len(lcd.module.received()) > 4 * lcd.module.model.buffer_bytes
    assert lcd.counters()["reply_timeouts"] == 0


def test_the_chip_keeps_an_event_character_that_is_alone(attach):
    lcd = attach(f"{SMALL}-usb", "usb", firmware=0x57)
    chip = lcd.link.chip
    settled(lcd)
    chip.latency_ms = 30_000
    before = lcd.counters()["rx_bytes"]
    chip.receive(bytes([chip.event_char]))
    lcd.guest.run("sleep 0.2")
    assert lcd.counters()["rx_bytes"] == before
    chip.receive(bytes([chip.event_char]))
    vm.wait_equal(lambda: lcd.counters()["rx_bytes"], before + 2)


def test_a_character_modules_usb_chip_gets_no_event_character(attach):
    assert attach("lk204-25-usb", "usb").link.chip.event_char is None
