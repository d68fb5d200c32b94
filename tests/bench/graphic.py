# SPDX-License-Identifier: GPL-2.0
"""The measurements of graphic modules. They run in the guest."""

import ctypes
import fcntl
import os
import random
import re
import string
import threading
import time
from functools import partial

import uapi
from emulator import Op
from emulator.canvas import pack
from emulator.timer import TIMER
from vm.adapters import Ft232
from vm.usbredir import Transfer

from .contenders import CONTENDERS, Driver, wait_until
from .screens import GRAPHIC_MODELS, frames_of

FLOOD_SECONDS, FLOOD_PAUSE = 1, 0.01
#: A USB frame each way
USB_SECONDS = 0.002
QUESTION = re.compile(rb"\xfe[\x36\x37]")
PICTURE_FRAMES, GRAPH_HEIGHT = 11, 24

chance = random.Random(1)


def filled(rows, model):
    return [row.ljust(model.columns) for row in rows + [""] * (model.rows - len(rows))]


def random_screen(model):
    return ["".join(chance.choices(string.ascii_letters, k=model.columns))
            for _ in range(model.rows)]


def graphic_frames(name, size, workload):
    """The bytes a frame after the first."""
    with CONTENDERS[name](GRAPHIC_MODELS[size]) as contender:
        module, frames = contender.module, frames_of(size, workload)
        for number, rows in enumerate(frames):
            contender.draw(filled(rows, module.model))
            time.sleep(0.03)
            if not number:
                module.clear_logs()
        return len(module.received()) / (len(frames) - 1)


def moving_graph(width, height):
    """A filled graph at the bottom, which moves left by a pixel a frame."""
    levels = [GRAPH_HEIGHT // 2]
    while len(levels) < width + PICTURE_FRAMES:
        levels.append(min(max(levels[-1] + chance.randint(-3, 3), 1), GRAPH_HEIGHT))
    return [["".join(".#"[level >= height - y] for level in levels[first:first + width])
             for y in range(height)] for first in range(PICTURE_FRAMES)]


def noise(width, height):
    return [["".join(chance.choices(".#", k=width)) for _ in range(height)]
            for _ in range(PICTURE_FRAMES)]


def picture_frames(model, kind):
    """The bytes a frame after the first, and the pixels of every frame."""
    with Driver(model) as driver:
        module, (width, height) = driver.module, driver.module.model.pixels
        pictures = {"graph": moving_graph, "noise": noise}[kind](width, height)
        for number, picture in enumerate(pictures):
            rows = [int(line.replace("#", "1").replace(".", "0"), 2) for line in picture]
            pixels = ctypes.create_string_buffer(pack(rows, width, padded=True))
            fcntl.ioctl(driver.files[0], uapi.IOC_BITMAP,
                        uapi.BITMAP.pack(ctypes.addressof(pixels), 0, 0, width, height))
            os.fsync(driver.files[0])
            wait_until(lambda: module.idle and module.pixels() == picture, "the picture")
            if not number:
                module.clear_logs()
        return {"bytes": len(module.received()) / (len(pictures) - 1), "pictures": pictures}


class UnprovedDriver(Driver):
    """The last firmware that cannot read its screen back."""

    firmware = 0x80


def font_proof(model):
    """The milliseconds that proving the stored font adds to an attach."""
    with Driver(model) as proved, UnprovedDriver(model) as unproved:
        return 1000 * (proved.attach_seconds - unproved.attach_seconds)


class ChipPort:
    """In place of a USB port: a host that always asks the chip for bytes, and types them."""

    def __init__(self, contender, event_char):
        self.lock, self.transfers = threading.RLock(), [Transfer(0, Ft232.IN, b"")]
        self.device = Ft232(self, (0, 0), "", "", contender.module.serial_in)
        self.device.event_char = event_char
        self._contender = contender
        contender.module.faults.reply_delay = USB_SECONDS
        contender.module.connect_serial(self.device.receive)

    def complete(self, transfer, packet):
        self._contender.type(packet[2:])


class StandIn:
    """On a fast line the emulator would take the guest's whole CPU. So within the block, this only
    answers the driver's questions, each when it has crossed. The emulator gets the bytes later."""

    def __init__(self, module, reply):
        self._module, self._reply = module, reply
        self._byte_seconds = 10 / module.settings.baud
        self._answers = {Op.READ_TYPE: module.model.type_byte,
                         Op.READ_VERSION: module.model.firmware}
        self.sent = bytearray()
        #: When the first byte was handed over, and when the last one had crossed
        self.start = self.end = 0.0

    def _take(self, data):
        now, looked_at = time.monotonic(), max(len(self.sent) - 1, 0)
        self.start = self.start or now
        self.end = max(self.end, now) + len(data) * self._byte_seconds
        self.sent += data
        for question in QUESTION.finditer(self.sent, looked_at):
            crossed = self.end - (len(self.sent) - question.end()) * self._byte_seconds
            TIMER.call_at(crossed + self._byte_seconds + self._module.faults.reply_delay,
                          partial(self._reply, bytes([self._answers[question[0][1]]])))

    def __enter__(self):
        self._module.serial_in = self._take
        return self

    def __exit__(self, *_):
        time.sleep(0.1)
        del self._module.serial_in
        self._module.faults.silent = True
        self._module.replay(self.sent)
        self._module.faults.silent = False


def whole_screen(model, baud):
    """Milliseconds from the write of a screen that differs everywhere until it has arrived."""
    with Driver(model, baud) as driver:
        module = driver.module
        driver.draw(random_screen(module.model))
        rows = random_screen(module.model)
        with StandIn(module, driver.type) as line:
            start = time.monotonic()
            driver.show(rows)
            os.fsync(driver.files[0])
        driver.await_screen(rows)
        return 1000 * (line.end - start)


def graphic_line_use(model, baud, chip):
    """The percentage of the line that is used under a flood. The chip is None, FTDI or another."""
    with Driver(model, baud) as driver:
        module, reply = driver.module, driver.type
        screens = [random_screen(module.model) for _ in range(int(FLOOD_SECONDS / FLOOD_PAUSE))]
        driver.draw(screens[-1])
        if chip:
            reply = ChipPort(driver, driver.pacing_byte if chip == "FTDI" else None).device.receive
        with StandIn(module, reply) as line:
            for rows in screens:
                driver.show(rows)
                time.sleep(FLOOD_PAUSE)
            os.fsync(driver.files[0])
        driver.await_screen(screens[-1])
        return 100 * 10 * len(line.sent) / baud / (line.end - line.start)
