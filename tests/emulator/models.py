# SPDX-License-Identifier: GPL-2.0
"""The early modules, and how a model is found by its name.

Beyond the five manuals and the LK202-24-USB's, only commands known to be safe are accepted.
"""

import re
from dataclasses import replace

from .graphic_models import FIRST_A_FIRMWARE, GRAPHIC, TALL, as_graphic_board
from .later_models import ANY_SIZE, CLONES, LATER, as_later_board
from .model import (ADDRESSING, COMMON, DIGITS, FTDI, KEYPAD, KEYS_12, KEYS_24, KEYS_25, OUTPUTS,
                    TEXT, WRAP, Model, links_by_name)
from .opcodes import Op

# By the number of rows, the first firmware with FE C4 and FE C5.
FIRST_PWM_FREQUENCY_FIRMWARE = {2: 0x21, 4: 0x11}

SERIAL_NUMBER = {Op.SET_SERIAL_NUMBER, Op.READ_SERIAL_NUMBER}
STORED = SERIAL_NUMBER | {Op.STARTUP_SCREEN, Op.FLOW_CONTROL_ON, Op.FLOW_CONTROL_OFF}
PWM = {Op.REMEMBER, Op.PWM, Op.PWM_FREQUENCY}
SENSORS = PWM | {Op.SAVE_PWM_FREQUENCY, Op.READ_FAN, Op.ONE_WIRE}
USB_EXTRAS = {Op.SAVE_CONTRAST, Op.BRIGHTNESS, Op.SAVE_BRIGHTNESS, Op.SAVE_GLYPH, Op.SAVE_OUTPUT}
# Some manuals of the first four have FE 93. Of the early PLEDs it is not known.
MAY_REMEMBER = {"vk202-25", "lk202-25", "lk162-12", "vk162-12", "pk202-25", "pk162-12"}


def _model(name: str, type_byte: int, size: tuple[int, int], keys: str = "", outputs: int = 0,
           extras: set[Op] | None = None, pwm_outputs: int = 0) -> Model:
    level = {"v": {Op.VFD_BRIGHTNESS}, "l": {Op.CONTRAST}}.get(name[0], set())
    opcodes = COMMON | level | (extras or set())
    if keys:
        opcodes |= KEYPAD
    if outputs:
        opcodes |= OUTPUTS
    return Model(name, type_byte, *size, opcodes, keys, outputs, pwm_outputs, links_by_name(name),
                 may_remember=name in MAY_REMEMBER)


