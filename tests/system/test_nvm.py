# SPDX-License-Identifier: GPL-2.0
"""The settings that a module keeps without power."""

import errno
import os
import stat
import time

import pytest

import vm
from emulator import Op
from support.checks import HEART, settled

pytestmark = pytest.mark.quirky

BOX = bytes.fromhex("1f1111111111111f")
SAVE_SECONDS = 0.2
ALLOWANCE = 20

LINK = ["baud_rate", "i2c_address"]
ITEMS = ["contrast", "brightness", "glyphs", "outputs", "pwm_base_frequency", "settings"]


def after_power_cycle(lcd):
    assert not settled(lcd).settings.remember
    lcd.module.power_cycle()
    return lcd.module


def written(lcd):
    return [command.opcode for command in settled(lcd).saves()]


@pytest.mark.parametrize("model, kind, files", [
    ("lk402-12", "pty", [*LINK, "save", "serial_number", "startup_screen"]),
    ("vk202-25", "pty", [*LINK, "serial_number", "startup_screen"]),
    ("lcd4041", "pty", [*LINK, "serial_number", "startup_screen"]),
    ("lk204-24-usb", "pty", ["save", "serial_number", "startup_screen"]),
    ("lk204-25", "pty", []),
    ("lk402-12", "i2c", ["i2c_address", "save", "startup_screen"]),
])
def test_each_model_has_its_own_files_for_root_alone(attach, model, kind, files):
    lcd = attach(model, kind)
    paths = lcd.guest.glob(f"{lcd.sysfs}/nvm/*")
    assert list(map(os.path.basename, paths)) == files
    for path in paths:
        status = lcd.guest.stat(path)
        assert (stat.S_IMODE(status.st_mode), status.st_uid) == (0o200, 0)
    assert written(lcd) == []


@pytest.mark.quick
@pytest.mark.parametrize("model, kind", [
    ("lk402-12", "ttyS"), ("lk402-12", "i2c"), ("lk204-24-usb", "usb")])
def test_contrast(attach, model, kind):
    lcd = attach(model, kind)
    lcd.guest.run(f"cd {lcd.sysfs} && echo 252 > contrast && echo contrast > nvm/save")
    lcd.set("contrast", 10)
    assert written(lcd) == [Op.SAVE_CONTRAST]
    assert after_power_cycle(lcd).settings.contrast == 252


def test_brightness_and_pwm_frequency(attach):
    lcd = attach("lk204-24-usb")
    lcd.set("brightness", 77)
    lcd.set("pwm_base_frequency", "76.3")
    lcd.set("nvm/save", "pwm_base_frequency  brightness\n")
    lcd.set("brightness", 200)
    assert sorted(written(lcd)) == [Op.SAVE_BRIGHTNESS, Op.SAVE_PWM_FREQUENCY]
    settings = after_power_cycle(lcd).settings
    assert (settings.brightness, settings.pwm_index) == (77, 8)


def test_outputs_that_were_never_set_keep_their_saved_state(connect):
    link = connect("lk204-24-usb")
    link.module.saved.outputs[:] = [0, 200, 0, 0, 0, 255, 255]
    link.module.power_cycle()
    lcd = link.attach()
    lcd.set(f"{lcd.hwmon()}/pwm1", 90)
    lcd.guest.run(["gpioset", lcd.gpiochip(), "2=1", "4=1", "6=0"])
    lcd.set("nvm/save", "outputs")
    lcd.set(f"{lcd.hwmon()}/pwm1", 0)
    assert written(lcd) == [Op.SAVE_OUTPUT] * 4
    assert after_power_cycle(lcd).pwm() == [90, 200, 255, 0, 255, 255, 0]


def test_glyphs_show_in_the_startup_screen(attach):
    lcd = attach("lk204-24-usb")
    # The driver draws the accent into a slot of its own choice, which is not the user's to save.
    lcd.write(f"\033[LG1{HEART.hex()};\033[LG6{BOX.hex()};é")
    lcd.set("nvm/save", "glyphs")
    lcd.set("nvm/startup_screen", "I \1 Linux \6")
    assert written(lcd) == [Op.SAVE_GLYPH, Op.SAVE_GLYPH, Op.STARTUP_SCREEN]

    module = after_power_cycle(lcd)
    assert module.cells()[0].rstrip() == b"I \1 Linux \6"
    assert module.glyphs() == [{1: HEART, 6: BOX}.get(slot, bytes(8)) for slot in range(8)]


