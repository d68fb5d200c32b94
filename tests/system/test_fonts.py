# SPDX-License-Identifier: GPL-2.0
"""The attribute `font`. A module cannot be asked which font its glass has."""

import errno

import pytest

import vm
from emulator import Op
from support.checks import LATER_FIRMWARE, settled

TEXT = "21°C Tür █ \\~→"
OWN_GLYPHS = "".join(f"\033[LG{slot}{'15' * 8};" for slot in range(8))


@pytest.mark.parametrize("model, quirks", [
    ("lk204-24-usb", {"font": "european"}), ("lk204-24-usb", {"lacks_full_block": True}),
    ("vk202-25", {"font": "vfd"})], ids=["european", "a00 without a block", "vfd"])
def test_the_default_is_right_on_any_glass(attach, model, quirks):
    lcd = attach(model, quirks=quirks)
    lcd.write(TEXT)
    assert settled(lcd).screen()[0].rstrip() == TEXT
    assert lcd.get("font") == "auto"


@pytest.mark.parametrize("model, font, text", [
    ("lk204-25", "a00", "°äöüñµ→←¥÷Ωπ"), ("lk204-25", "european", "°äöüñµ→←\\~éÅ£±²½"),
    ("vk202-25", "vfd", "°äöüñµ→←\\~█ÄÅ£≤↑")])
def test_a_named_font_needs_no_slots_for_what_it_has(attach, model, font, text):
    lcd = attach(model, quirks={"font": font})
    lcd.set("font", f"{font}\n")
    assert lcd.get("font") == font
    lcd.write(text)
    lcd.expect(text)
    assert not lcd.module.sent(Op.DEFINE_GLYPH)


def test_what_a_named_font_lacks_is_still_drawn(attach):
    lcd = attach("lk204-25", quirks={"font": "european"})
    lcd.set("font", "european")
    lcd.write("█")
    lcd.expect("█")


@pytest.mark.parametrize("glass", ["a00", "european"])
def test_with_no_slot_left_the_default_is_right_on_either_glass(attach, glass):
    lcd = attach("lk202-25", quirks={"font": glass})
    lcd.write(OWN_GLYPHS + TEXT)
    lcd.expect("21oC Tur # /->")


def test_only_an_early_lcd_is_sent_the_kana_of_a00(attach):
    for firmware, font, shown in [(None, "auto", "ｶ"), (LATER_FIRMWARE, "auto", "?"),
                                  (None, "ascii", "?")]:
        lcd = attach("lk202-25", firmware=firmware, quirks={"font": "a00"})
        lcd.set("font", font)
        lcd.write("カ")
        lcd.expect(shown)


def test_a_word_without_slots_is_transliterated(attach):
    lcd = attach("lk204-25")
    lcd.write("\nàáâãèéêë")
    settled(lcd)
    lcd.write("\033[HПривет мир")
    assert settled(lcd).screen()[0].rstrip() == "Privet mir"
    assert [row.rstrip() for row in lcd.read()[:2]] == ["Privet mir", "àáâãèéêë"]


def test_an_unknown_font_is_refused(attach):
    lcd = attach("lk204-25")
    lcd.set("font", "european")
    for name in ("a02", "euro", "0", "\n"):
        with vm.fails_with(errno.EINVAL, f"for {name!r}"):
            lcd.set("font", name)
    assert lcd.get("font") == "european"
