# SPDX-License-Identifier: GPL-2.0
"""What a module of the five manuals does with each byte that it takes from its buffer."""

import math
from collections.abc import Callable, Container, Iterable
from dataclasses import replace
from enum import IntEnum

from . import onewire
from .display import BACKSPACE, BLANK, CELL_HEIGHT, CELL_WIDTH, Display
from .fans import Fan, duty
from .faults import Faults
from .glyph_sets import DIGIT_WIDTH, GLYPH_SETS
from .keypad import Keypad
from .logs import Command, Logs, OutputChange
from .memory import factory_memory
from .model import Model
from .opcodes import ARGUMENTS, BAUD_CODES, NEED_SERIAL, PREFIX, LaterOp, Op
from .quirks import Quirks

# In place of a byte:
CUT = -1  # the stream was interrupted here
LOST = -2  # a byte is missing here, and the host does not know

SAVE_SECONDS = 0.2
BYTE_SAVE_SECONDS = 0.01
JUMPER_BAUD = 19200
BLANK_SERIAL_NUMBER = b"\xff\xff"
PREAMBLE = b"\x23\x2a"
FAN_PACKET, ONE_WIRE_PACKET = 0x52, 0x31
CONTINUED = 0x80
TRANSACTION, SEARCH = 1, 2

SWITCHES: dict[int, tuple[str, object]] = {
    Op.WRAP_ON: ("wrap", True), Op.WRAP_OFF: ("wrap", False),
    Op.AUTOSCROLL_ON: ("autoscroll", True), Op.AUTOSCROLL_OFF: ("autoscroll", False),
    Op.UNDERLINE_ON: ("underline", True), Op.UNDERLINE_OFF: ("underline", False),
    Op.BLOCK_ON: ("block", True), Op.BLOCK_OFF: ("block", False),
    Op.SEND_KEYS: ("auto_transmit", True), Op.HOLD_KEYS: ("auto_transmit", False),
    Op.REPEAT_OFF: ("repeat", "off"), Op.LIGHT_OFF: ("light", False),
}
CURSOR_SWITCHES = {Op.UNDERLINE_ON, Op.UNDERLINE_OFF, Op.BLOCK_ON, Op.BLOCK_OFF}
NO_CURSOR_LEFT = "cursor left upsets the firmware's column count"


class Refused(Exception):
    """Ends a command that the module cannot carry out, or that no host should send."""


def check(what: str, value: int, allowed: Container[int]) -> int:
    if value not in allowed:
        raise Refused(f"{what} {value} is out of range")
    return value


def index_of(what: str, number: int, count: int) -> int:
    """The wire counts from 1."""
    return check(what, number, range(1, count + 1)) - 1


def glyph_of(rows: Iterable[int]) -> bytes:
    return bytes(row & 0x1F for row in rows)


