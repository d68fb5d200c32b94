# SPDX-License-Identifier: GPL-2.0
"""A module is taken away at a random moment, while every one of its interfaces is in use."""

import errno
import os
import random
import signal
import time
from pathlib import Path

import pytest

import emulator
import vm
from support.probes import DEVICES, Master, module_with
from support.removal import detach, hang_up, kill_holder, unbind_ftdi, unbind_i2c, unplug

pytestmark = [pytest.mark.kernels("debug"), pytest.mark.slow]

ROUNDS = int(os.environ.get("MTXORB_ROUNDS", 36))

WAYS = [("usb", unplug), ("usb", unbind_ftdi), ("usb", kill_holder), ("pty", unplug),
        ("ttyS", hang_up), ("ttyS", kill_holder), ("serdev", detach), ("i2c", unplug),
        ("i2c", unbind_i2c)]


@pytest.fixture(scope="module")
def busy(tmp_path_factory):
    program = tmp_path_factory.mktemp("busy") / "busy"
    vm.build.host_command(["gcc", "-O2", "-Wall", "-Werror", "-static", "-pthread", "-o", program,
                           Path(__file__).with_name("busy.c")])
    return program.read_bytes()


def uses_of(lcd, probe):
    """Pairs of busy.c's kind of use, and a file."""
    uses = [("write", lcd.dev), ("write", "/dev/lcd"), ("sync", lcd.dev), ("read", lcd.dev),
            ("open", lcd.dev), ("events", lcd.event_node()), ("line", f"/dev/{lcd.gpiochip()}"),
            ("trigger", f"{lcd.led}/trigger"), ("flag", f"{lcd.sysfs}/contrast"),
            ("one", f"{lcd.sysfs}/brightness"), ("one", f"{lcd.sysfs}/refresh")]
    if probe:
        temperature = f"{DEVICES}/{probe.name}/temperature"
        vm.wait_for(lambda: lcd.guest.exists(temperature), "the probe")
        master, = lcd.guest.glob(f"{DEVICES}/w1_bus_master*")
        uses += [("hammer", temperature), ("one", f"{master}/w1_master_search"),
                 ("read", f"{master}/w1_master_slave_count"),
                 ("read", f"{lcd.hwmon()}/fan1_input"), ("flag", f"{lcd.hwmon()}/pwm2"),
                 ("read", f"{lcd.sysfs}/serial_number")]
    return uses


def start_users(guest, busy, uses):
    if not guest.exists("/busy"):
        guest.write("/busy", busy)
        guest.call("os.chmod", "/busy", 0o755)
    users = guest.start(["/busy", *[word for use in uses for word in use]])
    vm.wait_for(lambda: "ready" in users.output(), lambda: f"the users: {users.poll()}")
    return users


def remove_while_busy(guest, attach, busy, number):
    kind, remove = WAYS[number % len(WAYS)]
    probe = None if kind == "i2c" else emulator.Probe(emulator.DS18B20, number + 1, 21.5)
    lcd = attach(module_with(probe) if probe else "lk204-25", kind)
    assert lcd.name == "mtxorb0", "the last round's number was not freed"
    # A page covers the other writers and takes the keys, so only some rounds have any.
    uses = uses_of(lcd, probe) + [("page", lcd.dev)] * 2 * (number % 2)
    users = start_users(guest, busy, uses)
    chance = random.Random(number)
    for _ in range(chance.randrange(8)):
        chance.choice([lcd.module.press, lcd.module.release])(chance.choice("ABC"))
        time.sleep(chance.uniform(0, 0.2))

    remove(lcd)
    ends = [line.split() for line in users.wait(vm.wait.PATIENCE).stdout.splitlines()[1:]]
    assert [(use, path) for use, path, _ in ends] == uses
    assert all(int(error) == errno.ENODEV for use, _, error in ends if use != "open")
    vm.wait_for(lambda: not guest.exists(lcd.sysfs), "the display to go")
    assert not lcd.module.saves()


@pytest.mark.parametrize("number", range(ROUNDS))
def test_removal_while_everything_is_busy(guest, attach, busy, number):
    remove_while_busy(guest, attach, busy, number)


@pytest.mark.kernels("6.12")
@pytest.mark.parametrize("number", [0, 6, 7])
def test_a_removal_on_each_bus_under_a_stock_kernel(guest, attach, busy, number):
    remove_while_busy(guest, attach, busy, number)


@pytest.mark.kernels("6.1")
@pytest.mark.parametrize("number", range(len(WAYS)))
def test_the_oldest_kernels_cores_survive_it_too(guest, attach, busy, number):
    remove_while_busy(guest, attach, busy, number)


def test_a_probe_leaves_the_bus_under_its_reader(guest, attach, busy):
    probe = emulator.Probe(emulator.DS18B20, 1, 21.5)
    lcd = attach(module_with(probe))
    master = Master(lcd, [probe])
    for _ in range(2):
        master.hwmon(probe)
        reader = start_users(guest, busy, [("hammer", f"{DEVICES}/{probe.name}/temperature")])
        lcd.module.onewire.probes.clear()
        vm.wait_for(lambda: guest.write(f"{master.folder}/w1_master_search", "1") or reader.poll(),
                    "the core to drop the probe", 300)
        lcd.module.onewire.probes.append(probe)
        master.search_until([probe])


@pytest.mark.parametrize("kind, remove", [("usb", "unplug"), ("pty", "unplug"), ("ttyS", "kill"),
                                          ("i2c", "unplug")])
def test_removal_while_attaching(guest, connect, kind, remove):
    """The cut comes after so many bytes: in the questions, the set-up and the first frame."""
    for sent in (1, 12, 24, 36):
        link = connect("lk204-25" if kind == "i2c" else "lk204-24-usb", kind)
        attaching = guest.start(
            f"echo lk204-25 {link.address} > /sys/bus/i2c/devices/i2c-{link.bus}/new_device"
            if kind == "i2c" else ["mtxorbctl", "attach", "--foreground", link.tty])
        vm.wait_for(lambda: len(link.sent) >= sent, f"{sent} bytes")
        if remove == "kill":
            attaching.kill(signal.SIGKILL)
        else:
            link.unplug()
        attaching.wait(vm.wait.PATIENCE)
        vm.wait_equal(lambda: guest.glob("/sys/class/mtxorb/*"), [])
        link.close()
        assert not link.module.saves()
