# SPDX-License-Identifier: GPL-2.0
"""What attaching and detaching do to a module, whatever state an earlier program left it in."""

import copy
import os

import pytest

import vm
from emulator import Op

# A host cannot know of a memory write that an earlier program began, so it does not pause for it.
pytestmark = pytest.mark.quirky(deaf_seconds=0, stores_remember=False)

#: Each is sent only to a model that has the command. Remember comes last, and saves nothing.
LEFT_ON = [(Op.AUTOSCROLL_ON,), (Op.WRAP_OFF,), (Op.UNDERLINE_ON,), (Op.BLOCK_ON,),
           (Op.LIGHT_OFF,), (Op.HOLD_KEYS,), (Op.REPEAT_ON, 0), (Op.FLOW_CONTROL_ON, 70, 5),
           (Op.LOAD_WIDE,), (Op.GOTO, 7, 2), (Op.REMEMBER, 1)]

HALF_SENT = {
    "prefix": b"\xfe",
    "goto": b"\xfe\x47",
    "glyph": b"\xfe\x4e",
    "bar": b"\xfe\x7c\x01",
    "output": b"\xfe\x57",
    "remember": b"\xfe\x93",
    "1-Wire": b"\xfe\xc8\x01\x01\xff\x00",
}


def check_works(lcd):
    module, model = lcd.module, lcd.module.model
    rows = [str(row) * model.columns for row in range(model.rows)]
    lcd.write("\n".join(rows))
    lcd.expect(*rows)
    if model.keys:
        keypad = lcd.keypad()
        module.tap("B")
        keypad.expect(vm.taps("B"))
    lcd.settle()
    assert module.screen() == rows


@pytest.mark.quick
def test_boot_message_stays_until_the_first_open_for_writing(guest, attach):
    lcd = attach("lcd4041")
    message = f"Linux-{guest.release}"
    lcd.settle()
    assert lcd.read()[0].rstrip() == message
    lcd.expect(message)
    settings = lcd.module.settings
    assert lcd.module.lit and not settings.underline and not settings.block

    guest.open(lcd.dev, os.O_WRONLY).close()
    lcd.expect()
    lcd.write("stays")
    guest.open(lcd.dev, os.O_WRONLY).close()
    lcd.settle()
    lcd.expect("stays")


def test_boot_message_parameter(guest, attach):
    guest.reload_driver(mtxorb='boot_message="Please wait"')
    attach("vk202-25").expect("Please wait")


@pytest.mark.parametrize("model, kind", [
    pytest.param("lk204-24-usb", "usb", marks=pytest.mark.quick), ("lk402-12", "pty"),
    ("vk202-25", "i2c"), ("lk204-25", "pty"), ("lcd4041", "serdev")])
def test_every_mode_left_on(connect, model, kind):
    link = connect(model, kind)
    module = link.module
    module.leave(b"old text" + b"".join(
        bytes([0xFE, *command]) for command in LEFT_ON if command[0] in module.model.opcodes
        and (kind, command[0]) != ("i2c", Op.FLOW_CONTROL_ON)))
    module.tap(module.model.keys[:1])  # It waits in the module's buffer, and must not be reported.
    saved = copy.deepcopy(module.saved)

    lcd = link.attach()
    check_works(lcd)
    settings = module.settings
    assert module.lit
    assert not (settings.underline or settings.block or settings.remember or settings.flow_control)
    lcd.detach()
    link.settle()
    assert not module.saves() and module.saved == saved


@pytest.mark.parametrize("name", HALF_SENT)
def test_half_sent_command(connect, name):
    link = connect("lk204-24-usb")
    link.module.leave(HALF_SENT[name])
    check_works(link.attach("--baud", "19200"))
    # Whatever completes FE 93 is stored.
    assert [write.opcode for write in link.module.saves()] == [Op.REMEMBER] * (name == "remember")
    assert not link.module.output_changes and not link.module.settings.remember


@pytest.mark.full
@pytest.mark.parametrize("model, kind, left", [
    ("lk204-25", "pty", b"\xfe\x4e"), ("lk204-25", "i2c", b"\xfe\x4e"),
    ("lcd4041", "pty", b"\xfe\x40"), ("lcd4041", "i2c", b"\xfe\x40")])
def test_longest_half_sent_command(connect, model, kind, left):
    """Nothing can undo a start-up screen that was begun, but no other write may follow."""
    link = connect(model, kind)
    link.module.leave(left)
    check_works(link.attach())
    assert [write.opcode for write in link.module.saves()] == (
        [Op.STARTUP_SCREEN] if left[1] == Op.STARTUP_SCREEN else [])


@pytest.mark.parametrize("model, kind, levels, outputs", [
    ("lk204-24-usb", "usb", {"contrast": 90, "brightness": 40, "pwm_index": 9, "debounce": 3},
     [200, 0, 255, 17, 255, 0, 255]),
    ("lk402-12", "serdev", {"contrast": 90, "gpo_mode": True}, [255, 0, 0, 255, 0, 0, 255]),
    ("vk202-25", "i2c", {"brightness": 1}, [0, 255, 0, 0, 0, 255])])
def test_saved_levels_outputs_and_fans_are_left_alone(connect, model, kind, levels, outputs):
    link = connect(model, kind)
    module = link.module
    vars(module.saved.settings).update(levels)
    module.saved.outputs[:] = outputs
    module.power_cycle()
    module.clear_logs()

    lcd = link.attach()
    lcd.write("\033[L-\033[L+\033[LI")
    lcd.set("refresh", 1)
    lcd.detach()
    link.settle()
    assert {name: getattr(module.settings, name) for name in levels} == levels
    assert module.pwm() == outputs
    assert not module.output_changes and not module.saves()


@pytest.mark.parametrize("kind", ["ttyS", "serdev", "i2c"])
def test_detach_sends_what_is_pending(guest, attach, kind):
    lcd = attach("lk402-12", kind)
    rows = ["a" * 40, "b" * 40]
    # With the file still open, not even close() has hurried the text along.
    guest.open(lcd.dev, os.O_WRONLY).write("\n".join(rows) + "\033[L-")
    lcd.detach()
    lcd.link.settle()
    assert lcd.module.screen() == rows and not lcd.module.lit
