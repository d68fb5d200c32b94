# SPDX-License-Identifier: GPL-2.0
"""The main job: each of the five models on each link that it has, on both stock kernels."""

import re

import pytest

import emulator
import vm
from emulator import Op
from support.checks import spare_bytes

pytestmark = pytest.mark.quirky

QUICK = {("lk204-24-usb", "usb"), ("lk402-12", "serdev"), ("lk204-25", "i2c"), ("lcd4041", "ttyS")}
CASES = [pytest.param(model, kind, marks=[pytest.mark.quick] * ((model, kind) in QUICK))
         for model in emulator.MANUAL_MODELS for kind in vm.links_of(emulator.find_model(model))]
MAX_BRIGHTNESS = {"vk202-25": 4, "lk204-24-usb": 255}


def check_identity(lcd, kind):
    model = lcd.module.model
    assert [lcd.get(name) for name in ("model", "columns", "rows", "link", "port")] == [
        model.name, str(model.columns), str(model.rows),
        kind if kind in ("i2c", "serdev") else "tty", lcd.link.port]
    if model.tells_type and kind != "i2c":
        assert lcd.get("firmware_version") == "1.1"
    else:
        assert not lcd.has("firmware_version")


def check_text(lcd):
    model = lcd.module.model
    lcd.expect(f"Linux-{lcd.guest.release}"[:model.columns])
    lcd.guest.run("echo Hello > /dev/lcd")
    lcd.expect("Hello")

    # Every cell, since the last one of a row or of the screen is where modules wrap and scroll.
    rows = ["".join(chr(ord("0") + (row * 7 + column) % 43) for column in range(model.columns))
            for row in range(model.rows)]
    text = r"\f" + r"\n".join(rows)
    shown = lcd.guest.run(f"printf '{text}' > {lcd.dev}; cat {lcd.dev}")
    lcd.expect(*rows)
    assert shown.stdout.splitlines() == rows
    return rows


def check_keys(lcd):
    keys = lcd.module.model.keys
    if not keys:
        assert not lcd.guest.glob(f"{lcd.sysfs}/input*")
        return

    def seen():
        return [(int(code), int(value)) for code, value
                in re.findall(r"\(EV_KEY\), code (\d+) \(.*\), value ([01])\n", evtest.output())]

    evtest = lcd.guest.start(["evtest", lcd.event_node()])
    vm.wait_for(lambda: "Testing" in evtest.output(), "evtest to start")
    assert f'"Matrix Orbital {lcd.module.model.name.upper()} keypad"' in evtest.output()
    # Over I2C the module holds ten codes until it is polled.
    for end in range(5, len(keys) + 5, 5):
        lcd.module.tap(keys[end - 5:end])
        vm.wait_equal(seen, vm.taps(keys[:end]))
    evtest.close()


def check_outputs(lcd):
    count = lcd.module.model.outputs
    if lcd.has("pin_mode"):
        lcd.set("pin_mode", "gpo")
    for odd in (1, 0):
        levels = [offset % 2 == odd for offset in range(count)]
        lcd.guest.run(["gpioset", lcd.name,
                       *(f"{offset}={level:d}" for offset, level in enumerate(levels))])
        vm.wait_equal(lcd.module.outputs, levels)
    return levels


def check_settings(lcd):
    module = lcd.module
    brightest = MAX_BRIGHTNESS.get(module.model.name, 1)
    assert lcd.get("max_brightness") == f"{brightest}"
    lcd.set("brightness", 0)
    vm.wait_equal(lambda: module.lit, False)
    lcd.guest.write(f"{lcd.led}/brightness", f"{brightest}")
    vm.wait_equal(lambda: module.lit, True)

    lcd.set("backlight_timeout", 10)  # 0A, which a cooked tty would turn into two bytes
    vm.wait_equal(lambda: module.settings.light_minutes, 10)
    if not module.model.vfd:
        lcd.set("contrast", 255)  # FF, which a tty may double or strip
        vm.wait_equal(lambda: module.settings.contrast, 255)
    if module.model.keys:
        lcd.set("debounce_ms", 131)
        vm.wait_equal(lambda: module.settings.debounce, 20)


@pytest.mark.kernels(*vm.STOCK)
@pytest.mark.parametrize("model, kind", CASES)
def test_text_keys_outputs_and_settings(connect, model, kind):
    link = connect(model, kind)
    module = link.module
    by_answer = isinstance(link, vm.TtyLink) and module.model.tells_type
    lcd = link.attach("--baud", "19200") if by_answer else link.attach()

    check_identity(lcd, kind)
    rows = check_text(lcd)
    check_keys(lcd)
    levels = check_outputs(lcd)
    check_settings(lcd)

    lcd.detach()
    link.settle()
    assert not lcd.guest.exists(lcd.dev)
    assert (module.screen(), module.outputs(), module.lit) == (rows, levels, True)
    assert [write.opcode for write in module.saves()] == [Op.PIN_MODE] * (model == "lk402-12")
    assert not module.garbled and module.unheard <= spare_bytes(module)
