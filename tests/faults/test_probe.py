# SPDX-License-Identifier: GPL-2.0
"""Every allocation on the way to a display fails in turn, and with it every registration."""

import collections
import errno
import re

import pytest

import uapi

pytestmark = [pytest.mark.kernels("debug"), pytest.mark.slow]

FAILSLAB = "/sys/kernel/debug/failslab"

# Runs in the guest, after one of the two snippets below. It ends when an attempt no longer
# reaches the allocation that is to fail.
EACH_ALLOCATION = """
import glob, itertools, os

def devices():
    return sorted(path for pattern in ("class/mtxorb", "class/input", "class/leds", "class/hwmon",
                                       "bus/gpio/devices", "bus/w1/devices", "kernel/debug/mtxorb")
                  for path in glob.glob(f"/sys/{pattern}/*"))

countdown = os.open("/proc/thread-self/fail-nth", os.O_RDWR)
before, result = devices(), []
for nth in itertools.count(1):
    os.write(countdown, b"%d" % nth)
    try:
        attach()
        error = 0
    except OSError as failure:
        error = failure.errno
    unused = int(os.pread(countdown, 16, 0))
    os.write(countdown, b"0")
    detach(error)
    assert devices() == before, f"allocation {nth} left {devices()}"
    if unused:
        assert not error, f"errno {error} with no fault"
        break
    result.append(error)
os.close(countdown)
for file in files:
    os.close(file)
"""

BY_BINDING = """
import os
files = [os.open(f"{driver}/{name}", os.O_WRONLY) for name in ("bind", "unbind")]
attach = lambda: os.write(files[0], port.encode())
detach = lambda error: error or os.write(files[1], port.encode())
"""

BY_IOCTL = f"""
import fcntl, os, struct, termios, tty
files = [os.open(path, os.O_RDWR | os.O_NOCTTY)]
tty.setraw(files[0])

def attach():
    fcntl.ioctl(files[0], termios.TIOCSETD, struct.pack("i", {uapi.LDISC}))
    fcntl.ioctl(files[0], {uapi.ATTACH}, bytearray({uapi.REQUEST.size}))

detach = lambda error: fcntl.ioctl(files[0], termios.TIOCSETD, struct.pack("i", 0))
"""


def excuse_the_tty_core(guest):
    """It warns of its own unwinding when it cannot open a port for serdev. Nothing else may."""
    log = "\n".join(guest.log())
    assert all("tty_init_dev" in trace for trace in re.findall(r"(?s)Call Trace:.*?</TASK>", log))
    assert not re.search("BUG|KASAN|UBSAN", log)
    guest.splats()


# The first model has every kind of device, so the others need only show their own link.
@pytest.mark.parametrize("model, kind", [("lk204-24-usb", "pty"), ("lcd4041", "serdev"),
                                         ("lk204-25", "i2c")])
def test_each_allocation_fails_in_turn(guest, attach, model, kind):
    guest.write(f"{FAILSLAB}/ignore-gfp-wait", "N")
    guest.write(f"{FAILSLAB}/verbose", "0")
    link = attach(model, kind).link
    if kind == "pty":
        source, names = BY_IOCTL, {"path": link.tty}
        link.detach()
    else:
        bus = "i2c" if kind == "i2c" else "serial"
        source, names = BY_BINDING, {"driver": f"/sys/bus/{bus}/drivers/mtxorb", "port": link.port}
        guest.write(f"{names['driver']}/unbind", link.port)

    errors = guest.python(source + EACH_ALLOCATION, timeout=1800, **names)
    print(len(errors), "allocations:", collections.Counter(map(errno.errorcode.get, errors)))
    # Some failures cost only an event or a file in debugfs, and the attempt succeeds.
    assert errors.count(errno.ENOMEM) > 50
    if kind == "serdev":
        excuse_the_tty_core(guest)
    assert not link.module.saves(attaches=1 + len(errors)) and not link.module.output_changes

    if kind == "i2c":
        link.detach()
    lcd = link.attach()
    lcd.write("Whole")
    lcd.expect("Whole")
