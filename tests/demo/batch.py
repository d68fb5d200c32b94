# SPDX-License-Identifier: GPL-2.0
"""RUN: one command in the guest, while a script presses keys and each screen is printed."""

import contextlib
import shlex
import signal
import sys
import time
from typing import Callable, Sequence

import vm

from . import system
from .screens import Printer
from .script import Step

LOOK_SECONDS = 0.04
#: How long a press may take to show. After that, it is taken to have changed nothing.
REACTION_SECONDS = 1.0
PATIENCE = 60.0
SIGNALLED = 128


class Stuck(Exception):
    """The script cannot go on."""


def has_listener(lcd: vm.Display) -> bool:
    """Whether a press would reach a program now."""
    with contextlib.suppress(OSError, AssertionError):  # It has no keypad, or is detached.
        front = lcd.get("pages").partition("\n")[0].split()
        if front[-1:] != ["keys"]:
            return bool(lcd.guest.holders(lcd.event_node()))
        # A dialog drops the keys that come while it is still drawing.
        state = f"/proc/{front[0]}/stat"
        return not lcd.guest.exists(state) or ") S " in lcd.guest.read(state)
    return False


class Run:
    def __init__(self, lcd: vm.Display, command: str) -> None:
        self._lcd = lcd
        lcd.settle()
        self._printer = Printer(lcd.module, lcd)
        #: The screens that a "wait" may find its text in: none from before the previous step.
        self._screens: list[str] = []
        self._passed_on = [0, 0]
        self._result: vm.Result | None = None
        self._stopped = False
        self._job = lcd.guest.start(
            system.in_working_folder(lcd.guest, f"exec bash -c {shlex.quote(command)}"))

    def _pass_output_on(self) -> None:
        for index, (text, stream) in enumerate(zip(self._job.outputs(), (sys.stdout, sys.stderr))):
            # Half a line would run into a screen, and may end in half a character.
            end = len(text) if self._result else text.rfind("\n") + 1
            if news := text[self._passed_on[index]:end]:
                print(news.removesuffix("\n"), file=stream, flush=True)
            self._passed_on[index] = end

    def _look(self) -> None:
        self._result = self._job.poll(LOOK_SECONDS)
        if self._printer.finish() if self._result else self._printer.look():
            self._screens.append(self._printer.screen)
        self._pass_output_on()

    def _until(self, condition: Callable[[], bool], seconds: float) -> bool:
        deadline = time.monotonic() + seconds
        while not condition():
            if self._result or time.monotonic() > deadline:
                return False
            self._look()
        return True

    def _need(self, condition: Callable[[], bool], what: str) -> None:
        if not self._until(condition, PATIENCE):
            raise Stuck(f"the command ended with {self.status()} before {what}" if self._result
                        else f"{PATIENCE:g} s passed before {what}")

    def _wait(self, text: str) -> None:
        self._need(lambda: any(text in screen for screen in self._screens),
                   f"the screen showed '{text}'")
        while text not in self._screens[0]:
            del self._screens[0]

    def _press(self, key: str, seconds: float) -> None:
        self._need(lambda: has_listener(self._lcd), f"a program was there to read key {key}")
        self._until(lambda: False, 3 * LOOK_SECONDS)
        self._until(lambda: self._printer.at_rest, REACTION_SECONDS)
        self._screens.clear()
        print(f"key {key}", flush=True)
        self._lcd.module.press(key)
        self._until(lambda: False, seconds)
        self._lcd.module.release(key)
        if not self._until(lambda: bool(self._screens), REACTION_SECONDS):
            self._screens.append(self._printer.screen)

    def play(self, steps: Sequence[Step]) -> int:
        """Returns the command's exit status."""
        for verb, subject, seconds in steps:
            if verb == "wait":
                self._wait(subject)
            elif verb == "press":
                self._press(subject, seconds)
            elif verb == "sleep":
                self._until(lambda: False, seconds)
            else:
                self._stopped = True
                self._job.kill()
                self._need(lambda: self._result is not None, "the command ended")
        while not self._result:
            self._look()
        return self.status()

    def status(self) -> int:
        assert self._result
        status = self._result.status
        status = SIGNALLED - status if status < 0 else status
        return 0 if self._stopped and status == SIGNALLED + signal.SIGTERM else status
