# SPDX-License-Identifier: GPL-2.0
"""`make emulate`: an emulated module on a pty. It needs only Python's standard library."""

import argparse
import contextlib
import os
import select
import signal
import sys
import termios
import time
import tty
from typing import Iterator

from emulator import Module

from .choices import MODEL_HELP, USUAL_MODEL, Refusal, new_module
from .drawing import FRAME_SECONDS, MOUSE_OFF_CURSOR_ON, Drawing, Keyboard
from .screens import Printer

#: The rest stays in the pty, so that a fast writer has to wait as it would for a UART.
MAX_BACKLOG = 256
CTRL_C, CTRL_D = b"\x03", b"\x04"
OPEN_PAGE, CLOSE_PAGE = "\033[?1049h", "\033[?1049l"


class Port:
    def __init__(self, module: Module) -> None:
        self._module = module
        self._master, slave = os.openpty()
        self.path = os.ttyname(slave)
        # With echo, each key would come back as text.
        tty.setraw(slave)
        settings = termios.tcgetattr(slave)
        settings[tty.ISPEED] = settings[tty.OSPEED] = getattr(termios, f"B{module.model.baud}")
        termios.tcsetattr(slave, termios.TCSANOW, settings)
        os.close(slave)
        os.set_blocking(self._master, False)
        module.connect_serial(self._send)

    def _events(self, seconds: float) -> int:
        poller = select.poll()
        poller.register(self._master, select.POLLIN)
        return sum(events for _, events in poller.poll(seconds * 1000))

    def _send(self, data: bytes) -> None:
        """As on a real port, what comes while it is closed or full is lost."""
        with contextlib.suppress(OSError):
            if not self._events(0) & select.POLLHUP:
                os.write(self._master, data)

    def serve(self, seconds: float) -> None:
        deadline = time.monotonic() + seconds
        while (left := deadline - time.monotonic()) > 0:
            if self._module.backlog < MAX_BACKLOG and self._events(left) & select.POLLIN:
                self._module.serial_in(os.read(self._master, MAX_BACKLOG))
            else:
                # A pty that nobody has open is always ready, with POLLHUP.
                time.sleep(max(min(deadline - time.monotonic(), 0.01), 0))
        # Nobody reads them, and they would grow without end.
        self._module.clear_logs()


def directions(module: Module, port: Port) -> list[str]:
    model = module.model
    size = f" --size {model.columns}x{model.rows}" if model.needs_size else ""
    return [f"The module is on {port.path}. Give that to LCDd or a script, or run:",
            f"  sudo mtxorbctl attach --model {model.name}{size} {port.path}"]


def typed(descriptor: int) -> bytes:
    return os.read(descriptor, 1024) if select.select([descriptor], [], [], 0)[0] else b""


def complaints(module: Module) -> Iterator[str]:
    while module.violations:
        yield f"A real module might not take this: {module.violations.pop(0)}"


def on_terminal(module: Module, port: Port) -> None:
    drawing = Drawing("/dev/tty", module)
    drawing.show(OPEN_PAGE.encode())
    last_complaint: list[str] = []
    try:
        while CTRL_C not in (data := typed(drawing.descriptor)) and CTRL_D not in data:
            drawing.take(data)
            port.serve(FRAME_SECONDS)
            last_complaint = [*last_complaint, *complaints(module)][-1:]
            drawing.update(["", *directions(module, port), "Ctrl-C ends it.", *last_complaint])
    finally:
        drawing.show((CLOSE_PAGE + MOUSE_OFF_CURSOR_ON).encode())
        drawing.restore()


def without_terminal(module: Module, port: Port) -> None:
    """Prints each screen, and presses the key of each letter on standard input."""
    printer, keyboard = Printer(module), Keyboard(module)
    print(*directions(module, port), sep="\n", flush=True)
    while True:
        keyboard.take(typed(sys.stdin.fileno()).replace(b"\r", b""))
        port.serve(FRAME_SECONDS)
        printer.look()
        for complaint in complaints(module):
            print(f"emulate: {complaint}", file=sys.stderr, flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(prog="emulate", description=__doc__)
    parser.add_argument("--model", default=USUAL_MODEL, type=str.lower, help=MODEL_HELP)
    module = new_module(parser.parse_args().model)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    is_watched = sys.stdin.isatty() and sys.stdout.isatty()
    with contextlib.suppress(KeyboardInterrupt, BrokenPipeError):
        (on_terminal if is_watched else without_terminal)(module, Port(module))


if __name__ == "__main__":
    try:
        main()
    except Refusal as refusal:
        sys.exit(f"emulate: {refusal}")
