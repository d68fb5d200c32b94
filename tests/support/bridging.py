# SPDX-License-Identifier: GPL-2.0
"""A running `mtxorbctl bridge`, and the real programs that use one."""

import os
import select
import signal

import vm
from bench.rig import PEERS

PORT = "/run/mtxorb/mtxorb0.tty"
# Leaves the screens out that the lcdproc client shows by default.
NO_SCREENS = [f"!{letter}" for letter in "ACILMNT"]
# The keys of LCDd's menu.
MENU, ENTER, UP, DOWN = "A", "E", "B", "H"


def fe(opcode, *arguments):
    return bytes([0xFE, opcode, *arguments])


class Bridge:
    def __init__(self, guest, *options, display="mtxorb0", path=PORT, prefix=""):
        self.guest, self.path = guest, path
        self.job = guest.start(
            f"exec {prefix} mtxorbctl bridge --foreground {' '.join(options)} {display} 2>&1")
        self.expect_log(path)

    def log(self):
        return self.job.output().splitlines()

    def expect_log(self, text, count=1):
        vm.wait_for(lambda: sum(text in line for line in self.log()) >= count,
                    lambda: f"{text!r} in {self.log()}")

    def open(self):
        return Program(self.guest, self.path)

    def run(self, *parts):
        """A program that sends this to a module that answers, and ends once it has been obeyed."""
        program = self.open()
        program.send(*parts)
        program.settle()
        program.close()

    def stop(self):
        self.job.kill(signal.SIGTERM)
        return self.job.wait()


class Program:
    """The port, open and as the bridge set it up."""

    def __init__(self, guest, path):
        self.file = guest.open(path, os.O_RDWR)

    def send(self, *parts):
        data = b"".join(parts)
        assert self.file.write(data) == len(data)

    def read(self, count):
        data = b""
        while len(data) < count:
            assert self.file.poll(select.POLLIN, vm.wait.PATIENCE), f"got only {data}"
            data += self.file.read(count - len(data))
        return data

    def ask(self, question, count=1):
        self.send(question)
        return self.read(count)

    def settle(self):
        """The first answer may come before the display is updated, but the second cannot."""
        assert self.ask(fe(0x37)) == self.ask(fe(0x37))

    def close(self):
        self.file.close()


def lcdd_conf(size="20x4", more="", root=PEERS):
    """LCDd's own defaults, but for the keys of its menu."""
    return f"""
[server]
DriverPath={root}/usr/lib/x86_64-linux-gnu/lcdproc/
Driver=MtxOrb
ServerScreen=no
Heartbeat=off
[menu]
MenuKey=Escape
EnterKey=Enter
UpKey=Up
DownKey=Down
[MtxOrb]
Device={PORT}
Size={size}
KeyMap_{MENU}=Escape
KeyMap_{ENTER}=Enter
KeyMap_{UP}=Up
KeyMap_{DOWN}=Down
{more}
"""


def start_lcdd(guest, **options):
    guest.write("/run/LCDd.conf", lcdd_conf(**options))
    job = guest.start("/.vm/busybox ifconfig lo up; "
                      f"exec {PEERS}/usr/sbin/LCDd -f -c /run/LCDd.conf")
    wait_for_lcdd(guest)
    return job


def wait_for_lcdd(guest, timeout=vm.wait.PATIENCE):
    listening = f":{13666:04X} 00000000:0000 0A"
    vm.wait_for(lambda: listening in guest.read("/proc/net/tcp"), "LCDd to listen", timeout)


def start_client(guest, *widgets):
    """Shows one screen for as long as the job runs. Each widget is its kind and its values."""
    lines = ["hello", "screen_add s", "screen_set s -priority foreground -backlight on"]
    for number, (kind, values) in enumerate(widgets):
        lines += [f"widget_add s w{number} {kind}", f"widget_set s w{number} {values}"]
    return guest.start(["bash", "-c", 'exec 3<>/dev/tcp/127.0.0.1/13666; printf "%s\\n" "$@" >&3; '
                        "exec cat <&3", "client", *lines])


def start_lcd4linux(guest):
    """It is not told the model, so it must get that from the bridge."""
    guest.write("/run/lcd4linux.conf", f"""
Display D {{
    Driver 'MatrixOrbital'
    Port '{PORT}'
    Speed 19200
    Contrast 99
}}
Widget Name {{
    class 'Text'
    expression 'lcd4linux'
    width 20
}}
Widget Load {{
    class 'Bar'
    expression 50
    min 0
    max 100
    length 9
    direction 'E'
}}
Layout L {{
    Row1 {{
        Col1 'Name'
    }}
    Row2 {{
        Col1 'Load'
    }}
}}
Display 'D'
Layout 'L'
""")
    return guest.start("mkdir -p /run/lock; chmod 600 /run/lcd4linux.conf; "
                       f"exec {PEERS}/usr/sbin/lcd4linux -F -q -vv -f /run/lcd4linux.conf 2>&1")


def expect_text(module, text, timeout=vm.wait.PATIENCE):
    vm.wait_for(lambda: any(text in row for row in module.screen()),
                lambda: f"{text!r} in {module.screen()}", timeout)
