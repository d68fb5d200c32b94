# SPDX-License-Identifier: GPL-2.0
"""Runs in the guest. Takes a list of [measurement, arguments...] as JSON; prints the results."""

import bisect
import contextlib
import itertools
import json
import os
import random
import string
import sys
import threading
import time
from statistics import median

from . import meters
from .contenders import CONTENDERS, Driver, wait_until
from .figures import bars, large_clock
from .graphic import font_proof, graphic_frames, graphic_line_use, picture_frames, whole_screen
from .i2c import i2c_bytes_a_frame, i2c_use
from .panel import furnish, idle_panel, menu_delay, screen_delay
from .screens import MODELS, STYLES, frames_of, model_for
from .waits import (alert_wait, attach_wait, command_wait, fan_wait, i2c_attach_wait, image_wait,
                    lcdd_menu_wait, lcdd_output_wait, lcdd_print_wait, lcdd_start_wait, menu_wait,
                    output_wait, print_wait, probe_wait, setting_wait)

__all__ = ["bars", "graphic_frames", "graphic_line_use", "i2c_bytes_a_frame", "i2c_use",
           "idle_panel", "large_clock", "menu_delay", "whole_screen", "furnish", "screen_delay",
           "font_proof", "picture_frames", "alert_wait", "attach_wait", "command_wait", "fan_wait",
           "i2c_attach_wait", "image_wait", "lcdd_menu_wait", "lcdd_output_wait", "lcdd_print_wait",
           "lcdd_start_wait", "menu_wait", "output_wait", "print_wait", "probe_wait",
           "setting_wait"]

MODEL = MODELS["20x4"]
LINE_BYTES_A_SECOND = 1920
# Set position, home, left, right and clear
CURSOR_OPCODES = {0x47, 0x48, 0x4C, 0x4D, 0x58}
OUTPUT_OPCODES = {0x56, 0x57}
SAMPLES = 51
IDLE_SECONDS = 20
# Many times its interval for resending
DRIVER_IDLE_SECONDS = 600

chance = random.Random(1)


def random_frame() -> list[str]:
    return ["".join(chance.choices(string.ascii_letters, k=20)) for _ in range(4)]


def bytes_a_frame(name, size, workload, model=None, *baud):
    first, *frames = frames_of(size, workload)
    with CONTENDERS[name](model or model_for(size, workload), *baud) as contender:
        module = contender.module
        contender.draw(first)
        time.sleep(0.03)
        module.clear_logs()
        for rows in frames:
            contender.draw(rows)
        time.sleep(0.03)
        total = len(module.received())
        settings = sum(2 + len(command.arguments) for command in module.commands
                       if command.opcode not in CURSOR_OPCODES)
    return {"all": total / len(frames), "text": (total - settings) / len(frames)}


def driver_wakeups(trace):
    """Each start of its work, and each end of a sleep within that."""
    return sum("mtxorb" in line or "kworker" in line and "hrtimer_wakeup" in line for line in trace)


def idle(name):
    """A second's bytes and wakeups, and the bytes for the same frame again."""
    events = "workqueue_execute_start", "hrtimer_start"
    with CONTENDERS[name](MODEL) as contender:
        rows, daemon = random_frame(), contender.process
        seconds = IDLE_SECONDS if daemon else DRIVER_IDLE_SECONDS
        contender.draw(rows)
        if not daemon:
            contender.resend_every(contender.usual_interval)
        time.sleep(1)
        contender.module.clear_logs()
        woken = daemon and meters.schedstat(daemon.pid)[2]
        with meters.tracing(*events) as trace:
            time.sleep(seconds)
            sent = len(contender.module.received())
            woken = daemon and meters.schedstat(daemon.pid)[2] - woken

        if not daemon:
            contender.resend_every(0)
            time.sleep(1)
        contender.module.clear_logs()
        with meters.tracing(*events) as busy_trace:
            contender.show(rows)
            time.sleep(0.125)
            unchanged = len(contender.module.received())
    if not daemon:
        assert driver_wakeups(busy_trace) >= 2, "the trace misses the driver's work or its sleep"
        woken = driver_wakeups(trace)
    return {"bytes": sent / seconds, "wakeups": woken / seconds, "unchanged": unchanged}


