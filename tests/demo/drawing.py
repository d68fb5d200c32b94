# SPDX-License-Identifier: GPL-2.0
"""A live picture of a module on a terminal, whose keys can be clicked or typed."""

import fcntl
import os
import re
import termios
import threading
import tty
from typing import Callable, Sequence

from emulator import Module, render

from .choices import KEY_NAMES

FRAME_SECONDS = 0.04
TAP_SECONDS = 0.12
HELP = "Click a key, or type its letter or an arrow here."
MOUSE_ON_CURSOR_OFF = "\033[?1000h\033[?1006h\033[?25l"
MOUSE_OFF_CURSOR_ON = "\033[?1000l\033[?1006l\033[?25h"
INPUT = re.compile(r"\033\[<0;(?P<x>\d+);(?P<y>\d+)(?P<edge>[Mm])|\033[\[O][^@-~]*.|[\w\r\033]")
TERMINAL_KEYS = {"\r": "enter", "\033": "esc"} | {
    f"\033{kind}{letter}": name for kind in "[O"
    for letter, name in zip("ABCD", ("up", "down", "right", "left"))}


class Keyboard:
    """Turns what a terminal sends into presses."""

    def __init__(self, module: Module) -> None:
        self._module = module
        self._clicked: str | None = None

    def _press(self, key: str) -> bool:
        known = len(key) == 1 and key in self._module.model.keys
        if known:
            # The terminal repeats a key faster than a tap ends.
            if key in self._module.held_keys:
                self._module.release(key)
            self._module.press(key)
        return known

    def _release(self, key: str) -> None:
        if key in self._module.held_keys:
            self._module.release(key)

    def take(self, data: bytes) -> None:
        for event in INPUT.finditer(data.decode(errors="ignore")):
            if event["edge"] == "M":
                key = render.key_at(self._module, int(event["x"]) - 1, int(event["y"]) - 1)
                self._clicked = key if self._press(key) else None
            elif event["edge"] == "m" and self._clicked:
                self._release(self._clicked)
                self._clicked = None
            elif not event["edge"]:
                name = TERMINAL_KEYS.get(event[0])
                if self._press(key := KEY_NAMES[name] if name else event[0].upper()):
                    threading.Timer(TAP_SECONDS, self._release, [key]).start()


class Terminal:
    def __init__(self, path: str) -> None:
        self.descriptor = os.open(path, os.O_RDWR | os.O_NOCTTY)
        self._settings = termios.tcgetattr(self.descriptor)
        tty.setraw(self.descriptor)

    def restore(self) -> None:
        termios.tcsetattr(self.descriptor, termios.TCSAFLUSH, self._settings)

    def fileno(self) -> int:
        return self.descriptor

    def size(self) -> bytes:
        return fcntl.ioctl(self, termios.TIOCGWINSZ, bytes(8))

    def show(self, data: bytes) -> None:
        try:
            while data:
                data = data[os.write(self.descriptor, data):]
        except OSError:  # It has been closed.
            pass


class Drawing(Terminal):
    def __init__(self, path: str, module: Module, meant: Callable[[], list[str]] = list) -> None:
        super().__init__(path)
        self.take = Keyboard(module).take
        self._module, self._meant = module, meant
        self._drawn: object = None
        self.show(MOUSE_ON_CURSOR_OFF.encode())

    @staticmethod
    def lines(module: Module, meant: Sequence[str] = ()) -> list[str]:
        return render.draw(module, meant).splitlines() + ([HELP] if module.model.keys else [])

    def update(self, notes: Sequence[str] = ()) -> None:
        module = self._module
        state = module.pixels(), render.lights(module), module.held_keys, self.size(), notes
        if state != self._drawn:
            self._drawn = state
            lines = [*self.lines(module, self._meant()), *notes]
            self.show(("\033[H" + "\033[K\r\n".join(lines) + "\033[J").encode())
