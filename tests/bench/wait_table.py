# SPDX-License-Identifier: GPL-2.0
"""The table of what else a user waits for. waits.py has the measurements."""

from typing import Any, Callable, NamedTuple

import vm
from emulator.graphic_models import CELL_PITCH, ROW_PITCH

from . import rig
from .least import least_bytes
from .report import heading, row, target
from .screens import BAUD

Result = dict[str, Any]

BYTE_MS, I2C_BYTE_MS = 10_000 / BAUD, 0.625
#: For a module in any state: padding, two questions and their answers, five modes, and a clear
SETUP_BYTES = 9 + 2 * 3 + 12 + 2
SETTING_BYTES, GLYPH_BYTES = 3, 11
#: The question and the reply. A probe takes two: for the conversion, and for its result.
FAN_BYTES, PROBE_BYTES = 3 + 7, (16 + 5) + (16 + 14)
CONVERSION_MS = 750
#: The processor's load is the difference of two readings, so far apart.
SAMPLING_MS = 400
MOST_OVER_LEAST = 2

# What a wait has to include beyond the line's time, in ms
#: The module stores "Remember off", and may be deaf meanwhile.
STORING = 200
#: On I2C, a start-up screen that was cut short may store each byte of the padding, and then itself.
PADDING_A_CELL = 10 + I2C_BYTE_MS
#: Whether an early board answers on I2C
I2C_SILENCE = 120
#: A version or a type that looks like a key is waited for twice, in case a better byte follows.
#: Such a type must also not come unasked.
KEYLIKE_VERSION, KEYLIKE_TYPE = 2 * 30, 2 * 30 + 250
#: Two questions, of 250 and 500 ms, for a later board of the same name
SILENCE = 750
#: The Adafruit backpack's start-up screen
CLONE_START = 2000
FONT_PROOF = 1500
#: A USB chip's timer, for each of the four answers
USB_ANSWERS = 4 * 16
#: A menu reads all of its items before it shows any.
READING_AN_ITEM = 0.005
#: Loading and starting a program
PROGRAM = 5


def as_bitmaps(result: Result) -> int:
    return least_bytes(["." * len(line) for line in result["pixels"]], result["pixels"])


