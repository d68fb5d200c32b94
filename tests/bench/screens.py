# SPDX-License-Identifier: GPL-2.0
"""The workloads, and the bytes that they may cost."""

from pathlib import Path

MODELS = {"20x4": "lk204-24-usb", "40x2": "lk402-12"}
GRAPHIC_MODELS = {"20x4": "glk12232-25", "40x2": "glk24064-25"}
WITHOUT_PIN_MODE = "lcd4021"
# By default the driver lets these scroll by themselves, which it does not let an LK204-24-USB do.
LOG_MODELS = {"20x4": "lk204-25", "40x2": "lk402-12"}
BAUD, FAST_BAUD = 19200, 115200

# Bytes a frame, after the first, of a painter that reaches each changed cell by overwriting or by
# set-position, or clears first, and never scrolls. No figure is above that of lcd4linux 0.11.
REFERENCE = {
    "20x4": {"clock": 5.1, "dashboard": 32.5, "marquee": 24.0, "menu": 14.2, "log": 65.7},
    "40x2": {"clock": 5.1, "dashboard": 18.3, "marquee": 44.0, "menu": 10.9, "log": 46.3},
}
# This screen changes in column 37, whose number is also the opcode of the pin mode. The driver
# goes to column 36 and writes one cell more, so that a lost byte cannot write the memory.
COLUMN_37 = {("40x2", "dashboard"): 0.9}
LOG_SHARE = {"20x4": 0.4, "40x2": 0.7}
# The log on an LK204-24-USB, whose rows the driver sends again
REPAINTED_LOG = 67.9
# A second, for a 20x4 screen that is full of plain text
MOST_IDLE_BYTES, MOST_IDLE_WAKEUPS = 5, 0.2
WORKLOADS = [(size, name) for size in REFERENCE for name in REFERENCE[size]]

# Bytes under a flood: ahead of an output's change, and in the port, where the longest of the
# planner's commands may join them.
MOST_AHEAD = 16
MOST_BACKLOG = MOST_AHEAD + 11

STYLES = {
    "home": lambda rows: "\x1b[H" + "\n".join(rows),
    "clear": lambda rows: "\f" + "".join(row.rstrip() + "\n" for row in rows),
}


def frames_of(size: str, workload: str) -> list[list[str]]:
    text = (Path(__file__).parent / f"workloads/{workload}-{size}.txt").read_text()
    return [[row[1:-1] for row in frame.splitlines()] for frame in text.split("\n\n")]


def model_for(size: str, workload: str) -> str:
    return LOG_MODELS[size] if workload == "log" else MODELS[size]


def allowance(size: str, workload: str) -> float:
    if workload == "log":
        return REFERENCE[size][workload] * LOG_SHARE[size]
    return round(REFERENCE[size][workload] + COLUMN_37.get((size, workload), 0), 1)
