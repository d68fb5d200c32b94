# SPDX-License-Identifier: GPL-2.0
"""Text in a graphic module's stored font, which the driver uses only once it has proved it."""

import pytest

import vm
from emulator import GraphicOp, Op
from emulator.stored_fonts import USUAL_SHAPES
from support.checks import settled
from support.tool import ctl

PANEL, SMALL, WIDE = "glk19264a-7t-1u", "glk12232-25", "glk24064-25"
SLOWER = "text goes to the module as bitmaps"
ASCII = "".join(map(chr, range(ord("!"), ord("~") + 1)))
full = pytest.mark.full


def fill(lcd, shift=0):
    """Every cell, with as much of ASCII as fits."""
    model = lcd.module.model
    rows = [(ASCII * 6)[shift + row * model.columns:][:model.columns] for row in range(model.rows)]
    lcd.write("\033[H" + "\n".join(rows))
    assert settled(lcd).screen() == rows
    return rows


def resend(lcd):
    """Returns after a whole pass, which sends the pixels that the driver believes to be there."""
    passes = lcd.counters()["resends"]
    lcd.set("refresh_interval", 1)
    vm.wait_for(lambda: lcd.counters()["resends"] > passes + 1, "two passes to begin", 120)
    lcd.set("refresh_interval", 0)


def expect_right_text(lcd):
    """Returns the share of the cells that were printed, and not drawn."""
    model = lcd.module.model
    fill(lcd)
    lcd.module.clear_logs()
    fill(lcd, 47)
    printed, shown = lcd.module.printed, lcd.module.pixels()
    resend(lcd)
    assert lcd.module.pixels() == shown, "the driver has learnt other shapes than the module prints"
    assert not lcd.module.harms and not lcd.module.saves()
    return printed / model.columns / model.rows


def reasons(lcd):
    return [line.partition("slower: ")[2] for line in lcd.guest.log() if SLOWER in line]


def expect_stored_font(lcd):
    assert reasons(lcd) == []
    assert expect_right_text(lcd) > 0.8


def expect_bitmaps(lcd, reason):
    logged, = reasons(lcd)
    assert reason in logged
    assert expect_right_text(lcd) == 0


@pytest.mark.parametrize("model, firmware, kind", [
    (SMALL, 0x81, "pty"), *(pytest.param(*case, marks=full) for case in [
        (f"{PANEL}-usb", 0x86, "usb"), (PANEL, 0x84, "ttyS"), (WIDE, 0x85, "pty")])])
def test_the_usual_font_is_used(attach, model, firmware, kind):
    lcd = attach(model, kind, firmware=firmware)
    assert not settled(lcd).harms and not lcd.module.saves()
    lcd.expect(f"Linux-{lcd.guest.release}"[:lcd.module.model.columns])
    expect_stored_font(lcd)


@pytest.mark.parametrize("font, reason", [
    ("erased", "it has no font"), *(pytest.param(*case, marks=full) for case in [
        ("large", "does not keep to cells"), ("small", "does not keep to cells"),
        ("proportional", "does not keep to cells"), ("solid", "does not keep to cells"),
        ("symbols", "other signs than digits and Latin letters")])])
@pytest.mark.parametrize("model", [SMALL, pytest.param(PANEL, marks=full)])
def test_any_other_font_is_left_alone_and_the_log_says_why(attach, model, font, reason):
    expect_bitmaps(attach(model, quirks={"stored_font": font}), reason)


OTHER_WAYS = {
    "adds_column": True, "clears_spacing": True, "pixels_count_from_1": True,
    "wraps_last_column": True, "screen_has_size": False, "pads_screen_rows": True,
    "pads_rows": True, "colour_affects_bitmaps": True, "pixel_seconds": 0.0001,
}


@pytest.mark.parametrize("model, names", [
    pytest.param(SMALL, OTHER_WAYS, id="all, 122x32"),
    pytest.param(PANEL, OTHER_WAYS, id="all, 192x64", marks=full),
    pytest.param(WIDE, OTHER_WAYS, id="all, 240x64", marks=full),
    *(pytest.param(SMALL, [name], id=name, marks=full) for name in OTHER_WAYS)])
