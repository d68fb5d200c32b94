# SPDX-License-Identifier: GPL-2.0
"""The system tests are only as strict as the emulator, so show that it objects and misbehaves."""

import time
from xml.etree import ElementTree

import pytest

from emulator import DS18B20, DS18S20, MANUAL_OPCODES, Module, Op, Probe, render
from emulator.wiring import ask, feed


@pytest.mark.parametrize("model, firmware, wire, complaint", [
    ("vk202-25", None, "fe 50 80", "FE 50 is no command"),
    ("lcd4041", None, "fe 44", "FE 44 is no command"),
    ("lk204-25", None, "fe 4c", "cursor left"),
    ("lk204-25", None, "41 08", "cursor left"),
    ("lk202-24-usb", 0x20, "fe c5 06", "FE C5 is no command"),
    ("lk204-24-usb", 0x10, "fe c4 06", "FE C4 is no command"),
    ("lk204-24-usb", 0x50, "fe c4 06", "FE C4 is no command"),
    ("lcd4041", 0x50, "fe 57", "FE 57 is no command"),
    ("type-13", None, "fe 4e", "FE 4E is no command"),
    ("lk402-12", 0x50, "fe 39 0f", "speed code 15"),
    ("lk402-12", None, "fe 33 29", "write address 41"),
    ("vk202-25", None, "fe 47 01 03", "row 3"),
    ("vk202-25", None, "fe 42 65", "timeout 101"),
    ("lk204-25", None, "fe 57 00", "output 0"),
    ("lk204-25", None, "fe 68 fe 7c 14 01 00 06", "length 6"),
    ("lk204-25", None, "fe 68 fe 3d 01 08", "glyph set is not loaded"),
    ("lk204-25", None, "fe 6e fe 23 13 00", "column 19"),
    ("lk402-12", None, "fe 91 80" + " 20" * 81, "overflowed"),
])
def test_violation(model: str, firmware: int | None, wire: str, complaint: str) -> None:
    violations = feed(Module(model, firmware), wire).violations
    assert len(violations) == 1 and complaint in violations[0]


def test_question_over_i2c_is_a_violation() -> None:
    module = Module("lk402-12")
    assert module.i2c_write(0x28, 0xFE) and module.i2c_write(0x28, 0x35)
    assert "over I2C" in module.violations[0]


def test_every_command_is_in_some_manual() -> None:
    assert MANUAL_OPCODES == set(Op)


def test_burst_waits_in_the_uart() -> None:
    module = feed(Module("lcd4041"), "41" * 160)
    assert module.screen() == ["A" * 40] * 4
    assert module.peak_backlog == 160 and not module.violations
    assert module.wire[0].crossed - module.wire[0].time == pytest.approx(160 / 1920, rel=1e-3)


def test_only_the_cut_command_is_excused() -> None:
    module = Module("lk204-24-usb")
    module.leave(b"\xfe\xc0\x01")
    feed(module, "80 fe 80")
    assert module.pwm()[0] == 0x80
    assert len(module.violations) == 1


def test_nak_can_lose_the_byte_before() -> None:
    module = Module("lk204-25")
    module.leave(b"\xfe\x58")
    module.nak(3, lose_previous=True)
    assert [module.i2c_write(0x2E, byte) for byte in b"abcd"] == [True, True, False, True]
    assert module.screen()[0].rstrip() == "ad"


def test_remember_writes_the_memory() -> None:
    module = feed(Module("lk204-24-usb"), "fe 93 01 fe 4f fe 93 00 fe 51")
    module.power_cycle()
    assert [command.opcode for command in module.memory_writes] == [
        Op.REMEMBER, Op.HOLD_KEYS, Op.REMEMBER]
    assert not module.settings.auto_transmit and not module.settings.autoscroll


def test_wrong_rate_garbles() -> None:
    module = feed(Module("vk202-25"), "fe 58", baud=9600)
    assert module.garbled == 2 and not module.commands


def test_shorter_bar_leaves_the_old_cells() -> None:
    module = feed(Module("vk202-25"), "fe 58 fe 68 fe 7c 01 01 00 0f fe 7c 01 01 00 02")
    assert module.pixels()[0].rstrip(".") == "##...##########"


def test_key_buffer_holds_ten() -> None:
    module = feed(Module("lk204-25"), "fe 4f")
    module.tap("ABCDEFGHIJK")
    expected = [code | 0x80 for code in b"ABCDEFGHI"] + [ord("J"), 0]
    assert [module.i2c_read(0x2E) for _ in expected] == expected


