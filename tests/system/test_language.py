# SPDX-License-Identifier: GPL-2.0
"""The language of the kernel's charlcd core, from write() to the glass, in both modes."""

import pytest

import vm
from emulator import Op

pytestmark = pytest.mark.quirky

L = "\033[L"
FULL = "abcdefghijklmnopqrst"
ARROW = bytes.fromhex("040e150404040400")

#: What is written to a cleared 20x4 screen, and the rows that it gives.
CONTROLS = {
    "one\ntwo\n\nfour": ["one", "two", "", "four"],
    "1\n2\n3\n4\n5": ["5", "2", "3", "4"],
    "abcdef\rxy\nz": ["xy", "z"],
    "abc\rX": ["Xbc"],
    "a\tb": ["a b"],
    "abc\b\bX": ["aX"],
    "\n\b\bX": ["", "X"],
    f"{FULL}\b": [FULL[:-1]],
    f"{FULL}overflow\nnext": [FULL, "next"],
    "one\ntwo\fthree": ["three"],
    "one\ntwo\033[2Jthree": ["three"],
    "one\ntwo\033[HX": ["Xne", "two"],
}
SEQUENCES = {
    f"{L}x5y2;A{L}y1x0;B": ["", "B", "     A"],
    f"ab{L}y3;c{L}x10;d": ["ab", "", "", "  c       d"],
    f"{L}x19y3;YZ": ["", "", "", " " * 19 + "Y"],
    f"{L}x20y0;lost{L}x0y4;lost{L}x4294967296y1;lost": [],
    f"a{L}xq;b": ["ab"],
    f"a{L}x5\nb": ["a", "b"],
    f"abc{L}l{L}lX": ["aXc"],
    f"{L}la{L}rb": ["a b"],
    f"abcdef\nrest{L}x2y0;{L}k!": ["ab!", "rest"],
    f"abc\nxyz{L}L": ["bc", "yz"],
    f"{FULL}\nxyz{L}R": [" " + FULL[:-1], " xyz"],
    f"{FULL}{L}R{L}R{L}L{L}L": [FULL],
    f"abc\nxyz{(L + 'L') * 39}": [" abc", " xyz"],
    f"abc{L}L\fabc": ["abc"],
    f"a{L}f{L}F{L}n{L}Nb\nc": ["ab", "c"],
}


@pytest.fixture(params=["text", "raw"])
def lcd(request, attach):
    lcd = attach("lk204-24-usb")
    lcd.set("mode", request.param)
    return lcd


def play(lcd, text):
    lcd.write(text)
    lcd.settle()
    return [row.rstrip() for row in lcd.module.screen()]


def cursors(lcd):
    return lcd.module.settings.underline, lcd.module.settings.block


@pytest.mark.quick
def test_controls_and_sequences(lcd):
    for text, rows in (CONTROLS | SEQUENCES).items():
        assert play(lcd, "\f" + text) == (rows + [""] * 4)[:4], repr(text)


def test_sequences_may_be_cut_anywhere(guest, lcd):
    with guest.open(lcd.dev) as file:
        for byte in f"old\033[2J{L}x3y1;A{L}G1{ARROW.hex()};\1\033[HB":
            file.write(byte)
    lcd.expect("B", "   A₁")
    assert lcd.module.glyphs()[1] == ARROW


def test_cursors_display_and_initialisation(lcd):
    play(lcd, f"one\ntwo{L}C")
    assert cursors(lcd) == (True, False) and lcd.module.cursor == (3, 1)
    play(lcd, f"{L}c{L}B{L}x7y3;")
    assert cursors(lcd) == (False, True) and lcd.module.cursor == (7, 3)
    play(lcd, f"{L}b")
    assert cursors(lcd) == (False, False)

    assert play(lcd, f"{L}B{L}ddark") == [""] * 4
    assert cursors(lcd) == (False, False) and lcd.module.lit
    assert play(lcd, f"{L}D") == ["one", "two", "", "       dark"]
    assert cursors(lcd) == (False, True)

    play(lcd, f"{L}b{L}d{L}-")
    lcd.module.leave(b"\xfe\x4f\xfe\x60rubbish")
    assert play(lcd, f"{L}Inew") == ["new", "", "", ""]
    assert cursors(lcd) == (True, True) and not lcd.module.lit
    assert lcd.module.settings.auto_transmit and lcd.module.settings.repeat == "up/down"


def test_glyphs(lcd):
    bitmaps = [bytes((slot * 8 + row) % 31 + 1 for row in range(8)) for slot in range(8)]
    play(lcd, "".join(f"{L}G{slot}{bitmap.hex()};" for slot, bitmap in enumerate(bitmaps))
         + "\0\1\2\3\4\5\6\7")
    assert lcd.module.glyphs() == bitmaps
    assert lcd.module.cells()[0][:9] == bytes(range(8)) + b" "

    # Only five bits a row count, a short definition keeps the other rows, and there is no slot 8.
    play(lcd, f"{L}G2FE0A;{L}G8{ARROW.hex()};")
    bitmaps[2] = b"\x1e\x0a" + bitmaps[2][2:]
    assert lcd.module.glyphs() == bitmaps
    assert lcd.module.cells()[0][:9] == bytes(range(8)) + b" "


def test_text_never_becomes_a_command(lcd):
    assert play(lcd, b"a\xfeW\x31b\xfe@c\xfe")[0] == "a W1b @c"
    assert not lcd.module.output_changes and not lcd.module.saves()


@pytest.mark.full
def test_light(attach):
    lcd = attach("lk204-24-usb")
    lcd.set("brightness", 77)
    play(lcd, f"{L}-")
    assert not lcd.module.lit and lcd.get("brightness") == "0"
    play(lcd, f"{L}+")
    assert lcd.module.lit and lcd.get("brightness") == "77"

    play(lcd, f"{L}-")
    lcd.module.clear_logs()
    lcd.write(f"{L}*")
    vm.wait_equal(lambda: [command.opcode for command in lcd.module.commands],
                  [Op.LIGHT_ON, Op.LIGHT_OFF])
    assert lcd.get("brightness") == "0"
