# SPDX-License-Identifier: GPL-2.0
"""Seeded streams go to an emulated module directly and through the bridge, and must do the same.

The streams have every command of the model but for the differences that bridge.rst lists.
"""

import random

import pytest

import emulator
import vm
from emulator import BackpackOp, LaterOp, Op
from emulator.glyph_sets import GLYPH_SETS
from host.bridged import (COLOR, CONTRAST, DEBOUNCE, LATER, LIGHT, MINUTES, OUTPUT, PWM,
                          SERIAL_NUMBER)
from support.bridging import fe

STEPS = 400
HOUR_MS = 3_600_000
CODES = [*range(0x20, 0x80), 0x10, 0x1A, *range(0xA0, 0xFE), 0xFF]
WITHOUT_ARGUMENTS = [
    Op.CLEAR, Op.HOME, Op.LEFT, Op.RIGHT, Op.WRAP_ON, Op.WRAP_OFF, Op.AUTOSCROLL_ON,
    Op.AUTOSCROLL_OFF, Op.UNDERLINE_ON, Op.UNDERLINE_OFF, Op.BLOCK_ON, Op.BLOCK_OFF, Op.LIGHT_OFF,
    Op.CLEAR_KEYS, Op.POLL_KEYPAD, Op.HOLD_KEYS, Op.SEND_KEYS, Op.REPEAT_OFF, Op.READ_TYPE,
    Op.READ_VERSION, Op.FLOW_CONTROL_OFF]


class Program:
    """Makes up what a program for the module sends next."""

    def __init__(self, module, seed):
        self.module, self.model, self.chance = module, module.model, random.Random(seed)
        self.has_glyphs = Op.DEFINE_GLYPH in self.model.opcodes
        self.has_banks = self.model.later or self.model.name == "adafruit-backpack"

    def bytes(self, count):
        return self.chance.choices([0, 1, 0x1B, 0xFE, self.chance.randrange(256)], k=count)

    def place(self):
        return self.chance.randint(1, self.model.columns), self.chance.randint(1, self.model.rows)

    def opening(self):
        """The bridge knows neither the start-up screen nor the glyphs that are saved."""
        glyphs = [fe(Op.DEFINE_GLYPH, slot, *self.bytes(8)) for slot in range(8 * self.has_glyphs)]
        banks = [fe(LaterOp.SAVE_BANK_GLYPH, bank, slot, *self.bytes(8))
                 for bank in [0, 3, 4] * self.has_banks for slot in range(8)]
        return b"".join([fe(Op.CLEAR), *glyphs, *banks])

    def text(self):
        codes = [*CODES, *range(8 * self.has_glyphs)]
        return bytes(self.chance.choices(codes, k=self.chance.randrange(2 * self.model.columns)))

    def control(self):
        on_last_row = self.module.cursor[1] == self.model.rows - 1
        scrolls = self.module.settings.autoscroll and on_last_row and not self.model.clone
        return self.chance.choice([b"\b", b"\r", b"\f", b"\r" if scrolls else b"\r\n"])

    def bars(self):
        """On a blank screen, with some of their pieces as text."""
        load = self.chance.choice([Op.LOAD_HORIZONTAL, Op.LOAD_WIDE, Op.LOAD_NARROW])
        data, rows = fe(Op.CLEAR) + fe(load), self.model.rows
        if load == Op.LOAD_HORIZONTAL:
            # Bars in both directions can need nine glyphs.
            leftwards = self.chance.randrange(2)
            pieces = range(4 * leftwards, 4 * leftwards + 4)
            for row in range(1, rows + 1):
                column = self.place()[0]
                room = column if leftwards else self.model.columns - column + 1
                data += fe(Op.HORIZONTAL_BAR, column, row, leftwards,
                           self.chance.randint(0, 5 * room))
        else:
            pieces = range(8)
            for column in self.chance.sample(range(1, self.model.columns + 1), 5):
                data += fe(Op.VERTICAL_BAR, column, self.chance.randint(0, 8 * rows))
        return data + fe(Op.GOTO, self.place()[0], 1) + bytes(
            self.chance.choices([*pieces, *b"%1"], k=4))

    def commands(self):
        """One of each that the model has."""
        model, chance = self.model, self.chance
        level = chance.randrange(4 if model.vfd else 256)
        output, pwm = chance.randint(1, model.outputs or 1), chance.randint(1, model.fans or 1)
        number = [output] * (model.outputs > 1)
        made = [
            *map(fe, WITHOUT_ARGUMENTS), fe(Op.GOTO, *self.place()),
            fe(Op.DEFINE_GLYPH, chance.randrange(8), *self.bytes(8)),
            fe(Op.LIGHT_ON, chance.choice([0, 0, 30])), fe(Op.CONTRAST, level),
            fe(Op.SAVE_CONTRAST, level), fe(Op.BRIGHTNESS, chance.choice([0, level])),
            fe(Op.SAVE_BRIGHTNESS, level), fe(Op.VFD_BRIGHTNESS, level), fe(Op.DEBOUNCE, level),
            fe(Op.REPEAT_ON, 1), fe(Op.OUTPUT_ON, *number), fe(Op.OUTPUT_OFF, *number),
            fe(LaterOp.COLOUR, *self.bytes(3)), fe(BackpackOp.COLOUR, *self.bytes(3)),
            fe(Op.STARTUP_SCREEN, *self.bytes(model.columns * model.rows))]
        if self.has_banks:
            made += [fe(LaterOp.LOAD_BANK, chance.choice([0, 3, 4])) + fe(Op.HOME),
                     fe(LaterOp.SAVE_BANK_GLYPH, 0, chance.randrange(8), *self.bytes(8))]
        else:
            made += [fe(Op.PWM, pwm, level), fe(Op.READ_FAN, pwm), fe(Op.READ_SERIAL_NUMBER)]
        if model.clone:
            # Its start-up screen overwrites its banks. It answers no question.
            made = [command for command in made if command[1] != Op.STARTUP_SCREEN]
            return [*filter(self.is_known, made), fe(Op.READ_TYPE), fe(Op.READ_SERIAL_NUMBER)]
        return [*filter(self.is_known, made)]

    def is_known(self, command):
        return command[1] in self.model.opcodes


