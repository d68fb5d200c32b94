# SPDX-License-Identifier: GPL-2.0
"""Another driver has /dev/lcd, or the line discipline's number."""

import pytest

import vm


@pytest.fixture
def squat(guest):
    def squat(*parameters):
        folder = vm.build_test_module(guest.kernel, "tests/system/squatter")
        guest.write("/tmp/squatter.ko", (folder / "squatter.ko").read_bytes())
        guest.run(["insmod", "/tmp/squatter.ko", *parameters])

    yield squat
    guest.run(["rmmod", "squatter"])


@pytest.mark.full
def test_driver_goes_on_without_dev_lcd(guest, squat, attach):
    guest.unload_driver()
    squat("lcd=1")
    guest.reload_driver()
    guest.expect_log("mtxorb", "/dev/lcd")

    lcd = attach("vk202-25")
    lcd.write("Mine")
    lcd.expect("Mine")
    lcd.detach()
    guest.unload_driver()
    assert guest.exists("/dev/lcd"), "unloading removed the other driver's device"


def test_taken_discipline_is_left_alone_and_the_advice_works(guest, squat, connect):
    link = connect("vk202-25")
    guest.unload_driver()
    squat()
    result = guest.run(["mtxorbctl", "attach", link.tty], check=False)
    assert result.status == 1
    assert "line discipline 29 is taken by squatter; put 'options mtxorb_tty" in result.stderr

    guest.write("/tmp/renumber.conf", "options mtxorb_tty ldisc=18\n")
    guest.run(f"MODPROBE_OPTIONS='-C /tmp/renumber.conf' mtxorbctl attach {link.tty}")
    owners = dict(map(str.split, guest.read("/proc/tty/ldiscs").splitlines()))
    assert (owners["squatter"], owners["mtxorb"]) == ("29", "18")
    lcd = link.display()
    lcd.write("Renumbered")
    lcd.expect("Renumbered")
    lcd.detach()


def test_tool_notices_that_the_discipline_was_replaced(guest, squat, connect):
    link = connect("vk202-25")
    guest.reload_driver()
    squat()
    result = guest.run(["mtxorbctl", "attach", link.tty], check=False)
    assert result.status == 1
    assert "another driver has replaced our line discipline; " in result.stderr
    assert not link.sent
