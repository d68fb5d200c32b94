# SPDX-License-Identifier: GPL-2.0
"""The way in: the host's UART, the line and the module's buffer.

Nothing here runs by itself. Each byte knows when it arrives, and advance() replays what has
happened since the last call.
"""

from collections import deque
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .firmware import CUT, LOST, Firmware
from .logs import Transfer

BITS_A_BYTE = 10
BAUD_TOLERANCE = 0.04
ALMOST_FULL, ALMOST_EMPTY = b"\xfe", b"\xff"
# With a long queue, a question in the middle of it is answered at most this late.
CATCH_UP_SECONDS = 0.02


@dataclass
class _Burst:
    data: Sequence[int]
    next_arrival: float
    byte_seconds: float
    baud: int | None
    crossed: int = 0


class Line:
    def __init__(self, firmware: Firmware, transmit: Callable[[float, bytes], None]) -> None:
        self._firmware = firmware
        self._transmit = transmit
        self._bursts: deque[_Burst] = deque()
        self._buffer: deque[int] = deque()
        self._free_at = 0.0
        self._said_full = False
        self._overflowing = False
        self.backlog = 0
        self.bytes_to_loss = 0

    def queue(self, now: float, data: bytes, baud: int | None) -> None:
        byte_seconds = BITS_A_BYTE / (baud or self._firmware.settings.baud)
        start = max(now, self._free_at)
        self._free_at = start + len(data) * byte_seconds
        self._bursts.append(_Burst(data, start + byte_seconds, byte_seconds, baud))
        self.backlog += len(data)
        logs = self._firmware.logs
        logs.peak_backlog = max(logs.peak_backlog, self.backlog)
        logs.wire.append(Transfer(now, data, self._free_at))

    def cut(self, now: float) -> None:
        self._bursts.append(_Burst([CUT], max(now, self._free_at), 0, None))
        self.backlog += 1

    def lose_power(self) -> None:
        self._buffer.clear()
        self._said_full = False

    def idle(self, now: float) -> bool:
        return not self._bursts and not self._buffer and self._firmware.busy_until <= now

    def next_wake(self, now: float) -> float:
        when = self._firmware.busy_until if self._buffer else self._firmware.deadline
        if self._bursts and self._firmware.settings.flow_control:
            return min(when, self._bursts[0].next_arrival)
        if self._bursts:
            return min(when, self._free_at, now + CATCH_UP_SECONDS)
        return when

    def advance(self, now: float) -> None:
        while self._bursts and self._bursts[0].next_arrival <= now:
            burst = self._bursts[0]
            self.arrive(burst.next_arrival, burst.data[burst.crossed], burst.baud)
            burst.crossed += 1
            burst.next_arrival += burst.byte_seconds
            self.backlog -= 1
            if burst.crossed == len(burst.data):
                self._bursts.popleft()
        self._work(now)
        if not self._buffer:
            self._firmware.expire(now)

    def arrive(self, when: float, byte: int, baud: int | None = None) -> None:
        firmware = self._firmware
        if self._buffer:
            self._work(when)
        if byte != CUT and self._loses(when):
            firmware.logs.unheard += 1
            byte = LOST
        elif baud and abs(baud / firmware.settings.baud - 1) > BAUD_TOLERANCE:
            firmware.logs.garbled += 1
            byte = 0xC0 | byte & 0x1F
        if not self._buffer and (firmware.busy_until <= when or byte == LOST):
            firmware.take(when, byte)
            return
        size = firmware.model.buffer_bytes
        if len(self._buffer) < size or byte in (CUT, LOST):
            self._buffer.append(byte)
            self._overflowing = False
        else:
            firmware.logs.overflowed += 1
            if not self._overflowing:
                firmware.complain(f"the {size}-byte buffer overflowed")
            self._overflowing = True
        marks = firmware.settings.flow_control
        if marks and size - len(self._buffer) <= marks[0]:
            self._said_full = True
            self._transmit(when, ALMOST_FULL)

    def _loses(self, when: float) -> bool:
        chosen = self.bytes_to_loss == 1
        self.bytes_to_loss = max(self.bytes_to_loss - 1, 0)
        faults = self._firmware.faults
        return chosen or faults.dead or faults.deaf or when < self._firmware.deaf_until

    def _work(self, until: float) -> None:
        firmware = self._firmware
        while self._buffer and firmware.busy_until <= until:
            when = firmware.busy_until
            firmware.take(when, self._buffer.popleft())
            marks = firmware.settings.flow_control
            if self._said_full and len(self._buffer) <= (marks[1] if marks else 0):
                self._said_full = False
                if marks and not firmware.faults.strikes("lost_almost_empty"):
                    self._transmit(when, ALMOST_EMPTY)
