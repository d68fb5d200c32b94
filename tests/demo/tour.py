# SPDX-License-Identifier: GPL-2.0
"""The demo without a terminal. Each step runs in the guest, and its effect is checked."""

import vm
from emulator import Op, render
from vm.guest import Job

from .batch import has_listener
from .choices import KEY_NAMES
from .screens import meant
from .system import SLOW

KEY_MACRO1 = 0x290
# Made up, so that the manual's pictures are the same each time.
READINGS = r"""set -e; hostname nas
    ip link set lo up; ip address add 192.0.2.10/24 dev lo scope global
    echo 0.52 >/tmp/loadavg
    printf '%s: %s\n' MemTotal 100 MemAvailable 29 SwapTotal 100 SwapFree 88 >/tmp/meminfo
    for file in loadavg meminfo; do mount --bind /tmp/$file /proc/$file; done
    printf '/dev/%s - - - %s%% /%s\n' sda 34 '' sdb 86 backup sdc 57 media >/tmp/df
    printf '#!/bin/sh\ncat /tmp/df\n' >/usr/local/bin/df; chmod +x /usr/local/bin/df
    mkdir -p /etc/mtxorb/panel/screens"""
OWN_SCREEN = "/etc/mtxorb/panel/screens/05-summary"
SUMMARY = """#!/bin/sh
cd /usr/share/mtxorb/panel/screens
{ ./10-host; ./20-load; ./30-disks; } | head -n "$LINES"
"""


def shell(lcd: vm.Display, command: str) -> None:
    print(f"\nguest# {command}", flush=True)
    print(lcd.guest.run(["bash", "-c", command]).stdout, end="")


def show(lcd: vm.Display) -> None:
    vm.wait_for(lambda: lcd.module.idle, "the line to fall quiet")
    print(render.draw(lcd.module, meant(lcd)), flush=True)


def hello(lcd: vm.Display) -> None:
    shell(lcd, "mtxorbctl list")
    lcd.expect(f"Linux-{lcd.guest.release}"[:lcd.module.model.columns])
    show(lcd)
    shell(lcd, "echo Hello > /dev/lcd")
    lcd.expect("Hello")
    show(lcd)


def keys(lcd: vm.Display) -> None:
    command = f"evtest /dev/mtxorb/keypad/{lcd.name}"
    print(f"\nguest# {command}    (and key A is pressed)", flush=True)
    evtest = lcd.guest.start(command)
    vm.wait_for(lambda: "Testing" in evtest.output(), "evtest to start")
    lcd.module.tap("A")
    vm.wait_for(lambda: any(f"code {KEY_MACRO1} " in line and line.endswith("value 0")
                            for line in evtest.output().splitlines()), "the key's release")
    evtest.close()
    print(evtest.output().partition("(interrupt to exit)\n")[2], end="")


def outputs(lcd: vm.Display) -> None:
    if lcd.has("pin_mode"):
        shell(lcd, f"echo gpo > {lcd.sysfs}/pin_mode")
    shell(lcd, f"gpioset {lcd.gpiochip()} 0=1")
    vm.wait_for(lambda: lcd.module.outputs()[0], "the output to come on")
    show(lcd)


def leds(lcd: vm.Display) -> None:
    shell(lcd, f"echo 1 > /sys/class/leds/{lcd.name}:green:indicator-1/brightness")
    vm.wait_equal(lambda: lcd.module.leds()[0], "green")
    show(lcd)


def dashboard(lcd: vm.Display) -> None:
    model = lcd.module.model
    title = "Hello, Linux  21.5°C"[:model.columns]
    bars = {"CPU": 52, "Mem": 33, "Fan": 71}
    rows = [rf"\e[Lx0y{row};{label} \e[Lh{length};"
            for row, (label, length) in zip(range(1, model.rows), bars.items())]
    shell(lcd, rf"printf '\f{title}{''.join(rows)}' > /dev/lcd")
    lcd.write("")  # for its fsync()
    vm.wait_for(lambda: all(row[4] != " " for row in lcd.module.screen()[1:len(rows) + 1]),
                "the bars")
    show(lcd)


def background(lcd: vm.Display, command: str) -> Job:
    print(f"\nguest# {command} &", flush=True)
    return lcd.guest.start(f"exec {command}")


def show_once(lcd: vm.Display, text: str) -> None:
    vm.wait_for(lambda: text in "\n".join(lcd.module.screen()),
                lambda: f"{text!r} in {lcd.module.screen()}", SLOW)
    lcd.settle()
    show(lcd)


def press(lcd: vm.Display, name: str) -> None:
    vm.wait_for(lambda: has_listener(lcd), "a program to take the keys")
    print(f"\nThe key '{name}' is pressed.")
    lcd.module.tap(KEY_NAMES[name])


def menu(lcd: vm.Display) -> None:
    job = background(lcd, f"mtxorbctl menu {lcd.name} Backup Sleep Reboot")
    show_once(lcd, "→Backup")
    press(lcd, "down")
    show_once(lcd, "→Sleep")
    press(lcd, "enter")
    if (answer := job.wait().stdout) != "Sleep\n":
        raise AssertionError(f"the menu printed {answer!r}")
    print(answer, end="")


def alert(lcd: vm.Display) -> None:
    job = background(lcd, f"mtxorbctl print --center --for 600 {lcd.name} 'Alert!' 'Fan 2'")
    show_once(lcd, "Alert!")
    shell(lcd, "hostname web")
    print("\nThe alert is ended, and the panel is back with the new name:")
    job.kill()
    show_once(lcd, "web")


def panel(lcd: vm.Display) -> None:
    print("\nThe front panel, with made-up readings and a screen of our own:")
    lcd.guest.run(READINGS)
    lcd.guest.write(OWN_SCREEN, SUMMARY)
    shell(lcd, f"cat {OWN_SCREEN}; chmod +x {OWN_SCREEN}")
    background(lcd, f"mtxorbctl panel --turn 0 {lcd.name}")
    show_once(lcd, "nas")
    if set(KEY_NAMES.values()) <= set(lcd.module.model.keys):
        press(lcd, "right")
        vm.wait_for(lambda: "Load" not in "".join(lcd.module.screen()), "the next screen", SLOW)
        show_once(lcd, "nas")
        press(lcd, "left")
        show_once(lcd, "Load" if lcd.module.model.rows > 2 else "nas")
        menu(lcd)
    alert(lcd)


def play(lcd: vm.Display) -> None:
    hello(lcd)
    if lcd.module.model.keys:
        keys(lcd)
    if lcd.module.model.leds:
        leds(lcd)
    elif lcd.module.model.outputs:
        outputs(lcd)
    if Op.DEFINE_GLYPH in lcd.module.model.opcodes or lcd.module.model.graphic:
        dashboard(lcd)
    panel(lcd)
