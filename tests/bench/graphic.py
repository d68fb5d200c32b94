# SPDX-License-Identifier: GPL-2.0
"""The measurements of graphic modules. They run in the guest."""

import os
import random
import string
import time

from .contenders import CONTENDERS, Driver
from .screens import GRAPHIC_MODELS, frames_of

FLOOD_SECONDS, FLOOD_PAUSE = 5, 0.02

chance = random.Random(1)


def filled(rows, model):
    return [row.ljust(model.columns) for row in rows + [""] * (model.rows - len(rows))]


def random_screen(model):
    return ["".join(chance.choices(string.ascii_letters, k=model.columns))
            for _ in range(model.rows)]


def graphic_frames(name, size, workload):
    """The bytes a frame after the first, and the pixels of every frame."""
    with CONTENDERS[name](GRAPHIC_MODELS[size]) as contender:
        module, pictures = contender.module, []
        for rows in frames_of(size, workload):
            contender.draw(filled(rows, module.model))
            time.sleep(0.03)
            if not pictures:
                module.clear_logs()
            pictures.append(module.pixels())
        return {"all": len(module.received()) / (len(pictures) - 1), "pictures": pictures}


def whole_screen(model, baud):
    """Milliseconds from the write of a screen that differs everywhere until it has arrived."""
    with Driver(model, baud) as driver:
        module = driver.module
        driver.draw(random_screen(module.model))
        rows = random_screen(module.model)
        start = time.monotonic()
        driver.show(rows)
        os.fsync(driver.files[0])
        driver.await_screen(rows)
        return 1000 * (module.wire[-1].crossed - start)


def graphic_line_use(model, baud, reply_delay):
    """The percentage of the line that is used under a flood."""
    with Driver(model, baud) as driver:
        module = driver.module
        screens = [random_screen(module.model) for _ in range(int(FLOOD_SECONDS / FLOOD_PAUSE))]
        driver.draw(screens[-1])
        module.faults.reply_delay = reply_delay
        module.clear_logs()
        for rows in screens:
            driver.show(rows)
            time.sleep(FLOOD_PAUSE)
        os.fsync(driver.files[0])
        driver.await_screen(screens[-1])
        seconds = module.wire[-1].crossed - module.wire[0].time
        return 100 * 10 * len(module.received()) / baud / seconds