class Pair:
    def __init__(self, direct, bridge):
        self.direct, self.bridge = direct, bridge
        self.replies, self.bridged_replies = bytearray(), b""
        direct.connect_serial(self.replies.extend)

    def send(self, data):
        # Enough time for the next memory write.
        self.bridge.now_ms += 24 * HOUR_MS
        self.direct.leave(data)
        self.bridged_replies += self.bridge.send(data)
        self.compare_replies(data)

    def tap(self, key):
        self.direct.tap(key)
        self.bridged_replies += self.bridge.keys(key + key.lower())
        self.compare_replies(key)

    def compare_replies(self, step):
        vm.wait_for(lambda: self.direct.idle and len(self.replies) >= len(self.bridged_replies),
                    lambda: f"{self.bridged_replies} after {step}, but have {self.replies}")
        assert self.replies == self.bridged_replies, step

    def compare_glass(self, step):
        direct, shown = self.direct, self.bridge.shown()
        assert shown.pixels() == direct.pixels(), step
        # Characters that the emulator has not drawn all have the same pixels.
        for ours, theirs in zip(b"".join(shown.cells()), b"".join(direct.cells())):
            assert ours == theirs or min(ours, theirs) < 0x10, step
        if direct.model.name != "minimal":
            cursors = direct.settings.underline, direct.settings.block
            assert (shown.settings.underline, shown.settings.block) == cursors, step
            on_screen = direct.cursor[0] < direct.model.columns
            assert shown.cursor == direct.cursor or not (any(cursors) and on_screen), step

    def compare_settings(self, step):
        direct, has, wanted = self.direct, self.bridge.has, self.direct.settings
        can_dim = direct.model.vfd or Op.BRIGHTNESS in direct.model.opcodes
        assert has[LIGHT] == direct.lit * (direct.brightness if can_dim else 1), step
        assert (has.get(CONTRAST, 128), has.get(DEBOUNCE, 8), has.get(MINUTES, 0)) == (
            wanted.contrast, wanted.debounce, wanted.light_minutes), step
        assert has.get(COLOR, 0xFFFFFF).to_bytes(3, "big") == bytes(wanted.colour), step
        outputs = [has.get(OUTPUT + offset, 0) for offset in range(direct.model.outputs)]
        assert [level - PWM if level >= PWM else 255 * level
                for level in outputs] == direct.pwm(), step


