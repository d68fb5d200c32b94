# SPDX-License-Identifier: GPL-2.0
"""Every Latin letter shows as itself or as its base letter, by Python's tables of Unicode."""

import re
import unicodedata

import pytest

BLOCKS = [*range(0xC0, 0x2B0), *range(0x1E00, 0x1F00)]
LETTERS = [chr(code) for code in BLOCKS if unicodedata.name(chr(code)).startswith("LATIN")]
USE_UP_THE_SLOTS = "".join(f"\x1b[LG{slot}1f;" for slot in range(8))


def base_letter(letter):
    """None for those that have none, such as the schwa."""
    if (first := unicodedata.normalize("NFKD", letter)[0]).isascii():
        return first
    if name := re.match(r"LATIN (SMALL|CAPITAL) LETTER (\w)( WITH |$)", unicodedata.name(letter)):
        return name[2].lower() if name[1] == "SMALL" else name[2]
    return None


@pytest.mark.parametrize("model", ["lk204-25"])
def test_a_latin_letter_without_a_slot_shows_its_base_letter(display):
    assert len(LETTERS) == 750
    display.show(USE_UP_THE_SLOTS)
    for letter in LETTERS:
        display.show("\f" + letter)
        shown = display.read()[0]
        assert shown == display.module.screen()[0][0]
        assert shown.isascii() and shown.isalpha(), letter
        assert base_letter(letter) in (shown, None), letter


@pytest.mark.parametrize("model", ["lk204-25"])
@pytest.mark.parametrize("form", ["NFC", "NFD"])
def test_vietnamese_can_be_read(display, form):
    display.show(USE_UP_THE_SLOTS + unicodedata.normalize(form, "Tiếng Việt ở Đà Nẵng"))
    assert display.module.screen()[0] == "Tieng Viet o Da Nang"
