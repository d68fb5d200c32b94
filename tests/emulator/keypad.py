# SPDX-License-Identifier: GPL-2.0
"""The keypad, with its ten-key buffer."""

from collections import deque
from collections.abc import Callable

from .faults import Faults
from .memory import Settings
from .quirks import Quirks

BUFFER_KEYS = 10
RELEASE_OFFSET = 0x20
MORE_KEYS = 0x80
REPEAT_PERIOD = 0.2


class Keypad:
    def __init__(self, settings: Settings, quirks: Quirks, faults: Faults,
                 transmit: Callable[[float, bytes], None], repeat_delay: float) -> None:
        self._repeat_delay = repeat_delay
        self._settings = settings
        self._quirks = quirks
        self._faults = faults
        self._transmit = transmit
        self._repeating = ""
        self.next_repeat: float | None = None
        self.buffer: deque[int] = deque()

    def _codes(self, key: str) -> tuple[int, int | None]:
        return self._quirks.key_codes.get(key, (ord(key), ord(key) + RELEASE_OFFSET))

    def press(self, now: float, key: str) -> None:
        self._report(now, self._codes(key)[0])
        if self._settings.repeat == "typematic":
            self._repeating, self.next_repeat = key, now + self._repeat_delay

    def release(self, now: float, key: str) -> None:
        if key == self._repeating:
            self.next_repeat = None
        code = self._codes(key)[1]
        if self._settings.repeat != "up/down" or code is None:
            return
        if not self._faults.strikes("lost_releases"):
            self._report(now, code)

    def repeat(self, now: float) -> None:
        if self._settings.repeat != "typematic":
            self.next_repeat = None
        while self.next_repeat is not None and self.next_repeat <= now:
            if self._settings.auto_transmit:
                self._report(self.next_repeat, self._codes(self._repeating)[0])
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