def test_remembered_settings(attach):
    lcd = attach("lk204-24-usb")
    lcd.write("\033[LC\033[LStext")
    lcd.set("debounce_ms", 131)
    lcd.set("backlight_timeout", 5)
    lcd.set("nvm/save", "settings")
    count = len(written(lcd))
    assert lcd.module.sent(Op.REMEMBER).count(b"\1") == 1 and not lcd.module.settings.remember

    lcd.write("\033[Lc\033[LB")
    lcd.set("debounce_ms", 20)
    lcd.set("backlight_timeout", 0)
    # The module's own wrap and scroll were just changed, and the planner must know.
    rows = [letter * 20 for letter in "abcd"]
    lcd.write("\f" + "\n".join(rows))
    lcd.expect(*rows)
    assert len(written(lcd)) == count

    settings = after_power_cycle(lcd).settings
    assert (settings.underline, settings.block) == (True, False)
    assert (settings.wrap, settings.autoscroll) == (False, True)
    assert (settings.debounce, settings.light, settings.light_minutes) == (20, True, 5)


def test_a_saved_dark_display_starts_dark(attach):
    lcd = attach("lk204-24-usb")
    lcd.write("\033[LW\033[LB")
    lcd.set("brightness", 0)
    lcd.set("nvm/save", "settings")
    module = after_power_cycle(lcd)
    assert not module.lit and module.settings.wrap and module.settings.block


def test_remember_goes_off_when_the_writer_is_killed(attach):
    lcd = attach("lk204-24-usb")
    writer = lcd.guest.start(f"echo settings > {lcd.sysfs}/nvm/save")
    vm.wait_for(lambda: b"\1" in lcd.module.sent(Op.REMEMBER), "Remember to go on")
    writer.close()
    lcd.write("on we go")
    assert not settled(lcd).settings.remember
    lcd.expect("on we go")


def test_saving_pauses_and_keeps_other_users_out(attach):
    lcd = attach("lk204-24-usb")
    lcd.write(f"\033[LG0{HEART.hex()};\033[LG1{BOX.hex()};")
    lcd.set("contrast", 100)
    lcd.set("brightness", 100)
    # With Remember on, these changes of the cursor would be saved too.
    lcd.guest.start(r"while sleep 0.02; do printf '\033[Hbusy\033[LB'; sleep 0.02;"
                    r" printf '\033[Hidle\033[Lb'; done > /dev/lcd")
    module = lcd.module
    vm.wait_for(lambda: module.sent(Op.BLOCK_ON), "the writer")

    module.clear_logs()
    start = time.monotonic()
    lcd.set("nvm/save", "contrast brightness glyphs settings")
    returned = time.monotonic()
    writes = settled(lcd).saves()
    assert sum(write.opcode in (Op.BLOCK_ON, Op.BLOCK_OFF) for write in writes) == 1

    # Delays on the way can shorten a pause, but cannot make what follows it come early.
    arrivals = [transfer.time for transfer in module.wire for _ in transfer.data]
    for count, write in enumerate(writes, 1):
        # The argument that turns Remember off is sent twice.
        repeats = write.opcode == Op.REMEMBER and not any(write.arguments)
        following = arrivals[write.offset + 2 + len(write.arguments) + repeats:] or [returned]
        assert following[0] - start >= count * SAVE_SECONDS, write
    assert len(writes) > 5


def test_a_refused_save_writes_nothing(attach):
    lcd = attach("lk204-24-usb")
    for item in ITEMS[:-1]:
        with vm.fails_with(errno.ENODATA):
            lcd.set("nvm/save", item)

    lcd.set("contrast", 1)
    for words, code in [("\n", errno.EINVAL), ("1", errno.EINVAL), ("contras", errno.EINVAL),
                        ("contrast colour", errno.EINVAL), ("contrast glyphs", errno.ENODATA)]:
        with vm.fails_with(code):
            lcd.set("nvm/save", words)
    assert written(lcd) == []


@pytest.mark.parametrize("model, firmware, lacking", [
    ("lk402-12", None, ITEMS[1:]), ("lk204-24-usb", 0x10, ["pwm_base_frequency"])])
def test_an_item_that_the_model_lacks(attach, model, firmware, lacking):
    lcd = attach(model, firmware=firmware)
    lcd.set("contrast", 1)
    for item in lacking:
        with vm.fails_with(errno.EOPNOTSUPP):
            lcd.set("nvm/save", f"contrast {item}")
    assert written(lcd) == []


@pytest.mark.full
def test_a_runaway_script_is_stopped(attach):
    lcd = attach("lk402-12")
    for _ in range(2 * ALLOWANCE):
        with vm.fails_with(errno.EINVAL):
            lcd.set("nvm/i2c_address", "costs nothing")

    for contrast in range(ALLOWANCE):
        lcd.set("contrast", contrast)
        lcd.set("nvm/save", "contrast")
    lcd.set("contrast", 200)
    for name, value in [("save", "contrast"), ("startup_screen", "Hello"), ("baud_rate", 9600),
                        ("i2c_address", "0x30"), ("serial_number", "12ab confirm")]:
        with vm.fails_with(errno.EAGAIN):
            lcd.set(f"nvm/{name}", value)
    lcd.guest.expect_log(lcd.name, "hour")

    assert len(written(lcd)) == lcd.counters()["memory_writes"] == ALLOWANCE
    assert lcd.module.settings.contrast == 200
    assert after_power_cycle(lcd).settings.contrast == ALLOWANCE - 1
