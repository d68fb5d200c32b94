# SPDX-License-Identifier: GPL-2.0
"""Moving bars and a clock in large digits, each in the contender's own terms."""

import os
import random
import time
from pathlib import Path

from .contenders import Driver, Lcd4linux, Lcdproc, wait_until
from .screens import MODELS

FRAMES = 60
PATIENCE = 10
LABELS = ["CPU ", "Mem ", "Net ", "Fan "]
BAR_START, BAR_PIXELS = 20, 80
# Set position, home, clear and the glyph's definition; all else from a daemon is a setting.
DRAWING_OPCODES = {0x47, 0x48, 0x58, 0x4E}


class DriverFigures(Driver):
    rounding = 0

    def show_bars(self, lengths):
        self.show([f"{label}\x1b[Lh{length};" for label, length in zip(LABELS, lengths)])

    def show_number(self, digits):
        os.write(self.files[0], f"\x1b[H\x1b[L#{digits};".encode())


class LcdprocFigures(Lcdproc):
    # LCDd turns pixels into thousandths and back.
    rounding = 1
    has_widgets = False

    def _set(self, kind, values):
        if not self.has_widgets:
            self.send(*[f"widget_add s f{number} {kind}" for number in range(len(values))])
        self.has_widgets = True
        self.send(*[f"widget_set s f{number} {value}" for number, value in enumerate(values)])

    def show_bars(self, lengths):
        if not self.has_widgets:
            self.show(LABELS)
        self._set("hbar", [f"5 {row} {length}" for row, length in enumerate(lengths, 1)])

    def show_number(self, digits):
        self._set("num", [f"{1 + 3 * place} {digit}" for place, digit in enumerate(digits)])


class Lcd4linuxFigures(Lcd4linux):
    rounding = 0

    def layout(self):
        rows = list(enumerate(LABELS, 1))
        return [
            *[f"Widget T{row} {{\nclass 'Text'\nexpression '{label}'\nwidth 4\n}}\n"
              f"Widget B{row} {{\nclass 'Bar'\nexpression file::readline('{self.FRAME}', {row})\n"
              f"length {BAR_PIXELS // 5}\nmin 0\nmax {BAR_PIXELS}\ndirection 'E'\nupdate 100\n}}"
              for row, label in rows],
            "Layout L {", *[f"Row{row} {{\nCol1 'T{row}'\nCol5 'B{row}'\n}}" for row, _ in rows],
            "}"]

    def show_bars(self, lengths):
        # It rounds down.
        self.show([f"{length}.4" for length in lengths])


CONTENDERS = {"home": DriverFigures, "LCDproc": LcdprocFigures, "lcd4linux": Lcd4linuxFigures}


def bytes_a_frame(module, frames, draw):
    draw(frames[0])
    time.sleep(0.03)
    module.clear_logs()
    for frame in frames[1:]:
        draw(frame)
    time.sleep(0.03)
    total = len(module.received())
    settings = sum(2 + len(command.arguments) for command in module.commands
                   if command.opcode not in DRAWING_OPCODES)
    return {"all": total / (len(frames) - 1), "text": (total - settings) / (len(frames) - 1)}


def bars(name, font=None):
    """Four bars, each of which moves by up to ten pixels a frame."""
    chance, frames = random.Random(1), [[40, 60, 20, 50]]
    while len(frames) < FRAMES:
        frames.append([min(max(length + chance.randint(-10, 10), 1), BAR_PIXELS - 1)
                       for length in frames[-1]])

    with CONTENDERS[name](MODELS["20x4"]) as contender:
        module = contender.module
        if font:
            Path(contender.sysfs, "font").write_text(font)

        def shown():
            return [line[BAR_START:].count("#") for line in module.pixels()[3::8]]

        def draw(lengths):
            contender.show_bars(lengths)
            deadline = time.monotonic() + PATIENCE
            while not module.idle or any(abs(have - wanted) > contender.rounding
                                         for have, wanted in zip(shown(), lengths)):
                assert time.monotonic() < deadline, (name, lengths, shown(), module.screen())
                time.sleep(0.03)
        return bytes_a_frame(module, frames, draw)


def large_clock(name, model):
    """A minute of HHMMSS. Whatever the shapes are, each digit must always have its own."""
    frames = [time.strftime("%H%M%S", time.gmtime(12 * 3600 + 59 * 60 + 30 + second))
              for second in range(FRAMES)]
    shapes = set()
    with CONTENDERS[name](model) as contender:
        module = contender.module
        # Or a late greeting could be taken for the first frame.
        for text in "Ready", "":
            rows = [text.ljust(module.model.columns)] * module.model.rows
            contender.show(rows)
            contender.await_screen(rows)

        def draw(digits):
            before = module.cells()
            contender.show_number(digits)
            wait_until(lambda: module.cells() != before and module.idle, f"{name} to show {digits}")
            # A frame may come in pieces.
            time.sleep(0.03)
            wait_until(lambda: module.idle, "the line to fall quiet")
            pixels = module.pixels()
            shapes.update((digit, tuple(line[15 * place:15 * place + 15] for line in pixels))
                          for place, digit in enumerate(digits))
        result = bytes_a_frame(module, frames, draw)
    assert len(shapes) == len({shape for _, shape in shapes}) == 10, sorted(shapes)
    return result
