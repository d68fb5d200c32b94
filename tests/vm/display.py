# SPDX-License-Identifier: GPL-2.0
"""An attached module, as the guest's user sees it."""

from __future__ import annotations

import contextlib
import os
import re
import struct
from typing import TYPE_CHECKING, Iterable, Sequence

from emulator import PICTURE

from .channel import GuestDied
from .guest import Guest, Job
from .wait import PATIENCE, wait_for

if TYPE_CHECKING:
    from .links import Link

CLASS = "/sys/class/mtxorb"


def keycode(key: str) -> int:
    """What the module's key "A" is by default: KEY_MACRO1."""
    return 0x290 + ord(key) - ord("A")


def taps(keys: str) -> list[tuple[int, int]]:
    """What Keypad.expect() takes for Module.tap(keys)."""
    return [(keycode(key), value) for key in keys for value in (1, 0)]


def _framed(rows: Sequence[str]) -> str:
    return "".join(f"\n    |{row}|" for row in rows)


class Keypad:
    """An open evdev node."""

    EV_SYN, EV_KEY, EV_MSC = 0, 1, 4
    SYN_DROPPED, REPEAT = 3, 2
    KEY_BITMAP_BYTES = 96
    EVIOCGKEY = 0x80004518 | KEY_BITMAP_BYTES << 16
    EVENT = struct.Struct("16xHHi")

    def __init__(self, guest: Guest, path: str) -> None:
        self.path = path
        self.file = guest.open(path, os.O_RDWR | os.O_NONBLOCK)
        self._guest = guest
        self._events: list[tuple[int, int, int]] = []

    def events(self) -> list[tuple[int, int, int]]:
        """Type, code and value of all that came since the open or the last expect()."""
        for chunk in self._guest.call("drain", self.file.descriptor):
            self._events += [(kind, code, value)
                             for kind, code, value in self.EVENT.iter_unpack(chunk)]
        return list(self._events)

    @classmethod
    def keys_among(cls, events: Iterable[tuple[int, int, int]]) -> list[tuple[int, int]]:
        """Code and value of the presses and releases."""
        keys = []
        for kind, code, value in events:
            if (kind, code) == (cls.EV_SYN, cls.SYN_DROPPED):
                raise AssertionError("evdev's queue overflowed before it was read")
            if kind == cls.EV_KEY and value != cls.REPEAT:
                keys.append((code, value))
        return keys

    def keys(self) -> list[tuple[int, int]]:
        return self.keys_among(self.events())

    def any_down(self) -> bool:
        """Asks the input core, which is right even if events were dropped."""
        return any(self.file.ioctl(self.EVIOCGKEY, bytes(self.KEY_BITMAP_BYTES))[1])

    def expect(self, keys: Sequence[tuple[int, int]], timeout: float = PATIENCE) -> None:
        wait_for(lambda: len(self.keys()) >= len(keys),
                 lambda: f"the keys {keys}, but have {self.keys()}", timeout)
        if self.keys() != list(keys):
            raise AssertionError(f"expected the keys {keys}, but have {self.keys()}")
        self._events.clear()

    def close(self) -> None:
        self.file.close()


class Display:
    def __init__(self, link: Link, name: str) -> None:
        self.link = link
        self.guest = link.guest
        self.module = link.module
        self.name = name
        self.dev = f"/dev/{name}"
        self.sysfs = f"{CLASS}/{name}"
        self.led = f"/sys/class/leds/{name}::backlight"

    def get(self, attribute: str) -> str:
        return self.guest.read(os.path.join(self.sysfs, attribute))

    def set(self, attribute: str, value: object) -> None:
        self.guest.write(os.path.join(self.sysfs, attribute),
                         value if isinstance(value, bytes) else str(value))

    def has(self, attribute: str) -> bool:
        return self.guest.exists(os.path.join(self.sysfs, attribute))

    def write(self, data: str | bytes) -> None:
        self.guest.write(self.dev, data, sync=True)

    def read(self) -> list[str]:
        return self.guest.read(self.dev).split("\n")

    def settle(self) -> None:
        """Waits until the module has acted on all that the driver had for it."""
        with self.guest.open(self.dev, os.O_RDONLY) as file:
            file.fsync()
        self.link.settle()

    def expect(self, *rows: str, timeout: float = PATIENCE) -> None:
        """On a graphic module, PICTURE stands for any cell: a picture's may look like a letter."""
        model = self.module.model
        wanted = [row.ljust(model.columns) for row in [*rows, *[""] * (model.rows - len(rows))]]
        cell = "." if model.graphic else PICTURE
        pattern = re.compile(re.escape("\n".join(wanted)).replace(PICTURE, cell))
        wait_for(lambda: pattern.fullmatch("\n".join(self.module.screen())),
                 lambda: f"the screen{_framed(wanted)}\nbut have{_framed(self.module.screen())}",
                 timeout)
        self.await_keys()

    def await_keys(self) -> None:
        """A test can be quicker than the driver, which gives a page keys once its frame is over."""
        # The display may have gone, its link may be down, or the machine may have stopped.
        with contextlib.suppress(OSError, GuestDied):
            if self.get("pages").partition("\n")[0].endswith(" keys"):
                self.settle()

    def event_node(self) -> str:
        return "/dev/input/" + os.path.basename(self._only("input*/event*"))

    def keypad(self) -> Keypad:
        return Keypad(self.guest, self.event_node())

    def gpiochip(self) -> str:
        """The chip's name, as gpioset takes it."""
        # The old sysfs interface has a gpiochipN too, with no device node.
        return self._only("gpiochip*/dev").split("/")[-2]

    def hold_line(self, offset: int, level: int) -> Job:
        """A gpioset that keeps the line requested. The level must differ from the present one."""
        job = self.guest.start(["gpioset", "--mode=signal", self.gpiochip(), f"{offset}={level}"])
        wait_for(lambda: self.module.outputs()[offset] == level,
                 lambda: f"gpioset to switch the output; it gave {job.poll()}")
        return job

    def hwmon(self) -> str:
        """The hwmon device's folder."""
        return self._only("hwmon*")

    def counters(self) -> dict[str, int]:
        lines = self.guest.read(f"/sys/kernel/debug/mtxorb/{self.name}/counters").splitlines()
        return {name: int(value) for name, value in map(str.split, lines)}

    def detach(self) -> None:
        self.link.detach()

    def _only(self, pattern: str) -> str:
        if found := self.guest.glob(f"{self.sysfs}/{pattern}"):
            return found[0]
        raise AssertionError(f"{self.sysfs} has no {pattern}")
