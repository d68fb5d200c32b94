# SPDX-License-Identifier: GPL-2.0
"""The keypad, with its ten-key buffer."""

from collections import deque
from collections.abc import Callable

from .faults import Faults
from .memory import Settings

BUFFER_KEYS = 10
RELEASE_OFFSET = 0x20
MORE_KEYS = 0x80
REPEAT_PERIOD = 0.2


class Keypad:
    def __init__(self, settings: Settings, faults: Faults,
                 transmit: Callable[[float, bytes], None], repeat_delay: float) -> None:
        self._repeat_delay = repeat_delay
        self._settings = settings
        self._faults = faults
        self._transmit = transmit
        self._repeating = 0
        self.next_repeat: float | None = None
        self.buffer: deque[int] = deque()

    def press(self, now: float, code: int) -> None:
        self._report(now, code)
        if self._settings.repeat == "typematic":
            self._repeating, self.next_repeat = code, now + self._repeat_delay

    def release(self, now: float, code: int) -> None:
        if code == self._repeating:
            self.next_repeat = None
        if self._settings.repeat == "up/down" and not self._faults.strikes("lost_releases"):
            self._report(now, code + RELEASE_OFFSET)

    def repeat(self, now: float) -> None:
        if self._settings.repeat != "typematic":
            self.next_repeat = None
        while self.next_repeat is not None and self.next_repeat <= now:
            if self._settings.auto_transmit:
                self._report(self.next_repeat, self._repeating)
            self.next_repeat += REPEAT_PERIOD

    def _report(self, now: float, code: int) -> None:
        if self._settings.gpo_mode:
            return
        if self._settings.auto_transmit:
            self._transmit(now, bytes([code]))
        elif len(self.buffer) < BUFFER_KEYS:
            self.buffer.append(code)

    def poll(self) -> int:
        if not self.buffer:
            return 0
        code = self.buffer.popleft()
        return code | MORE_KEYS if self.buffer else code
