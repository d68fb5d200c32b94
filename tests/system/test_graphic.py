# SPDX-License-Identifier: GPL-2.0
"""Graphic modules as text displays, in everyday use. test_graphic_font.py has their own font."""

import errno
import os
import string

import pytest

import vm
from emulator import GRAPHIC_MODELS, TALL_MODELS, GraphicOp, LaterOp, Op
from support.checks import CLOSE_PAGE, HEART, OPEN_PAGE, SEGMENTS, full_but, scroll_a_log, settled
from support.tool import refused

pytestmark = pytest.mark.quirky

PANEL, OLDER_PANEL, SMALL = "glk19264a-7t-1u", "glk19264-7t-1u", "glk12232-25"
BLANK, SOLID = "......", "#####."


def picture(text):
    """Cells that stand side by side in the text, each as a list of its lines."""
    return [list(cell) for cell in zip(*map(str.split, text.strip().split("\n")))]


def fill(lcd):
    """Every cell, with no two neighbours alike."""
    model = lcd.module.model
    rows = ["".join(chr(ord("0") + (row * 7 + column) % 43) for column in range(model.columns))
            for row in range(model.rows)]
    lcd.write("\f" + "\n".join(rows))
    lcd.expect(*rows)
    return rows


def use_everything(lcd):
    module, model = lcd.module, lcd.module.model
    assert [lcd.get(name) for name in ("model", "columns", "rows", "firmware_family", "type")] == [
        model.name, str(model.columns), str(model.rows), "graphic", f"{model.type_byte:02x}"]
    lcd.expect(f"Linux-{lcd.guest.release}"[:model.columns])
    assert fill(lcd) == lcd.read()

    lcd.set("contrast", 99)
    lcd.set("brightness", 88)
    lcd.set("backlight_timeout", 10)
    settings = settled(lcd).settings
    assert (settings.contrast, settings.brightness, settings.light_minutes) == (99, 88, 10)
    lcd.set("brightness", 0)
    assert not settled(lcd).lit

    assert bool(lcd.guest.glob(f"{lcd.sysfs}/input*")) == bool(model.keys)
    if model.keys:
        keypad = lcd.keypad()
        module.tap(model.keys[0] + model.keys[-1])
        keypad.expect(vm.taps(model.keys[0] + model.keys[-1]))
    assert bool(lcd.guest.glob(f"{lcd.sysfs}/gpiochip*")) == bool(model.outputs)
    if model.outputs:
        lcd.guest.run(["gpioset", lcd.gpiochip(), "5=1"])
        assert settled(lcd).outputs() == [False] * 5 + [True]

    shown, is_i2c = module.pixels(), lcd.get("link") == "i2c"
    assert not module.harms
    lcd.detach()
    lcd.link.settle()
    assert module.pixels() == shown and not module.saves()
    # Detaching gives the replies back to the serial port, which cuts them off on I2C.
    assert list(map(str, module.harms)) == ["<FE A0 01>"] * is_i2c


@pytest.mark.parametrize("model", full_but(GRAPHIC_MODELS, "glt12232-sm"))
def test_each_is_known_by_its_type_and_version(connect, model):
    link = connect(model)
    link.module.saved.settings.baud = 115200
    link.module.power_cycle()
    link.module.leave(b"\xfe\x93\x01")
    use_everything(link.attach("--baud", "115200"))


@pytest.mark.parametrize("model, firmware, kind", [
    (f"{PANEL}-usb", None, "usb"), *(pytest.param(*case, marks=pytest.mark.full) for case in [
        (OLDER_PANEL, 0x50, "ttyS"), (PANEL, 0x83, "i2c"), (SMALL, 0x71, "i2c")])])
def test_each_link(attach, model, firmware, kind):
    use_everything(attach(model, kind, firmware=firmware))


@pytest.mark.full
def test_on_a_port_that_the_firmware_describes(boot, wire):
    guest = boot("6.12", serdev={SMALL: vm.SerdevPort(SMALL)})
    use_everything(wire(guest, SMALL, "serdev", firmware=0x80).attach())


@pytest.mark.parametrize("model, firmware", [
    ("glk240128-25-usb", None), (SMALL, 0x4F),
    *(pytest.param(*case, marks=pytest.mark.full) for case in [
        (SMALL, 0xFF), ("glc24064", 0x21), *((name, 0x57) for name in TALL_MODELS[::3])])])
def test_early_and_tall_ones_are_refused_by_name(guest, connect, model, firmware):
    link = connect(model, firmware=firmware)
    refused(guest, ["attach", link.tty], "240x128" if model in TALL_MODELS else "early board")
    link.settle()
    assert link.find() is None
    assert link.module.opcodes_seen == {Op.READ_TYPE, Op.READ_VERSION}