class Firmware:
    """The command Op.NAME is carried out by the method _do_name, or is one of SWITCHES.

    Later boards and clones are subclasses.
    """

    COMMANDS: dict[int, IntEnum] = {op.value: op for op in Op}
    ARGUMENTS = ARGUMENTS
    NOT_OVER_I2C = NEED_SERIAL
    REPEAT_DELAY = 0.5
    deadline = math.inf  # when expire() has something to do

    def __init__(self, model: Model, quirks: Quirks,
                 transmit: Callable[[float, bytes], None]) -> None:
        self.model = model
        self.quirks = quirks
        self.faults = Faults()
        self.logs = Logs()
        self.memory = factory_memory(model, quirks)
        self.fans = [Fan() for _ in range(model.fans)]
        self.onewire = onewire.Bus()
        self.levels = [0] * model.outputs
        self.over_i2c = False
        self._transmit = transmit
        self._command = Command(0, 0, b"", 0)
        self.power_up(0)
        self._lost_glyph_set = self._astray = False

    def power_up(self, now: float) -> None:
        self.settings = replace(self.memory.settings)
        if self.quirks.baud_jumper:
            self.settings.baud = JUMPER_BAUD
        self.display = Display(self.model, self.quirks, self.settings, self.memory)
        self.keypad = Keypad(self.settings, self.quirks, self.faults, self._send, self.REPEAT_DELAY)
        self.light_since = self.busy_until = self._now = now
        self.deaf_until = now + self.quirks.start_seconds
        self._pending: bytearray | None = None  # opcode and arguments so far
        self._was_cut = False
        self._lost_glyph_set = True  # and the host cannot know
        self._astray = True  # Until the next command, what looks like text may be arguments.
        self._just_dimmed = False
        for index, level in enumerate(self.memory.outputs):
            self._drive(index, level)
        for probe in self.onewire.probes:
            probe.power_up()

    def restart(self, now: float) -> None:
        """A power-up that a host is there to see."""
        self.power_up(now)

    def expire(self, now: float) -> None:
        """Gives up on a command that has stalled. These modules wait for ever."""

    def i2c_read(self, now: float) -> int:
        return self.keypad.poll()

    def complain(self, problem: str) -> None:
        if not self._was_cut:
            self.logs.violations.append(f"{self.model.name}: {problem}")

    def fan_rpm(self, index: int) -> float:
        return self.fans[index].full_rpm * duty(self.levels[index], self.settings.pwm_index)

    # Parsing

    def take(self, now: float, byte: int) -> None:
        if byte == LOST:
            self._astray = self._lost_glyph_set = True
        if byte in (CUT, LOST):
            self._was_cut = self._pending is not None
            return
        self.logs.bytes_taken += 1
        self.busy_until = now + self.faults.byte_time
        if self._pending is not None:
            self._now = now
            self._collect(self._pending, byte)
        elif byte == PREFIX:
            self._pending, self._astray = bytearray(), False
        else:
            self._just_dimmed = False
            self._print(byte)

    def _print(self, code: int) -> None:
        if code == BACKSPACE and not self._astray:
            self.complain(f"08 in text: {NO_CURSOR_LEFT}")
        self.display.write(code)

    def _collect(self, pending: bytearray, byte: int) -> None:
        pending.append(byte)
        opcode, arguments = pending[0], bytes(pending[1:])
        known = self._knows(opcode)
        if opcode == Op.STARTUP_SCREEN and arguments:
            self.busy_until += BYTE_SAVE_SECONDS
        if known and len(arguments) < self._argument_count(opcode, arguments):
            return
        offset = self.logs.bytes_taken - len(pending) - 1
        self._command = Command(self._now, opcode, arguments, offset)
        self.logs.commands.append(self._command)
        if known:
            self._execute(opcode, arguments)
        else:
            self._unlisted(opcode)
        self._pending, self._was_cut = None, False
        self._just_dimmed = opcode == Op.BRIGHTNESS

    def _knows(self, opcode: int) -> bool:
        return opcode in self.model.opcodes

    def _unlisted(self, opcode: int) -> None:
        """It is dropped, and its arguments will be printed. FE 43 has none, so does no harm."""
        if opcode in (Op.REMEMBER, LaterOp.REPLY_TO) and self.over_i2c:
            return  # A host cannot find a later board without them, and a clear undoes the harm.
        if opcode == Op.REMEMBER and self.model.may_remember:
            return  # Nor can it tell which of these units have it.
        if opcode != Op.WRAP_ON:
            self.complain(f"FE {opcode:02X} is no command of this model, or is unsafe on it")
        elif not self.quirks.ignores_unlisted_wrap:
            self.settings.wrap = True

    def _argument_count(self, opcode: int, so_far: bytes) -> int:
        if opcode == Op.STARTUP_SCREEN:
            return self.model.columns * self.model.rows
        if opcode in (Op.OUTPUT_ON, Op.OUTPUT_OFF) and self.model.outputs == 1:
            return 0
        if opcode == Op.ONE_WIRE:
            if not so_far or so_far[0] != TRANSACTION:
                return 1
            return 4 + ((so_far[2] + 7) // 8 if len(so_far) > 2 else 0)
        return self.ARGUMENTS.get(opcode, 0)

    def _execute(self, opcode: int, arguments: bytes) -> None:
        op = self.COMMANDS[opcode]
        try:
            if self.over_i2c and op in self.NOT_OVER_I2C:
                raise Refused("it does not work over I2C")
            if op in SWITCHES:
                self._switch(op)
            elif op in GLYPH_SETS:
                self._load_glyph_set(op)
            else:
                getattr(self, f"_do_{op.name.lower()}")(*arguments)
        except Refused as problem:
            self.complain(f"{self._command}: {problem}")
        else:
            if not self._was_cut:
                self.logs.opcodes_seen.add(int(op))

    # Settings and memory

    def _switch(self, op: int) -> None:
        name, value = SWITCHES[op]
        self._set(**{name: value})
        if op in CURSOR_SWITCHES:
            if value:
                waits = self.quirks.cursor_needs_character and self.display.empty
                self.display.cursor_waits = waits
            if self.quirks.cursor_commands_print:
                self.display.write(BLANK)

    def _set(self, **values: object) -> None:
        """Changes settings that Remember applies to."""
        vars(self.settings).update(values)
        if self.settings.remember:
            self._save(**values)

    def _set_level(self, **values: object) -> None:
        """Changes a setting that Remember applies to on later boards only."""
        vars(self.settings).update(values)

    def _save(self, **values: object) -> None:
        vars(self.memory.settings).update(values)
        self._wear_memory()

    def _wear_memory(self, seconds: float = SAVE_SECONDS) -> None:
        self.logs.memory_writes.append(self._command)
        self.busy_until += seconds
        self.deaf_until = self._now + self.quirks.deaf_seconds

    def _do_remember(self, on: int) -> None:
        self.settings.remember = bool(on)
        if self.quirks.stores_remember:
            self.memory.settings.remember = bool(on)
        self._wear_memory(BYTE_SAVE_SECONDS)
        check("switch", on, (0, 1))

    def _do_contrast(self, level: int) -> None:
        self._set_level(contrast=level)

    def _do_save_contrast(self, level: int) -> None:
        self.settings.contrast = level
        self._save(contrast=level)

    def _do_brightness(self, level: int) -> None:
        self._set_level(brightness=level)

    def _do_vfd_brightness(self, level: int) -> None:
        self._set_level(brightness=check("brightness", level, range(4)))

    def _do_save_brightness(self, level: int) -> None:
        self.settings.brightness = level
        self._save(brightness=level)

    def _do_light_on(self, minutes: int) -> None:
        check("timeout", minutes, range((100 if self.model.vfd else 180) + 1))
        self.light_since = self._now
        self._set(light=True, light_minutes=minutes)

    def _do_startup_screen(self, *codes: int) -> None:
        self.memory.screen = bytes(codes)
        self._wear_memory(seconds=0)  # Each character took its time already.

    def _do_save_glyph(self, slot: int, *rows: int) -> None:
        self._wear_memory()
        self.memory.glyphs[check("glyph", slot, range(8))] = glyph_of(rows)

    # The link

    def _baud_codes(self) -> dict[int, int]:
        return BAUD_CODES

    def _do_set_baud(self, code: int) -> None:
        rates = self._baud_codes()
        # The code is a divisor, so one that is not listed leaves the module at a useless rate.
        self._save(baud=rates.get(code, 300))
        if not self.quirks.baud_jumper:
            self.settings.baud = self.memory.settings.baud
        check("speed code", code, rates)

    def _do_set_i2c_address(self, address: int) -> None:
        self.settings.i2c_address = address >> 1
        self._save(i2c_address=address >> 1)
        check("write address", address, range(0, 256, 2))

    def _do_flow_control_on(self, full: int, empty: int) -> None:
        check("sum of the marks", full + empty, range(self.model.buffer_bytes))
        self.settings.flow_control = (full, empty)

    def _do_flow_control_off(self) -> None:
        self.settings.flow_control = None

    # Replies

    def _can_answer(self) -> bool:
        return not self.over_i2c

    def _time_to_send(self, data: bytes) -> float:
        return len(data) * 10 / self.settings.baud

    def _send(self, when: float, data: bytes) -> None:
        self._transmit(when, data)

    def _answer(self, when: float, data: bytes, loss: str) -> None:
        missed = self._just_dimmed and self.quirks.misses_question_after_brightness
        if not self._can_answer() or missed or self.faults.strikes(loss):
            return
        when += self._time_to_send(data) + self.faults.reply_delay
        reply_filter = self.faults.reply_filter
        self._send(when, reply_filter(data) if reply_filter else data)

    def _reply(self, *data: int) -> None:
        self._answer(self._now, bytes(data), "lost_replies")

    def _packet(self, when: float, kind: int, data: bytes, more: bool = False) -> None:
        self.busy_until = max(self.busy_until, when)
        header = PREAMBLE + bytes([len(data) | (CONTINUED if more else 0), kind])
        self._answer(when, header + data, "lost_packets")

    def _do_read_type(self) -> None:
        if self.quirks.type_byte is not None:
            self._reply(self.quirks.type_byte)

    def _do_read_version(self) -> None:
        self._reply(self.model.firmware)

    def _do_read_serial_number(self) -> None:
        self._reply(*self.memory.serial_number or BLANK_SERIAL_NUMBER)

    def _do_set_serial_number(self, *number: int) -> None:
        self.memory.serial_number = self.memory.serial_number or bytes(number)
        self._wear_memory()
        self._do_read_serial_number()

    # Text, bars and digits

    def _column(self, number: int) -> int:
        return index_of("column", number, self.model.columns)

    def _glyph_set(self, opcode: int) -> list[bytes]:
        return GLYPH_SETS[opcode]

    def _load_glyph_set(self, opcode: int) -> None:
        self.display.load_glyph_set(opcode, self._glyph_set(opcode))
        self._lost_glyph_set = False

    def _need_glyph_set(self, *opcodes: int) -> None:
        if self.display.glyph_set not in opcodes and not self._lost_glyph_set:
            self.complain(f"{self._command}: its glyph set is not loaded")

    def _do_goto(self, column: int, row: int) -> None:
        self.display.goto(self._column(column), index_of("row", row, self.model.rows))

    def _do_home(self) -> None:
        self.display.goto(0, 0)

    def _do_left(self) -> None:
        self.display.left()
        raise Refused(NO_CURSOR_LEFT)

    def _do_right(self) -> None:
        self.display.step(1)

    def _do_clear(self) -> None:
        self.display.clear()

    def _do_define_glyph(self, slot: int, *rows: int) -> None:
        self.display.define_glyph(check("glyph", slot, range(8)), glyph_of(rows))

    def _do_horizontal_bar(self, column: int, row: int, direction: int, length: int) -> None:
        start = self._column(column)
        leftwards = bool(check("direction", direction, (0, 1)))
        room = start + 1 if leftwards else self.model.columns - start
        check("length", length, range(room * CELL_WIDTH + 1))
        self._need_glyph_set(Op.LOAD_HORIZONTAL)
        self.display.horizontal_bar(start, index_of("row", row, self.model.rows), leftwards, length)

    def _do_vertical_bar(self, column: int, height: int) -> None:
        check("height", height, range(self.model.rows * CELL_HEIGHT + 1))
        self._need_glyph_set(Op.LOAD_NARROW, Op.LOAD_WIDE)
        self.display.vertical_bar(self._column(column), height)

    def _do_place_digit(self, column: int, digit: int) -> None:
        self._need_glyph_set(Op.LOAD_DIGITS)
        self.display.digit(index_of("column", column, self.model.columns - DIGIT_WIDTH + 1),
                           check("digit", digit, range(10)))

    # Keypad

    def _do_poll_keypad(self) -> None:
        self._reply(self.keypad.poll())

    def _do_clear_keys(self) -> None:
        self.keypad.buffer.clear()

    def _do_repeat_on(self, mode: int) -> None:
        self._set(repeat=("typematic", "up/down")[check("mode", mode, (0, 1))])

    def _do_debounce(self, steps: int) -> None:
        self._set(debounce=steps)

    def _do_pin_mode(self, mode: int) -> None:
        self._wear_memory(BYTE_SAVE_SECONDS)
        self.settings.gpo_mode = bool(check("mode", mode, (0, 1)))
        if self.quirks.stores_pin_mode:
            self.memory.settings.gpo_mode = self.settings.gpo_mode
        for index, level in enumerate(self.levels):
            self._drive(index, level)

    # Outputs, fans and 1-Wire

    def _drive(self, index: int, level: int) -> None:
        if Op.PIN_MODE in self.model.opcodes and not self.settings.gpo_mode:
            level = 0
        if level != self.levels[index]:
            self.levels[index] = level
            self.logs.output_changes.append(OutputChange(self._now, index + 1, level))

    def _do_output_on(self, number: int = 1) -> None:
        self._drive(index_of("output", number, self.model.outputs), 255)

    def _do_output_off(self, number: int = 1) -> None:
        self._drive(index_of("output", number, self.model.outputs), 0)

    def _do_pwm(self, number: int, level: int) -> None:
        self._drive(index_of("PWM output", number, self.model.pwm_outputs), level)

    def _do_save_output(self, number: int, level: int) -> None:
        self._wear_memory()
        index = index_of("output", number, self.model.outputs)
        self.memory.outputs[index] = level if index < self.model.pwm_outputs else 255 * bool(level)

    def _do_pwm_frequency(self, index: int) -> None:
        self.settings.pwm_index = check("frequency index", index, range(16))

    def _do_save_pwm_frequency(self, index: int) -> None:
        self._wear_memory()
        self.memory.settings.pwm_index = check("frequency index", index, range(16))

    def _do_read_fan(self, number: int) -> None:
        index = index_of("fan", number, self.model.fans)
        period = self.fans[index].period(self.fan_rpm(index))
        self._packet(self._now, FAN_PACKET, bytes([number]) + period.to_bytes(2, "big"))

    def _do_one_wire(self, function: int, *rest: int) -> None:
        if check("1-Wire function", function, (TRANSACTION, SEARCH)) == SEARCH:
            found = self.onewire.search(self._now)
            for count, (when, data) in enumerate(found, 1):
                self._packet(when, ONE_WIRE_PACKET, data, more=count < len(found))
            return
        flags, send_bits, receive_bits, *send = rest
        if flags & ~(onewire.RESET_FIRST | onewire.CHECK_CRC | onewire.APPEND_CRC):
            raise Refused("a reserved flag is set")
        data = self.onewire.transaction(self._now, flags, send_bits, receive_bits, bytes(send))
        self._packet(self.onewire.now, ONE_WIRE_PACKET, data)
