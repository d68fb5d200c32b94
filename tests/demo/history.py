# SPDX-License-Identifier: GPL-2.0
"""Runs in the guest: history.py PID. Gives that panel some busy minutes, in a few seconds.

For each step of the graphs, it sets the processor's counters, sends frames through the made-up
eth0, and winds the panel's timer on. Then it prints a line, and keeps the traffic up.
"""

import ctypes
import os
import socket
import struct
import sys
import time
from pathlib import Path

PERCENTS = [9, 12, 10, 14, 22, 18, 12, 11, 35, 68, 84, 91, 86, 62, 40, 28, 20, 16, 14, 18, 30, 46,
            52, 44, 30, 22, 15, 12, 10, 14, 26, 58, 74, 66, 48, 32, 22, 17, 14, 12, 13, 12]
FRAMES_A_SECOND = [4, 6, 5, 12, 28, 52, 66, 62, 44, 24, 12, 8, 6, 10, 18, 14, 8, 6, 16, 40, 76, 96,
                   100, 92, 80, 84, 60, 32, 16, 10, 8, 12, 22, 18, 12, 14, 24, 38, 50, 58, 60, 60]
#: What each end of the cable sends in a frame
FRAME_BYTES = {"switch": 60000, "eth0": 4000}
STEP_SECONDS = 0.2
TICK_SECONDS, TICKS_A_STEP = 2, 5
PIDFD_GETFD, TFD_TIMER_ABSTIME = 438, 1

libc = ctypes.CDLL(None, use_errno=True)


def checked(result: int) -> int:
    if result < 0:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))
    return result


def timer_of(panel: int) -> int:
    number, = (int(link.name) for link in Path(f"/proc/{panel}/fd").iterdir()
               if link.exists() and "timerfd" in os.readlink(link))
    return checked(libc.syscall(PIDFD_GETFD, os.pidfd_open(panel), number, 0))


def wind_on(timer: int) -> None:
    """A timer whose first tick is long past counts all that it has missed."""
    first_ns = time.monotonic_ns() - (TICKS_A_STEP - 1) * TICK_SECONDS * 10**9
    times = struct.pack("4q", TICK_SECONDS, 0, *divmod(first_ns, 10**9))
    checked(libc.timerfd_settime(timer, TFD_TIMER_ABSTIME, times, None))


def send(frames_a_second: int, panel: int) -> None:
    """At that rate for a step, and until no reading is under way, which would seem to hang."""
    start, sent = time.monotonic(), 0
    with socket.socket(socket.AF_PACKET, socket.SOCK_RAW) as sender:
        while time.monotonic() < start + STEP_SECONDS or len(os.listdir(f"/proc/{panel}/task")) > 1:
            time.sleep(0.02)
            while sent < (time.monotonic() - start) * frames_a_second:
                for interface, length in FRAME_BYTES.items():
                    sender.sendto(bytes(length), (interface, 0))
                sent += 1


def main() -> None:
    panel = int(sys.argv[1])
    timer, counts = timer_of(panel), os.open("/tmp/stat", os.O_WRONLY)
    busy = idle = 10**6
    for percent, frames_a_second in zip(PERCENTS, FRAMES_A_SECOND):
        send(frames_a_second, panel)
        busy, idle = busy + percent, idle + 100 - percent
        os.pwrite(counts, b"cpu %d 0 0 %d\n" % (busy, idle), 0)
        wind_on(timer)
    print("done", flush=True)
    while True:
        send(FRAMES_A_SECOND[-1], panel)


if __name__ == "__main__":
    main()
