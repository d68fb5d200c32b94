# SPDX-License-Identifier: GPL-2.0
"""A module's settings, and what it keeps without power."""

from dataclasses import dataclass, field
from typing import NamedTuple

from .glyph_sets import GLYPH_SETS
from .model import Model
from .opcodes import LaterOp, Op
from .quirks import Quirks
from .stored_fonts import FONT_FILES

WHITE = (255, 255, 255)
# The type and number of a graphic module's files.
FONTS, BITMAPS = 0, 1
FONT_FILE, LARGE_FONT_FILE, STARTUP_FILE = (FONTS, 1), (FONTS, 2), (BITMAPS, 1)
# On a later board, the commands that load the banks from 1 on.
BANK_LOADERS = (Op.LOAD_HORIZONTAL, Op.LOAD_WIDE, LaterOp.LOAD_MEDIUM, Op.LOAD_DIGITS)


class Metrics(NamedTuple):
    """The spacing of a graphic module's text, in pixels."""

    left: int = 0
    top: int = 0
    character_space: int = 0
    line_space: int = 1
    scroll_row: int = 255  # no row of text starts here or below


@dataclass
class Settings:
    """The defaults are the factory's."""

    i2c_address: int
    brightness: int
    contrast: int = 128
    light: bool = True
    light_minutes: int = 0
    wrap: bool = True
    autoscroll: bool = False
    underline: bool = False
    block: bool = True
    auto_transmit: bool = True
    repeat: str = "off"  # or "typematic" or "up/down"
    debounce: int = 8
    pwm_index: int = 6
    gpo_mode: bool = False
    baud: int = 19200
    remember: bool = False
    flow_control: tuple[int, int] | None = None  # the full and empty marks
    replies_to_i2c: bool = False
    colour: tuple[int, ...] = WHITE
    keypad_light: bool = True
    keypad_brightness: int = 255
    draws_ink: bool = True  # the drawing colour of a graphic module
    font: int = 1
    metrics: Metrics = Metrics()
    clears_box: bool = True  # before it draws a character there


@dataclass
class Memory:
    settings: Settings
    screen: bytes
    glyphs: list[bytes]
    outputs: list[int]
    banks: list[list[bytes]]  # from 1 on; bank 0 is `glyphs`
    serial_number: bytes | None = None
    customer_data: bytes = b""
    files: dict[tuple[int, int], bytes] = field(default_factory=dict)

    def bank(self, number: int) -> list[bytes]:
        return self.banks[number - 1] if number else self.glyphs


def factory_memory(model: Model, quirks: Quirks) -> Memory:
    lines = ["Matrix Orbital", model.name.upper()] + [""] * model.rows
    screen = "".join(line.center(model.columns)[:model.columns] for line in lines[:model.rows])
    brightest = 255 if not model.vfd else 0 if quirks.zero_is_brightest else 3
    repeat = "up/down" if quirks.clone_sends_releases else "typematic" if model.later else "off"
    settings = Settings(model.i2c_address, brightest, wrap=not quirks.wrap_starts_off,
                        autoscroll=quirks.scroll_starts_on, block=quirks.block_starts_on,
                        repeat=repeat, baud=model.baud,
                        remember=quirks.remember_starts_on and Op.REMEMBER in model.opcodes)
    banks = [[bytes(8)] * 8 if model.clone else list(GLYPH_SETS[op]) for op in BANK_LOADERS]
    memory = Memory(settings, screen.encode(), [bytes(8)] * 8, [0] * model.outputs, banks)
    if model.graphic:
        memory.files = {LARGE_FONT_FILE: FONT_FILES["large"], STARTUP_FILE: bytes(range(256))}
        if quirks.stored_font != "erased":
            memory.files[FONT_FILE] = FONT_FILES[quirks.stored_font]
    return memory
