# SPDX-License-Identifier: GPL-2.0
"""Each quirk does what it says, and a module without it does not."""

import pytest

from emulator import BRIEFLY_DEAF, DS18B20, Module, Op, Probe, find_model, mix
from emulator.wiring import ask, feed, rows
from vm.wait import wait_for

FOR_GOOD = 3600


@pytest.mark.parametrize("left", ["fe 4c", "08"])
@pytest.mark.parametrize("miscounts, shown", [(True, ["ac", "d"]), (False, ["acd", ""])])
def test_cursor_left_brings_the_wrap_early(left, miscounts, shown):
    module = feed(Module("vk202-25", left_miscounts=miscounts),
                  f"fe 58 fe 47 12 01 61 62 {left} 63 64")
    assert [row.strip() for row in module.screen()] == shown


def test_a_move_mends_the_count():
    module = feed(Module("vk202-25"), "fe 58 61 fe 4c fe 47 13 01 62 63")
    assert module.screen()[0].endswith("bc")


@pytest.mark.parametrize("model, quirks, before, scrolls", [
    ("lk204-25", {}, "", True),
    ("lk204-25", {}, "fe 44", False),
    ("lk204-25", {"scroll_needs_wrap": False}, "fe 44", True),
    ("lk204-25", {"wrap_starts_off": True}, "", False),
    ("lcd2041", {}, "", False),
    ("vfd2041", {}, "", False),
    ("lcd2041", {"ignores_unlisted_wrap": True}, "fe 43", True),
    ("lcd4041", {"wrap_starts_off": True}, "fe 43", True),
    ("lcd4041", {"wrap_starts_off": True, "ignores_unlisted_wrap": True}, "fe 43", False),
])
def test_scrolling_depends_on_wrap(model, quirks, before, scrolls):
    module = Module(model, **quirks)
    feed(module, f"{before} fe 58 fe 51 fe 47 {module.model.columns:02x} 04 41")
    assert [row.strip() for row in module.screen()[2:]] == (["A", ""] if scrolls else ["", "A"])
    assert not module.violations


@pytest.mark.parametrize("runs_on, shown", [(True, "acbd"), (False, "a   ")])
def test_text_runs_on_in_the_controllers_row_order(runs_on, shown):
    text = "".join(letter * 20 for letter in "abcd").encode().hex()
    module = feed(Module("lk204-25", runs_on=runs_on), f"fe 58 fe 44 {text}")
    assert module.screen() == [letter * 20 for letter in shown]


@pytest.mark.parametrize("quirks, codes, shown", [
    ({"font": "a00"}, "5c 7e 7f df e1 f5 ff", "¥→←°äü█"),
    ({"font": "a00", "lacks_full_block": True}, "ff df", " °"),
    ({"font": "european"}, "5c 7e df e1 ff b2 81 8f 9f a4 b8 c8 e0 1f", "\\~αγԀ°üÅ¿¢÷←β³"),
    ({"font": "vfd"}, "5c 7e 14 8c 8e 8b 92 df ff", "¥→█\\~ü£°\ufffd"),
])
def test_fonts(quirks, codes, shown):
    assert rows(feed(Module("lk204-25", **quirks), f"fe 58 {codes}"))[0] == shown


def test_the_firmwares_bars_need_no_block_in_the_font():
    module = feed(Module("lk204-25", font="european"), "fe 58 fe 68 fe 7c 01 01 00 07")
    assert module.pixels()[7].rstrip(".") == "#" * 7


@pytest.mark.parametrize("blanks, top", [(True, ""), (False, "A")])
def test_what_a_vertical_bar_leaves_above_it(blanks, top):
    module = feed(Module("vk202-25", bars_blank_above=blanks), "fe 58 41 fe 76 fe 3d 01 04")
    assert rows(module) == [top, "▄"]


@pytest.mark.parametrize("model, write", [
    ("lk402-12", "fe 91 80"), ("lk402-12", "fe 25 00"), ("lk204-24-usb", "fe 93 00")])
def test_a_memory_write_leaves_it_deaf_for_a_time(model, write):
    module = feed(Module(model, deaf_seconds=BRIEFLY_DEAF), f"fe 58 {write} 41 42")
    assert (rows(module)[0], module.unheard, len(module.memory_writes)) == ("", 2, 1)
    wait_for(lambda: "C" in feed(module, "43").screen()[0], "it to hear again")
    assert rows(feed(Module(model), f"fe 58 {write} 41 42"))[0] == "AB"