def delays_while_busy(resending):
    """Median milliseconds for a write and a key that come amid the resending, or amid a frame."""
    writes, keys = [], []
    with Driver(MODEL) as driver:
        module, next_key = driver.module, driver.key_reader()
        for number in range(SAMPLES):
            rows = random_frame()
            if resending:
                driver.draw(rows)
                driver.resend_every(1)
            module.clear_logs()
            if not resending:
                driver.show(rows)
            wait_until(module.received, "the line to be busy", 0.001)
            driver.resend_every(0)
            # At the same moments for both, all within the time that a whole screen takes
            time.sleep(0.04 * number / SAMPLES)

            start = time.monotonic()
            driver.show(["#" + rows[0][1:], *rows[1:]])
            pressed = time.monotonic()
            driver.type(b"A")
            next_key()
            keys.append(time.monotonic() - pressed)
            driver.type(b"a")
            next_key()
            time.sleep(0.5)
            writes.append(next(sent.time for sent in module.wire if b"#" in sent.data) - start)
    return {"write": 1000 * median(writes), "key": 1000 * median(keys)}


def write_delay(name):
    """Milliseconds until the first byte that is not one of a daemon's repeated settings."""
    delays = []
    with CONTENDERS[name](MODEL) as contender:
        module, rows = contender.module, random_frame()
        contender.draw(rows)
        for mark in itertools.islice(itertools.cycle("#%"), SAMPLES):
            time.sleep(chance.uniform(0.2, 0.4))
            rows[1] = mark + rows[1][1:]
            module.clear_logs()
            start = time.monotonic()
            contender.show(rows)
            time.sleep(0.3)
            contender.await_screen(rows)
            delays.append(next(sent.time for sent in module.wire if mark.encode() in sent.data)
                          - start)
    return 1000 * median(delays)


def key_delay(name):
    delays = []
    with CONTENDERS[name](MODEL) as contender:
        next_key = contender.key_reader()
        contender.draw(random_frame())
        for _ in range(SAMPLES):
            time.sleep(chance.uniform(0.2, 0.4))
            start = time.monotonic()
            contender.type(b"A")
            next_key()
            delays.append(time.monotonic() - start)
            if isinstance(contender, Driver):
                contender.type(b"a")
                next_key()
    return 1000 * median(delays)


def cpu_a_frame(name, count, modules=1):
    """Microseconds: in the call that hands the frame over, and in every other process."""
    frames = list(itertools.islice(itertools.cycle(frames_of("20x4", "dashboard")), count + 1))
    with contextlib.ExitStack() as stack:
        model = MODEL if modules == 1 else "lk204-25"
        contenders = [stack.enter_context(CONTENDERS[name](model)) for _ in range(modules)]
        for contender in contenders:
            contender.draw(frames[0])
        before, calls = meters.others_run_time(), 0
        for number in range(1, count + 1):
            # Each module is at another frame, so that a mix-up would show.
            due = [frames[1 + (number - 1 + shift) % count] for shift in range(modules)]
            for contender, rows in zip(contenders, due):
                start = time.thread_time_ns()
                contender.show(rows)
                calls += time.thread_time_ns() - start
            for contender, rows in zip(contenders, due):
                contender.await_screen(rows)
        return (calls + meters.run_time_since(before)) / count / modules / 1000


def bytes_ahead(module, requests):
    """For each time in `requests`, the bytes that crossed from then until its output's command."""
    arrivals = [transfer.crossed - later / LINE_BYTES_A_SECOND for transfer in module.wire
                for later in reversed(range(len(transfer.data)))]
    commands = [command for command in module.commands if command.opcode in OUTPUT_OPCODES]
    return [command.offset - bisect.bisect(arrivals, request)
            for request, command in zip(requests, commands, strict=True)]