def test_the_font_is_used_whichever_way_these_open_questions_fall(attach, model, names):
    expect_stored_font(attach(model, quirks={name: OTHER_WAYS[name] for name in names}))


@full
@pytest.mark.parametrize("quirk, reason", [
    ("tells_screen", "did not send its screen back"),
    ("cells_have_spacing", "does not keep to cells")])
def test_these_open_questions_rule_it_out(attach, quirk, reason):
    expect_bitmaps(attach(SMALL, quirks={quirk: False}), reason)


@full
@pytest.mark.parametrize("kind, firmware", [("pty", 0x80), ("i2c", 0x86)])
def test_it_is_not_tried_where_the_screen_cannot_be_read(attach, kind, firmware):
    lcd = attach(SMALL, kind, firmware=firmware)
    assert not {GraphicOp.READ_SCREEN, Op.GOTO} & settled(lcd).opcodes_seen
    assert expect_right_text(lcd) == 0


@full
def test_what_another_program_has_set_does_not_matter(connect):
    link = connect(SMALL)
    # The large font, wide spacing with margins, no clearing, no ink, and scrolling
    link.module.leave(bytes.fromhex("fe 31 02 00 fe 32 05 03 02 04 10 fe ac 00 fe 63 00 fe 51"))
    expect_stored_font(link.attach())


@full
@pytest.mark.parametrize("spoil", [
    lambda reply: reply[:-1], lambda reply: reply[:100], lambda reply: b"A" + reply,
    lambda reply: reply + b"A" * 3000], ids=["a byte less", "cut", "a key first", "too long"])
def test_a_spoilt_reply_proves_nothing(connect, spoil):
    link = connect(SMALL)
    link.module.faults.reply_filter = lambda reply: spoil(reply) if len(reply) > 400 else reply
    lcd = link.attach()
    expect_bitmaps(lcd, "did not send its screen back")


@pytest.mark.parametrize("text", [b"klm", *(pytest.param(text, marks=full)
                                            for text in (b"567", b"UVW", b"z{|"))])
def test_a_byte_that_is_lost_during_the_proof_leaves_no_wrong_letter(connect, text):
    first = connect(SMALL)
    first.attach().detach()
    link = connect(SMALL)
    link.module.lose(first.module.received().index(text) + 1)
    lcd = link.attach()
    assert link.module.unheard == 1
    expect_bitmaps(lcd, "missing or out of place")


def stored(letter):
    return [f"{line:05b}0".replace("1", "#").replace("0", ".") for line in USUAL_SHAPES[letter]]


@pytest.mark.parametrize("clears_spacing", [False, pytest.param(True, marks=full)])
def test_text_and_bitmaps_mix_in_one_row(guest, attach, clears_spacing):
    lcd = attach(SMALL, quirks={"clears_spacing": clears_spacing})
    lcd.write("\f")
    settled(lcd).clear_logs()
    lcd.write("RAM 21°C \033[7mRAM\033[0m █RAM")
    ctl(guest, "image", "--at", "114,0", lcd.name, stdin=b"P4 8 8\n" + b"\xff" * 8)
    module = settled(lcd)
    assert module.screen()[0].startswith("RAM 21°C RAM █RAM") and module.printed >= 6
    assert module.inverse_text() == ["RAM"]
    # A letter has the module's shape, also where it went as a bitmap.
    assert module.cell(0, 0) == module.cell(14, 0) == stored("R")
    assert module.cell(9, 0) == [line.translate(str.maketrans("#.", ".#")) for line in stored("R")]

    # A character may not clear all of its cell, so none of the old ink must be left to it.
    lcd.write("\r" + "RAMG" * 5)
    assert [settled(lcd).cell(column, 0) for column in range(20)] == list(map(stored, "RAMG" * 5))


@full
def test_a_restart_brings_the_old_spacing_back_and_the_text_heals(attach):
    lcd = attach(SMALL)
    fill(lcd)
    lcd.module.power_cycle()
    resend(lcd)
    expect_stored_font(lcd)