def test_flow_control_reports_full_then_empty() -> None:
    module = Module("vk202-25")
    module.faults.byte_time = 0.005
    said = ask(module, "fe 3a 3c 05" + " 20" * 40)
    assert said.lstrip(b"\xfe") == b"\xff" and len(said) > 1


def test_probe_needs_a_conversion() -> None:
    module = Module("lk204-24-usb")
    module.onewire.probes.append(Probe(DS18B20, 1, -10.125))
    read = "fe c8 01 03 10 48 cc be"
    assert ask(module, read) == bytes.fromhex("23 2a 0b 31 00 50 05 4b 46 7f ff 0c 10 1c 00")
    ask(module, "fe c8 01 01 10 00 cc 44")
    time.sleep(0.75)
    assert ask(module, read)[5:7] == b"\x5e\xff"


def test_ds18s20_counts_half_degrees() -> None:
    module = Module("lk204-24-usb")
    module.onewire.probes.append(Probe(DS18S20, 1, -0.5))
    ask(module, "fe c8 01 01 10 00 cc 44")
    time.sleep(0.75)
    assert ask(module, "fe c8 01 03 10 48 cc be")[5:7] == b"\xff\xff"


def test_search_marks_all_packets_but_the_last() -> None:
    module = Module("lk204-24-usb")
    assert ask(module, "fe c8 02") == bytes.fromhex("23 2a 01 31 02")
    first, second = Probe(DS18B20, 2, 0), Probe(DS18B20, 1, 0)
    module.onewire.probes += [second, first]
    assert ask(module, "fe c8 02") == (b"#*\x8a1\0" + first.rom + b"\0"
                                       + b"#*\x0a1\0" + second.rom + b"\0")


def test_fan_follows_its_output() -> None:
    module = Module("lk204-24-usb")
    assert ask(module, "fe c1 02") == bytes.fromhex("23 2a 03 52 02 ff ff")
    assert int.from_bytes(ask(module, "fe c0 02 ff fe c1 02")[5:], "big") == 18_750_000 // 3000
    feed(module, "fe c4 0e fe c0 02 40")
    assert module.fan_rpm(1) == 1500


def test_only_saved_values_outlast_the_power() -> None:
    module = feed(Module("lk204-24-usb"), "fe 91 10 fe 50 20 fe 99 30 fe c3 05 01 fe 57 06 41")
    module.power_cycle()
    assert (module.settings.contrast, module.settings.brightness) == (0x10, 255)
    assert module.pwm() == [0, 0, 0, 0, 255, 0, 0]
    assert module.screen()[0].strip() == "Matrix Orbital"


def test_serial_number_is_set_once() -> None:
    assert ask(Module("vk202-25"), "fe 34 12 ab fe 34 00 01 fe 35") == b"\x12\xab" * 3


def test_autoscroll_acts_on_the_last_cell() -> None:
    module = feed(Module("vk202-25"), "fe 58 fe 51 fe 47 14 02 41")
    assert module.screen() == ["A".rjust(20), " " * 20]


@pytest.mark.parametrize("firmware, rows", [(0x11, ["", "", ""]), (0x50, ["", "B", ""])])
def test_later_board_runs_on_without_wrap(firmware: int, rows: list[str]) -> None:
    module = feed(Module("lk204-25", firmware), "fe 58 fe 44 fe 47 14 01 41 42")
    assert [row.strip() for row in module.screen()[1:]] == rows


def test_faults_are_used_up() -> None:
    module = Module("lk204-24-usb")
    module.faults.lost_replies = module.faults.lost_packets = 1
    assert ask(module, "fe 37 fe c1 01 fe 36") == b"\x11"
    assert len(ask(module, "fe c1 01")) == 7


def test_pictures_show_the_state() -> None:
    module = feed(Module("lk204-24-usb"), "fe 58 2d df e1 fd ff fe 57 02")
    module.press("B")
    assert all(part in render.draw(module) for part in ("│-°ä÷█ ", "2:●", "[B]", "emulated"))
    *_, ink, caption = ElementTree.fromstring(render.svg(module))
    assert ink.attrib["d"].count("M") == "".join(module.pixels()).count("#") > 40
    assert caption.text == "LK204-24-USB (emulated)"
