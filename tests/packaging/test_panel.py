# SPDX-License-Identifier: GPL-2.0
"""The status panel, and the programs in C and Python, against emulated modules."""

import re
import signal
import textwrap

import pytest

import vm
from vm.build import host_command

STATUS = vm.CHECKOUT / "examples/status.sh"
# A machine of its own, whose readings are known.
MACHINE = r"""set -e; mount -t tmpfs tmpfs /sys/class/thermal; cd /sys/class/thermal
    mkdir thermal_zone0 thermal_zone1 thermal_zone2
    echo 38000 >thermal_zone0/temp; echo 45900 >thermal_zone1/temp; : >thermal_zone2/temp
    printf 'MemTotal: 1000 kB\nMemFree: 1 kB\nMemAvailable: 500 kB\n' >meminfo
    mount --bind meminfo /proc/meminfo; mount --bind /tmp/loadavg /proc/loadavg
    echo nas.example >/proc/sys/kernel/hostname
    ip link set lo up; ip address add 198.51.100.200/24 dev lo scope global
    exec "$@"
"""


def start_panel(lcd, seconds):
    lcd.guest.write("/tmp/loadavg", "0.52 0.40 0.30 1/99 999\n")
    return lcd.guest.start(["unshare", "--mount", "--uts", "--net", "sh", "-c", MACHINE, "sh",
                            STATUS, lcd.name, seconds])


def expect_page(lcd, page):
    """The driver reads a bar as blanks. How full the disk is depends on the guest."""
    vm.wait_equal(lambda: re.sub(r"(?<=Disk )\d+", "N", "/".join(map(str.rstrip, lcd.read())))
                  .rstrip("/"), page)


TWO_ROWS = ["Host nas/IP   198.51.100.200", "Load 0.52/Mem  50%", "Disk N%/Temp 45°C"]


@pytest.mark.full
@pytest.mark.parametrize("model, pages", [
    ("lk082-12", ["Host nas", "198.51.1/00.200", "Load/0.52"]),
    ("lk162-12", ["Host nas", "IP/198.51.100.200", *TWO_ROWS[1:]]),
    ("lk404-25", ["/".join(TWO_ROWS[:2]), TWO_ROWS[2]]),
    ("vk246-25", ["/".join(TWO_ROWS)])])
def test_the_panel_fits(attach, model, pages):
    lcd = attach(model)
    start_panel(lcd, 0)
    for page in pages:
        expect_page(lcd, page)
        lcd.module.tap("A")


def test_keys_turn_the_panel_and_it_goes_with_its_program(attach):
    lcd = attach("vk202-25")
    lcd.write("beneath")
    panel = start_panel(lcd, 0)
    for keys, page in ("", 0), ("B", 2), ("HC", 1):
        lcd.module.tap(keys)
        expect_page(lcd, TWO_ROWS[page])
    vm.wait_equal(lambda: lcd.module.pixels()[8 + 3][10 * 5:].count("#"), 25)
    lcd.guest.write("/tmp/loadavg", "12.00 0.40 0.30 1/99 999\n")
    expect_page(lcd, "Load 12.00/Mem  50%")
    lcd.guest.call("os.kill", panel.pid, int(signal.SIGKILL))
    lcd.expect("beneath")
    lcd.module.tap("A")  # The reader of the keys ends at its next write.
    vm.wait_equal(lambda: lcd.guest.holders(lcd.event_node()), [])


@pytest.mark.full
def test_the_panel_turns_by_itself_and_ends_with_the_display(attach):
    lcd = attach("lcd2021")
    panel = start_panel(lcd, 1)
    for page in [*TWO_ROWS, TWO_ROWS[0]]:
        expect_page(lcd, page)
    lcd.detach()
    assert panel.wait().status == 1


@pytest.mark.full
def test_the_panel_says_what_is_wrong(guest, attach):
    lcd = attach("vk202-25")
    lcd.set("mode", "raw")
    for arguments, cause in [(["nowhere"], "no display 'nowhere'"), ([lcd.dev], "mode=text"),
                             ([lcd.name, "5s"], "give whole seconds")]:
        result = guest.run([STATUS, *arguments], check=False)
        assert result.status == 1 and cause in result.stderr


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
