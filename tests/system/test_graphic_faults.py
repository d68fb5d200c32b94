# SPDX-License-Identifier: GPL-2.0
"""A graphic module keeps files, so no lost byte may become a command, and no byte may overflow."""

import pytest

import vm
from emulator import GraphicOp, Module, Op
from support.checks import HEART, settled
from support.tool import ctl

PANEL, OLDER_PANEL, SMALL, WIDE = "glk19264a-7t-1u", "glk19264-7t-1u", "glk12232-25", "glk24064-25"
FAST_BAUD = 115200


def attach_fast(connect, model, firmware=None, **quirks):
    link = connect(model, firmware=firmware, quirks=quirks)
    link.module.saved.settings.baud = FAST_BAUD
    link.module.power_cycle()
    return link.attach("--baud", str(FAST_BAUD))


def fill(lcd, first):
    model = lcd.module.model
    rows = [chr(ord(first) + row) * model.columns for row in range(model.rows)]
    lcd.guest.write(lcd.dev, "\033[H" + "\n".join(rows))
    return rows


def harm_of_each_loss(recorded):
    """Replays all that a module got into fresh ones, each of which loses another byte."""
    model, stream = recorded.model, recorded.received()
    starts = [command.offset for command in recorded.commands]
    meant = {(command.opcode, command.arguments) for command in recorded.memory_writes}
    harm = {}
    for start, end in zip(starts, [*starts[1:], len(stream)]):
        for lost in range(start, end):
            module = Module(model.name, model.firmware, pads_rows=recorded.quirks.pads_rows)
            following = stream[start:][:end - start + reach(stream[start:end], lost - start)]
            module.replay(following, lose=lost - start)
            module.close()
            done = [command for command in module.harms + module.memory_writes
                    if (command.opcode, command.arguments) not in meant]
            if done:
                harm[f"byte {lost - start} of {stream[start:end][:8].hex(' ')}"] = done[0]
    return harm


def reach(command, lost):
    """How far to replay beyond a command: after a slip in a header, to the end of everything."""
    return 1 << 16 if command[1] == GraphicOp.BITMAP and lost < 6 else 512


def draw_a_bit_of_everything(lcd):
    model = lcd.module.model
    for column in range(model.columns):
        lcd.write(f"\033[Lx{column}y{column % model.rows};█")
    lcd.write("\f\033[LC\033[LB" + "█" * model.columns + "\n" + "Wq" * model.columns)
    lcd.write(f"\f\033[L#80;\033[Lx9;\033[LV13;\033[Lx10;\033[Lh42;\033[LG0{HEART.hex()};\n\0Жé")
    lcd.write("\033[Lc\033[Lb\f" + "\033[LG1" + "1f" * 8 + ";" + "\1" * 9)
    # As text in the stored font, these are the opcodes that erase files and set the rate.
    for column in range(model.columns):
        lcd.write(f"\033[Lx{column}y{column % model.rows};" + "!Y!$^9\\"[column % 7:])
    lcd.write("\f\033[7mInverse: -|_\033[0m\n┌─┬┐⣾")
    ctl(lcd.guest, "image", "--at", "29,13", lcd.name,
        stdin=b"P4 40 6\n" + bytes.fromhex("fe 21 59 21 ff  7f 12 00 fe fe  fe 39 10 fe 24") * 2)


@pytest.mark.parametrize("model, firmware", [
    (SMALL, 0x86), *(pytest.param(*case, marks=pytest.mark.full) for case in [
        (SMALL, 0x57), (PANEL, 0x86), (WIDE, 0x81)])])
def test_no_lost_byte_of_a_frame_does_harm(connect, model, firmware):
    lcd = attach_fast(connect, model, firmware)
    draw_a_bit_of_everything(lcd)
    lcd.set("refresh", 1)
    lcd.detach()
    lcd.link.settle()
    assert len(lcd.module.sent(GraphicOp.BITMAP)) > lcd.module.model.columns
    assert (len(lcd.module.sent(Op.GOTO)) > lcd.module.model.columns) == (firmware >= 0x81)
    assert harm_of_each_loss(lcd.module) == {}


@pytest.mark.full
@pytest.mark.parametrize("model", [PANEL, OLDER_PANEL])
def test_no_lost_byte_of_any_value_of_a_setting_does_harm(guest, connect, model):
    lcd = attach_fast(connect, model)
    settled(lcd).clear_logs()
    sweeps = {f"{lcd.sysfs}/contrast": range(256), f"{lcd.sysfs}/brightness": range(256),
              f"{lcd.sysfs}/backlight_timeout": range(181),
              f"{lcd.sysfs}/debounce_ms": [round(step * 6.554) for step in range(256)]}
    sweeps |= {path: range(256) for path in guest.glob("/sys/class/leds/*::keypad/brightness")}
    sweeps |= {path: (1, 0) for path in guest.glob("/sys/class/leds/*:indicator-?/brightness")}
    guest.python(SWEEP, sweeps={path: list(values) for path, values in sweeps.items()},
                 node=lcd.dev)
    assert len(set(settled(lcd).sent(Op.CONTRAST))) > 150
    assert harm_of_each_loss(lcd.module) == {}


# A bitmap follows now and then, for a value that became an opcode to take as its arguments.
SWEEP = """
import os
with open(node, "wb", 0) as display:
    for path, values in sweeps.items():
        for value in values:
            with open(path, "w") as attribute:
                attribute.write(str(value))
            if value % 16 == 15:
                display.write(b"\\r%d" % value)
            os.fsync(display.fileno())
"""