def test_a_restart_loses_settings_releases_and_the_first_bytes():
    module = feed(Module("lk204-25"), "fe 58 41 fe 7e 01")
    module.quirks.start_seconds = FOR_GOOD
    module.power_cycle()
    assert ask(module, "fe 58 fe 37") == b"" and module.unheard == 4
    module.tap("AA")
    assert b"".join(reply.data for reply in feed(module, "").replies) == b"AA"
    assert rows(module)[0].strip() == "Matrix Orbital"


def test_a_lost_opcode_makes_text_a_command():
    module = Module("lk402-12")
    module.lose(2)
    assert module.loss_pending
    feed(module, "fe 48 39 20")
    assert module.saved.settings.baud == 9600 and not module.loss_pending


@pytest.mark.parametrize("nth", range(1, 5))
def test_only_what_follows_from_a_lost_byte_is_excused(nth):
    module = Module("lk204-25")
    module.lose(nth)
    assert not feed(module, "fe 47 08 01 fe 47 08 01 fe 48").violations
    assert len(feed(module, "08").violations) == 1


def test_the_jumper_overrides_the_stored_rate():
    module = feed(Module("lk402-12", baud_jumper=True), "fe 39 20")
    assert (module.settings.baud, module.saved.settings.baud) == (19200, 9600)
    module.power_cycle()
    assert module.settings.baud == 19200
    module.quirks.baud_jumper = False
    module.power_cycle()
    assert module.settings.baud == 9600


@pytest.mark.parametrize("model, firmware, quirks, seen", [
    ("vk202-25", None, {}, 1), ("vk202-25", None, {"zero_is_brightest": True}, 4),
    ("vk202-25", 0x50, {}, 4), ("vfd2041", None, {}, 4), ("vk204-24-usb", None, {}, 4)])
def test_which_way_a_vfds_brightness_runs(model, firmware, quirks, seen):
    module = Module(model, firmware, **quirks)
    assert module.brightness == 4
    assert feed(module, "fe 59 00").brightness == seen


def test_blank_memory_gives_version_ff_on_an_early_board():
    module = Module("lk202-24-usb", 0xFF)
    assert ask(module, "fe 36 fe c1 01") == bytes.fromhex("ff 23 2a 03 52 01 ff ff")
    assert not module.model.later and not module.violations


@pytest.mark.parametrize("model, fans", [
    ("lk202-24-usb", 3), ("vk202-24-usb", 3), ("vk204-24-usb", 4)])
def test_the_usb_siblings_have_fans_and_one_wire(model, fans):
    module = Module(model, 0x21)
    assert ask(module, f"fe c4 06 fe c1 {fans:02x} fe c8 02").count(b"#*") == 2
    assert len(module.fans) == fans and not module.violations


@pytest.mark.parametrize("model", ["lcd2041", "vk204-25"])
def test_large_digits_beyond_the_manuals(model):
    assert rows(feed(Module(model), "fe 58 fe 6e fe 23 01 00"))[0] == "█▀█"


@pytest.mark.parametrize("quirks, answer", [({}, b""), ({"type_byte": 0x4D}, b"\x4d")])
def test_the_answer_to_the_type_question(quirks, answer):
    assert ask(Module("lk204-25", **quirks), "fe 37") == answer


@pytest.mark.parametrize("stored", [False, True])
@pytest.mark.parametrize("model, quirk, wire, setting", [
    ("lk204-24-usb", "stores_remember", "fe 93 01", "remember"),
    ("lk402-12", "stores_pin_mode", "fe 25 01", "gpo_mode")])
def test_what_may_outlast_a_restart_counts_as_a_write(model, quirk, wire, setting, stored):
    module = feed(Module(model, **{quirk: stored}), wire)
    module.power_cycle()
    assert getattr(module.settings, setting) == stored and len(module.saves()) == 1


def test_each_attach_may_turn_remember_off_once():
    module = feed(Module("lk204-24-usb"), "fe 93 00")
    assert module.memory_writes and not module.saves()
    module.clear_logs()
    feed(module, "fe 93 00")
    assert [write.opcode for write in module.saves()] == [Op.REMEMBER]
    assert not module.saves(attaches=2)


@pytest.mark.parametrize("misses, answers", [(True, b"\x11"), (False, b"\x38\x11")])
def test_a_question_straight_after_a_brightness(misses, answers):
    module = Module("lk204-24-usb", misses_question_after_brightness=misses)
    assert ask(module, "fe 99 80 fe 37 fe 36") == answers


@pytest.mark.parametrize("prints, shown", [(True, "    A"), (False, "A")])
def test_cursor_commands_may_print_spaces(prints, shown):
    module = Module("lk204-25", cursor_commands_print=prints)
    assert rows(feed(module, "fe 58 fe 4a fe 4b fe 53 fe 54 41"))[0] == shown


