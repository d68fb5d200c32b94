# SPDX-License-Identifier: GPL-2.0
"""Following what a module shows."""

import contextlib
import os
import time

import vm
from emulator import Module, render

#: A screen that never rests is taken as it is after this long.
RESTLESS_SECONDS = 1.0


def meant(lcd: vm.Display | None) -> list[str]:
    """The text that the driver has drawn, which names the letters among the module's glyphs."""
    with contextlib.suppress(OSError):  # The user may have detached it.
        if lcd:
            return lcd.read()
    return []


class Printer:
    """Prints each screen as text, once it is complete."""

    def __init__(self, module: Module, lcd: vm.Display | None = None) -> None:
        self._module, self.lcd = module, lcd
        self._printed = self._previous = self._state()
        self._rested_at = time.monotonic()
        self.screen = "\n".join(render.as_text(module, meant(lcd)))

    def _state(self) -> object:
        return self._module.pixels(), render.lights(self._module)

    @property
    def at_rest(self) -> bool:
        return self._state() == self._printed

    def look(self) -> bool:
        """Returns whether there is a new screen. Call it many times a second."""
        now, state = time.monotonic(), self._state()
        is_steady, self._previous = state == self._previous, state
        if state == self._printed:
            self._rested_at = now
            return False
        is_late = now - self._rested_at > RESTLESS_SECONDS
        if not (is_steady or is_late):
            return False

        text = meant(self.lcd)
        self._flush()
        if not is_late and (not self._module.idle or meant(self.lcd) != text):
            return False
        self._take(text)
        return True

    def finish(self) -> bool:
        """The same, when nothing more will be written."""
        self._flush()
        deadline = time.monotonic() + RESTLESS_SECONDS
        while not self._module.idle and time.monotonic() < deadline:
            time.sleep(0.01)
        if self.at_rest:
            return False
        self._take(meant(self.lcd))
        return True

    def _flush(self) -> None:
        with contextlib.suppress(OSError):
            if self.lcd:
                with self.lcd.guest.open(self.lcd.dev, os.O_RDONLY) as file:
                    file.fsync()
                self.lcd.link.flush()

    def _take(self, text: list[str]) -> None:
        self._printed, self._rested_at = self._state(), time.monotonic()
        self.screen = "\n".join(render.as_text(self._module, text))
        print(self.screen, *render.lights(self._module), sep="\n", flush=True)
