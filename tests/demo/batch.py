# SPDX-License-Identifier: GPL-2.0
"""RUN: one command in the guest, while a script presses keys and each screen is printed."""

import concurrent.futures
import contextlib
import shlex
import signal
import sys
import time
from typing import Callable, NamedTuple, Sequence

import vm
from emulator import render

from . import signals, system
from .screens import Printer
from .script import Step

LOOK_SECONDS = 0.04
#: How long a press may take to show. After that, it is taken to have changed nothing.
REACTION_SECONDS = 1.0
PATIENCE = 60.0
SIGNALLED = 128


class Stuck(Exception):
    """The script cannot go on."""


class Moment(NamedTuple):
    screen: str
    signals: dict[str, str]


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
        self._now = Moment(self._printer.screen, signals.of_module(lcd.module))
        #: What a "wait" may find: nothing from before the previous step.
        self._moments: list[Moment] = []
        self._output_changes_seen = len(lcd.module.output_changes)
        self._passed_on = [0, 0]
        self._result: vm.Result | None = None
        self._stopped = False
        #: The screen as "stop" found it, since the command's page goes when the command does.
        self.picture_at_stop = ""
        self._job = lcd.guest.start(
            system.in_working_folder(lcd.guest, f"exec bash -c {shlex.quote(command)}"))

    def _pass_output_on(self) -> None:
        for index, (text, stream) in enumerate(zip(self._job.outputs(), (sys.stdout, sys.stderr))):
            # Half a line would run into a screen, and may end in half a character.
            end = len(text) if self._result else text.rfind("\n") + 1
            if news := text[self._passed_on[index]:end]:
                print(news.removesuffix("\n"), file=stream, flush=True)
            self._passed_on[index] = end

    def _note(self, moment: Moment) -> None:
        self._now = moment
        self._moments.append(moment)

    def _note_changes(self, is_new_screen: bool) -> None:
        """The outputs come from the module's log, since a pulse may be over between two looks."""
        module = self._lcd.module
        for _, number, level in module.output_changes[self._output_changes_seen:]:
            self._output_changes_seen += 1
            self._note(Moment(self._now.screen,
                              self._now.signals | signals.of_output(number, level)))
        if is_new_screen:
            self._note(Moment(self._printer.screen, signals.of_module(module)))

    def _look(self) -> None:
        self._result = self._job.poll(LOOK_SECONDS)
        self._note_changes(self._printer.finish() if self._result else self._printer.look())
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

    def _wait(self, matches: Callable[[Moment], bool], what: str) -> None:
        self._need(lambda: any(map(matches, self._moments)), what)
        while not matches(self._moments[0]):
            del self._moments[0]

    def _wait_for_text(self, text: str) -> None:
        self._wait(lambda moment: text in moment.screen, f"the screen showed '{text}'")

    def _wait_for_signal(self, wanted: str) -> None:
        name, _, value = wanted.partition("=")
        if not self._moments:  # It may be so already.
            self._note(self._now)
        self._wait(lambda moment: moment.signals[name] == value, f"{name} was {value}")

    def _announce(self, event: str) -> None:
        """What the module has shown so far no longer counts."""
        self._until(lambda: self._printer.at_rest, REACTION_SECONDS)
        self._moments.clear()
        print(event, flush=True)

    def _press(self, key: str, seconds: float) -> None:
        self._need(lambda: has_listener(self._lcd), f"a program was there to read key {key}")
        self._until(lambda: False, 3 * LOOK_SECONDS)
        self._announce(f"key {key}")
        self._lcd.module.press(key)
        self._until(lambda: False, seconds)
        self._lcd.module.release(key)
        if not self._until(lambda: bool(self._moments), REACTION_SECONDS):
            self._note(self._now)

    def _restart(self) -> None:
        module = self._lcd.module
        self._output_changes_seen = len(module.output_changes)
        module.power_cycle()
        self._now = Moment("", signals.of_module(module))
        self._printer.finish()
        self._note_changes(is_new_screen=True)

    def _plug(self) -> None:
        """The command may draw as soon as there is a display, so the looking must go on."""
        with concurrent.futures.ThreadPoolExecutor() as pool:
            attached = pool.submit(system.plug, self._lcd)
            self._until(attached.done, system.SLOW)
            self._lcd = self._printer.lcd = attached.result()

    def _stop(self) -> None:
        self._note_changes(self._printer.finish())
        self.picture_at_stop = render.svg(self._lcd.module)
        self._stopped = True
        self._job.kill()
        self._need(lambda: self._result is not None, "the command ended")

    def play(self, steps: Sequence[Step]) -> int:
        """Returns the command's exit status."""
        for verb, subject, seconds in steps:
            if verb == "wait":
                self._wait_for_text(subject)
            elif verb == "signal":
                self._wait_for_signal(subject)
            elif verb == "press":
                self._press(subject, seconds)
            elif verb == "sleep":
                self._until(lambda: False, seconds)
            elif verb == "unplug":
                self._announce(verb)
                system.unplug(self._lcd)
            elif verb == "plug":
                self._announce(verb)
                self._restart()
                self._plug()
            elif verb == "restart":
                self._announce(verb)
                self._restart()
            else:
                self._stop()
        while not self._result:
            self._look()
        return self.status()

    def status(self) -> int:
        assert self._result
        status = self._result.status
        status = SIGNALLED - status if status < 0 else status
        return 0 if self._stopped and status == SIGNALLED + signal.SIGTERM else status