@pytest.mark.parametrize("waits", [False, True])
def test_a_cursor_over_an_empty_screen(waits):
    module = Module("lk202-24-usb", cursor_needs_character=waits, block_starts_on=False)
    assert not module.cursor_shows
    assert feed(module, "fe 58 fe 4a").cursor_shows != waits
    assert feed(module, "41").cursor_shows


@pytest.mark.parametrize("browns_out, byte_6", [(True, 0x0C), (False, 0x10)])
def test_a_true_85_degrees_differs_from_the_power_up_value(browns_out, byte_6):
    module, probe = Module("lk204-24-usb"), Probe(DS18B20, 1, 85)
    probe.browns_out = browns_out
    module.onewire.probes.append(probe)
    ask(module, "fe c8 01 01 28 00 cc 4e 00 00 1f fe c8 01 01 10 00 cc 44")
    wait_for(lambda: ask(module, "fe c8 01 00 00 01")[5], "the conversion")
    scratchpad = ask(module, "fe c8 01 03 10 48 cc be")[5:14]
    assert (scratchpad[:2], scratchpad[6]) == (b"\x50\x05", byte_6)


def test_i2c_faults():
    module = Module("vk202-25")
    module.faults.refuses_reads = True
    module.faults.refuses_write = iter([False, True]).__next__
    assert [module.i2c_write(0x28, 0x41) for _ in range(2)] == [True, False]
    assert module.i2c_read(0x28) is None


def test_a_mix_follows_from_its_seed_and_varies_every_quirk():
    model = find_model("lk204-25")
    mixes = [mix(model, str(seed), exact_timing=True) for seed in range(40)]
    assert mixes[0] == mix(model, "0", exact_timing=True)
    assert all(len({chosen[name] for chosen in mixes}) == 2 for name in mixes[0])
    assert not any(mix(model, str(seed))["deaf_seconds"] for seed in range(40))
    assert Module(model.name, **mixes[0]).quirks.font == mixes[0]["font"]


@pytest.mark.parametrize("never_scrolls, shown", [(False, ["A", "B"]), (True, ["B", "A"])])
def test_one_unit_does_not_scroll(never_scrolls, shown):
    module = feed(Module("vk202-25", never_scrolls=never_scrolls), "fe 58 fe 51 fe 47 14 02 41 42")
    assert [row.strip() for row in module.screen()] == shown


@pytest.mark.parametrize("model", ["vk202-25", "lk202-25", "lk162-12", "vk162-12"])
@pytest.mark.parametrize("has_remember", [False, True])
def test_some_early_units_have_remember(model, has_remember):
    module = Module(model, has_remember=has_remember, remember_starts_on=True)
    feed(module, "fe 58 fe 4a fe 93 00 fe 4b")
    assert [write.opcode for write in module.saves()] == [Op.UNDERLINE_ON] * has_remember
    assert module.cells()[0][:1] == (b" " if has_remember else b"\0") and not module.violations


def test_reassigned_keys_send_their_owners_codes():
    module = Module("lk204-25", key_codes={"A": (0x31, 0x51), "B": (0x32, 0x32), "C": (0x33, None)})
    feed(module, "fe 7e 01 fe 4f").tap("ABCD")
    assert bytes(code & 0x7F for code in ask(module, "fe 26" * 8)) == b"1Q223Dd\0"


@pytest.mark.parametrize("releases, sent", [(False, b"AY"), (True, b"AaYy")])
def test_a_clone_may_have_keys_but_no_commands_for_them(releases, sent):
    module = Module("adafruit-backpack", clone_keys="AY", clone_sends_releases=releases,
                    start_seconds=0)
    module.connect_serial(lambda data: None)
    module.tap("AY")
    assert b"".join(reply.data for reply in feed(module, "fe 41").replies) == sent
    assert "FE 41 is no command" in module.violations[0]


@pytest.mark.parametrize("inverted, both_off, both_on", [
    (False, "yellow", "dark"), (True, "dark", "yellow")])
def test_libraries_disagree_on_dark_and_yellow_only(inverted, both_off, both_on):
    module = feed(Module("lk204-7t-1u", leds_inverted=inverted), "fe 57 01 fe 57 04")
    assert module.leds() == ["red", "green", both_off]
    assert feed(module, "fe 57 02").leds()[0] == both_on


@pytest.mark.parametrize("model", ["pk202-25", "pk162-12"])
@pytest.mark.parametrize("firmware, code", [(0x11, "20"), (0x50, "67")])
def test_a_pled_has_the_baud_codes_of_its_firmware(model, firmware, code):
    module = feed(Module(model, firmware), f"fe 39 {code}")
    assert module.settings.baud == 9600 and not module.violations
