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
def display():
    """Gives its open device, and an emulated module that has had what was sent so far."""
    module = emulator.Module(MODEL)
    subprocess.run(["modprobe", "i2c_stub", f"chip_addr={ADDRESS}"], check=True)
    bus, = (name.parent for name in Path("/sys/bus/i2c/devices").glob("i2c-*/name")
            if "stub" in name.read_text())
    with passed_to(module):
        (bus / "new_device").write_text(f"{MODEL} {ADDRESS:#x}")
        file = os.open(*glob.glob("/dev/mtxorb[0-9]*"), os.O_WRONLY)
        os.fsync(file)
    yield file, module
    os.close(file)
    subprocess.run(["rmmod", "i2c_stub"], check=True)
    module.close()


@contextlib.contextmanager
def passed_to(module):
    """The list has the time of each byte once the block has ended."""
    times = []
    with meters.tracing("smbus_write", kilobytes=1024) as trace:
        yield times
    for seconds, byte in re.findall(r"([\d.]+): smbus_write: .* c=(\w+) BYTE", "\n".join(trace)):
        times.append(float(seconds))
        module.i2c_write(ADDRESS, int(byte, 16))


def check(module, rows):
    assert module.cells() == [row.encode() for row in rows], (module.screen(), rows)


def i2c_bytes_a_frame(workload):
    counts = []
    with display() as (file, module):
        for rows in frames_of("20x4", workload):
            with passed_to(module) as times:
                os.write(file, STYLES["home"](rows).encode())
                os.fsync(file)
            check(module, rows)
            counts.append(len(times))
    return sum(counts[1:]) / len(counts[1:])


def i2c_use():
    """Under a flood, the percentage of what the gap between bytes allows."""
    chance = random.Random(1)
    with display() as (file, module):
        with passed_to(module) as times:
            for _ in range(500):
                rows = ["".join(chance.choices(string.ascii_letters, k=20)) for _ in range(4)]
                os.write(file, STYLES["home"](rows).encode())
                time.sleep(0.004)
            os.fsync(file)
        check(module, rows)
    return 100 * (len(times) - 1) * int(GAP.read_text()) / 1e6 / (times[-1] - times[0])
