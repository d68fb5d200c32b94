# SPDX-License-Identifier: GPL-2.0
"""Debian's LCDd and lcd4linux, and a script that uses pyserial, through `mtxorbctl bridge`."""

import re

import pytest

import vm
from bench import rig
from emulator import Op
from support.bridging import (DOWN, ENTER, MENU, NO_SCREENS, PORT, Bridge, expect_text,
                              start_client, start_lcd4linux, start_lcdd)
from support.dialogs import listening

BLOCK = 0xFF


@pytest.fixture(scope="module", autouse=True)
def peers():
    rig.unpack_peers()


def test_lcdd_shows_a_client_takes_menu_keys_and_outlives_a_replug(guest, connect):
    link = connect("lk204-24-usb", "usb")
    lcd, module = link.attach(), link.module
    keypad, bridge = lcd.keypad(), Bridge(guest)
    lcdd = start_lcdd(guest, more="Contrast=600\nBrightness=400")
    start_client(guest, ("string", "1 1 Hello"), ("hbar", "1 2 23"))
    lcd.expect("Hello", "████▋")

    module.tap(MENU)
    expect_text(module, "LCDproc Menu")
    module.tap(ENTER + DOWN)
    expect_text(module, ">Backlight")
    module.tap(MENU + MENU)
    lcd.expect("Hello", "████▋")
    keypad.expect(vm.taps(MENU + ENTER + DOWN + MENU + MENU))
    # LCDd asks for 153, which is an opcode. Only the driver's own resending repeats a setting.
    resends = lcd.counters()["resends"]
    assert module.sent(Op.CONTRAST) in [[bytes([154])] * (1 + n) for n in range(resends + 1)]
    assert module.sent(Op.BRIGHTNESS).count(bytes([102])) <= 2 + resends

    link.unplug()
    bridge.expect_log("has gone")
    module.power_cycle()
    link.plug()
    link.attach().expect("Hello", "████▋")
    vm.wait_equal(lambda: (module.settings.contrast, module.settings.brightness), (154, 102))
    module.tap(MENU)
    expect_text(module, "LCDproc Menu")
    assert (lcdd.poll(), module.saves(attaches=2), module.output_changes) == (None, [], [])


@pytest.mark.full
@pytest.mark.parametrize("kind", ["pty", "i2c"])
def test_a_page_over_lcdd_takes_the_keys_while_it_shows(guest, attach, kind):
    lcd = attach("lk204-25", kind)
    module = lcd.module
    Bridge(guest)
    start_lcdd(guest)
    start_client(guest, ("string", "1 1 Hello"))
    lcd.expect("Hello")

    dialog = guest.start(["mtxorbctl", "getkey", lcd.name, "Press a key"])
    expect_text(module, "Press a key")
    listening(lcd)
    module.tap(MENU)
    assert dialog.wait().stdout == f"{MENU}\n"
    lcd.expect("Hello")

    # Had LCDd got the first one, this would close its menu again.
    module.tap(MENU)
    expect_text(module, "LCDproc Menu")
    module.tap(ENTER + DOWN)
    expect_text(module, ">Backlight")


@pytest.mark.full
def test_the_lcdproc_client_has_its_bars_and_its_large_clock(guest, attach):
    lcd = attach("lk204-24-usb")
    module = lcd.module
    Bridge(guest)
    start_lcdd(guest)
    lcdproc = [rig.PEERS / "usr/bin/lcdproc", "-f", "-c", "/dev/null", *NO_SCREENS]

    # The bar is that of the memory in use, so some has to be.
    guest.start("dd if=/dev/zero bs=150M count=1 | sleep infinity")
    client = guest.start([*lcdproc, "M"])
    expect_text(module, "Totl")
    vm.wait_for(lambda: re.search("E[█▎▍▋▊]+ *F", module.screen()[3]), module.screen)
    client.close()

    client = guest.start([*lcdproc, "K"])
    vm.wait_for(lambda: all(sum(code < 8 or code == BLOCK for code in row) >= 4 and
                            not re.search(b"[A-Za-z]", row) for row in module.cells()),
                module.screen)
    client.close()

    start_client(guest, ("vbar", "1 4 12"), ("vbar", "2 4 3"))
    lcd.expect("", "", "▄", "█▃")


@pytest.mark.full
@pytest.mark.parametrize("model, kind, size, more", [
    ("lk204-25", "i2c", "20x4", ""), ("vk202-25", "serdev", "20x2", "Type=vkd"),
    # This type numbers the outputs, which this model does not.
    ("lcd4041", "pty", "40x4", "Type=lkd")])
def test_lcdd_starts_before_the_display_on_any_link(guest, connect, model, kind, size, more):
    link = connect(model, kind)
    Bridge(guest)
    start_lcdd(guest, size=size, more=more)
    client = start_client(guest, ("string", "1 1 Early"), ("string", "1 2 bird"))
    vm.wait_for(lambda: "listen s" in client.output(), "LCDd to show the client")

    link.attach().expect("Early", "bird")
    vm.wait_equal(lambda: link.module.lit, True)
    if link.module.model.keys:
        link.module.tap(MENU)
        expect_text(link.module, "LCDproc Menu")


@pytest.mark.full
@pytest.mark.parametrize("model, kind", [("lk204-24-usb", "pty"), ("lk402-12", "i2c")])
def test_lcd4linux_finds_the_model_and_takes_turns_with_lcdd(guest, attach, model, kind):
    lcd = attach(model, kind)
    size = lcd.module.model
    # lcd4linux crashes if the answer takes 10 ms, so the guest's slowness must not count.
    Bridge(guest, prefix="chrt --fifo 1")
    lcd4linux = start_lcd4linux(guest)
    vm.wait_for(lambda: lcd.module.screen()[1].startswith("████▍ "),
                lambda: f"a bar in {lcd.module.screen()}:\n{lcd4linux.output()}")
    lcd.expect("lcd4linux", "████▍")
    assert lcd.module.settings.contrast == 99
    lcd4linux.kill()
    assert f"reports model '{model.upper()}'" in lcd4linux.wait().stdout

    start_lcdd(guest, size=f"{size.columns}x{size.rows}")
    start_client(guest, ("string", "1 1 LCDd"))
    lcd.expect("LCDd")
    assert not lcd.module.saves()


SCRIPT = rf"""
import serial
port = serial.Serial("{PORT}", 19200, timeout=30)
for byte in b"\xfeX\xfe\x91\xa0\xfe@" + b"?" * 80 + b"21\xdf\xb0\xfeG\x01\x02\xfeW\x05\xfe~\x01":
    port.write(bytes([byte]))
port.write(b"\xfe\xc0\x01\xff\xfe7\xfe6\xfe5\xfe\xc1\x02Press")
print(port.read(4).hex(), port.read(7).hex(), port.read(2).decode())
"""


def test_a_pyserial_script(guest, connect):
    link = connect("lk204-24-usb")
    module = link.module
    module.saved.serial_number = bytes.fromhex("12ab")
    module.fans[1].full_rpm = 1875
    lcd = link.attach()
    guest.write(f"{lcd.hwmon()}/pwm2", "255")
    bridge = Bridge(guest, "--outputs")
    script = guest.start(["python3", "-c", SCRIPT])
    lcd.expect("21°ｰ", "Press")
    module.tap("C")
    assert script.wait().stdout == f"38{module.model.firmware:02x}12ab 232a035202{10000:04x} Cc\n"
    assert (module.settings.contrast, module.pwm()[0], module.outputs()[4]) == (161, 255, True)
    assert not module.saves()
    assert [line.split()[2] for line in bridge.log() if "memory" in line] == ["91", "40"]
