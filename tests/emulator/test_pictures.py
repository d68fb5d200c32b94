# SPDX-License-Identifier: GPL-2.0
"""How glyphs are read, and how they are drawn for the demo."""

import pytest

from emulator import Module, render
from emulator.wiring import HEART, feed


def showing(glyph):
    return feed(Module("vk202-25"), f"fe 58 fe 4e 03 {glyph} 03")


@pytest.mark.parametrize("character, drawings", {
    "°": ["0c12120c00000000", "1c141c0000000000", "00040a0400000000", "0e11110e00000000"],
    "→": ["0004021f02040000", "0004061f06040000", "0000021f02000000"],
    "←": ["0004081f08040000", "00040c1f0c040000"],
    "\\": ["0010080402010000", "1010080402010100"],
    "~": ["0000081502000000", "00000d1200000000", "0000091600000000"],
    "µ": ["00001212121d1010", "00111111131d1000"],
    "ä": ["0a000e010f110f00", "000a0e010f110f00"],
    "ö": ["0a000e1111110e00", "11000e1111110e00", "0a00000e11110e00"],
    "ü": ["0a00111111130d00", "000a111111110f00", "0a00001111130d00"],
    "Ü": ["0a00111111110e00"],
    "ñ": ["0d12001619111111", "0e00161911111100", "0d16001619111100"],
}.items())
def test_any_fair_drawing_is_read_as_its_character(character, drawings):
    assert [showing(glyph).screen()[0][0] for glyph in drawings] == [character] * len(drawings)


@pytest.mark.parametrize("glyph", [
    HEART, "040e150404040400", "000000000c12120c", "0c1e1e0c00000000", "0c12100c00000000",
    "0001020408100000", "0004041f04040000", "10181c1e1c181000", "02040e111f100e00",
    "0a000e111f111100", "1f1111111111111f", "0000001f00000000", "0000000400000000",
], ids=["heart", "up arrow", "low ring", "disc", "broken ring", "slash", "plus", "triangle",
        "e acute", "capital a umlaut", "box", "dash", "dot"])
def test_other_shapes_stay_slots(glyph):
    assert showing(glyph).screen()[0][0] == "₃"


def test_the_demo_draws_a_glyph_and_not_its_number():
    lines = render.draw(showing(HEART)).split("\n")
    assert lines[2].startswith("│⠶ ")
    assert lines[-render.GLYPH_LINES:] == [" ▄ ▄", "█████", " ▀█▀", ""]


@pytest.mark.parametrize("model", ["lk204-24-usb", "lk204-7t-1u", "lk162-12"])
def test_a_click_finds_each_key_where_it_is_drawn_and_nowhere_else(model):
    module = Module(model)
    found = {(line, column): key for line in range(12) for column in range(60)
             if (key := render.key_at(module, column, line))}
    assert "".join(sorted(found.values())) == "".join(key * 3 for key in module.model.keys)
    panel = render.panel(module)
    assert all(key in panel[line][column - 1:column + 2] for (line, column), key in found.items())


def test_a_drawn_letter_gets_the_name_that_its_host_gives():
    module = feed(showing(HEART), "41")
    assert render.as_text(module, ["ЖB"])[1].startswith("│ЖA ")
    assert render.as_text(module, ["Ж\u0410"])[1].startswith("│Ж\u0410 ")
    assert render.draw(module, ["Ж"]).split("\n") == render.panel(module, ["Ж"])
    for unnamed in " ", "\3":
        assert render.as_text(module, [unnamed])[1].startswith("│⠶A ")
