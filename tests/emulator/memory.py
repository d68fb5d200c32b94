# SPDX-License-Identifier: GPL-2.0
"""A module's settings, and what it keeps without power."""

from dataclasses import dataclass

from .models import Model
from .quirks import Quirks


@dataclass
class Settings:
    """The defaults are the factory's."""

    i2c_address: int
    brightness: int
    contrast: int = 128
    light: bool = True
    light_minutes: int = 0
    wrap: bool = True
    autoscroll: bool = False
    underline: bool = False
    block: bool = True
    auto_transmit: bool = True
    repeat: str = "off"  # or "typematic" or "up/down"
    debounce: int = 8
    pwm_index: int = 6
    gpo_mode: bool = False
    baud: int = 19200
    remember: bool = False
    flow_control: tuple[int, int] | None = None  # the full and empty marks


@dataclass
class Memory:
    settings: Settings
    screen: bytes
    glyphs: list[bytes]
    outputs: list[int]
    serial_number: bytes | None = None


def factory_memory(model: Model, quirks: Quirks) -> Memory:
    lines = ["Matrix Orbital", model.name.upper()] + [""] * model.rows
    screen = "".join(line.center(model.columns)[:model.columns] for line in lines[:model.rows])
    brightest = 255 if not model.vfd else 0 if quirks.zero_is_brightest else 3
    settings = Settings(model.i2c_address, brightest, wrap=not quirks.wrap_starts_off,
                        block=quirks.block_starts_on)
    return Memory(settings, screen.encode(), [bytes(8)] * 8, [0] * model.outputs)
