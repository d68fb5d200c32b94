# SPDX-License-Identifier: GPL-2.0
"""Writes and numbers that are far too large. The benchmark shows that the time is linear."""

import contextlib
import errno
import re
import signal

import pytest

import vm
from support.checks import settled

SIZE = 100_000_000
TOO_LARGE = [2**31, 2**32, 2**32 + 1, 2**63, 2**64 + 1, 10**30]

ONE_LARGE_WRITE = f"""
import os, signal, sys
signal.signal(signal.SIGUSR1, lambda *_: None)
print(os.write(os.open(sys.argv[1], os.O_WRONLY), b"\\033[HFlood.." * {SIZE // 10}))
"""


def kernel_kib(guest):
    return sum(map(int, re.findall(r"(?:SUnreclaim|VmallocUsed): *(\d+)",
                                   guest.read("/proc/meminfo"))))


@pytest.mark.full
def test_a_huge_write_starves_nobody_and_takes_no_memory(guest, attach):
    lcd = attach("lk204-24-usb")
    keypad, before = lcd.keypad(), kernel_kib(guest)
    writer = guest.start(["python3", "-IS", "-c", ONE_LARGE_WRITE, lcd.dev])
    vm.wait_for(lambda: "Flood" in lcd.module.screen()[0], "the write to begin")

    lcd.write("\033[Lx0y2;Me too")
    vm.wait_for(lambda: "Me too" in lcd.module.screen()[2], "the other writer's text")
    lcd.set("contrast", 9)
    lcd.module.tap("A")
    keypad.expect(vm.taps("A"))
    assert kernel_kib(guest) - before < 2048
    assert not writer.poll(), "all this waited for the write"
    assert int(writer.wait(600).stdout) == SIZE


@pytest.mark.full
def test_a_huge_write_can_be_interrupted(guest, attach):
    lcd = attach("lk204-24-usb")
    writer = guest.start(["python3", "-IS", "-c", ONE_LARGE_WRITE, lcd.dev])
    vm.wait_for(lambda: "Flood" in lcd.module.screen()[0], "the write to begin")
    writer.kill(signal.SIGUSR1)
    assert 0 < int(writer.wait().stdout) < SIZE


@pytest.mark.kernels("debug")
@pytest.mark.parametrize("mode", ["text", "raw"])
def test_numbers_in_sequences_do_not_wrap_around(attach, mode):
    lcd = attach("lk204-24-usb")
    lcd.set("mode", mode)
    for number in TOO_LARGE:
        lcd.write(f"\033[Lx0y1;\033[Lx{number};\033[Ly{number};".encode() + b"\f")
        for letter in "hHvV#":
            lcd.write(f"\033[L{letter}{number};")
        for letter in "ABCDEFGdJK":
            lcd.write(f"\033[{number}{letter}\033[{number};{number}H")

    # Cut to 32 bits, these would be column 1 and a bar of one pixel.
    lcd.write(f"\f\033[Lx{2**32 + 1};A")
    assert settled(lcd).screen()[0][1] != "A"
    lcd.write(f"\f\033[Lh{2**32 + 1};")
    assert settled(lcd).pixels()[3].count("#") in (0, 100)


@pytest.mark.kernels("debug")
def test_numbers_in_sysfs_do_not_wrap_around(guest, attach):
    lcd = attach("lk204-24-usb")
    settled(lcd).clear_logs()
    files = [path for pattern in ("*", "nvm/*", "hwmon*/*") for path
             in guest.glob(f"{lcd.sysfs}/{pattern}")
             if guest.stat(path).st_mode & 0o170200 == 0o100200
             and not path.endswith(("/uevent", "/startup_screen", "/shutdown_message", "_freq",
                                    "_frequency"))]
    assert len(files) > 15
    for file in files:
        for number in [-1, *TOO_LARGE]:
            with pytest.raises(OSError) as refusal:
                guest.write(file, str(number))
                pytest.fail(f"{file} took {number}")
            assert refusal.value.errno in (errno.EINVAL, errno.ERANGE), f"{number} to {file}"
    # The w1 core searches its bus every ten seconds.
    assert not settled(lcd).received().replace(b"\xfe\xc8\x02", b"")

    # These two take the nearest step.
    highest = lcd.get("pwm_base_frequency_available").split()[-1]
    for file in ("pwm_base_frequency", f"{lcd.hwmon()}/pwm1_freq"):
        for number in TOO_LARGE:
            lcd.set("pwm_base_frequency", highest)
            with contextlib.suppress(OSError):
                lcd.set(file, number)
            assert lcd.get("pwm_base_frequency") == highest
