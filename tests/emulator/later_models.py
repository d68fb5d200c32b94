# SPDX-License-Identifier: GPL-2.0
"""Later boards and clones. Where the evidence runs out, only what is safe either way is there."""

from dataclasses import replace

from .model import (ADDRESSING, COMMON, DIGITS, FIRST_LATER_FIRMWARE, KEYPAD, KEYS_7, KEYS_12,
                    KEYS_25, MATRIX_ORBITAL, OUTPUTS, TEXT, WRAP, Model, links_by_name)
from .opcodes import BackpackOp, LaterOp, Op

EVERY_LATER: frozenset[int] = COMMON | WRAP | ADDRESSING | frozenset[int]({
    Op.STARTUP_SCREEN, Op.SAVE_GLYPH, Op.REMEMBER, LaterOp.LOAD_BANK, LaterOp.SAVE_BANK_GLYPH,
    LaterOp.LOAD_MEDIUM, LaterOp.PLACE_MEDIUM, LaterOp.REPLY_TO, LaterOp.READ_CUSTOMER_DATA,
    LaterOp.SET_CUSTOMER_DATA,
})
LEVELS: dict[str, set[int]] = {
    "lcd": {Op.BRIGHTNESS, Op.SAVE_BRIGHTNESS, Op.CONTRAST, Op.SAVE_CONTRAST, LaterOp.COLOUR},
    "vfd": {Op.VFD_BRIGHTNESS, Op.SAVE_CONTRAST},  # On a VFD, FE 91 saves the brightness.
    "oled": set(),
    "pled": set(),
}
ONLY_ON: dict[str, set[int]] = {
    "pk162-12": {Op.BRIGHTNESS}, "vk204-25": {Op.ONE_WIRE}, "lk162-12": {Op.ONE_WIRE},
}

# The codes of these two keypads are not known, so they are made up to reach both ends of A to Y.
KEYS_7_UNKNOWN, KEYS_4_UNKNOWN = "ABCDEFY", "AEHY"
DEVDEVIL_PRODUCT = 0x014C


def as_later_board(model: Model) -> Model:
    """The model with the commands that firmware 5.0 and later gives it."""
    # It is not known whether a lone output now takes a number.
    outputs = 0 if model.outputs == 1 else model.outputs
    opcodes = set(EVERY_LATER) | LEVELS[model.glass] | ONLY_ON.get(model.name, set())
    opcodes |= model.opcodes & {Op.PIN_MODE}
    if model.keys:
        opcodes |= KEYPAD
    if outputs:
        opcodes |= OUTPUTS | {Op.SAVE_OUTPUT}
    if model.rows >= 4:
        opcodes |= DIGITS
    if "-7t" in model.name:
        opcodes |= {LaterOp.KEYPAD_LIGHT_OFF, LaterOp.KEYPAD_BRIGHTNESS}
    return replace(model, opcodes=frozenset(opcodes), outputs=outputs, pwm_outputs=0,
                   i2c_address=0x28, tells_type=True)


def _row(size: tuple[int, int], keys: str, outputs: int, types: dict[str, int]) -> list[Model]:
    models = [Model(name, type_byte, *size, frozenset(), keys, outputs, links=links_by_name(name),
                    firmware=FIRST_LATER_FIRMWARE) for name, type_byte in types.items()]
    return [as_later_board(_on_usb(model) if "usb" in model.links else model) for model in models]


def _on_usb(model: Model) -> Model:
    product = DEVDEVIL_PRODUCT if model.name.startswith("devdevil") else 0x0100 + model.type_byte
    return replace(model, usb_id=(MATRIX_ORBITAL, product))


