# SPDX-License-Identifier: GPL-2.0
"""What the kernel's own accounts say of CPU time, wakeups and memory."""

import contextlib
import os
import re
from pathlib import Path
from typing import Iterator

TRACING = Path("/sys/kernel/debug/tracing")


def schedstat(process: int | str) -> list[int]:
    """Nanoseconds run, nanoseconds waited, and times woken."""
    return [int(field) for field in Path(f"/proc/{process}/schedstat").read_text().split()]


def others_run_time() -> dict[str, int]:
    """Nanoseconds, for each process but this one; the kernel's threads are among them."""
    times = {}
    for process in os.listdir("/proc"):
        if process.isdigit() and int(process) != os.getpid():
            with contextlib.suppress(OSError):
                times[process] = schedstat(process)[0]
    return times


def run_time_since(before: dict[str, int]) -> int:
    return sum(now - before.get(process, 0) for process, now in others_run_time().items())


@contextlib.contextmanager
def tracing(*events: str, kilobytes: int = 32768) -> Iterator[list[str]]:
    """The list has the events' lines once the block has ended."""
    lines: list[str] = []
    (TRACING / "buffer_size_kb").write_text(str(kilobytes))
    (TRACING / "trace_clock").write_text("mono")
    (TRACING / "trace").write_text("")
    (TRACING / "set_event").write_text(" ".join(events))
    yield lines
    (TRACING / "set_event").write_text("")
    lines += (TRACING / "trace").read_text().splitlines()
    kept, written = re.search(r"entries-written: (\d+)/(\d+)", "".join(lines[:5])).groups()
    assert kept == written, "the trace overflowed"


def event_times(trace: list[str]) -> list[float]:
    """By the clock of time.monotonic()."""
    return [float(match[1]) for line in trace if (match := re.search(r" (\d+\.\d+): ", line))]


def driver_memory(trace: list[str]) -> tuple[int, int]:
    """Bytes that the driver's own code holds at the end of a kmalloc trace, and at the most."""
    blocks: dict[str, int] = {}
    peak = 0
    for line in trace:
        if match := re.search(r"kmalloc: .*\[mtxorb\w*\] ptr=(\w+) .*bytes_alloc=(\d+)", line):
            blocks[match[1]] = int(match[2])
            peak = max(peak, sum(blocks.values()))
        elif match := re.search(r"kfree: .* ptr=(\w+)", line):
            blocks.pop(match[1], None)
    return sum(blocks.values()), peak
