# SPDX-License-Identifier: GPL-2.0
"""One emulated module as the tests and transports see it. The package's docstring lists it all."""

import heapq
import itertools
import math
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from copy import copy
from dataclasses import replace
from typing import Any

from . import font
from .clones import Backpack, Sketch
from .display import CELL_WIDTH
from .fans import Fan
from .faults import Faults
from .firmware import CUT, LOST, Firmware
from .graphic import GraphicFirmware
from .graphic_models import CELL_PITCH, ROW_PITCH
from .later import LaterFirmware, led_colours
from .line import Line
from .logs import Command, Logs, OutputChange, Transfer
from .memory import Memory, Settings
from .model import Model
from .models import find_model
from .onewire import Bus
from .opcodes import LaterOp, Op
from .quirks import Quirks, as_built, quirks_of
from .reading import Reading, read_row
from .roms import rom_of
from .timer import TIMER

CLONES: dict[str, type[Firmware]] = {"adafruit-backpack": Backpack, "minimal": Sketch}
TOUCH_REPORTS = {"press": 1, "release": 2, "drag": 4}


def _family(model: Model) -> type[Firmware]:
    if model.graphic:
        return GraphicFirmware
    return CLONES.get(model.name, LaterFirmware if model.later else Firmware)


def _is_remember_off(command: Command) -> bool:
    return (command.opcode, command.arguments) == (Op.REMEMBER, b"\0")


