# SPDX-License-Identifier: GPL-2.0
"""The driver, LCDproc and lcd4linux, each on a pty with an emulated module at its far end."""

import contextlib
import fcntl
import glob
import os
import select
import socket
import struct
import subprocess
import termios
import threading
import time
import tty
from pathlib import Path
from typing import Callable

import emulator
import uapi

from .screens import BAUD, STYLES

PEERS = Path(os.environ["MTXORB_PEERS"])
LCDD_DRIVERS = PEERS / "usr/lib/x86_64-linux-gnu/lcdproc"
GPIO_V2_GET_LINE, GPIO_V2_SET_VALUES, GPIO_V2_OUTPUT = 0xC250B407, 0xC010B40F, 8

_masters = select.epoll()
_modules: dict[int, emulator.Module] = {}


def _relay() -> None:
    while True:
        for master, _ in _masters.poll():
            with contextlib.suppress(OSError, KeyError):
                _modules[master].serial_in(os.read(master, 4096))


threading.Thread(target=_relay, daemon=True).start()


def wait_until(condition: Callable[[], object], what: str, pause: float = 0.004) -> None:
    deadline = time.monotonic() + 600
    while not condition():
        if time.monotonic() > deadline:
            raise TimeoutError(what)
        time.sleep(pause)


class Contender:
    process: subprocess.Popen[bytes] | None = None
    # On a graphic module: the pixels to the left of its text, and the module that it needs.
    margin = 0
    firmware: int | None = None
    quirks: dict[str, bool] = {}

    def __init__(self, model: str, baud: int = BAUD) -> None:
        self.module = emulator.Module(model, self.firmware, **self.quirks)
        if baud != BAUD:
            self.module.saved.settings.baud = baud
            self.module.power_cycle()
        self.master, self.slave = os.openpty()
        self.port = os.ttyname(self.slave)
        tty.setraw(self.slave)
        settings = termios.tcgetattr(self.slave)
        settings[4:6] = [getattr(termios, f"B{baud}")] * 2
        termios.tcsetattr(self.slave, termios.TCSANOW, settings)
        self.module.connect_serial(self.type)
        _modules[self.master] = self.module
        _masters.register(self.master, select.EPOLLIN)

    def type(self, data: bytes) -> None:
        os.write(self.master, data)

    def show(self, rows: list[str]) -> None:
        """Hands a frame over, and does not wait for it."""
        raise NotImplementedError

    def await_screen(self, rows: list[str]) -> None:
        module, cells = self.module, [row.encode() for row in rows]
        transfers_seen = None

        def shown() -> bool:
            nonlocal transfers_seen
            if not module.model.graphic:
                return module.cells() == cells and module.idle
            # Reading pixels takes long, and would hold up the replies.
            transfers = len(module.wire)
            if transfers == transfers_seen or not module.idle:
                return False
            transfers_seen = transfers
            return module.read_pixels(self.margin) == rows

        wait_until(shown, f"{type(self).__name__} to show {rows}")

    def draw(self, rows: list[str]) -> None:
        self.show(rows)
        self.await_screen(rows)

    def __enter__(self) -> "Contender":
        return self

    def __exit__(self, *_: object) -> None:
        if self.process:
            self.process.kill()
            self.process.wait()
        _masters.unregister(self.master)
        del _modules[self.master]
        self.module.close()
        os.close(self.master)
        os.close(self.slave)