@pytest.mark.full
@pytest.mark.parametrize("type_byte", [None, 0xFF])
def test_one_that_does_not_say_what_it_is_can_be_named(guest, connect, type_byte):
    link = connect(SMALL, quirks={"type_byte": type_byte, "tells_version": bool(type_byte)})
    refused(guest, ["attach", link.tty], "--model")
    lcd = link.attach("--model", SMALL)
    fill(lcd)
    assert not lcd.module.saves() and not lcd.module.harms


def test_all_of_ascii_can_be_read_in_the_drivers_font(attach):
    lcd = attach(PANEL, firmware=0x80)
    text = "".join(map(chr, range(0x20, 0x7F)))
    rows = [text[start:start + 32] for start in range(0, len(text), 32)]
    settled(lcd).clear_logs()
    lcd.write("\n".join(rows))
    lcd.expect(*rows)
    assert not lcd.module.printed, "this firmware's font cannot be proved"

    # The emulator reads by likeness, so these show that what it reads is what a person would.
    assert [lcd.module.cell(ord(letter) % 32, ord(letter) // 32 - 1)
            for letter in "HLT+"] == picture("""
        #...#. #..... #####. ......
        #...#. #..... ..#... ..#...
        #...#. #..... ..#... ..#...
        #####. #..... ..#... #####.
        #...#. #..... ..#... ..#...
        #...#. #..... ..#... ..#...
        #...#. #####. ..#... ......
        ...... ...... ...... ......""")


def test_there_is_no_limit_of_eight_glyphs(attach):
    lcd = attach(PANEL)
    letters = "бгджзийлпфцчшщыэюяαβγδλπΣΩéñåç€"
    lcd.write(letters + "\n21°C →")
    module = settled(lcd)
    cells = {tuple(module.cell(column, 0)) for column in range(len(letters))}
    assert len(cells) == len(letters) and (BLANK,) * 8 not in cells
    assert module.screen()[1].rstrip() == "21°C →"

    lcd.write("\f\033[LW" + string.printable[:94])
    settled(lcd)
    assert not cells & {tuple(module.cell(at % 32, at // 32)) for at in range(94)}, "one is spelled"


def read_digit(module, column):
    """As seven segments, four rows high."""
    places = [(8, 0), (3, 8), (13, 8), (8, 14), (3, 23), (13, 23), (8, 31)]
    return SEGMENTS.index("".join(module.pixels()[y][6 * column + x] for x, y in places))


def test_bars_digits_glyphs_and_text_mix(attach):
    lcd = attach(PANEL)
    lcd.write(f"\033[L#42;\033[Lx30;\033[Lv11;\033[Lx31;\033[LV11;\033[Lx0y5;\033[LG0{HEART.hex()};"
              "\0\033[Lh12;\033[Lx20;\033[LH7;\033[Lx0y7;text")
    module = settled(lcd)
    assert [read_digit(module, column) for column in (0, 3)] == [4, 2]
    assert [module.cell(*place) for place in [
        (0, 5), (1, 5), (2, 5), (3, 5), (19, 5), (20, 5), (30, 6), (30, 7), (31, 6), (31, 7)]
    ] == picture("""
        ...... ###### ###### ##.... ....## ###### ...... .###.. ...... ######
        .#.#.. ###### ###### ##.... ....## ###### ...... .###.. ...... ######
        #####. ###### ###### ##.... ....## ###### ...... .###.. ...... ######
        #####. ###### ###### ##.... ....## ###### ...... .###.. ...... ######
        .###.. ###### ###### ##.... ....## ###### ...... .###.. ...... ######
        ..#... ###### ###### ##.... ....## ###### .###.. .###.. ###### ######
        ...... ###### ###### ##.... ....## ###### .###.. .###.. ###### ######
        ...... ###### ###### ##.... ....## ###### .###.. .###.. ###### ######""")
    assert module.screen()[7].startswith("text")

    lcd.write(f"\033[LG0{'1f' * 8};")
    assert settled(lcd).cell(0, 5) == [SOLID] * 8


def test_cursors_are_drawn_and_nothing_is_sent_while_idle(guest, attach):
    lcd = attach(SMALL)
    lcd.write("HH\033[Lx0;")
    plain = settled(lcd).cell(0, 0)
    lcd.write("\033[LC")
    assert settled(lcd).cell(0, 0) == plain[:7] + [SOLID]
    lcd.write("\033[Lc\033[LB\033[Lr")
    assert settled(lcd).cell(0, 0) == plain
    assert lcd.module.cell(1, 0) == [
        line[:5].translate(str.maketrans("#.", ".#")) + "." for line in plain]

    sent = len(lcd.link.sent)
    guest.run("sleep 1.2")  # more than a period of any blinking
    lcd.write("\033[HH")
    lcd.settle()
    assert lcd.link.sent[sent:] == b""


def test_logs_scroll_and_pages_cover(guest, attach):
    lcd = attach(SMALL)
    scroll_a_log(lcd)
    lcd.write("\fbeneath")
    with guest.open(lcd.dev, os.O_WRONLY) as page:
        page.write(OPEN_PAGE + "alert")
        lcd.expect("alert")
        page.write(CLOSE_PAGE)
        lcd.expect("beneath")
    lcd.write("\033[Ld")
    lcd.expect()
    lcd.write("\033[LD")
    lcd.expect("beneath")


@pytest.mark.full
@pytest.mark.parametrize("kind", ["pty", "i2c"])
def test_touches_are_never_keys_and_hold_nothing_up(guest, attach, kind):
    lcd = attach("glt12232-sm", kind)
    module = settled(lcd)

    def touch_first(reply):
        module.touch(ord("A"), ord("b"))
        module.touch(0x23, 0x2A, "drag")
        return reply

    module.faults.reply_filter = touch_first
    with guest.open(lcd.dev, os.O_RDWR | os.O_NONBLOCK) as page:
        page.write(OPEN_PAGE + "\033[LK")
        for x in range(ord("A"), ord("Y") + 1):
            module.touch(x, 4, "release")
        page.write("touched")
        lcd.expect("touched")
        with vm.fails_with(errno.EAGAIN):
            page.read(64)
    fill(lcd)
    assert not guest.glob(f"{lcd.sysfs}/input*")


@pytest.mark.parametrize("model, odd_output_lights_red", [
    (PANEL, False), (OLDER_PANEL, True), pytest.param(PANEL, True, marks=pytest.mark.full)])
def test_each_led_has_each_colour(guest, attach, model, odd_output_lights_red):
    lcd = attach(model, quirks={"odd_output_lights_red": odd_output_lights_red})
    assert not settled(lcd).output_changes and not lcd.has("leds_inverted")
    wanted = ["yellow"] * 3
    for number in (1, 2, 3):
        for half, level, colour in [("green", 1, "green"), ("red", 1, "yellow"),
                                    ("green", 0, "red"), ("red", 0, "dark")]:
            guest.write(f"/sys/class/leds/{lcd.name}:{half}:indicator-{number}/brightness",
                        str(level))
            wanted[number - 1] = colour
            vm.wait_equal(lcd.module.leds, wanted)
    assert (GraphicOp.LED in lcd.module.opcodes_seen) == (model == PANEL)


@pytest.mark.parametrize("model, firmware, has_colour, has_keypad_light", [
    (PANEL, 0x84, True, True), *(pytest.param(*case, marks=pytest.mark.full) for case in [
        (PANEL, 0x83, True, False), (OLDER_PANEL, 0x7F, False, False), (SMALL, 0x86, False, False)
    ])])
def test_the_colour_and_the_keypads_light(guest, attach, model, firmware, has_colour,
                                          has_keypad_light):
    lcd = attach(model, firmware=firmware)
    keypad = f"/sys/class/leds/{lcd.name}::keypad/brightness"
    assert (lcd.has("backlight_color"), guest.exists(keypad)) == (has_colour, has_keypad_light)
    assert not {LaterOp.COLOUR, LaterOp.KEYPAD_BRIGHTNESS} & settled(lcd).opcodes_seen
    lcd.write("\fKept")
    if has_colour:
        lcd.set("backlight_color", "0 128 255")
        assert settled(lcd).settings.colour == (0, 128, 255)
    if has_keypad_light:
        settled(lcd).clear_logs()
        guest.write(keypad, "17")
        vm.wait_equal(lambda: lcd.module.keypad_light, 17)
        assert not settled(lcd).sent(Op.CLEAR), "a trigger would make the screen flicker"
        lcd.module.power_cycle()
        lcd.set("refresh_interval", 1)
        vm.wait_equal(lambda: lcd.module.keypad_light, 17)
    lcd.expect("Kept")
    assert not lcd.module.saves()


def test_only_contrast_and_brightness_can_be_saved(guest, attach):
    lcd = attach(PANEL)
    assert sorted(guest.listdir(f"{lcd.sysfs}/nvm")) == ["baud_rate", "save"]
    for what in ("glyphs", "outputs", "settings"):
        with vm.fails_with(errno.EOPNOTSUPP, what):
            lcd.set("nvm/save", what)
    lcd.set("contrast", 100)
    lcd.set("brightness", 70)
    lcd.set("nvm/save", "contrast brightness")
    settled(lcd).power_cycle()
    assert (lcd.module.settings.contrast, lcd.module.brightness) == (100, 70)
    assert sorted(write.opcode for write in lcd.module.saves()) == [
        Op.SAVE_CONTRAST, Op.SAVE_BRIGHTNESS]


def test_the_bridge_says_why_it_refuses(guest, attach):
    refused(guest, ["bridge", attach(SMALL).name], "graphic")
