# SPDX-License-Identifier: GPL-2.0
"""The demo without a terminal. Each step runs in the guest, and its effect is checked."""

from pathlib import Path

import vm
from emulator import Op, render
from vm.guest import Job

from . import gallery
from .batch import has_listener
from .choices import KEY_NAMES
from .screens import meant
from .system import SLOW

HERE = Path(__file__).resolve().parent
KEY_MACRO1 = 0x290
# Made up, so that the manual's pictures are the same each time.
READINGS = r"""set -e; hostname debian
    echo 1 >/proc/sys/net/ipv6/conf/default/disable_ipv6
    modprobe -a veth loop ext4 crc32c_generic
    ip link add eth0 up mtu 65000 type veth peer name switch mtu 65000; ip link set switch up
    ip address add 192.0.2.10/24 dev eth0; ip route add default via 192.0.2.1
    cd /tmp; echo 0.52 0.40 0.31 >loadavg; echo 1047600 >uptime; echo cpu 0 0 0 0 >stat
    printf '%s: %s\n' MemTotal 16000000 MemAvailable 9440000 SwapTotal 0 SwapFree 0 >meminfo
    for file in loadavg meminfo stat uptime; do mount --bind $file /proc/$file; done
    disk() {  # NAME SIZE PERCENT; what is never written takes no memory
        truncate -s $2 $1.img; mkfs.ext4 -q -m 0 -N 16 -O ^has_journal,^resize_inode $1.img
        mkdir -p /srv/$1; mount -o loop $1.img /srv/$1
        free=$(df --output=avail /srv/$1 | sed 1d)
        fallocate -l $((free * ($3 * 10 - 3) / 1000))K /srv/$1/files
    }
    disk root 32G 34; disk backup 500G 86; disk media 120G 57
    mkdir -p /etc/mtxorb/panel/screens
    echo 'PANEL_DISKS="/srv/root=/ /srv/backup /srv/media"' >/etc/mtxorb/default.conf
    mount -t tmpfs tmpfs /sys/class/hwmon; mkdir /sys/class/hwmon/hwmon0; cd /sys/class/hwmon/hwmon0
    echo coretemp >name; echo 51000 >temp1_input"""
# This keeps the processor 12% busy, and the clock at 14:05.
CLOCKWORK = """
import itertools, os, time
counts = os.open("/tmp/stat", os.O_WRONLY)
busy, _, _, idle = map(int, open("/tmp/stat").read().split()[1:])
for tick in itertools.count(1):
    os.pwrite(counts, b"cpu %d 0 0 %d\\n" % (busy + 12 * tick, idle + 88 * tick), 0)
    time.clock_settime(time.CLOCK_REALTIME, time.mktime((2026, 1, 2, 14, 5, 0, 0, 0, -1)))
    time.sleep(0.1)
"""
OWN_SCREEN = "/etc/mtxorb/panel/screens/05-backup"
BACKUP = """#!/bin/sh
echo Backup
echo Done at 03:10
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


def logo(lcd: vm.Display) -> str:
    """Returns its picture."""
    before = lcd.module.pixels()
    lcd.guest.write("/tmp/logo.png", (HERE / "logo.png").read_bytes())
    shell(lcd, f"mtxorbctl image {lcd.name} /tmp/logo.png")
    lcd.settle()
    if lcd.module.pixels() == before:
        raise AssertionError("the logo does not show")
    show(lcd)
    return render.svg(lcd.module)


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


def menu(lcd: vm.Display) -> str:
    """Returns its picture."""
    title = "--title Actions " if lcd.module.model.graphic else ""
    job = background(lcd, f"mtxorbctl menu {title}{lcd.name} Backup Sleep Reboot")
    show_once(lcd, "→Backup")
    press(lcd, "down")
    show_once(lcd, "→Sleep")
    picture = render.svg(lcd.module)
    press(lcd, "enter")
    if (answer := job.wait().stdout) != "Sleep\n":
        raise AssertionError(f"the menu printed {answer!r}")
    print(answer, end="")
    return picture


def overview(lcd: vm.Display, name: str) -> None:
    """Waits until it has all its readings."""
    words = [name, "OK"]
    if lcd.module.model.columns >= 20 and lcd.module.model.rows > 1:
        words.append("CPU 12%")
    vm.wait_for(lambda: all(word in " ".join(" ".join(lcd.read()).split()) for word in words),
                lambda: f"{words} in {lcd.read()}", SLOW)
    show_once(lcd, name)


def alert(lcd: vm.Display) -> None:
    job = background(lcd, f"mtxorbctl print --center --for 600 {lcd.name} 'Alert!' 'Fan 2'")
    show_once(lcd, "Alert!")
    shell(lcd, "hostname nas")
    print("\nThe alert is ended, and the panel is back with the new name:")
    job.kill()
    overview(lcd, "nas")


def step_aside(lcd: vm.Display) -> None:
    shell(lcd, r"printf '\fTea time' > /dev/lcd")
    show_once(lcd, "Tea time")
    print("\nThe panel has stepped aside. After ten seconds it is back:")
    overview(lcd, "deb")


def start_clockwork(lcd: vm.Display) -> Job:
    return lcd.guest.start(["python3", "-IS", "-c", CLOCKWORK])


def fill_graphs(lcd: vm.Display, panel: Job, clockwork: Job) -> None:
    print("\nSeven made-up minutes pass, and fill the graphs:", flush=True)
    clockwork.close()
    job = lcd.guest.start(["python3", "-IS", "-c", (HERE / "history.py").read_text(),
                           str(panel.pid)])
    vm.wait_for(lambda: job.output() or job.poll(), "the minutes to pass", SLOW)
    if result := job.poll():
        raise AssertionError(result.stderr)
    start_clockwork(lcd)
    overview(lcd, "deb")


def panel(lcd: vm.Display) -> str | None:
    """Returns the picture of a menu, if the module has keys for one."""
    picture = None
    print("\nThe front panel, with made-up readings and a screen of our own:")
    lcd.guest.run(READINGS, timeout=SLOW)
    clockwork = start_clockwork(lcd)
    lcd.guest.write(OWN_SCREEN, BACKUP)
    shell(lcd, f"cat {OWN_SCREEN}; chmod +x {OWN_SCREEN}")
    job = background(lcd, f"mtxorbctl panel --turn 0 {lcd.name}")
    overview(lcd, "deb")
    if lcd.module.model.graphic:
        fill_graphs(lcd, job, clockwork)
    if set(KEY_NAMES.values()) <= set(lcd.module.model.keys):
        press(lcd, "right")
        show_once(lcd, "Backup")
        press(lcd, "left")
        overview(lcd, "deb")
        picture = menu(lcd)
    step_aside(lcd)
    alert(lcd)
    return picture


def play(lcd: vm.Display) -> str:
    """Returns a picture of the last screen, with the logo and the menu if there were both."""
    hello(lcd)
    if lcd.module.model.keys:
        keys(lcd)
    if lcd.module.model.leds:
        leds(lcd)
    elif lcd.module.model.outputs:
        outputs(lcd)
    if Op.DEFINE_GLYPH in lcd.module.model.opcodes or lcd.module.model.graphic:
        dashboard(lcd)
    logo_picture = logo(lcd) if lcd.module.model.graphic else None
    menu_picture = panel(lcd)
    if logo_picture and menu_picture:
        return gallery.compose(render.svg(lcd.module), logo_picture, menu_picture)
    return render.svg(lcd.module)
