# SPDX-License-Identifier: GPL-2.0
"""The graphic modules. Their opcodes are those that a host may send, not all that they know."""

from dataclasses import replace

from .graphic_opcodes import GraphicOp, arguments_of
from .model import (BLANK_FIRMWARE, FIRST_LATER_FIRMWARE, KEYPAD, KEYS_7, KEYS_25, MATRIX_ORBITAL,
                    OUTPUTS, WRAP, Model, links_by_name)
from .opcodes import LaterOp, Op

CELL_PITCH, ROW_PITCH = 6, 8
MIDDLE_FIRMWARE, FIRST_A_FIRMWARE, NEWEST_FIRMWARE = 0x57, 0x80, 0x86
# The codes of this keypad are not known, so they are made up to reach both ends of A to Y.
KEYS_16_UNKNOWN = "ABCDFGHIKLMNPQRY"

QUESTIONS: set[int] = {Op.READ_TYPE, Op.READ_VERSION}
EVERY_GRAPHIC: set[int] = QUESTIONS | {
    Op.CLEAR, Op.HOME, Op.GOTO, Op.AUTOSCROLL_ON, Op.AUTOSCROLL_OFF, Op.LIGHT_ON, Op.LIGHT_OFF,
    Op.BRIGHTNESS, Op.SAVE_BRIGHTNESS, Op.CONTRAST, Op.SAVE_CONTRAST, Op.REMEMBER,
    Op.FLOW_CONTROL_ON, Op.FLOW_CONTROL_OFF, LaterOp.REPLY_TO, LaterOp.READ_CUSTOMER_DATA,
    Op.SET_BAUD, LaterOp.COLOUR, GraphicOp.BITMAP, GraphicOp.DRAWING_COLOUR, GraphicOp.FILL,
    GraphicOp.SCROLL, GraphicOp.READ_SCREEN, GraphicOp.GOTO_PIXEL, GraphicOp.SELECT_FONT,
    GraphicOp.FONT_METRICS, GraphicOp.BOX_SPACE,
}
ON_THE_7T: set[int] = {*OUTPUTS, GraphicOp.LED, LaterOp.KEYPAD_LIGHT_OFF,
                       LaterOp.KEYPAD_BRIGHTNESS}


def as_graphic_board(model: Model) -> Model:
    """The model with the commands of its firmware. Of an early board, next to nothing is known."""
    if not FIRST_LATER_FIRMWARE <= model.firmware < BLANK_FIRMWARE:
        return replace(model, opcodes=frozenset(QUESTIONS), buffer_bytes=96)
    opcodes = EVERY_GRAPHIC | (ON_THE_7T if model.outputs else set())
    if model.keys or model.touch:
        opcodes.update(KEYPAD - WRAP)
    return replace(model, opcodes=frozenset(opcodes & arguments_of(model.firmware).keys()),
                   buffer_bytes=256 if model.firmware >= 0x83 else 128)


def _row(pixels: tuple[int, int], keys: str, name: str, *types: int,
         firmware: int = NEWEST_FIRMWARE) -> list[Model]:
    """`types` are those of the plain model, of its -USB and of its -422."""
    return [as_graphic_board(Model(
        name + suffix, type_byte, pixels[0] // CELL_PITCH, pixels[1] // ROW_PITCH, frozenset(),
        keys, outputs=6 if "-7t" in name else 0, links=links_by_name(name + suffix),
        usb_id=(MATRIX_ORBITAL, 0x0100 + type_byte) if suffix == "-usb" else Model.usb_id,
        firmware=firmware, pixels=pixels))
        for suffix, type_byte in zip(("", "-usb", "-422"), types)]


GRAPHIC = (
    *_row((192, 64), KEYS_7, "glk19264a-7t-1u", 0x2A, 0x27, 0x1E),
    *_row((192, 64), KEYS_7, "glk19264-7t-1u", 0x2A, 0x27, 0x1E, firmware=MIDDLE_FIRMWARE),
    *_row((122, 32), KEYS_25, "glk12232-25", 0x22, 0x21),
    *_row((122, 32), KEYS_25, "glk12232-25-sm", 0x24, 0x20),
    *_row((122, 32), KEYS_16_UNKNOWN, "glk12232-16", 0x28, 0x1F),
    *_row((122, 32), "", "glt12232-sm", 0x29, 0x23),
    *_row((240, 64), "", "glc24064", 0x13),
    *_row((240, 64), KEYS_25, "glk24064-25", 0x15, 0x6B, 0x6D),
    *_row((240, 64), "", "glt24064", 0x69, 0x6A, 0x6E),
    *_row((240, 64), KEYS_16_UNKNOWN, "glk24064-16-1u", 0x26, 0x25),
    *_row((240, 64), KEYS_25, "glk24064r-25-1u", 0x60, 0x61, 0x62),
    *_row((240, 64), "", "glt24064r-1u", 0x5D, 0x5E, 0x5F),
)
TALL = (
    *_row((240, 128), KEYS_25, "glk240128-25", 0x72, 0x6C, 0x6F),
    *_row((240, 128), "", "glt240128", 0x7A, 0x7B, 0x70),
    *_row((240, 128), KEYS_25, "gtk240128-25", 0x68),
)