@pytest.mark.parametrize("name, version, owner", [
    ("lk204-24-usb", 0x11, {}), ("vk202-25", 0x11, {}), ("lcd4041", 0x11, {}),
    ("lk204-24-usb", 0x11, {"wrap": False, "scroll": True}),
    ("lk204-25", LATER, {}), ("lk204-7t-1u", LATER, {"wrap": False, "scroll": False}),
    ("vk246-25", LATER, {}), ("lk402-25", LATER, {}), ("adafruit-backpack", None, {}),
    ("adafruit-backpack-20x4", None, {"scroll": False}), ("minimal-20x4", None, {})])
def test_the_glass_the_light_and_the_replies_agree(make, name, version, owner):
    font = "european" if version == LATER else "a00"
    modes = {"wrap_starts_off": not owner["wrap"]} if "wrap" in owner else {}
    modes |= {"scroll_starts_on": owner["scroll"]} if "scroll" in owner else {}
    direct = emulator.Module(name, version, font=font, left_miscounts=False, block_starts_on=False,
                             **modes)
    direct.saved.serial_number = SERIAL_NUMBER.to_bytes(2, "big")
    pair = Pair(direct, make(name, version, font=font, store=True, **owner))
    pair.bridge.fan_period = lambda fan: direct.fans[fan - 1].period(direct.fan_rpm(fan - 1))
    program = Program(direct, f"{name} {owner}")
    chance, has_bars = program.chance, Op.HORIZONTAL_BAR in direct.model.opcodes

    def step(data):
        pair.send(data)
        pair.compare_glass(data)
        pair.compare_settings(data)

    try:
        step(program.opening())
        # The modes at power-up decide where this goes.
        step(bytes(CODES[:direct.model.columns]) * direct.model.rows + b"Temp 21\r")
        for _ in range(STEPS):
            kind = chance.randrange(20)
            if kind < 4:
                step(program.text())
            elif kind < 6:
                step(program.control())
            elif kind == 6 and has_bars:
                step(program.bars())
                # Text may cut them.
                step(fe(Op.GOTO, *program.place()) + b"93%")
                step(fe(Op.CLEAR) + fe(Op.LOAD_WIDE) + fe(Op.HOME))
            elif kind == 7 and direct.model.keys:
                pair.tap(chance.choice(direct.model.keys))
            else:
                step(chance.choice(program.commands()))
    finally:
        direct.close()
    if not direct.model.clone:
        assert {problem for problem in direct.violations if "cursor left" not in problem} == set()


@pytest.mark.parametrize("load", [Op.LOAD_HORIZONTAL, Op.LOAD_WIDE, Op.LOAD_NARROW])
@pytest.mark.parametrize("version", [0x11, LATER])
def test_the_codes_of_the_glyphs_show_the_pieces_of_a_bar(make, load, version):
    bridge = make("lk204-25", version)
    for code, shape in enumerate(GLYPH_SETS[load]):
        bridge.send(fe(Op.CLEAR), fe(load), fe(Op.HOME), bytes([code]))
        shown = bridge.shown()
        assert shown.glyphs()[shown.cells()[0][0]] == shape
