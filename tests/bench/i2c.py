# SPDX-License-Identifier: GPL-2.0
"""The driver on i2c-stub, which takes any byte. The kernel's trace says which it got, and when."""

import contextlib
import glob
import os
import random
import re
import string
import subprocess
import time
from pathlib import Path

import emulator

from . import meters
from .screens import STYLES, frames_of

MODEL, ADDRESS = "lk204-25", 0x2E
GAP = Path("/sys/module/mtxorb_i2c/parameters/byte_gap_us")


@contextlib.contextmanager
def stub_bus():
    """Gives the bus's folder."""
    subprocess.run(["modprobe", "i2c_stub", f"chip_addr={ADDRESS}"], check=True)
    bus, = (name.parent for name in Path("/sys/bus/i2c/devices").glob("i2c-*/name")
            if "stub" in name.read_text())
    yield bus
    subprocess.run(["rmmod", "i2c_stub"], check=True)


def bytes_in(trace):
    """The time and the value of each that was written."""
    return [(float(sent[1]), int(sent[2], 16)) for line in trace
            if (sent := re.search(r"([\d.]+): smbus_write: .* c=(\w+) BYTE", line))]


@contextlib.contextmanager
def display(rows):
    """Gives its open device, and an emulated module that has had what was sent so far."""
    module = emulator.Module(MODEL)
    with stub_bus() as bus:
        with passed_to(module):
            (bus / "new_device").write_text(f"{MODEL} {ADDRESS:#x}")
            file = os.open(*glob.glob("/dev/mtxorb[0-9]*"), os.O_WRONLY)
            draw(file, rows)
        yield file, module
        os.close(file)
    module.close()


@contextlib.contextmanager
def passed_to(module):
    """The list has the time of each byte once the block has ended. Marked screens are checked."""
    times = []
    with meters.tracing("smbus_write", kilobytes=2048) as trace:
        yield times
    for line in trace:
        for when, byte in bytes_in([line]):
            times.append(when)
            module.i2c_write(ADDRESS, byte)
        if mark := re.search(r"shows \|(.*)\|", line):
            assert b"".join(module.cells()).decode() == mark[1], (module.screen(), mark[1])


def draw(file, rows):
    os.write(file, STYLES["home"](rows).encode())
    os.fsync(file)
    (meters.TRACING / "trace_marker").write_text(f"shows |{''.join(rows)}|")


def i2c_bytes_a_frame(workload):
    first, *frames = frames_of("20x4", workload)
    with display(first) as (file, module), passed_to(module) as times:
        for rows in frames:
            draw(file, rows)
    return len(times) / len(frames)


def i2c_use():
    """Under a flood, the percentage of what the gap between bytes allows."""
    chance = random.Random(1)
    with display([" " * 20] * 4) as (file, module):
        with passed_to(module) as times:
            for _ in range(500):
                rows = ["".join(chance.choices(string.ascii_letters, k=20)) for _ in range(4)]
                os.write(file, STYLES["home"](rows).encode())
                time.sleep(0.004)
            draw(file, rows)
    return 100 * (len(times) - 1) * int(GAP.read_text()) / 1e6 / (times[-1] - times[0])
