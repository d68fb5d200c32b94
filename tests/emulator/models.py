# SPDX-License-Identifier: GPL-2.0
"""What each module has. Beyond the five manuals, only commands known to be safe are accepted."""

import re
from dataclasses import dataclass, replace
from string import ascii_uppercase

from .opcodes import Op

FIRST_LATER_FIRMWARE = 0x50
BLANK_FIRMWARE = 0xFF  # what an early board with blank memory gives
# By the number of rows, the first firmware with FE C4 and FE C5.
FIRST_PWM_FREQUENCY_FIRMWARE = {2: 0x21, 4: 0x11}

TEXT = frozenset({
    Op.GOTO, Op.HOME, Op.LEFT, Op.RIGHT, Op.CLEAR, Op.AUTOSCROLL_OFF, Op.UNDERLINE_ON,
    Op.UNDERLINE_OFF, Op.BLOCK_ON, Op.BLOCK_OFF, Op.LIGHT_ON, Op.LIGHT_OFF, Op.READ_VERSION,
    Op.READ_TYPE,
})
COMMON = TEXT | {
    Op.AUTOSCROLL_ON, Op.DEFINE_GLYPH, Op.LOAD_HORIZONTAL, Op.LOAD_NARROW, Op.LOAD_WIDE,
    Op.HORIZONTAL_BAR, Op.VERTICAL_BAR,
}
WRAP = {Op.WRAP_ON, Op.WRAP_OFF}
KEYPAD = WRAP | {
    Op.SEND_KEYS, Op.HOLD_KEYS, Op.CLEAR_KEYS, Op.POLL_KEYPAD, Op.REPEAT_ON, Op.REPEAT_OFF,
    Op.DEBOUNCE,
}
OUTPUTS = {Op.OUTPUT_ON, Op.OUTPUT_OFF}
DIGITS = {Op.LOAD_DIGITS, Op.PLACE_DIGIT}
SERIAL_NUMBER = {Op.SET_SERIAL_NUMBER, Op.READ_SERIAL_NUMBER}
STORED = SERIAL_NUMBER | {Op.STARTUP_SCREEN, Op.FLOW_CONTROL_ON, Op.FLOW_CONTROL_OFF}
ADDRESSING = {Op.SET_BAUD, Op.SET_I2C_ADDRESS}
PWM = {Op.REMEMBER, Op.PWM, Op.PWM_FREQUENCY}
SENSORS = PWM | {Op.SAVE_PWM_FREQUENCY, Op.READ_FAN, Op.ONE_WIRE}
USB_EXTRAS = {Op.SAVE_CONTRAST, Op.BRIGHTNESS, Op.SAVE_BRIGHTNESS, Op.SAVE_GLYPH, Op.SAVE_OUTPUT}
UNSAFE_ON_LATER = SERIAL_NUMBER | {Op.SAVE_BRIGHTNESS} | {op for op in Op if op >= Op.PWM}

KEYS_12 = "ABCFGHKLMPQR"
KEYS_24 = ascii_uppercase[:24]
KEYS_25 = ascii_uppercase[:25]
KEYS_7 = "ABCDEGH"


@dataclass(frozen=True)
class Model:
    name: str
    type_byte: int
    columns: int
    rows: int
    opcodes: frozenset[Op]
    keys: str = ""
    outputs: int = 0
    pwm_outputs: int = 0
    links: frozenset[str] = frozenset({"serial", "i2c"})
    i2c_address: int = 0x28
    firmware: int = 0x11
    vfd: bool = False
    tells_type: bool = True

    @property
    def later(self) -> bool:
        return FIRST_LATER_FIRMWARE <= self.firmware < BLANK_FIRMWARE

    @property
    def fans(self) -> int:
        return self.pwm_outputs if Op.READ_FAN in self.opcodes else 0


def _model(name: str, type_byte: int, size: tuple[int, int], keys: str = "", outputs: int = 0,
           extras: set[Op] | None = None, pwm_outputs: int = 0, firmware: int = 0x11) -> Model:
    vfd = name.startswith("v")
    opcodes = COMMON | {Op.VFD_BRIGHTNESS if vfd else Op.CONTRAST} | (extras or set())
    if keys:
        opcodes |= KEYPAD
    if outputs:
        opcodes |= OUTPUTS
    links = frozenset({"serial", "usb" if name.endswith("-usb") else "i2c"})
    return Model(name, type_byte, *size, opcodes, keys, outputs, pwm_outputs, links,
                 firmware=firmware, vfd=vfd)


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
    _model("lk202-24-usb", 0x36, (20, 2), KEYS_24, 6, SENSORS | {Op.BRIGHTNESS}, 3),
    _model("vk202-24-usb", 0x37, (20, 2), KEYS_24, 6, SENSORS, 3),
    _model("vk204-24-usb", 0x39, (20, 4), KEYS_24, 7, SENSORS, 4),
    _model("lk204-7t-1u", 0x2B, (20, 4), KEYS_7, 6, firmware=0x50),
    _model("lk204-7t-1u-usb", 0x2C, (20, 4), KEYS_7, 6, firmware=0x50),
    _model("lk402-25", 0x4B, (40, 2), KEYS_25, 6, firmware=0x50),
    _model("lk402-25-usb", 0x76, (40, 2), KEYS_25, 6, firmware=0x50),
    _model("lk202-25-usb", 0x55, (20, 2), KEYS_25, firmware=0x50),
    _model("vk202-25-usb", 0x56, (20, 2), KEYS_25, firmware=0x50),
    _model("lk204-25-usb", 0x57, (20, 4), KEYS_25, firmware=0x50),
    _model("vk204-25-usb", 0x58, (20, 4), KEYS_25, firmware=0x50),
)
_BY_NAME = {model.name: model for model in _MANUALS + _FAMILY}

MANUAL_MODELS = tuple(model.name for model in _MANUALS)
FAMILY_MODELS = tuple(model.name for model in _FAMILY)
MANUAL_OPCODES = frozenset(int(op) for model in _MANUALS for op in model.opcodes)


def _as_later_board(model: Model) -> Model:
    opcodes = model.opcodes - UNSAFE_ON_LATER | {Op.REMEMBER}
    if not model.vfd:
        opcodes |= {Op.BRIGHTNESS}
    if "usb" not in model.links:
        opcodes |= {Op.SET_BAUD}
    outputs = model.outputs
    if outputs == 1:  # Nobody knows whether the command now takes a number.
        opcodes, outputs = opcodes - OUTPUTS, 0
    return replace(model, opcodes=opcodes, outputs=outputs, pwm_outputs=0, tells_type=True)


def find_model(name: str, firmware: int | None = None) -> Model:
    """The model of that name, as it is with that firmware."""
    stranger = re.fullmatch(r"type-([0-9a-f]{2})(?:-(\d+)x(\d+))?", name)
    if stranger:
        type_byte, columns, rows = stranger.groups()
        return Model(name, int(type_byte, 16), int(columns or 20), int(rows or 4), TEXT,
                     firmware=0x11 if firmware is None else firmware)
    if name not in _BY_NAME:
        raise ValueError(f"no emulated model {name!r}; there are: {' '.join(_BY_NAME)}")
    model = _BY_NAME[name]
    if firmware is not None:
        model = replace(model, firmware=firmware)
    if model.later or _BY_NAME[name].later:
        return _as_later_board(model)
    if model.firmware < FIRST_PWM_FREQUENCY_FIRMWARE[model.rows]:
        return replace(model, opcodes=model.opcodes - {Op.PWM_FREQUENCY, Op.SAVE_PWM_FREQUENCY})
    return model
