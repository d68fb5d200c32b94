# SPDX-License-Identifier: GPL-2.0
"""The demo on a terminal: two panes of tmux, whose terminals this process reads and writes."""

import os
import select
import shutil
import subprocess
import tempfile
import termios
import threading
from typing import Iterator

import vm
from emulator import Op, render
from vm.guest import Job

from . import system
from .drawing import FRAME_SECONDS, Drawing, Terminal
from .screens import meant

SHELL_COLUMNS = 64
STATUS = " Click a pane, or press Ctrl-B then O, to move there. 'exit' ends the demo."


def hints(lcd: vm.Display) -> Iterator[str]:
    model = lcd.module.model
    yield "echo Hello > /dev/lcd"
    if Op.DEFINE_GLYPH in model.opcodes or model.graphic:
        yield r"printf '\f21°C \e[Lh40;' > /dev/lcd"
        yield r"printf '\f\e[LG1000a1f1f0e040000;I \1 Linux' > /dev/lcd"
    if model.keys:
        yield f"mtxorbctl panel {lcd.name}"
        yield f"mtxorbctl menu {lcd.name} Tea Coffee"
        yield f"evtest /dev/mtxorb/keypad/{lcd.name}"
    if lcd.has("pin_mode"):
        yield f"echo gpo > {lcd.sysfs}/pin_mode"
    if model.outputs:
        yield f"gpioset {lcd.gpiochip()} 0=1"
    for led in lcd.guest.glob(f"/sys/class/leds/{lcd.name}:red:*")[:1]:
        yield f"echo 1 > {led}/brightness"
    if lcd.has("backlight_color"):
        yield f"echo 255 128 0 > {lcd.sysfs}/backlight_color"
    if Op.LIGHT_OFF in model.opcodes:
        yield f"echo 0 > {lcd.sysfs}/brightness"
    yield f"mtxorbctl print --center --for 3 {lcd.name} Alert"
    yield "mtxorbctl show"
    yield f"ls {system.DOCS}/examples"


class ShellPane(Terminal):
    def __init__(self, path: str, lcd: vm.Display) -> None:
        super().__init__(path)
        self.guest = lcd.guest
        self.master, slave = self.guest.call("open_terminal")
        self.guest.channel.listeners[self.master] = self.show
        self.known_size = b""
        self.update()
        lasting = f"Only {vm.SHARED} lasts" if self.guest.options.shared else "Nothing here lasts"
        lines = [f"This is a root shell in the guest. {lasting}. Try:",
                 *(f"  {hint}" for hint in hints(lcd)), ""]
        self.show("\r\n".join(lines).encode())
        self.job = self.guest.start(system.in_working_folder(
            self.guest, f"PS1='guest# ' TERM=screen exec bash --norc -i <>{slave} >&0 2>&0"))

    def take(self, data: bytes) -> None:
        self.guest.channel.type(self.master, data)

    def update(self) -> None:
        if self.size() != self.known_size:
            self.known_size = self.size()
            self.guest.call("ioctl", self.master, termios.TIOCSWINSZ, self.known_size)


def serve(shell: ShellPane, drawing: Drawing, client: subprocess.Popen[bytes]) -> None:
    ended = threading.Thread(target=wait_for_exit, args=[shell.job], daemon=True)
    ended.start()
    while ended.is_alive() and client.poll() is None:
        try:
            for pane in select.select([shell, drawing], [], [], FRAME_SECONDS)[0]:
                pane.take(os.read(pane.descriptor, 1024))
            shell.update()
            drawing.update()
        except OSError:  # A pane was closed.
            return


def wait_for_exit(job: Job) -> None:
    try:
        while not job.poll(60):
            pass
    except RuntimeError:  # The guest was powered off, or we are leaving.
        pass


def run(lcd: vm.Display) -> None:
    columns, rows = shutil.get_terminal_size()
    picture = Drawing.lines(lcd.module)
    # Levels in percent make the status line longer.
    width = max(max(map(len, picture)) + 6, render.GLYPH_COLUMNS)
    height = len(picture) + render.GLYPH_LINES
    beside = columns >= width + SHELL_COLUMNS
    split = ["-h", "-l", str(width)] if beside else ["-v", "-b", "-l", str(height)]
    # A pane only has to last as long as we do.
    pane = ["-d", "-P", "-F", "#{pane_tty}", "tail", f"--pid={os.getpid()}", "-f", "/dev/null"]
    environment = {name: value for name, value in os.environ.items() if name != "TMUX"}

    with tempfile.TemporaryDirectory(prefix="mtxorb-demo-") as folder:
        command = ["tmux", "-u", "-f", "/dev/null", "-S", f"{folder}/tmux"]

        def tmux(*arguments: str) -> str:
            return subprocess.check_output([*command, *arguments], text=True,
                                           env=environment).strip()

        first = tmux("new-session", "-x", str(columns), "-y", str(rows - 1), *pane)
        try:
            tmux("set", "-g", "mouse", "on", ";", "set", "-g", "status-format[0]", STATUS,
                 ";", "set", "-s", "escape-time", "50")
            drawing = Drawing(tmux("split-window", *split, *pane), lcd.module, lambda: meant(lcd))
            shell = ShellPane(first, lcd)
            client = subprocess.Popen([*command, "attach"], env=environment)
            serve(shell, drawing, client)
        finally:
            subprocess.run([*command, "kill-server"], stderr=subprocess.DEVNULL)
        client.wait()