class Module:
    def __init__(self, model: str, firmware: int | None = None, **quirks: Any) -> None:
        usual = find_model(model, firmware)
        self.quirks: Quirks = quirks_of(usual, **quirks)
        self.model: Model = as_built(usual, self.quirks)
        self._lock = threading.RLock()
        self._firmware = _family(self.model)(self.model, self.quirks, self._transmit)
        self._line = Line(self._firmware, self._transmit)
        self._send: Callable[[bytes], None] | None = None
        self._outgoing: list[tuple[float, int, bytes]] = []
        self._order = itertools.count()
        self._wake_at = math.inf
        self._closed = self._advancing = False
        self._held: set[str] = set()
        self._bytes_to_nak = 0
        self._nak_loses_previous = False
        self.faults: Faults = self._firmware.faults
        self.saved: Memory = self._firmware.memory
        self.fans: list[Fan] = self._firmware.fans
        self.onewire: Bus = self._firmware.onewire

    def close(self) -> None:
        with self._present():
            self._closed = True
            self._send = None

    # Time

    @contextmanager
    def _present(self) -> Iterator[float]:
        """Locks the module and brings it up to now; afterwards sets its next alarm."""
        with self._lock:
            now = time.monotonic()
            # A reply filter may press a key from within a command.
            if not self._advancing:
                self._advancing = True
                try:
                    self._line.advance(now)
                finally:
                    self._advancing = False
            self._firmware.keypad.repeat(now)
            yield now
            when = min(self._line.next_wake(now), self._firmware.keypad.next_repeat or math.inf,
                       self._outgoing[0][0] if self._outgoing else math.inf)
            if when < self._wake_at and not self._closed:
                self._wake_at = when
                TIMER.call_at(when, lambda: self._wake(when))

    def _wake(self, alarm: float) -> None:
        if alarm != self._wake_at:  # An earlier alarm took its place.
            return
        try:
            self._deliver()
        except ConnectionError:  # The host was unplugged, and the bytes are lost with it.
            pass
        except Exception:  # The thread serves other modules too: fail this one's test only.
            self._firmware.logs.violations.append(f"emulator failed: {traceback.format_exc()}")

    def _deliver(self) -> None:
        with self._present() as now:
            self._wake_at = math.inf
            data = b""
            while self._outgoing and self._outgoing[0][0] <= now:
                data += heapq.heappop(self._outgoing)[2]
            send = self._send
            if not data or send is None:
                return
            self._firmware.logs.replies.append(Transfer(now, data, now))
        send(data)

    def _transmit(self, when: float, data: bytes) -> None:
        if not self.faults.silent and not self.faults.dead:
            heapq.heappush(self._outgoing, (when, next(self._order), data))

    # Transports

    def connect_serial(self, send: Callable[[bytes], None] | None) -> None:
        with self._present() as now:
            self._send = send
            if send is None:
                self._line.cut(now)

    def serial_in(self, data: bytes, baud: int | None = None) -> None:
        with self._present() as now:
            self._firmware.over_i2c = False
            if data:
                self._line.queue(now, bytes(data), baud)

    def _addressed(self, address: int) -> bool:
        return ("i2c" in self.model.links and not self.faults.dead
                and address == self._firmware.settings.i2c_address)

    def i2c_write(self, address: int, byte: int) -> bool:
        with self._present() as now:
            if self.faults.dead:
                self._line.arrive(now, CUT)
            if not self._addressed(address):
                return False
            self._firmware.over_i2c = True
            if self.faults.refuses_write and self.faults.refuses_write():
                self._line.arrive(now, CUT)
                return False
            if self._bytes_to_nak:
                self._bytes_to_nak -= 1
                if self._bytes_to_nak == 0:
                    self._line.arrive(now, CUT)
                    return False
                if self._bytes_to_nak == 1 and self._nak_loses_previous:
                    return True
            self._firmware.logs.wire.append(Transfer(now, bytes([byte]), now))
            self._line.arrive(now, byte)
            return True

    def i2c_read(self, address: int) -> int | None:
        with self._present() as now:
            if self.faults.refuses_reads or not self._addressed(address):
                return None
            return self._firmware.i2c_read(now)

    @property
    def backlog(self) -> int:
        with self._present():
            return self._line.backlog

    @property
    def idle(self) -> bool:
        with self._present() as now:
            return self._line.idle(now) and not self._outgoing

    # Looking

    def cells(self) -> list[bytes]:
        with self._present():
            return [bytes(row) for row in self._firmware.display.cells]

    def glyphs(self) -> list[bytes]:
        with self._present():
            return list(self._firmware.display.glyphs)

    def _picture(self) -> tuple[list[bytes], list[bytes]]:
        with self._present():
            display = self._firmware.display
            return [bytes(row) for row in display.cells], list(display.glyphs)

    @property
    def _graphic(self) -> GraphicFirmware:
        if not isinstance(self._firmware, GraphicFirmware):
            raise ValueError(f"{self.model.name} is no graphic module")
        return self._firmware

    def cell(self, column: int, row: int) -> list[str]:
        width = CELL_PITCH if self.model.graphic else CELL_WIDTH
        return [line[column * width:][:width]
                for line in self.pixels()[row * ROW_PITCH:][:ROW_PITCH]]

    def _read_cells(self, margin: int) -> list[list[Reading]]:
        with self._present():
            canvas = copy(self._graphic.canvas)
            canvas.rows = list(canvas.rows)
        return [read_row([tuple(canvas.cut(x, y, CELL_PITCH, ROW_PITCH))
                          for x in range(margin, self.model.columns * CELL_PITCH, CELL_PITCH)])
                for y in range(0, canvas.height, ROW_PITCH)]

    def read_pixels(self, margin: int = 0) -> list[str]:
        return ["".join(cell.character for cell in row) for row in self._read_cells(margin)]

    def inverse(self) -> list[str]:
        return ["".join("#" if cell.inverse else "." for cell in row)
                for row in self._read_cells(0)]

    def inverse_text(self) -> list[str]:
        rows = ("".join(cell.character for cell in row if cell.inverse)
                for row in self._read_cells(0))
        return [row.strip() for row in rows if row]

    def screen(self) -> list[str]:
        if self.model.graphic:
            return self.read_pixels()
        cells, glyphs = self._picture()
        rom = rom_of(self.quirks)
        return ["".join(font.character(code, glyphs, rom) for code in row) for row in cells]

    def pixels(self) -> list[str]:
        if self.model.graphic:
            with self._present():
                return self._graphic.canvas.lines()
        cells, glyphs = self._picture()
        rom = rom_of(self.quirks)
        bitmaps = [[font.bitmap(code, glyphs, rom) for code in row] for row in cells]
        return ["".join(f"{bitmap[line]:05b}" for bitmap in row).replace("1", "#").replace("0", ".")
                for row in bitmaps for line in range(8)]

    @property
    def cursor(self) -> tuple[int, int]:
        with self._present():
            return self._firmware.display.column, self._firmware.display.row

    @property
    def cursor_shows(self) -> bool:
        with self._present():
            settings, display = self._firmware.settings, self._firmware.display
            return (settings.underline or settings.block) and not display.cursor_waits

    @property
    def brightness(self) -> int:
        level = self.settings.brightness
        if not self.model.vfd:
            return level
        return 4 - level if self.quirks.zero_is_brightest else level + 1

    @property
    def settings(self) -> Settings:
        with self._present():
            return replace(self._firmware.settings)

    @property
    def lit(self) -> bool:
        return self.settings.light and not self._light_expired()

    @property
    def keypad_light(self) -> int:
        settings = self.settings
        fitted = LaterOp.KEYPAD_BRIGHTNESS in self.model.opcodes and not self.quirks.unlit_keypad
        shines = fitted and settings.keypad_light and not self._light_expired()
        return settings.keypad_brightness if shines else 0

    def _light_expired(self) -> bool:
        with self._present() as now:
            firmware = self._firmware
            return 0 < firmware.settings.light_minutes * 60 <= now - firmware.light_since

    def pwm(self) -> list[int]:
        with self._present():
            return list(self._firmware.levels)

    def outputs(self) -> list[bool]:
        return [level > 0 for level in self.pwm()]

    def leds(self) -> list[str]:
        on = self.outputs()
        colours = led_colours(self.quirks)
        return [colours[2 * on[2 * led] + on[2 * led + 1]] for led in range(self.model.leds)]

    def fan_rpm(self, index: int) -> float:
        with self._present():
            return self._firmware.fan_rpm(index)

    # Logs

    @property
    def _logs(self) -> Logs:
        with self._present():
            return self._firmware.logs

    @property
    def wire(self) -> list[Transfer]:
        return self._logs.wire

    @property
    def replies(self) -> list[Transfer]:
        return self._logs.replies

    @property
    def commands(self) -> list[Command]:
        return self._logs.commands

    @property
    def memory_writes(self) -> list[Command]:
        return self._logs.memory_writes

    def saves(self, attaches: int = 1) -> list[Command]:
        with self._present():
            logs = self._firmware.logs
            writes = list(logs.memory_writes)
        excused = max(attaches - logs.earlier_remember_offs, 0)
        for write in list(filter(_is_remember_off, writes))[:excused]:
            writes.remove(write)
        return writes

    @property
    def output_changes(self) -> list[OutputChange]:
        return self._logs.output_changes

    @property
    def opcodes_seen(self) -> set[int]:
        return self._logs.opcodes_seen

    @property
    def violations(self) -> list[str]:
        return self._logs.violations

    @property
    def garbled(self) -> int:
        return self._logs.garbled

    @property
    def unheard(self) -> int:
        return self._logs.unheard

    @property
    def harms(self) -> list[Command]:
        return self._logs.harms

    @property
    def overflowed(self) -> int:
        return self._logs.overflowed

    @property
    def printed(self) -> int:
        return self._logs.printed

    @property
    def beeps(self) -> int:
        return self._logs.beeps

    @property
    def peak_backlog(self) -> int:
        return self._logs.peak_backlog

    def received(self) -> bytes:
        return b"".join(transfer.data for transfer in self.wire)

    def sent(self, opcode: int) -> list[bytes]:
        return [command.arguments for command in self.commands if command.opcode == opcode]

    def clear_logs(self) -> None:
        with self._present():
            old = self._firmware.logs
            offs = old.earlier_remember_offs + sum(map(_is_remember_off, old.memory_writes))
            self._firmware.logs = Logs(opcodes_seen=old.opcodes_seen, violations=old.violations,
                                       earlier_remember_offs=offs)

    # Acting

    def _existing(self, key: str) -> str:
        if len(key) != 1 or key not in self.model.keys:
            raise ValueError(f"{self.model.name} has no key {key!r}")
        return key

    def press(self, key: str) -> None:
        with self._present() as now:
            self._firmware.keypad.press(now, self._existing(key))
            self._held.add(key)

    def release(self, key: str) -> None:
        with self._present() as now:
            self._firmware.keypad.release(now, self._existing(key))
            self._held.discard(key)

    def tap(self, keys: str) -> None:
        for key in keys:
            self.press(key)
            self.release(key)

    def touch(self, x: int, y: int, what: str = "press") -> None:
        if not self.model.touch:
            raise ValueError(f"{self.model.name} has no touch panel")
        with self._present() as now:
            self._graphic.touch(now, bytes([TOUCH_REPORTS[what], x, y]))

    @property
    def held_keys(self) -> set[str]:
        with self._lock:
            return set(self._held)

    def elapse(self, seconds: float) -> None:
        with self._present():
            self._firmware.light_since -= seconds
            self._firmware.deadline -= seconds

    def stall(self, seconds: float) -> None:
        with self._present() as now:
            self._firmware.busy_until = now + seconds

    def power_cycle(self) -> None:
        with self._present() as now:
            self._outgoing.clear()
            self._line.lose_power()
            self._firmware.restart(now)

    # Faults

    def inject(self, data: bytes) -> None:
        with self._present() as now:
            heapq.heappush(self._outgoing, (now, next(self._order), data))

    def interrupt(self) -> None:
        with self._present() as now:
            self._line.cut(now)

    def leave(self, data: bytes) -> None:
        with self._present() as now:
            firmware, logs = self._firmware, self._firmware.logs
            firmware.logs = Logs(violations=logs.violations)
            for byte in (*data, CUT):
                firmware.take(now, byte)
            firmware.logs, firmware.busy_until, firmware.deaf_until = logs, now, now

    def replay(self, data: bytes, lose: int | None = None) -> None:
        with self._present() as now:
            for offset, byte in enumerate(data):
                self._firmware.take(now, LOST if offset == lose else byte)
            self._firmware.busy_until = self._firmware.deaf_until = now

    def lose(self, nth: int) -> None:
        with self._present():
            self._line.bytes_to_loss = nth

    @property
    def loss_pending(self) -> bool:
        with self._present():
            return self._line.bytes_to_loss > 0

    def nak(self, nth: int, lose_previous: bool = False) -> None:
        if nth < 1 + lose_previous:
            raise ValueError("only a byte that is still to come can be refused or lost")
        with self._lock:
            self._bytes_to_nak, self._nak_loses_previous = nth, lose_previous

    @property
    def nak_pending(self) -> bool:
        return self._bytes_to_nak > 0