class Driver(Contender):
    """A program that keeps the device open, and writes a frame at a time."""

    style = "home"

    def __init__(self, model: str, baud: int = BAUD) -> None:
        super().__init__(model, baud)
        fcntl.ioctl(self.slave, termios.TIOCSETD, struct.pack("i", uapi.LDISC))
        request = bytearray(model.encode().ljust(uapi.REQUEST.size, b"\0"))
        start = time.monotonic()
        number = fcntl.ioctl(self.slave, uapi.ATTACH, request)
        self.attach_seconds = time.monotonic() - start
        self.pacing_byte = uapi.REQUEST.unpack(request)[7][0]
        self.node = f"/dev/mtxorb{number}"
        self.sysfs = f"/sys/class/mtxorb/mtxorb{number}"
        # The w1 core's search is no cost of the driver's.
        for search in glob.glob("/sys/bus/w1/devices/w1_bus_master*/w1_master_search"):
            Path(search).write_text("0")
        self.files = [os.open(self.node, os.O_WRONLY)]
        self.usual_interval = Path(self.sysfs, "refresh_interval").read_text()
        # The resending has figures of its own, and would blur those of the frames.
        self.resend_every(0)
        os.fsync(self.files[0])

    def show(self, rows: list[str]) -> None:
        os.write(self.files[0], STYLES[self.style](rows).encode())

    def resend_every(self, seconds: int | str) -> None:
        Path(self.sysfs, "refresh_interval").write_text(str(seconds))

    def _open_child(self, pattern: str, folder: str) -> int:
        name = Path(glob.glob(f"{self.sysfs}/{pattern}/dev")[0]).parent.name
        self.files.append(os.open(f"{folder}/{name}", os.O_RDWR))
        return self.files[-1]

    def key_reader(self) -> Callable[[], object]:
        """Returns a function that sleeps until the next key."""
        events = self._open_child("input*/event*", "/dev/input")
        return lambda: os.read(events, 4096)

    def output_switch(self) -> Callable[[int], object]:
        request = bytearray(struct.pack("288xQ264xI28x", GPIO_V2_OUTPUT, 1))
        fcntl.ioctl(self._open_child("gpiochip*", "/dev"), GPIO_V2_GET_LINE, request)
        line, = struct.unpack("588xi", request)
        self.files.append(line)
        return lambda level: fcntl.ioctl(line, GPIO_V2_SET_VALUES, struct.pack("QQ", level, 1))

    def __exit__(self, *_: object) -> None:
        for file in self.files:
            os.close(file)
        fcntl.ioctl(self.slave, uapi.DETACH)
        super().__exit__()
        assert not self.module.violations, self.module.violations


class ClearingDriver(Driver):
    style = "clear"


class ClosingDriver(Driver):
    """Opens and closes the device for each frame, as `echo` does."""

    def show(self, rows: list[str]) -> None:
        file = os.open(self.node, os.O_WRONLY)
        os.write(file, STYLES["home"](rows).encode())
        os.close(file)


class ShellDriver(Driver):
    """bash's printf, which writes a line at a time."""

    def __init__(self, model: str) -> None:
        super().__init__(model)
        rows = self.module.model.rows
        self.process = subprocess.Popen(
            ["bash", "-c", f"while mapfile -tn {rows} r; do printf '\\f' ; printf '%s\\n' "
             '"${r[@]}"; done'], stdin=subprocess.PIPE, stdout=self.files[0], bufsize=0)

    def show(self, rows: list[str]) -> None:
        self.process.stdin.write("".join(row.rstrip() + "\n" for row in rows).encode())


