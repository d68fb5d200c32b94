# SPDX-License-Identifier: GPL-2.0
"""The programs in examples/, against emulated modules."""

import re
import textwrap

import pytest

import vm
from support.checks import read_digit
from vm.build import host_command

EXAMPLES = vm.CHECKOUT / "examples"


def start_clock(lcd):
    lcd.guest.write("/tmp/date", "#!/bin/sh\nexec /bin/date -d \"$(cat /tmp/time)\" \"$@\"\n")
    lcd.guest.write("/tmp/time", "19:59:58")
    lcd.guest.start(f"chmod +x /tmp/date; PATH=/tmp:$PATH exec {EXAMPLES}/clock.sh {lcd.name}")


def test_clock(attach):
    lcd = attach("lk204-25")
    start_clock(lcd)
    for time in "19:59:58", "20:00:07":
        lcd.guest.write("/tmp/time", time)
        vm.wait_equal(lambda: "{}{}:{}{}:{}".format(
            *(read_digit(lcd.module, column, 4) for column in (0, 4, 10, 14)),
            lcd.module.screen()[3][18:]), time)
    lcd.guest.run("rm /tmp/date")


@pytest.mark.parametrize("model", ["vk202-25", "lk402-12"])
def test_system_monitor(attach, model):
    lcd = attach(model)
    room = (lcd.module.model.columns - 9) * 5
    lcd.guest.start([EXAMPLES / "sysmon.sh", lcd.name])
    lcd.guest.start("while :; do :; done")

    def bars_match_their_figures():
        found = [re.match(rf"{label} +(\d+)% ", row)
                 for label, row in zip(("CPU", "MEM"), lcd.module.screen())]
        if not all(found):
            return False
        cpu, memory = (int(match[1]) for match in found)
        drawn = [lcd.module.pixels()[row * 8 + 3][9 * 5:].count("#") for row in range(2)]
        return cpu >= 90 and 0 < memory < 90 and drawn == [cpu * room // 100, memory * room // 100]

    vm.wait_for(bars_match_their_figures, lambda: f"two true bars, but have {lcd.module.screen()}")


def switches(lcd, screen):
    for state in "off", "on", "off":
        lcd.expect(*screen(state))
        vm.wait_equal(lambda: lcd.module.outputs()[0], state == "on")
        lcd.module.tap("A")


@pytest.mark.parametrize("model", ["vk202-25", pytest.param("lk204-25", marks=pytest.mark.full)])
def test_the_program_in_c(guest, attach, tmp_path, model):
    host_command(["cc", "-Wall", "-Wextra", "-Werror", "-o", tmp_path / "switch",
                  vm.CHECKOUT / "examples/switch.c"])
    guest.write(program := f"/tmp/switch-{model}", (tmp_path / "switch").read_bytes())
    guest.call("os.chmod", program, 0o755)
    lcd = attach(model)
    job = guest.start([program, lcd.name])
    above = [""] * (lcd.module.model.rows // 2 - 1)
    switches(lcd, lambda state: [*above, f"{'Output 1':^20}", f"{state:^20}"])
    lcd.detach()
    assert job.wait().status == 1


@pytest.mark.full
def test_the_manuals_python(guest, attach):
    page = (vm.CHECKOUT / "Documentation/examples.rst").read_text()
    source = textwrap.dedent(re.search(r":name: python\n\n((?:(?: +.*)?\n)+)", page)[1])
    lcd = attach("vk202-25")
    # This guest has no udev to make the link.
    guest.start(["/usr/bin/python3", "-c",
                 source.replace("/dev/mtxorb/keypad/mtxorb0", lcd.event_node())])
    switches(lcd, lambda state: [f"{'Output 1':^20}", f"{state:^20}"])