def flood(factor):
    """Three seconds of frames that differ in every cell, while an output is switched."""
    frames = [random_frame() for _ in range(997)]
    texts = [STYLES["home"](rows).encode() for rows in frames]
    period = len(texts[0]) / LINE_BYTES_A_SECOND / factor
    with Driver(MODEL) as driver:
        module, switch, over = driver.module, driver.output_switch(), threading.Event()
        changes = [[] for _ in range(4)]

        def switch_output():
            for level in itertools.cycle([1, 0]):
                if over.wait(chance.uniform(0.03, 0.08)):
                    return
                switch(level)
                wait_until(lambda: module.outputs()[0] == level, "the output")

        def watch_rows():
            shown = module.cells()
            while not over.wait(0.005):
                shown, earlier = module.cells(), shown
                for row in range(4):
                    if shown[row] != earlier[row]:
                        changes[row].append(time.monotonic())

        threads = [threading.Thread(target=job) for job in (switch_output, watch_rows)]
        module.clear_logs()
        # Only the kernel knows when a request came: this process may be held up before its call.
        with meters.tracing("gpio_value", kilobytes=64) as trace:
            for thread in threads:
                thread.start()
            start, longest = time.monotonic(), 0.0
            for number in range(int(3 / period)):
                time.sleep(max(start + number * period - time.monotonic(), 0))
                began = time.monotonic()
                os.write(driver.files[0], texts[number % len(texts)])
                longest = max(longest, time.monotonic() - began)
            end = time.monotonic()
            over.set()
            driver.await_screen(frames[number % len(frames)])
            for thread in threads:
                thread.join()
        ahead = bytes_ahead(module, meters.event_times(trace))
        return {"factor": factor * 3 / (end - start), "write_ms": 1000 * longest,
                "backlog": module.peak_backlog, "ahead": max(ahead), "switches": len(ahead),
                "row_ms": 1000 * max(later - earlier for times in changes for earlier, later
                                     in itertools.pairwise([start, *times, end])),
                "last_ms": 1000 * (module.wire[-1].crossed - end)}


def line_use(model, baud):
    """The percentage of the line that is used under a flood."""
    frames = [random_frame() for _ in range(1000)]
    texts = [STYLES["home"](rows).encode() for rows in frames]
    with Driver(model, baud) as driver:
        driver.draw(random_frame())
        # At 115,200 baud the emulator would take the guest's whole CPU, so it gets the bytes later.
        transfers, serial_in = [], driver.module.serial_in
        driver.module.serial_in = lambda data: transfers.append((time.monotonic(), data))
        for text in texts:
            os.write(driver.files[0], text)
            time.sleep(0.002)
        os.fsync(driver.files[0])
        time.sleep(0.1)
        sent = b"".join(data for _, data in transfers)
        driver.module.serial_in = serial_in
        serial_in(sent)
        driver.await_screen(frames[-1])

    start = end = transfers[0][0]
    for when, data in transfers:
        end = max(end, when) + 10 * len(data) / baud
    return 100 * 10 * len(sent) / baud / (end - start)


def page_memory(pages):
    """Bytes held for a module with eight open files, with that many pages and after them."""
    with contextlib.ExitStack() as stack:
        with meters.tracing("kmalloc", "kfree") as trace:
            driver = stack.enter_context(Driver(MODEL))
            driver.files += [os.open(driver.node, os.O_WRONLY) for _ in range(7)]
            for file in driver.files[:pages]:
                os.write(file, b"\x1b[?1049h")
        with meters.tracing("kmalloc", "kfree") as closing:
            for file in driver.files[:pages]:
                os.write(file, b"\x1b[?1049l")
    return {"open": meters.driver_memory(trace)[0],
            "closed": meters.driver_memory(trace + closing)[0]}


def memory(megabytes):
    """Of a module with one open file, through one write of that size."""
    text = STYLES["home"](random_frame()).encode().ljust(100) * int(megabytes * 10000)
    with contextlib.ExitStack() as stack, meters.tracing("kmalloc", "kfree") as trace:
        driver = stack.enter_context(Driver(MODEL))
        start = time.thread_time_ns()
        assert os.write(driver.files[0], text) == len(text)
        spent = time.thread_time_ns() - start
    held, peak = meters.driver_memory(trace)
    assert held, "the trace misses the driver's allocations"
    return {"held": held, "peak": peak, "ns_a_byte": spent / len(text)}


if __name__ == "__main__":
    # The relay must not wait for the interpreter, or the emulator would see bytes late.
    sys.setswitchinterval(0.0001)
    for function, *arguments in json.loads(sys.argv[1]):
        print(json.dumps(globals()[function](*arguments)), flush=True)