_MANUALS = (
    _model("lk402-12", 0x33, (40, 2), KEYS_12, 7,
           STORED | ADDRESSING | {Op.SAVE_CONTRAST, Op.PIN_MODE}),
    _model("vk202-25", 0x0E, (20, 2), KEYS_25, 6, STORED | ADDRESSING),
    replace(_model("lk204-25", 0x09, (20, 4), KEYS_25, 6, DIGITS),
            i2c_address=0x2E, tells_type=False),
    _model("lcd4041", 0x07, (40, 4), "", 1, STORED | ADDRESSING | DIGITS),
    _model("lk204-24-usb", 0x38, (20, 4), KEYS_24, 7, STORED | SENSORS | USB_EXTRAS, 4),
)
_FAMILY = (
    _model("lcd0821", 0x01, (8, 2), "", 1),
    _model("lcd2021", 0x02, (20, 2), "", 1),
    _model("lcd2041", 0x05, (20, 4), "", 1, WRAP | DIGITS),
    _model("lcd4021", 0x06, (40, 2), "", 1),
    _model("vfd2021", 0x0B, (20, 2), "", 1),
    _model("vfd2041", 0x0C, (20, 4), "", 1, WRAP),
    _model("vfd4021", 0x0D, (40, 2), "", 1),
    _model("lk202-25", 0x08, (20, 2), KEYS_25, 6),
    _model("vk204-25", 0x0F, (20, 4), KEYS_25, 6, DIGITS),
    _model("lk404-55", 0x0A, (40, 4)),
    _model("lk404-at", 0x31, (40, 4)),
    _model("lk162-12", 0x34, (16, 2), KEYS_12, 7, {Op.PIN_MODE}),
    _model("vk162-12", 0x3B, (16, 2), KEYS_12, 0, {Op.PIN_MODE}),
    _model("lk204-25pc", 0x35, (20, 4), KEYS_25, 7, PWM | {Op.BRIGHTNESS, Op.ONE_WIRE}, 4),
    _model("lk202-24-usb", 0x36, (20, 2), KEYS_24, 6, STORED | SENSORS | USB_EXTRAS, 3),
    replace(_model("pk202-24-usb", 0x42, (20, 2), KEYS_24, 6, SENSORS, 3), usb_id=(FTDI, 0xFA03)),
    _model("vk202-24-usb", 0x37, (20, 2), KEYS_24, 6, SENSORS, 3),
    _model("vk204-24-usb", 0x39, (20, 4), KEYS_24, 7, SENSORS, 4),
)
# Later boards, unless they are asked for with early firmware.
_ALSO_EARLY = {model.name: model for model in (
    _model("pk202-25", 0x3D, (20, 2), KEYS_25, 6, ADDRESSING),
    _model("pk162-12", 0x3A, (16, 2), KEYS_12, 0, ADDRESSING | {Op.BRIGHTNESS, Op.PIN_MODE}),
)}
_SERVED = _MANUALS + _FAMILY + LATER + ANY_SIZE + CLONES + GRAPHIC
_BY_NAME = {model.name: model for model in _SERVED + TALL}

MANUAL_MODELS = tuple(model.name for model in _MANUALS)
EARLY_MODELS = tuple(model.name for model in _FAMILY)
LATER_MODELS = tuple(model.name for model in LATER)
ANY_SIZE_MODELS = tuple(model.name for model in ANY_SIZE)
GRAPHIC_MODELS = tuple(model.name for model in GRAPHIC)
TALL_MODELS = tuple(model.name for model in TALL)
ALL_MODELS = tuple(model.name for model in _SERVED)
MANUAL_OPCODES = frozenset(int(op) for model in _MANUALS for op in model.opcodes)


def _named(name: str) -> Model:
    if stranger := re.fullmatch(r"type-([0-9a-f]{2})", name):
        return Model(name, int(stranger[1], 16), 20, 4, TEXT, needs_size=True)
    if name not in _BY_NAME:
        raise ValueError(f"no emulated model {name!r}; there are: {' '.join(_BY_NAME)}")
    return _BY_NAME[name]


def find_model(name: str, firmware: int | None = None) -> Model:
    """The model of that name, as it is with that firmware."""
    sized = re.fullmatch(r"(.*)-([1-9]\d*)x([1-9])", name)
    model = original = _named(sized[1] if sized else name)
    if sized:
        if not model.needs_size:
            raise ValueError(f"{model.name} has only one size")
        model = replace(model, columns=int(sized[2]), rows=int(sized[3]))
    if firmware is not None:
        model = replace(model, firmware=firmware)
    if model.graphic:
        if model.later and "19264" in name and ("19264a" in name) != (
                model.firmware >= FIRST_A_FIRMWARE):
            raise ValueError(f"{name} never had that firmware: the A is the board with 8.0 or more")
        return as_graphic_board(model)
    if original.later and not model.later:
        if model.name not in _ALSO_EARLY:
            raise ValueError(f"{model.name} never had early firmware")
        return replace(_ALSO_EARLY[model.name], firmware=model.firmware)
    if original.later or model.needs_size:
        return model
    if model.later:
        return as_later_board(model)
    if model.firmware < FIRST_PWM_FREQUENCY_FIRMWARE[model.rows]:
        return replace(model, opcodes=model.opcodes - {Op.PWM_FREQUENCY, Op.SAVE_PWM_FREQUENCY})
    return model