def as_text(result: Result) -> int:
    """A byte for each cell that is not blank; but a glyph or bitmaps for what is not ASCII."""
    rows = result["rows"]
    if "pixels" not in result:
        cells = "".join(rows).replace(" ", "")
        return len(cells) + GLYPH_BYTES * len({cell for cell in cells if not cell.isascii()})

    plain = {(x, y) for y, row in enumerate(rows) for x, cell in enumerate(row)
             if "!" <= cell <= "}" and result["inverse"][y][x] == "."}
    rest = ["".join("." if (x // CELL_PITCH, y // ROW_PITCH) in plain else pixel
                    for x, pixel in enumerate(line)) for y, line in enumerate(result["pixels"])]
    return len(plain) + as_bitmaps({"pixels": rest})


def screen(count: Callable[[Result], int] = as_text, byte_ms: float = BYTE_MS,
           more_bytes: int = 0) -> Callable[[Result], float]:
    return lambda result: (count(result) + more_bytes) * byte_ms


def fixed(ms: float) -> Callable[[Result], float]:
    return lambda _: ms


class Wait(NamedTuple):
    label: str
    call: tuple
    least_ms: Callable[[Result], float]
    needed_ms: float = 0
    peer: tuple | None = None


def attaching(label: str, model: str, needed_ms: float, *options: str, peer: str = "LCDproc",
              count: Callable[[Result], int] = as_text) -> Wait:
    is_usb = model.endswith("-usb")
    return Wait(f"Attach: {label}", ("attach_wait", model, is_usb, *options),
                screen(count, more_bytes=SETUP_BYTES), PROGRAM + needed_ms + USB_ANSWERS * is_usb,
                ("lcdd_start_wait", peer, model) if peer else None)


def attaching_on_i2c(label: str, model: str, needed_ms: float,
                     count: Callable[[Result], int] = as_text) -> Wait:
    return Wait(f"Attach: {label}, I2C", ("i2c_attach_wait", model),
                screen(count, I2C_BYTE_MS, SETUP_BYTES), needed_ms)


def menu(model: str, size: str, count: int, has_peer: bool) -> Wait:
    return Wait(f"menu, {count} items, {size}", ("menu_wait", model, count), screen(),
                PROGRAM + count * READING_AN_ITEM,
                ("lcdd_menu_wait", model, count) if has_peer else None)


WAITS = [
    attaching("early, serial", "lk162-12", STORING),
    attaching("early, USB", "lk202-24-usb", STORING),
    attaching("early and silent, serial", "lk204-25", SILENCE, "--model", "lk204-25"),
    attaching_on_i2c("early", "lk162-12", STORING + I2C_SILENCE),
    attaching("later, serial", "lk402-25", STORING + KEYLIKE_VERSION + KEYLIKE_TYPE),
    attaching("later, USB", "lk204-7t-1u-usb", STORING + KEYLIKE_VERSION),
    attaching_on_i2c("later", "lk402-25", 2 * STORING + 80 * PADDING_A_CELL),
    attaching("clone, serial", "adafruit-backpack", CLONE_START + STORING,
              "--model", "adafruit-backpack", "--size", "16x2"),
    attaching("graphic 5.7, serial", "glk19264-7t-1u", STORING + KEYLIKE_VERSION, peer="",
              count=as_bitmaps),
    attaching("graphic, serial", "glk24064-25", STORING + FONT_PROOF, peer="glk"),
    attaching("graphic, USB", "glk19264a-7t-1u-usb", STORING + FONT_PROOF, peer=""),
    attaching_on_i2c("graphic", "glk12232-25", STORING, as_bitmaps),
    Wait("A write to contrast", ("setting_wait", "lk402-25"), fixed(SETTING_BYTES * BYTE_MS)),
    Wait("gpioset", ("output_wait", "lk402-25"), fixed(SETTING_BYTES * BYTE_MS), PROGRAM,
         ("lcdd_output_wait", "lk402-25")),
    Wait("A fan's speed", ("fan_wait", "lk204-24-usb"), fixed(FAN_BYTES * BYTE_MS)),
    Wait("A probe's temperature", ("probe_wait", "lk204-24-usb"),
         fixed(CONVERSION_MS + PROBE_BYTES * BYTE_MS)),
    Wait("print, 40x4", ("print_wait", "lk404-25"), screen(), PROGRAM,
         ("lcdd_print_wait", "lk404-25")),
    Wait("print, 40x8 graphic", ("print_wait", "glk24064-25"), screen(), PROGRAM),
    Wait("status", ("command_wait", "mtxorbctl", "status"), fixed(SAMPLING_MS), PROGRAM),
    Wait("alert, 20x4", ("alert_wait",), screen(), PROGRAM),
    Wait("image, 1500x400 on 240x64", ("image_wait", "glk24064-25", 1500, 400), screen(as_bitmaps),
         PROGRAM),
    *[menu("lk162b-7t", "16x2", count, True) for count in (3, 3000)],
    *[menu("glk19264a-7t-1u", "32x8 graphic", count, False) for count in (3, 3000)],
    Wait("Starting /bin/true, for comparison", ("command_wait", "true"), fixed(0), PROGRAM),
]


def wait_table(guest: vm.Guest) -> None:
    heading("What else a user waits for, ms", "mtxorb", "Least", "Needed too", "LCDproc")
    for wait in WAITS:
        calls = [wait.call, wait.peer] if wait.peer else [wait.call]
        ours, *peers = rig.measure(guest, *calls)
        least = float(wait.least_ms(ours))
        row(wait.label, ours["ms"], least, round(wait.needed_ms), *[peer["ms"] for peer in peers])
        target(ours["ms"] <= MOST_OVER_LEAST * least + wait.needed_ms, f"waiting for: {wait.label}")