def test_the_replay_finds_a_bitmap_that_starts_in_the_wrong_column():
    module = Module(PANEL)
    module.serial_in(bytes.fromhex("fe 64 24 00 08 08") + bytes(8))
    vm.wait_for(lambda: module.idle, "the bitmap")
    assert list(harm_of_each_loss(module)) == ["byte 1 of fe 64 24 00 08 08 00 00"]


@pytest.mark.full
@pytest.mark.parametrize("firmware, lost", [*((0x80, lost) for lost in (1, 2, 3, 4, 5, 6, 9)),
                                            *((0x86, lost) for lost in (1, 2, 3, 4, 5))])
def test_the_screen_can_be_mended_after_a_lost_byte(connect, firmware, lost):
    """The newer firmware gets the screen as text."""
    lcd = attach_fast(connect, SMALL, firmware)
    lcd.write("\f")
    settled(lcd).lose(lost)
    rows = fill(lcd, "K")
    vm.wait_for(lambda: not lcd.module.loss_pending, "the loss")
    lcd.set("refresh", 1)
    lcd.expect(*rows)
    assert not lcd.module.harms and not lcd.module.saves()
    lcd.module.violations.clear()  # What the module made of the rest is not the driver's doing.


@pytest.mark.parametrize("left, stalled_bitmap", [
    ("fe 64 00 00 c0 08 55", "waits"), *(pytest.param(*case, marks=pytest.mark.full) for case in [
        ("fe 64 00 00 c0 40 55", "waits"), ("fe 64 00 00 c0 40", "gives up"),
        ("fe 64 00 00 c0 40", "restarts"), ("fe", "waits"), ("fe 64", "waits"),
        ("fe 64 00 00", "waits"), ("fe 64 00 00 c0", "waits")])])
def test_attaching_ends_a_half_sent_bitmap(connect, left, stalled_bitmap):
    link = connect(PANEL, quirks={"stalled_bitmap": stalled_bitmap})
    link.module.leave(bytes.fromhex(left))
    lcd = link.attach("--baud", "19200")
    lcd.write("Recovered")
    lcd.expect("Recovered")
    assert not lcd.module.harms and not lcd.module.saves()


@pytest.mark.parametrize("model, firmware, kind, byte_time", [
    (SMALL, 0x57, "pty", 0.002), *(pytest.param(*case, marks=pytest.mark.full) for case in [
        (PANEL, 0x82, "usb", 0.001), (PANEL, 0x83, "pty", 0.001), (SMALL, 0x86, "i2c", 0.004),
        (SMALL, 0x57, "pty", 0.02)])])
def test_a_slow_module_never_overflows(attach, model, firmware, kind, byte_time):
    """Without a font, a screen is several times the buffer."""
    lcd = attach(model, kind, firmware=firmware, quirks={"stored_font": "erased"})
    settled(lcd).faults.byte_time = byte_time
    for first in "AK":
        rows = fill(lcd, first)
        lcd.set("contrast", ord(first))
    lcd.expect(*rows, timeout=120)
    assert not lcd.module.overflowed and not lcd.module.harms


@pytest.mark.full
def test_nor_does_one_that_is_slow_to_print(attach):
    lcd = attach(WIDE, firmware=0x81)
    settled(lcd).faults.byte_time = 0.002
    lcd.module.clear_logs()
    lcd.expect(*fill(lcd, "A"))
    assert lcd.module.printed > 2 * lcd.module.model.buffer_bytes and not lcd.module.overflowed


@pytest.mark.full
@pytest.mark.parametrize("kind, seconds", [("pty", 1), ("pty", 6), ("usb", 15), ("i2c", 10)])
def test_a_module_that_stops_drawing_never_overflows(attach, kind, seconds):
    """After three seconds it may as well be within a bitmap, which only padding would end."""
    lcd = attach(SMALL, kind, firmware=0x57)
    # Two bitmaps of 12 cells do not fit the buffer, so the driver must stop within the second.
    settled(lcd)
    lcd.write("\f" + "B" * 12)
    module = settled(lcd)
    module.clear_logs()
    module.stall(seconds)
    rows = [letter * 12 for letter in "AMNH"]
    lcd.guest.write(lcd.dev, "\f" + "\n".join(rows))
    lcd.expect(*rows, timeout=120)
    assert bool(lcd.counters()["reply_timeouts"]) == (seconds > 3)
    was_given_up = any(b"\xfe" in bitmap for bitmap in module.sent(GraphicOp.BITMAP))
    assert was_given_up == (seconds > 3 and kind != "i2c")
    assert not module.overflowed and not module.harms and not module.saves()


OPEN_QUESTIONS = {
    "stalled_bitmap": ("waits", "restarts"), "colour_affects_bitmaps": (False, True),
    "pads_rows": (False, True), "wraps_at_edge": (False, True), "scrolls_backwards": (False, True),
    "scroll_leaves_copy": (False, True), "fill_stops_short": (False, True),
    "pixel_seconds": (0, 0.0001), "beep_blocks": (False, True), "stored_font": ("usual", "solid"),
}


@pytest.mark.parametrize("way", [0, 1])
def test_the_pixels_are_the_same_whichever_way_each_open_question_falls(connect, way):
    link = connect(SMALL, quirks={name: ways[way] for name, ways in OPEN_QUESTIONS.items()})
    link.module.leave(b"\xfe\x63\x00")
    lcd = link.attach()
    lcd.write("\033[LS")
    for line in range(6):
        lcd.write(f"\n{line}" + "\033[Lx19;|")
    lcd.write("\033[Lx7y0;x\033[Lx0y1;\033[Lk")
    lcd.expect("2      x" + "|".rjust(12), "", "4" + "|".rjust(19), "5" + "|".rjust(19))
    assert not lcd.module.beeps