class Bridge(Driver):
    """A program that sends the vendor's commands to `mtxorbctl bridge`."""

    def __init__(self, model: str) -> None:
        super().__init__(model)
        self.bridge = subprocess.Popen(["mtxorbctl", "bridge", "--foreground",
                                        Path(self.node).name],
                                       stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
        self.port = self.bridge.stdout.readline().decode().strip()
        self.files.append(os.open(self.port, os.O_RDWR | os.O_NOCTTY))

    def show(self, rows: list[str]) -> None:
        os.write(self.files[-1], b"\xfeH" + "".join(rows).encode())

    def key_reader(self) -> Callable[[], object]:
        os.write(self.files[-1], b"\xfe~\x01")
        return lambda: os.read(self.files[-1], 1)

    def __exit__(self, *_: object) -> None:
        self.bridge.terminate()
        self.bridge.communicate()
        super().__exit__()


class Lcdproc(Contender):
    ADDRESS = ("127.0.0.1", 13666)
    keys = ["KeyMap_A=F1"]
    driver = "MtxOrb"

    def __init__(self, model: str) -> None:
        super().__init__(model)
        size = self.module.model
        Path("/run/LCDd.conf").write_text("\n".join([
            "[server]", f"DriverPath={LCDD_DRIVERS}/",
            f"Driver={self.driver}", "ServerScreen=no", "Heartbeat=off", "Foreground=yes",
            "ReportLevel=1", f"[{self.driver}]", f"Device={self.port}",
            f"Size={size.columns}x{size.rows}", "Type=lkd",
            "Speed=19200", "hasAdjustableBacklight=no", *self.keys, ""]))
        self.start_time = time.monotonic()
        self.process = subprocess.Popen([PEERS / "usr/sbin/LCDd", "-c", "/run/LCDd.conf"],
                                        stdout=subprocess.DEVNULL)
        wait_until(self._connect, "LCDd to listen")
        self.send("hello", "screen_add s", "screen_set s -heartbeat off -priority foreground",
                  "client_add_key -exclusively F1",
                  *[f"widget_add s {row} string" for row in range(1, size.rows + 1)])

    def _connect(self) -> bool:
        self.socket = socket.socket()
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        return not self.socket.connect_ex(self.ADDRESS)

    def send(self, *commands: str) -> None:
        self.socket.sendall("".join(command + "\n" for command in commands).encode())

    def show(self, rows: list[str]) -> None:
        self.send(*[f"widget_set s {row} 1 {row} {{{text}}}" for row, text in enumerate(rows, 1)])

    def key_reader(self) -> Callable[[], object]:
        lines = self.socket.makefile()
        return lambda: next(line for line in lines if line.startswith("key "))


class GlkLcdproc(Lcdproc):
    """It gives a font's number in one byte, which firmware 8.5 and later misreads. And it asks for
    no space between characters, but expects them six pixels apart."""

    driver, margin, firmware = "glk", 1, 0x84
    quirks = {"adds_column": True}


class BridgedLcdproc(Lcdproc, Bridge):
    """The same LCDd, with the bridge's port for its device."""


class Lcd4linux(Contender):
    """It has no clients, so a widget for each row reads a file, ten times a second."""

    FRAME = Path("/run/frame")

    def __init__(self, model: str, baud: int = BAUD) -> None:
        super().__init__(model, baud)
        config = Path("/run/lcd4linux.conf")
        self.show([""] * self.module.model.rows)
        config.write_text("\n".join([
            "Display D {", "Driver 'MatrixOrbital'", f"Model '{model.upper()}'",
            f"Port '{self.port}'", f"Speed {baud}", "}",
            *self.layout(), "Display 'D'", "Layout 'L'", ""]))
        config.chmod(0o600)
        os.makedirs("/run/lock", exist_ok=True)
        self.process = subprocess.Popen([PEERS / "usr/sbin/lcd4linux", "-F", "-q", "-f", config],
                                        stdout=subprocess.DEVNULL)

    def layout(self) -> list[str]:
        size = self.module.model
        rows = range(1, size.rows + 1)
        return [
            *[f"Widget W{row} {{\nclass 'Text'\nexpression file::readline('{self.FRAME}', {row})\n"
              f"width {size.columns}\nalign 'L'\nupdate 100\n}}" for row in rows],
            "Layout L {", *[f"Row{row} {{\nCol1 'W{row}'\n}}" for row in rows], "}"]

    def show(self, rows: list[str]) -> None:
        draft = self.FRAME.with_suffix(".new")
        draft.write_text("".join(row + "\n" for row in rows))
        draft.replace(self.FRAME)


CONTENDERS = {"home": Driver, "clear": ClearingDriver, "closing": ClosingDriver,
              "printf": ShellDriver, "LCDproc": Lcdproc, "lcd4linux": Lcd4linux,
              "bridge": Bridge, "bridged LCDproc": BridgedLcdproc, "glk": GlkLcdproc}
