# SPDX-License-Identifier: GPL-2.0
"""Bars, large digits, wrapping and scrolling."""

import pytest

import vm
from emulator import MANUAL_MODELS, LaterOp, Op
from support.checks import HEART, LATER_FIRMWARE, full_but, read_digit, settled

pytestmark = pytest.mark.quirky

FIRMWARE_FIGURES = (Op.LOAD_HORIZONTAL, Op.LOAD_NARROW, Op.LOAD_WIDE, Op.LOAD_DIGITS,
                    Op.HORIZONTAL_BAR, Op.VERTICAL_BAR, Op.PLACE_DIGIT, LaterOp.LOAD_MEDIUM)


def at(column, row):
    return f"\033[Lx{column}y{row};"


def figure(letter, value):
    return f"\033[L{letter}{value};"


def draw(lcd, *parts):
    lcd.write("".join(parts))
    return settled(lcd)


def lit_in_row(module, row):
    """The pixel columns that are lit in a row's bottom line, which text leaves dark."""
    return [x for x, pixel in enumerate(module.pixels()[8 * row + 7]) if pixel == "#"]


def heights(module):
    """For each column, how many lines have the pixel lit that both kinds of bar light."""
    return ["".join(line).count("#") for line in zip(*module.pixels())][2::5]


def read_number(module, column, count):
    rows = 4 if module.model.rows >= 4 else 2
    return "".join(read_digit(module, column + 3 * place, rows) for place in range(count))


def firmware_figures(module):
    return [command.opcode for command in module.commands if command.opcode in FIRMWARE_FIGURES]


def with_font(attach, model, *arguments, **quirks):
    """Once the font is named, a bar's whole cells are the ROM's full block."""
    font = "vfd" if model.startswith("v") else "a00"
    lcd = attach(model, *arguments, quirks={"font": font, "lacks_full_block": False, **quirks})
    lcd.set("font", font)
    return lcd


def check_bar_lengths(lcd):
    columns, rows = lcd.module.model.columns, lcd.module.model.rows
    width = 5 * columns

    for length in (13, width - 10, 23, 20, 1, 0, 7, 10**12):
        module = draw(lcd, at(2, 0), figure("h", length), at(columns - 3, 1), figure("H", length))
        shown = min(length, width - 10)
        assert lit_in_row(module, 0) == list(range(10, 10 + shown))
        assert lit_in_row(module, 1) == list(range(width - 10 - shown, width - 10))

    for letter, top_pixels in (("v", ".##.."), ("V", "#####")):
        draw(lcd, "\f")
        for height in (11, 8 * rows, 9, 8, 0, 3, 999):
            module = draw(lcd, at(0, 0), figure(letter, height), at(columns - 1, 1),
                          figure(letter, 5))
            assert heights(module) == [min(height, 8 * rows), *[0] * (columns - 2), 5]
        assert module.pixels()[0][:5] == top_pixels
    return module


@pytest.mark.parametrize("model", full_but([*MANUAL_MODELS, "lk204-25-usb"],
                                           "vk202-25", "lk204-24-usb"))
def test_bars_have_the_length_asked_for(attach, model):
    assert not firmware_figures(check_bar_lengths(with_font(attach, model)))


@pytest.mark.parametrize("model", full_but(
    ["lk204-24-usb", "lcd4041", "ok202-25", "vk246-25", "adafruit-backpack-20x4"], "lk204-24-usb"))
def test_bars_are_right_whatever_the_font(attach, model):
    module = check_bar_lengths(attach(model, quirks={"lacks_full_block": True}))
    assert not firmware_figures(module) and not module.saves()[module.model.clone:]


@pytest.mark.parametrize("kind", ["usb", "i2c"])
def test_text_and_bars_share_a_screen_and_survive_a_resend(attach, kind):
    lcd = with_font(attach, "lk204-24-usb" if kind == "usb" else "lk204-25", kind)
    lcd.guest.run(r"printf 'CPU \033[Lh27;\nRAM \033[Lh50;\033[Lx16;62%%\nend' > /dev/lcd")
    rows = ["CPU █████▍", "RAM ██████████  62%", "end"]
    lcd.expect(*rows)
    assert lcd.read()[0].rstrip() == "CPU"

    lcd.module.power_cycle()
    lcd.set("refresh", 1)
    lcd.expect(*rows)


def test_a_changed_bar_costs_only_its_changed_cells(attach):
    lcd = with_font(attach, "lk204-24-usb")
    frame = "\fCPU {}\nRAM " + figure("h", 50)
    draw(lcd, frame.format(figure("h", 27))).clear_logs()
    assert draw(lcd, frame.format(figure("h", 27))).received() == b""
    module = draw(lcd, frame.format(figure("h", 44)))
    assert lit_in_row(module, 0) == list(range(20, 20 + 44))
    # The glyph for the bar's new end, a position, and four cells
    assert len(module.received()) == 11 + 4 + 4


