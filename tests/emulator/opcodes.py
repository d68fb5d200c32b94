# SPDX-License-Identifier: GPL-2.0
"""The commands of the five manuals, of later boards and of Adafruit's backpack."""

from enum import IntEnum

PREFIX = 0xFE


class Op(IntEnum):
    PLACE_DIGIT = 0x23
    PIN_MODE = 0x25
    POLL_KEYPAD = 0x26
    SET_I2C_ADDRESS = 0x33
    SET_SERIAL_NUMBER = 0x34
    READ_SERIAL_NUMBER = 0x35
    READ_VERSION = 0x36
    READ_TYPE = 0x37
    SET_BAUD = 0x39
    FLOW_CONTROL_ON = 0x3A
    FLOW_CONTROL_OFF = 0x3B
    VERTICAL_BAR = 0x3D
    STARTUP_SCREEN = 0x40
    SEND_KEYS = 0x41
    LIGHT_ON = 0x42
    WRAP_ON = 0x43
    WRAP_OFF = 0x44
    CLEAR_KEYS = 0x45
    LIGHT_OFF = 0x46
    GOTO = 0x47
    HOME = 0x48
    UNDERLINE_ON = 0x4A
    UNDERLINE_OFF = 0x4B
    LEFT = 0x4C
    RIGHT = 0x4D
    DEFINE_GLYPH = 0x4E
    HOLD_KEYS = 0x4F
    CONTRAST = 0x50
    AUTOSCROLL_ON = 0x51
    AUTOSCROLL_OFF = 0x52
    BLOCK_ON = 0x53
    BLOCK_OFF = 0x54
    DEBOUNCE = 0x55
    OUTPUT_OFF = 0x56
    OUTPUT_ON = 0x57
    CLEAR = 0x58
    VFD_BRIGHTNESS = 0x59
    REPEAT_OFF = 0x60
    LOAD_HORIZONTAL = 0x68
    LOAD_DIGITS = 0x6E
    LOAD_NARROW = 0x73
    LOAD_WIDE = 0x76
    HORIZONTAL_BAR = 0x7C
    REPEAT_ON = 0x7E
    SAVE_CONTRAST = 0x91
    REMEMBER = 0x93
    SAVE_BRIGHTNESS = 0x98
    BRIGHTNESS = 0x99
    PWM = 0xC0
    READ_FAN = 0xC1
    SAVE_GLYPH = 0xC2
    SAVE_OUTPUT = 0xC3
    PWM_FREQUENCY = 0xC4
    SAVE_PWM_FREQUENCY = 0xC5
    ONE_WIRE = 0xC8


# Argument bytes. The start-up screen, 1-Wire and unnumbered outputs have rules of their own.
ARGUMENTS: dict[int, int] = {
    Op.PLACE_DIGIT: 2, Op.PIN_MODE: 1, Op.SET_I2C_ADDRESS: 1, Op.SET_SERIAL_NUMBER: 2,
    Op.SET_BAUD: 1, Op.FLOW_CONTROL_ON: 2, Op.VERTICAL_BAR: 2, Op.LIGHT_ON: 1, Op.GOTO: 2,
    Op.DEFINE_GLYPH: 9, Op.CONTRAST: 1, Op.DEBOUNCE: 1, Op.OUTPUT_OFF: 1, Op.OUTPUT_ON: 1,
    Op.VFD_BRIGHTNESS: 1, Op.HORIZONTAL_BAR: 4, Op.REPEAT_ON: 1, Op.SAVE_CONTRAST: 1,
    Op.REMEMBER: 1, Op.SAVE_BRIGHTNESS: 1, Op.BRIGHTNESS: 1, Op.PWM: 2, Op.READ_FAN: 1,
    Op.SAVE_GLYPH: 9, Op.SAVE_OUTPUT: 2, Op.PWM_FREQUENCY: 1, Op.SAVE_PWM_FREQUENCY: 1,
}

# Useless without a way back, which I2C has for keys only. The type and the version may be asked for
# all the same, since that is how a host tells a later board from an early one.
NEED_SERIAL = frozenset({
    Op.POLL_KEYPAD, Op.READ_SERIAL_NUMBER, Op.FLOW_CONTROL_ON, Op.READ_FAN, Op.ONE_WIRE,
})

BAUD_CODES = {0xFF: 1200, 0x81: 2400, 0x20: 9600, 0x0F: 19200}
LATER_BAUD_CODES = {
    0x53: 1200, 0x29: 2400, 0xCF: 4800, 0x67: 9600, 0x33: 19200, 0x22: 28800, 0x19: 38400,
    0x10: 57600, 0x08: 115200,
}


class LaterOp(IntEnum):
    """What later boards add, or mean by an opcode that the manuals use for something else."""

    SET_CUSTOMER_DATA = 0x34
    READ_CUSTOMER_DATA = 0x35
    LOAD_MEDIUM = 0x6D
    PLACE_MEDIUM = 0x6F
    COLOUR = 0x82
    KEYPAD_LIGHT_OFF = 0x9B
    KEYPAD_BRIGHTNESS = 0x9C
    REPLY_TO = 0xA0
    LOAD_BANK = 0xC0
    SAVE_BANK_GLYPH = 0xC1


LATER_ARGUMENTS: dict[int, int] = {
    **ARGUMENTS, LaterOp.PLACE_MEDIUM: 3, LaterOp.COLOUR: 3, LaterOp.KEYPAD_BRIGHTNESS: 1,
    LaterOp.REPLY_TO: 1, LaterOp.LOAD_BANK: 1, LaterOp.SAVE_BANK_GLYPH: 10,
}

# Later boards have these, but a host has no safe use for them.
FORBIDDEN = {
    0x9D: "stores what a key press lights, and can make the keypad swallow presses",
    0xA4: "stores a baud rate whose length differs between firmwares",
    0xCA: "locks the module", 0xCB: "locks the module for good",
    0xD5: "stores key codes, and its length is not known for every keypad",
    0xFD: "restarts only the newest firmware",
}


class BackpackOp(IntEnum):
    """Where Adafruit's backpack departs from the manuals."""

    LOAD_BANK = 0xC0
    SAVE_BANK_GLYPH = 0xC1
    COLOUR = 0xD0
    SET_SIZE = 0xD1


BACKPACK_ARGUMENTS: dict[int, int] = {
    **ARGUMENTS, BackpackOp.LOAD_BANK: 1, BackpackOp.SAVE_BANK_GLYPH: 10, BackpackOp.COLOUR: 3,
    BackpackOp.SET_SIZE: 2,
}
