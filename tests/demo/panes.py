# SPDX-License-Identifier: GPL-2.0
"""The demo on a terminal: two panes of tmux, whose terminals this process reads and writes."""

import fcntl
import os
import re
import select
import shutil
import subprocess
import tempfile
import termios
import threading
import tty

from emulator import Op, render

FRAME_SECONDS = 0.04
TAP_SECONDS = 0.12
SHELL_COLUMNS = 64
HELP = "Click a key, or type its letter here."
STATUS = " Click a pane, or press Ctrl-B then O, to move there. 'exit' ends the demo."
MOUSE_ON_CURSOR_OFF = "\033[?1000h\033[?1006h\033[?25l"
INPUT = re.compile(r"\033\[<0;(?P<x>\d+);(?P<y>\d+)(?P<edge>[Mm])|\033[\[O][^@-~]*.|(?P<key>\w)")


def hints(lcd):
    model = lcd.module.model
    yield "echo Hello > /dev/lcd"
    if Op.DEFINE_GLYPH in model.opcodes:
        yield r"printf '\f21°C \e[Lh40;' > /dev/lcd"
        yield r"printf '\f\e[LG1000a1f1f0e040000;I \1 Linux' > /dev/lcd"
    if model.keys:
        yield f"evtest {lcd.event_node()}"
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


class Pane:
    def __init__(self, path):
        self.descriptor = os.open(path.strip(), os.O_RDWR | os.O_NOCTTY)
        tty.setraw(self.descriptor)

    def fileno(self):
        return self.descriptor

    def size(self):
        return fcntl.ioctl(self, termios.TIOCGWINSZ, bytes(8))

    def show(self, data):
        try:
            while data:
                data = data[os.write(self.descriptor, data):]
        except OSError:  # tmux has ended.
            pass


class ShellPane(Pane):
    def __init__(self, path, lcd):
        super().__init__(path)
        self.guest = lcd.guest
        self.master, slave = self.guest.call("open_terminal")
        self.guest.channel.listeners[self.master] = self.show
        self.known_size = None
        self.update()
        lines = ["This is a root shell in the guest. Nothing done here lasts. Try:",
                 *(f"  {hint}" for hint in hints(lcd)), ""]
        self.show("\r\n".join(lines).encode())
        self.job = self.guest.start(
            f"cd /tmp; PS1='guest# ' TERM=screen exec bash --norc -i <>{slave} >&0 2>&0")

    def take(self, data):
        self.guest.channel.type(self.master, data)

    def update(self):
        if self.size() != self.known_size:
            self.known_size = self.size()
            self.guest.call("ioctl", self.master, termios.TIOCSWINSZ, self.known_size)


class ModulePane(Pane):
    def __init__(self, path, module):
        super().__init__(path)
        self.module = module
        self.drawn = None
        self.clicked = None
        self.show(MOUSE_ON_CURSOR_OFF.encode())

    @staticmethod
    def lines(module):
        return render.draw(module).splitlines() + ([HELP] if module.model.keys else [])

    def press(self, key):
        known = len(key) == 1 and key in self.module.model.keys
        if known:
            self.module.press(key)
        return known

    def take(self, data):
        for event in INPUT.finditer(data.decode(errors="ignore")):
            if event["key"] and self.press(key := event["key"].upper()):
                threading.Timer(TAP_SECONDS, self.module.release, [key]).start()
            elif event["edge"] == "M":
                key = render.key_at(self.module, int(event["x"]) - 1, int(event["y"]) - 1)
                self.clicked = key if self.press(key) else None
            elif event["edge"] == "m" and self.clicked:
                self.module.release(self.clicked)
                self.clicked = None

    def update(self):
        state = self.lines(self.module), self.size()
        if state != self.drawn:
            self.drawn = state
            self.show(("\033[H" + "\033[K\r\n".join(state[0]) + "\033[J").encode())


def serve(shell, drawing, client):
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


def wait_for_exit(job):
    try:
        while not job.poll(60):
            pass
    except RuntimeError:  # The guest was powered off, or we are leaving.
        pass


def run(lcd):
    columns, rows = shutil.get_terminal_size()
    picture = ModulePane.lines(lcd.module)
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

        def tmux(*arguments):
            return subprocess.check_output([*command, *arguments], text=True, env=environment)

        first = tmux("new-session", "-x", str(columns), "-y", str(rows - 1), *pane)
        try:
            tmux("set", "-g", "mouse", "on", ";", "set", "-g", "status-format[0]", STATUS)
            drawing = ModulePane(tmux("split-window", *split, *pane), lcd.module)
            shell = ShellPane(first, lcd)
            client = subprocess.Popen([*command, "attach"], env=environment)
            serve(shell, drawing, client)
        finally:
            subprocess.run([*command, "kill-server"], stderr=subprocess.DEVNULL)
        client.wait()