def test_text_stays_above_a_vertical_bar(attach):
    lcd = with_font(attach, "lk204-24-usb")
    draw(lcd, "load", at(0, 0), figure("V", 20), at(1, 0), figure("V", 3))
    lcd.expect("load", "▄", "█", "█▃")
    draw(lcd, at(0, 0), figure("V", 2), at(1, 0), figure("V", 9))
    lcd.expect("load", "", " ▁", "▂█")


def test_what_removes_a_bar(attach):
    lcd = attach("lk204-24-usb")
    for change, rows in [
        (at(2, 1) + "x", ["top", "  x"]),
        (at(0, 1) + "\033[Lk", ["top"]),
        ("\f", []),
        ("\033[LR", [" top"]),
        ("\033[LS" + at(0, 3) + "end\n", ["", "", "end"]),
    ]:
        draw(lcd, "\ftop\n", figure("h", 25))
        lcd.expect("top", "█████")
        draw(lcd, change)
        lcd.expect(*rows)


def test_a_glyph_and_an_accent_show_beside_bars(attach):
    lcd = with_font(attach, "lk204-24-usb")
    for bar, row, shown in [(at(0, 1) + figure("h", 7), 1, "█▍"),
                            (at(5, 0) + figure("V", 4), 3, "     ▄")]:
        module = draw(lcd, f"\f\033[LG2{HEART.hex()};\2é", bar)
        assert module.screen()[row].rstrip() == shown
        assert module.cells()[0][0] == 2 and module.glyphs()[2] == HEART
        assert module.cells()[0][1] < 8


def test_the_later_use_of_the_glyph_slots_wins_if_they_run_out(attach):
    lcd = with_font(attach, "lk204-24-usb")
    module = draw(lcd, f"\033[LG2{HEART.hex()};\2é", at(5, 0), figure("#", 8))
    assert module.screen()[0][:2] == " e" and read_digit(module, 5, 4) == "8"

    module = draw(lcd, at(0, 2), "\2")
    top, _, third, bottom = module.cells()
    assert top[0] == third[0] == 2 and module.glyphs()[2] == HEART
    assert top[1] < 8 and not bottom.strip()


@pytest.mark.parametrize("model", full_but(
    ["lk204-25", "lcd4041", "lk204-25-usb", "lk202-25-usb", "lk204-24-usb", "lk402-12", "vk202-25",
     "vk246-25", "adafruit-backpack"], "lk204-25", "vk202-25"))
def test_large_digits(attach, model):
    lcd = attach(model)
    for number in ("01234", "56789"):
        assert read_number(draw(lcd, "\f", at(1, 0), figure("#", number)), 1, 5) == number

    number = "31415926535897"
    fitting = lcd.module.model.columns // 3
    assert read_number(draw(lcd, "\f", figure("#", number)), 0, fitting) == number[:fitting]
    assert not firmware_figures(lcd.module)


def test_a_large_clock_survives_a_resend(attach):
    lcd = attach("lk204-25")
    module = draw(lcd, figure("#", 12), at(7, 0), figure("#", 34), at(6, 1), ":")
    assert read_number(module, 0, 2) + module.screen()[1][6] + read_number(module, 7, 2) == "12:34"

    clock = module.pixels()
    module.power_cycle()
    lcd.set("refresh", 1)
    vm.wait_equal(module.pixels, clock)


def test_broken_figures_draw_nothing(attach):
    lcd = attach("lk204-25")
    broken = [figure(letter, value) for letter in "hHvV#" for value in ("", "-5", "1.5", "x")]
    off_screen = [at(20, 0) + figure(letter, 5) for letter in "hHvV#"]
    module = draw(lcd, *broken, *off_screen, at(0, 4), figure("h", 5), at(0, 0), "fine")
    lcd.expect("fine")
    assert not module.sent(Op.DEFINE_GLYPH)


@pytest.mark.parametrize("model, firmware", [
    *((model, None) for model in MANUAL_MODELS), ("lk204-25", LATER_FIRMWARE)])
def test_wrap_and_scroll(attach, model, firmware):
    lcd = attach(model, firmware=firmware)
    columns, rows = lcd.module.model.columns, lcd.module.model.rows
    lcd.set("hardware_scroll", 1)
    lines = [(letter * columns)[:-1] + "|" for letter in "abcdefgh"]

    draw(lcd, lines[0], "lost")
    lcd.expect(lines[0])

    draw(lcd, "\033[LW\f", *lines[:rows])
    lcd.expect(*lines[:rows])
    draw(lcd, lines[rows])
    lcd.expect(lines[rows], *lines[1:rows])

    module = draw(lcd, "\033[LS\f", *lines[:rows])
    for last in range(rows, len(lines)):
        module.clear_logs()
        draw(lcd, lines[last])
        lcd.expect(*lines[last - rows + 1:last + 1])
        assert len(module.received()) < 2 * columns, "the module should do the scrolling"

    draw(lcd, "\033[Lw\n", lines[0], "lost")
    lcd.expect(*lines[1 - rows:], lines[0])
    draw(lcd, "\033[Ls\ntop\n")
    lcd.expect("top", *lines[len(lines) + 2 - rows:], lines[0])
