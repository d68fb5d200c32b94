# SPDX-License-Identifier: GPL-2.0
"""The firmware of boards from about 2006 on, where it differs from that of the five manuals."""

from collections import deque

from .firmware import Firmware, Refused, check, glyph_of, index_of
from .glyph_sets import DIGIT_WIDTH, GLYPH_SETS
from .memory import BANK_LOADERS
from .opcodes import FORBIDDEN, LATER_ARGUMENTS, LATER_BAUD_CODES, LaterOp, Op
from .quirks import Quirks

REPLY_BUFFER_BYTES = 16
SAFE_LIGHT_MINUTES = 90
TO_I2C, TO_SERIAL = 0, 1


def led_colours(quirks: Quirks) -> tuple[str, ...]:
    """With an LED's odd and even output off and off, off and on, on and off, on and on."""
    if quirks.leds_inverted:
        return "dark", "green", "red", "yellow"
    if quirks.odd_output_lights_red:
        return "yellow", "red", "green", "dark"
    return "yellow", "green", "red", "dark"


class LaterFirmware(Firmware):
    COMMANDS = Firmware.COMMANDS | {op.value: op for op in LaterOp}
    ARGUMENTS = LATER_ARGUMENTS
    NOT_OVER_I2C = frozenset({Op.SET_BAUD})
    REPEAT_DELAY = 1.0

    def power_up(self, now: float) -> None:
        super().power_up(now)
        self._reply_buffer: deque[tuple[float, int]] = deque()  # each byte, and when it is ready
        self._told_customer_data = False

    def _knows(self, opcode: int) -> bool:
        if opcode == LaterOp.COLOUR and self.quirks.plain_backlight:
            return False
        if opcode in (LaterOp.KEYPAD_LIGHT_OFF, LaterOp.KEYPAD_BRIGHTNESS):
            return super()._knows(opcode) and not self.quirks.unlit_keypad
        return super()._knows(opcode)

    def _argument_count(self, opcode: int, so_far: bytes) -> int:
        if opcode == LaterOp.SET_CUSTOMER_DATA:
            return self.quirks.customer_bytes
        return super()._argument_count(opcode, so_far)

    def _unlisted(self, opcode: int) -> None:
        if opcode in FORBIDDEN:
            self.complain(f"FE {opcode:02X} {FORBIDDEN[opcode]}")
        # That has no argument, and a host that gets no answer must allow for an early board.
        elif opcode != Op.FLOW_CONTROL_OFF:
            super()._unlisted(opcode)

    # Replies and keys go to one port, whichever the commands come from.

    def _can_answer(self) -> bool:
        return True

    def _send(self, when: float, data: bytes) -> None:
        if not self.settings.replies_to_i2c:
            super()._send(when, data)
        elif not self.faults.silent:
            room = REPLY_BUFFER_BYTES - len(self._reply_buffer)
            self._reply_buffer.extend((when, byte) for byte in data[:room])

    def _time_to_send(self, data: bytes) -> float:
        return 0 if self.settings.replies_to_i2c else super()._time_to_send(data)

    def i2c_read(self, now: float) -> int:
        if self._reply_buffer:
            return self._reply_buffer.popleft()[1] if self._reply_buffer[0][0] <= now else 0
        return self.keypad.poll() if self.settings.replies_to_i2c and self.quirks.bare_reads else 0

    def _do_reply_to(self, port: int) -> None:
        self._set(replies_to_i2c=check("port", port, (TO_I2C, TO_SERIAL)) == TO_I2C)

    def _baud_codes(self) -> dict[int, int]:
        factor = 2 if self.quirks.doubles_baud else 1
        return {code: rate * factor for code, rate in LATER_BAUD_CODES.items()}

    def _do_read_customer_data(self) -> None:
        self._told_customer_data = True
        length = self.quirks.customer_bytes
        self._reply(*self.memory.customer_data.ljust(length, b"\xff"))

    def _do_set_customer_data(self, *data: int) -> None:
        self.memory.customer_data = bytes(data)
        self._wear_memory()
        if not self._told_customer_data:
            raise Refused("only FE 35 can tell how long this command is, and it was not asked")

    # Lights

    def _set_level(self, **values: object) -> None:
        self._set(**values)

    def _do_save_contrast(self, level: int) -> None:
        if self.model.vfd:
            self._do_save_brightness(check("brightness", level, range(4)))
        else:
            super()._do_save_contrast(level)

    def _do_light_on(self, minutes: int) -> None:
        super()._do_light_on(check("timeout", minutes, range(SAFE_LIGHT_MINUTES + 1)))
        # The two lights share a timer, so this command may well light both.
        self.settings.keypad_light = True

    def _do_colour(self, *colour: int) -> None:
        if self.quirks.stores_colour:
            self.settings.colour = colour
            self._save(colour=colour)
        else:
            self._set(colour=colour)

    def _do_keypad_light_off(self) -> None:
        self.settings.keypad_light = False

    def _do_keypad_brightness(self, level: int) -> None:
        self.settings.keypad_light = True
        self._set(keypad_brightness=level)

    def _do_save_output(self, number: int, level: int) -> None:
        super()._do_save_output(number, level)
        check("state", level, (0, 1))

    # Glyph banks and medium digits

    def _glyph_set(self, opcode: int) -> list[bytes]:
        if opcode in BANK_LOADERS:
            return self.memory.bank(BANK_LOADERS.index(opcode) + 1)
        return GLYPH_SETS[opcode]

    def _do_load_bank(self, bank: int) -> None:
        if check("bank", bank, range(len(BANK_LOADERS) + 1)):
            self._load_glyph_set(BANK_LOADERS[bank - 1])
        else:
            self.display.load_glyph_set(None, self.memory.glyphs)

    def _do_save_bank_glyph(self, bank: int, slot: int, *rows: int) -> None:
        self._wear_memory()
        glyphs = self.memory.bank(check("bank", bank, range(len(BANK_LOADERS) + 1)))
        glyphs[check("glyph", slot, range(8))] = glyph_of(rows)

    def _do_place_medium(self, row: int, column: int, digit: int) -> None:
        self._need_glyph_set(LaterOp.LOAD_MEDIUM)
        self.display.medium_digit(index_of("column", column, self.model.columns - DIGIT_WIDTH + 1),
                                  index_of("row", row, self.model.rows - 1),
                                  check("digit", digit, range(10)))
