# SPDX-License-Identifier: GPL-2.0
"""What a module has, and the groups of commands that the tables of models are made of."""

from dataclasses import dataclass
from string import ascii_uppercase

from .opcodes import Op

FIRST_LATER_FIRMWARE = 0x50
BLANK_FIRMWARE = 0xFF  # what an early board with blank memory gives
FTDI, MATRIX_ORBITAL = 0x0403, 0x1B3D  # USB vendors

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
ADDRESSING = {Op.SET_BAUD, Op.SET_I2C_ADDRESS}

KEYS_7 = "ABCDEGH"
KEYS_12 = "ABCFGHKLMPQR"
KEYS_24 = ascii_uppercase[:24]
KEYS_25 = ascii_uppercase[:25]


@dataclass(frozen=True)
class Model:
    name: str
    type_byte: int
    columns: int
    rows: int
    opcodes: frozenset[int]
    keys: str = ""
    outputs: int = 0
    pwm_outputs: int = 0
    links: frozenset[str] = frozenset({"serial", "i2c"})
    i2c_address: int = 0x28
    usb_id: tuple[int, int] = (FTDI, 0xFA04)
    baud: int = 19200
    firmware: int = 0x11
    tells_type: bool = True
    needs_size: bool = False  # its name and its type do not give one
    clone: bool = False
    may_remember: bool = False  # with early firmware, only some of its manuals have FE 93
    pixels: tuple[int, int] = (0, 0)  # of a graphic module, whose cells have 6x8
    buffer_bytes: int = 80

    @property
    def graphic(self) -> bool:
        return any(self.pixels)

    @property
    def touch(self) -> bool:
        return self.name.startswith("glt")

    @property
    def later(self) -> bool:
        return FIRST_LATER_FIRMWARE <= self.firmware < BLANK_FIRMWARE and not self.clone

    @property
    def glass(self) -> str:
        """One of lcd, vfd, oled and pled, as the name says."""
        letter = self.name.removeprefix("devdevil-")[0]
        return {"v": "vfd", "o": "oled", "p": "pled"}.get(letter, "lcd")

    @property
    def vfd(self) -> bool:
        return self.glass == "vfd"

    @property
    def fans(self) -> int:
        return self.pwm_outputs if Op.READ_FAN in self.opcodes else 0

    @property
    def leds(self) -> int:
        """Each is on a pair of outputs."""
        return self.outputs // 2 if "-7t" in self.name else 0


def links_by_name(name: str) -> frozenset[str]:
    if name.endswith("-422"):
        return frozenset({"serial"})
    on_usb = name.endswith("-usb") or name.startswith("devdevil")
    return frozenset({"serial", "usb" if on_usb else "i2c"})
