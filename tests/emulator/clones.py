# SPDX-License-Identifier: GPL-2.0
"""Boards that imitate the modules: Adafruit's backpack, and Arduino sketches for LCD Smartie."""

from .display import BLANK
from .firmware import BYTE_SAVE_SECONDS, CUT, LOST, Firmware, check, glyph_of
from .opcodes import BACKPACK_ARGUMENTS, LATER_BAUD_CODES, BackpackOp, Op

LINE_FEED, FORM_FEED, CARRIAGE_RETURN = 0x0A, 0x0C, 0x0D
BACKPACK_BANKS = 5


class Backpack(Firmware):
    """As its source of 2012 behaves. It has no Remember: each setting is stored as it is made."""

    COMMANDS = Firmware.COMMANDS | {op.value: op for op in BackpackOp}
    ARGUMENTS = BACKPACK_ARGUMENTS

    def power_up(self, now: float) -> None:
        super().power_up(now)
        self.settings.wrap = True

    def restart(self, now: float) -> None:
        """The banner's wording is made up. What matters is that it has the codes of keys in it."""
        super().restart(now)
        settings, model = self.settings, self.model
        self._send(now, f"Baud {settings.baud} LCD {model.columns}x{model.rows} "
                        f"Contrast {settings.contrast}".encode())

    def _unlisted(self, opcode: int) -> None:
        # A host has to ask before it can know that this is no module of the vendor's.
        if opcode not in (Op.READ_TYPE, Op.READ_VERSION, Op.READ_SERIAL_NUMBER):
            super()._unlisted(opcode)

    def _print(self, code: int) -> None:
        if code == CARRIAGE_RETURN:
            for _ in range(self.model.columns - self.display.column):
                self.display.write(BLANK)
        elif code == FORM_FEED:  # The glass takes it for a glyph, as it does any code below 10.
            self.display.write(code % 8)
        elif code != LINE_FEED:
            super()._print(code)

    def _switch(self, op: int) -> None:
        if op in (Op.AUTOSCROLL_ON, Op.AUTOSCROLL_OFF):
            self._store(autoscroll=op == Op.AUTOSCROLL_ON)
        elif op in (Op.UNDERLINE_OFF, Op.BLOCK_OFF):
            self.settings.underline = self.settings.block = False
        elif op not in (Op.WRAP_ON, Op.WRAP_OFF):
            super()._switch(op)

    def _store(self, **values: object) -> None:
        vars(self.settings).update(values)
        vars(self.memory.settings).update(values)
        self._wear_memory(BYTE_SAVE_SECONDS)

    def _store_a_change(self, **values: object) -> None:
        if any(getattr(self.memory.settings, name) != value for name, value in values.items()):
            self._store(**values)

    def _do_contrast(self, level: int) -> None:
        self._store_a_change(contrast=level)

    def _do_brightness(self, level: int) -> None:
        self.settings.light = True
        self._store_a_change(brightness=level)

    _do_save_contrast, _do_save_brightness = _do_contrast, _do_brightness

    def _do_colour(self, *colour: int) -> None:
        self.settings.light = True
        self._store_a_change(colour=colour)

    def _do_light_on(self, minutes: int) -> None:
        self.settings.light = True

    def _do_set_baud(self, code: int) -> None:
        self._store_a_change(baud=LATER_BAUD_CODES[check("speed code", code, LATER_BAUD_CODES)])

    def _do_set_size(self, columns: int, rows: int) -> None:
        """The emulated glass keeps its size, so any other is the host's mistake."""
        if (columns, rows) != (self.model.columns, self.model.rows):
            self._wear_memory(BYTE_SAVE_SECONDS)
        check("columns", columns, [self.model.columns])
        check("rows", rows, [self.model.rows])

    # The start-up screen and the glyph banks share their memory.

    def _do_startup_screen(self, *codes: int) -> None:
        super()._do_startup_screen(*codes)
        for bank in range(BACKPACK_BANKS):
            self.memory.bank(bank)[:] = [glyph_of(codes[:8])] * 8

    def _do_save_bank_glyph(self, bank: int, slot: int, *rows: int) -> None:
        self._wear_memory(BYTE_SAVE_SECONDS)
        glyphs = self.memory.bank(check("bank", bank, range(BACKPACK_BANKS)))
        glyphs[check("glyph", slot, range(8))] = glyph_of(rows)
        self.memory.screen = glyph_of(rows) + self.memory.screen[len(rows):]

    def _do_load_bank(self, bank: int) -> None:
        glyphs = self.memory.bank(check("bank", bank, range(BACKPACK_BANKS)))
        self.display.load_glyph_set(None, glyphs)


class Sketch(Firmware):
    """Has only what works on all of them. Its quirks say what any other command does."""

    def power_up(self, now: float) -> None:
        super().power_up(now)
        self.settings.block = False
        self._swallowing = False

    def take(self, now: float, byte: int) -> None:
        if self._swallowing and byte not in (CUT, LOST):
            self._swallowing = False
            self.logs.bytes_taken += 1
        else:
            super().take(now, byte)

    def _switch(self, op: int) -> None:
        """The cursor commands do no harm, and may do nothing."""

    def _unlisted(self, opcode: int) -> None:
        self.complain(f"FE {opcode:02X} is not safe on every sketch")
        if opcode == Op.READ_TYPE:
            self._do_read_type()
        elif opcode == Op.READ_VERSION and self.quirks.type_byte is not None:
            self._do_read_version()
        else:
            self._swallowing = self.quirks.swallows_after_unknown
