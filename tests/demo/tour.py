# SPDX-License-Identifier: GPL-2.0
"""The demo without a terminal. Each step runs in the guest, and its effect is checked."""

import shlex

import vm
from emulator import Op, render

KEY_MACRO1 = 0x290
# Made up, so that the manual's picture is the same each time.
READINGS = r"""set -e; hostname nas
    ip link set lo up; ip address add 192.0.2.10/24 dev lo scope global
    echo 0.52 >/tmp/loadavg; printf 'MemTotal: 100\nMemAvailable: 37\n' >/tmp/meminfo
    for file in loadavg meminfo; do mount --bind /tmp/$file /proc/$file; done"""


def shell(lcd, command):
    print(f"\nguest# {command}", flush=True)
    print(lcd.guest.run(["bash", "-c", command]).stdout, end="")


def show(lcd):
    vm.wait_for(lambda: lcd.module.idle, "the line to fall quiet")
    print(render.draw(lcd.module), flush=True)


def hello(lcd):
    shell(lcd, "mtxorbctl list")
    lcd.expect(f"Linux-{lcd.guest.release}"[:lcd.module.model.columns])
    show(lcd)
    shell(lcd, "echo Hello > /dev/lcd")
    lcd.expect("Hello")
    show(lcd)


def keys(lcd):
    command = f"evtest {lcd.event_node()}"
    print(f"\nguest# {command}    (and key A is pressed)", flush=True)
    evtest = lcd.guest.start(command)
    vm.wait_for(lambda: "Testing" in evtest.output(), "evtest to start")
    lcd.module.tap("A")
    vm.wait_for(lambda: any(f"code {KEY_MACRO1} " in line and line.endswith("value 0")
                            for line in evtest.output().splitlines()), "the key's release")
    evtest.close()
    print(evtest.output().partition("(interrupt to exit)\n")[2], end="")


def outputs(lcd):
    if lcd.has("pin_mode"):
        shell(lcd, f"echo gpo > {lcd.sysfs}/pin_mode")
    shell(lcd, f"gpioset {lcd.gpiochip()} 0=1")
    vm.wait_for(lambda: lcd.module.outputs()[0], "the output to come on")
    show(lcd)


def leds(lcd):
    shell(lcd, f"echo 1 > /sys/class/leds/{lcd.name}:green:indicator-1/brightness")
    vm.wait_equal(lambda: lcd.module.leds()[0], "green")
    show(lcd)


def dashboard(lcd):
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


def background(lcd, command):
    print(f"\nguest# {command} &", flush=True)
    return lcd.guest.start(f"cd {shlex.quote(str(vm.CHECKOUT))}; exec {command}")


def show_once(lcd, text):
    vm.wait_for(lambda: text in lcd.module.screen()[0], f"{text!r} in the first row")
    lcd.settle()
    show(lcd)


def panel(lcd):
    print("\nA status panel, with made-up readings:")
    lcd.guest.run(READINGS)
    background(lcd, f"examples/status.sh {lcd.name} 0")
    show_once(lcd, "Host nas")

    alert = background(lcd, f"mtxorbctl print --center --for 6 {lcd.name} 'Alert!' 'Fan 2'")
    show_once(lcd, "Alert!")
    shell(lcd, "hostname web")
    print("\nThe alert ends, and the panel is back with the new name:")
    alert.wait()
    show_once(lcd, "Host web")


def play(lcd):
    hello(lcd)
    if lcd.module.model.keys:
        keys(lcd)
    if lcd.module.model.leds:
        leds(lcd)
    elif lcd.module.model.outputs:
        outputs(lcd)
    if Op.DEFINE_GLYPH in lcd.module.model.opcodes:
        dashboard(lcd)
    panel(lcd)