# A model that is better known with early firmware is in models.py.
LATER = (
    *_row((8, 2), "", 0, {"oled0821": 0x03}),
    *_row((8, 2), KEYS_12, 0, {"lk082-12": 0x48}),
    *_row((16, 2), KEYS_12, 0, {"lk162-12-usb": 0x40, "lk162-12-tc": 0x5B, "ok162-12": 0x10,
                                "ok162-12-usb": 0x2D, "pk162-12": 0x3A}),
    *_row((16, 2), KEYS_7_UNKNOWN, 0, {"lk162b-7t": 0x32, "lk162b-7t-usb": 0x3F}),
    *_row((16, 2), KEYS_4_UNKNOWN, 0, {"lk162a-4t": 0x3C, "lk162a-4t-usb": 0x3E}),
    *_row((20, 2), KEYS_25, 6, {
        "lk202-25-usb": 0x55, "vk202-25-usb": 0x56, "ok202-25": 0x11, "ok202-25-usb": 0x2E,
        "pk202-25": 0x3D, "devdevil-lcd202": 0x17, "devdevil-vfd202": 0x18}),
    *_row((20, 4), KEYS_25, 6, {
        "lk204-25-usb": 0x57, "lk204-25-422": 0x59, "vk204-25-usb": 0x58, "vk204-25-422": 0x5A,
        "ok204-25": 0x12, "ok204-25-usb": 0x2F, "ok204-25-422": 0x30, "pk204-25": 0x4D,
        "devdevil-lcd204": 0x19, "devdevil-vfd204": 0x1A}),
    *_row((20, 4), KEYS_7, 6, {"lk204-7t-1u": 0x2B, "lk204-7t-1u-usb": 0x2C,
                               "lk204-7t-1u-422": 0x41}),
    *_row((20, 4), "", 0, {"oled2041": 0x04}),
    *_row((24, 6), KEYS_25, 0, {"vk246-25": 0x1B, "vk246-25-usb": 0x1C, "vk246-25-422": 0x1D}),
    *_row((40, 2), KEYS_25, 6, {"lk402-25": 0x4B, "lk402-25-usb": 0x76, "lk402-25-422": 0x77}),
    *_row((40, 2), KEYS_12, 0, {"vk402-12": 0x49}),
    *_row((40, 4), KEYS_25, 0, {"lk404-25": 0x73, "lk404-25-usb": 0x74, "lk404-25-422": 0x75,
                                "lk404b-25": 0x71}),
)


def _any_size(name: str, type_byte: int, opcodes: set[int], *links: str) -> Model:
    return Model(name, type_byte, 16, 2, frozenset(opcodes), links=frozenset(links),
                 needs_size=True)


def _economy(name: str, type_byte: int, link: str, product: int = 0, *extras: int) -> Model:
    model = _any_size(name, type_byte, {*TEXT, *extras}, link)
    return replace(model, firmware=FIRST_LATER_FIRMWARE,
                   usb_id=(MATRIX_ORBITAL, product) if product else model.usb_id)


ANY_SIZE = (
    _economy("mos", 0x4F, "serial", 0, Op.REMEMBER),
    _economy("moi", 0x50, "i2c"),
    _economy("mou", 0x51, "usb", 0x0153),
    _economy("x-board", 0x54, "usb", 0x0154),
)

_BACKPACK: set[int] = {
    *TEXT - {Op.READ_TYPE, Op.READ_VERSION}, *WRAP, *OUTPUTS, *BackpackOp, Op.AUTOSCROLL_ON,
    Op.DEFINE_GLYPH, Op.STARTUP_SCREEN, Op.SAVE_OUTPUT, Op.CONTRAST, Op.SAVE_CONTRAST,
    Op.BRIGHTNESS, Op.SAVE_BRIGHTNESS, Op.SET_BAUD,
}
_SKETCH: set[int] = {
    Op.GOTO, Op.HOME, Op.CLEAR, Op.UNDERLINE_ON, Op.UNDERLINE_OFF, Op.BLOCK_ON, Op.BLOCK_OFF,
}
CLONES = (
    replace(_any_size("adafruit-backpack", 0, _BACKPACK, "serial"), outputs=4, baud=9600,
            tells_type=False, clone=True),
    replace(_any_size("minimal", 0, _SKETCH, "serial"), tells_type=False, clone=True),
)
