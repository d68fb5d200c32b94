# SPDX-License-Identifier: GPL-2.0
"""The module loses power, and the machine sleeps or stops."""

import contextlib
from concurrent.futures import ThreadPoolExecutor

import pytest

import emulator
import vm
from faults.scene import appearance, draw
from support.checks import POWER_OFF, REBOOT, settled

pytestmark = [pytest.mark.kernels("debug"), pytest.mark.full]

EVERY_LINK = [("lk204-24-usb", "usb"), ("vk202-25", "serdev"), ("lk204-25", "i2c"),
              ("lcd4041", "ttyS")]


def furnish(lcd):
    """Returns how the module then looks."""
    draw(lcd)
    lcd.set("brightness", min(3, int(lcd.get("max_brightness"))))
    lcd.guest.run(["gpioset", lcd.name, f"{len(lcd.module.outputs()) - 1}=1"])
    if lcd.has("debounce_ms"):
        lcd.set("debounce_ms", 100)
    if lcd.has("pwm_base_frequency"):
        lcd.set("pwm_base_frequency", "76.3")
        lcd.set(f"{lcd.hwmon()}/pwm2", 99)
    return appearance(settled(lcd))


@pytest.mark.parametrize("model, kind", EVERY_LINK)
def test_refresh_restores_what_a_power_cut_took(attach, model, kind):
    lcd = attach(model, kind)
    wanted = furnish(lcd)

    lcd.module.power_cycle()
    assert appearance(lcd.module) != wanted
    lcd.set("refresh", 1)
    assert appearance(settled(lcd)) == wanted

    lcd.module.power_cycle()
    lcd.set("refresh_interval", 2)
    vm.wait_equal(lambda: appearance(lcd.module), wanted)
    assert not lcd.module.saves()


def test_resume_restores_modules_that_lost_power_meanwhile(boot, wire):
    guest = boot("debug", append=["no_console_suspend", "loglevel=7"])
    on_pty = wire(guest, "lk204-24-usb", "pty").attach()
    displays = [on_pty, wire(guest, "vk202-25", "serdev").attach(),
                wire(guest, "lcd4041", "ttyS").attach()]
    # QEMU's USB controller is reset by a suspend, which is a replug to these two.
    on_usb = [wire(guest, "lk204-24-usb", "usb").attach(), wire(guest, "lk204-25", "i2c").attach()]
    for lcd in on_usb:
        # Resuming a device in place after that reset corrupts the guest's memory, driver or none.
        guest.write(f"{lcd.link.usb.sysfs}/power/persist", "0")
    wanted = [furnish(lcd) for lcd in displays]
    keypads = {lcd: lcd.keypad() for lcd in displays if lcd.module.model.keys}

    # All devices suspend, and resume five seconds later. The host's files do not come back.
    guest.write("/sys/power/pm_test", "devices")
    with ThreadPoolExecutor() as pool:
        sleeping = pool.submit(guest.write, "/sys/power/state", "freeze")
        vm.wait_for(lambda: "suspend debug: Waiting" in guest.machine.console(), "the suspend", 90)
        for lcd in displays:
            # The far end of a pty is a process in the guest, which is frozen now.
            if lcd is not on_pty:
                vm.wait_for(lambda: not lcd.module.lit, "the light to go off")
            lcd.module.power_cycle()
        sleeping.result()

    for lcd, looks in zip(displays, wanted):
        vm.wait_equal(lambda: appearance(lcd.module), looks)
        assert not lcd.module.saves()
    for lcd, keypad in keypads.items():
        lcd.module.tap("A")
        keypad.expect(vm.taps("A"))
    vm.wait_for(lambda: not any(guest.exists(lcd.sysfs) for lcd in on_usb), "those on USB to go")


def test_an_output_that_another_driver_sets_while_suspended_waits_for_the_resume(boot, wire):
    guest = boot("debug", append=["no_console_suspend", "loglevel=7"])
    folder = vm.build_test_module("debug", "tests/faults/switcher")
    guest.write("/tmp/switcher.ko", (folder / "switcher.ko").read_bytes())
    guest.run("insmod /tmp/switcher.ko")
    lcd = wire(guest, "lcd4041", "ttyS").attach()

    guest.write("/sys/power/pm_test", "devices")
    with ThreadPoolExecutor() as pool:
        sleeping = pool.submit(guest.write, "/sys/power/state", "freeze")
        vm.wait_for(lambda: "suspend debug: Waiting" in guest.machine.console(), "the suspend", 90)
        vm.wait_for(lambda: not lcd.module.lit, "the light to go off")
        assert lcd.module.sent(emulator.Op.OUTPUT_OFF) and lcd.module.outputs() == [False]
        sleeping.result()
    vm.wait_equal(lcd.module.outputs, [True])


@pytest.mark.parametrize("command", [REBOOT, POWER_OFF], ids=["reboot", "poweroff"])
def test_last_words_reach_the_module(boot, wire, command):
    guest = boot("debug")
    displays = [wire(guest, model, kind).attach() for model, kind in EVERY_LINK[:3]]
    # At this rate the text needs longer than the rest of the shutdown.
    slow = emulator.Module("lcd4041")
    slow.saved.settings.baud = 1200
    slow.power_cycle()
    displays.append(wire(guest, slow, "ttyS").attach("--baud", "1200"))
    screens = {lcd.dev: [("Goodbye, %d. " % row * 4)[:lcd.module.model.columns]
                         for row in range(lcd.module.model.rows)] for lcd in displays}

    with contextlib.suppress(vm.GuestDied):
        guest.python("""if True:
            import ctypes, os
            reboot = ctypes.CDLL(None).reboot
            for node, rows in screens.items():
                os.write(os.open(node, os.O_WRONLY), "\\n".join(rows).encode())
            reboot(command)""", screens=screens, command=command)
    vm.wait_for(lambda: not guest.machine.running, "the machine to stop")
    for lcd in displays:
        lcd.expect(*screens[lcd.dev])
