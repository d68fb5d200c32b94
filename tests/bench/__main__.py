# SPDX-License-Identifier: GPL-2.0
"""`make bench`: prints the tables, and fails if a target is missed."""

import contextlib
import os
import sys
import time
from itertools import pairwise
from statistics import fmean
from typing import Iterator

import emulator
import vm

from . import rig
from .least import least_bytes
from .report import heading, misses, row, target
from .screens import (BAUD, FAST_BAUD, MODELS, MOST_AHEAD, MOST_BACKLOG, MOST_IDLE_BYTES,
                      MOST_IDLE_WAKEUPS, REFERENCE, WITHOUT_PIN_MODE, WORKLOADS, allowance)
from .wait_table import wait_table

OUR_STYLES = ("home", "clear", "printf")
PEERS = ("LCDproc", "lcd4linux")
FULL_SCREEN_MS = 50
MOST_BRIDGE_MS = 5
MOST_KEY_MS = 10
#: Of each: file systems, interfaces and sensors
SERVER, CROWDS = 5, (50, 500)
LEAST_LINE_PERCENT = 90
MOST_PAGE_BYTES = 1024
LATENCY_TIMER_MS = 16
MOST_OVER_LEAST = 1.1
GRAPHIC_SCREEN_MS, MOST_PROOF_MS = 200, 1500
PANEL, OLDER_PANEL = "glk19264a-7t-1u", "glk19264-7t-1u"
GRAPHIC_SIZES = ("glk12232-25", PANEL, "glk24064-25")
GRAPHIC_RATES = (9600, 19200, 38400, 57600, 115200)


def bytes_a_frame(guest: vm.Guest) -> None:
    heading("Bytes a frame", r"\e[H", r"\f", "printf", "Reference", "LCDproc", "(its text)",
            "lcd4linux")
    for size, workload in WORKLOADS:
        *ours, lcdproc, lcd4linux = rig.measure(
            guest, *[("bytes_a_frame", name, size, workload) for name in OUR_STYLES + PEERS])
        row(f"{size} {workload}", *[result["all"] for result in ours], REFERENCE[size][workload],
            lcdproc["all"], lcdproc["text"], lcd4linux["all"])
        for style, result in zip(OUR_STYLES, ours):
            target(round(result["all"], 1) <= allowance(size, workload),
                   f"bytes of {size} {workload}, {style}")

    repainted, peer = (result["all"] for result in rig.measure(
        guest, *[("bytes_a_frame", name, "20x4", "log", MODELS["20x4"])
                 for name in ("home", "lcd4linux")]))
    row(f"20x4 log, {MODELS['20x4']}", repainted, "", "", "", "", "", peer)
    target(repainted <= peer, "bytes of a log that the module does not scroll")


def without_pin_mode(guest: vm.Guest) -> None:
    heading("Bytes a frame without a pin mode", "mtxorb", *PEERS)
    # The peers keep their usual model: LCDproc sends commands that this one lacks.
    ours, *peers = (result["all"] for result in rig.measure(
        guest, ("bytes_a_frame", "home", "40x2", "dashboard", WITHOUT_PIN_MODE),
        *[("bytes_a_frame", peer, "40x2", "dashboard") for peer in PEERS]))
    row(f"40x2 dashboard, {WITHOUT_PIN_MODE}", ours, *peers)
    target(round(ours, 1) <= round(min(peers), 1), "bytes of 40x2 dashboard without a pin mode")


def figures(guest: vm.Guest) -> None:
    heading("Bars and large digits, bytes a frame", "mtxorb", "LCDproc", "(its text)", "lcd4linux")
    lcdproc, lcd4linux = rig.measure(guest, *[("bars", peer) for peer in PEERS])
    for font in ("auto", "a00"):
        ours, = rig.measure(guest, ("bars", "home", font))
        row(f"Four bars, font {font}", ours["all"], lcdproc["all"], lcdproc["text"],
            lcd4linux["all"])
        target(round(ours["all"], 1) <= round(min(lcdproc["all"], lcd4linux["all"]), 1),
               f"bytes of bars, font {font}")
    for model in ("lk204-24-usb", "lk204-25-usb"):
        ours, lcdproc = rig.measure(guest, *[("large_clock", name, model)
                                             for name in ("home", "LCDproc")])
        row(f"Large clock, {model}", ours["all"], lcdproc["all"], lcdproc["text"], "no digits")
        target(ours["all"] <= lcdproc["all"], f"bytes of the large clock on the {model}")


def links(guest: vm.Guest) -> None:
    heading("Other links, bytes a frame", "I2C", f"{FAST_BAUD}", "lcd4linux")
    for workload in REFERENCE["20x4"]:
        i2c, ours, peer = rig.measure(
            guest, ("i2c_bytes_a_frame", workload),
            ("bytes_a_frame", "home", "20x4", workload, "lk204-25-usb", FAST_BAUD),
            ("bytes_a_frame", "lcd4linux", "20x4", workload, "lk204-25", FAST_BAUD))
        row(f"20x4 {workload}", i2c, ours["all"], peer["all"])
        target(round(max(i2c, ours["all"]), 1) <= round(peer["all"], 1),
               f"bytes of 20x4 {workload} on other links")

    heading("Under a flood", "I2C", f"{FAST_BAUD}", f"{BAUD}")
    shares = rig.measure(guest, ("i2c_use",), ("line_use", "lk204-25-usb", FAST_BAUD),
                         ("line_use", MODELS["20x4"], BAUD))
    row("Share of the line in use, %", *shares)
    target(min(shares) >= LEAST_LINE_PERCENT, f"{LEAST_LINE_PERCENT}% of each line")


def delays_and_idling(guest: vm.Guest) -> None:
    names = ("home", *PEERS)
    heading("Delays (medians) and idling", "mtxorb", *PEERS)
    closing, *writes = rig.measure(guest, *[("write_delay", name) for name in ("closing", *names)])
    row("Write to first byte, ms", *writes, digits=2)
    row("  if the writer closes the file", closing, digits=2)
    keys = rig.measure(guest, *[("key_delay", name) for name in names[:2]])
    row("Key to reader, ms", *keys, "no keys", digits=2)
    idle = rig.measure(guest, *[("idle", name) for name in names])
    for label, key in [("Idle, bytes a second", "bytes"), ("Idle, wakeups a second", "wakeups"),
                       ("Unchanged frame, bytes", "unchanged")]:
        row(label, *[result[key] for result in idle], digits=2)
    row("CPU a frame, us", *rig.measure(guest, *[("cpu_a_frame", name, 60) for name in names]),
        digits=0)
    target(writes[0] <= writes[1] / 10, "a tenth of LCDproc's delay")
    target(keys[0] <= keys[1] / 10, "a tenth of LCDproc's key delay")
    target(0 < idle[0]["bytes"] <= MOST_IDLE_BYTES, f"{MOST_IDLE_BYTES} bytes a second while idle")
    target(0 < idle[0]["wakeups"] <= MOST_IDLE_WAKEUPS,
           f"{MOST_IDLE_WAKEUPS} wakeups a second while idle")
    target(not idle[0]["unchanged"], "no byte for an unchanged frame")

    heading("Delays (medians) while the line is busy", "Resending", "A frame")
    busy = rig.measure(guest, ("delays_while_busy", True), ("delays_while_busy", False))
    row("Write to first byte, ms", *[result["write"] for result in busy], digits=2)
    row("Key to reader, ms", *[result["key"] for result in busy], digits=2)
    target(busy[0]["write"] <= busy[1]["write"], "a write no later amid the resending")
    target(round(busy[0]["key"], 2) <= round(busy[1]["key"], 2) + 0.01,
           "a key no later amid the resending")


def usb_interrupts(_: vm.Guest) -> None:
    """In a guest that runs in real time, as the emulated chip's timer does."""
    def count() -> int:
        return int(guest.run("awk '/xhci/ { n += $2 } END { print n }' /proc/interrupts").stdout)

    def a_second() -> float:
        first, start = count(), time.monotonic()
        time.sleep(10)
        return (count() - first) / (time.monotonic() - start)

    heading("An idle module on USB", "mtxorb", "Any program", "Port closed")
    with vm.Guest(rig.KERNEL) as guest:
        link = vm.connect(guest, emulator.Module("lk204-25-usb"), "usb")
        link.chip.status_packets = True
        closed = a_second()
        with guest.open(link.tty, os.O_RDWR | os.O_NONBLOCK):
            held = a_second()
        link.attach()
        ours = a_second()
    row("USB interrupts a second", ours, held, closed, digits=0)
    target(0 < ours <= 1.1 * 1000 / LATENCY_TIMER_MS, "no USB interrupts but the chip's own")


def floods(guest: vm.Guest) -> None:
    heading("A writer faster than the line", "10 times", "100 times")
    results = rig.measure(guest, ("flood", 10), ("flood", 100))
    for label, key, most in [("Longest write(), ms", "write_ms", FULL_SCREEN_MS / 10),
                             ("Most bytes waiting for the line", "backlog", MOST_BACKLOG),
                             ("Longest pause of a row, ms", "row_ms", 2 * FULL_SCREEN_MS),
                             ("Last frame shown after, ms", "last_ms", 2 * FULL_SCREEN_MS),
                             ("Most bytes ahead of an output", "ahead", MOST_AHEAD)]:
        row(label, *[result[key] for result in results])
        target(all(result[key] <= most for result in results), f"{label}: {most}")
    row("Rate reached, times the line's", *[result["factor"] for result in results])


def growth(guest: vm.Guest) -> None:
    heading("One write of", "1 MB", "10 MB", "100 MB")
    results = rig.measure(guest, *[("memory", size) for size in (1, 10, 100)])
    for label, key in [("Bytes held for a module and an open file", "held"),
                       ("  at most, during the write", "peak"), ("CPU a byte, ns", "ns_a_byte")]:
        row(label, *[result[key] for result in results])
        target(results[-1][key] <= 1.1 * results[0][key], f"no growth of: {label}")
    target(results[-1]["held"] < 16384, "under 16 KiB")

    for title, columns, calls in [
            ("Frames", ("60", "600"), [(60, 1), (600, 1)]),
            ("Modules", ("10", "100"), [(10, 10), (10, 100)])]:
        heading(title, *columns)
        few, many = rig.measure(guest, *[("cpu_a_frame", "home", *call) for call in calls])
        row("CPU a frame and module, us", few, many, digits=0)
        target(many <= 1.25 * few, f"cost linear in the number of {title.lower()}")


def pages(guest: vm.Guest) -> None:
    counts = (0, 1, 8)
    heading("Pages in use", *map(str, counts))
    results = rig.measure(guest, *[("page_memory", count) for count in counts])
    for label, key in [("Bytes held for a module and 8 open files", "open"),
                       ("  once the pages are closed", "closed")]:
        row(label, *[result[key] for result in results])
    none, one, eight = (result["open"] for result in results)
    target(0 < one - none <= MOST_PAGE_BYTES and eight - none == 8 * (one - none)
           and all(result["closed"] == none for result in results),
           "memory only for the pages in use")


def bridge(guest: vm.Guest) -> None:
    heading("LCDproc through the bridge, bytes a frame", "Bridged", "Reference")
    for size, workload in WORKLOADS:
        result, = rig.measure(guest, ("bytes_a_frame", "bridged LCDproc", size, workload))
        row(f"{size} {workload}", result["all"], REFERENCE[size][workload])
        target(round(result["all"], 1) <= allowance(size, workload),
               f"bytes of {size} {workload} through the bridge")
    idle, = rig.measure(guest, ("idle", "bridged LCDproc"))
    row("Idle, bytes a second", idle["bytes"])
    row("Unchanged frame, bytes", idle["unchanged"])
    target(not idle["bytes"] and not idle["unchanged"], "nothing from an idle LCDproc")

    heading("The bridge's delays (medians)", "Without", "With")
    for label, function in [("Write to first byte, ms", "write_delay"),
                            ("Key to reader, ms", "key_delay")]:
        direct, bridged = rig.measure(guest, (function, "home"), (function, "bridge"))
        row(label, direct, bridged, digits=2)
        target(bridged - direct < MOST_BRIDGE_MS, f"{label}: the bridge adds {MOST_BRIDGE_MS}")


def panel_beside_lcdproc(guest: vm.Guest) -> None:
    names = ("panel", "LCDproc")
    heading("The front panel", "mtxorb", "LCDproc")
    _, turn, *menus = rig.measure(guest, ("furnish", SERVER), ("screen_delay",),
                                  *[("menu_delay", name) for name in names])
    row("Key to first byte of the next screen, ms", turn)
    row("Key to first byte in a menu, ms", *menus)
    target(max(turn, menus[0]) < MOST_KEY_MS, f"a panel that answers a key in {MOST_KEY_MS} ms")

    ours, peer = rig.measure(guest, *[("idle_panel", name) for name in names])
    for result in ours, peer:
        result["all_ms"] = result["cpu_ms"] + result["workers_ms"]
    for label, key, share in [("Bytes a second", "bytes", 0.1),
                              ("Wakeups a second", "wakeups", 0.1),
                              ("CPU ms a second", "cpu_ms", 0.5),
                              ("  with the kernel's workers", "all_ms", 0.5),
                              ("Resident memory, KiB", "resident", 1)]:
        row(label, ours[key], peer[key], digits=2)
        target(ours[key] < share * peer[key], f"{label.strip()}: {share} of LCDproc's")
    row("  of which not from files", ours["private"], peer["private"], digits=2)


def panel_in_crowds(guest: vm.Guest) -> None:
    """Keys turn the screens, since time would take minutes to scroll through the first."""
    heading("With so many mounts, interfaces and sensors", *map(str, CROWDS))
    (_, few_ms, few), (_, many_ms, many) = (
        rig.measure(guest, ("furnish", count), ("screen_delay",), ("idle_panel", "panel", True))
        for count in CROWDS)
    row("Key to first byte of the next screen, ms", few_ms, many_ms)
    target(max(few_ms, many_ms) < MOST_KEY_MS, f"a key in {MOST_KEY_MS} ms in a crowd")
    for label, key in [("Bytes a second", "bytes"), ("Wakeups a second", "wakeups"),
                       ("CPU ms a second", "cpu_ms"), ("Memory not from files, KiB", "private")]:
        row(label, few[key], many[key], digits=2)
        target(many[key] <= 10 * few[key], f"{label}: at most tenfold in a crowd")


@contextlib.contextmanager
def server(idle: vm.Guest) -> Iterator[vm.Guest]:
    """Another guest, which may be filled with disks and interfaces."""
    modules = ["loop", "ext4", "crc32c_generic", "dummy", "i2c_stub", "i2c_dev"]
    # An idle guest whose clock skips the waiting would take a whole core.
    idle.machine.monitor("stop")
    with vm.Guest(rig.KERNEL, **rig.OPTIONS | {"stock_modules": modules}) as guest:
        yield guest
        splats = guest.splats()
    idle.machine.monitor("cont")
    target(not splats, f"a quiet kernel:\n{splats}")


def panel(idle: vm.Guest) -> None:
    with server(idle) as guest:
        panel_beside_lcdproc(guest)
        panel_in_crowds(guest)


def waits(idle: vm.Guest) -> None:
    with server(idle) as guest:
        rig.measure(guest, ("furnish", SERVER))
        wait_table(guest)


def graphic_bytes(guest: vm.Guest) -> None:
    heading("Graphic modules, bytes a frame", "mtxorb", "LCDproc")
    for size, workload in WORKLOADS:
        ours, peer = rig.measure(guest, *[("graphic_frames", name, size, workload)
                                          for name in ("home", "glk")])
        row(f"{size} {workload}", ours, peer)
        target(ours <= peer, f"bytes of {size} {workload} on a graphic module")


def graphic_pictures(guest: vm.Guest) -> None:
    heading("Pictures of 192x64, bytes a frame", "mtxorb", "Least")
    for kind, label in ("graph", "A moving graph"), ("noise", "A whole screen of noise"):
        ours, = rig.measure(guest, ("picture_frames", PANEL, kind))
        least = fmean(least_bytes(*pair) for pair in pairwise(ours["pictures"]))
        row(label, ours["bytes"], least)
        target(ours["bytes"] <= MOST_OVER_LEAST * least, f"bytes of {label.lower()}")


def graphic_line(guest: vm.Guest) -> None:
    heading("A whole graphic screen of text, ms", *map(str, GRAPHIC_RATES))
    for model in (*GRAPHIC_SIZES, OLDER_PANEL):
        times = rig.measure(guest, *[("whole_screen", model, rate) for rate in GRAPHIC_RATES])
        row(model, *times, digits=0)
        target(model != PANEL or times[GRAPHIC_RATES.index(BAUD)] < GRAPHIC_SCREEN_MS,
               f"a 32x8 screen in {GRAPHIC_SCREEN_MS} ms")

    heading("Proving the stored font adds to an attach", "ms")
    for model in GRAPHIC_SIZES:
        added, = rig.measure(guest, ("font_proof", model))
        row(model, added, digits=0)
        target(added <= MOST_PROOF_MS, f"the proof in {MOST_PROOF_MS} ms on the {model}")

    heading("Share of the line under a flood, %", f"{BAUD}", f"{FAST_BAUD}")
    for model in (PANEL, OLDER_PANEL):
        for chip in (None, "FTDI", "another"):
            shares = rig.measure(guest, *[("graphic_line_use", model, rate, chip)
                                          for rate in (BAUD, FAST_BAUD)])
            label = f"{model}, {chip or 'no'} USB chip"
            row(label, *shares)
            # A chip's timer outlasts a buffer at the fast rate. Only FTDI's has a way round it.
            least = shares[0] if chip == "another" else min(shares)
            target(least >= LEAST_LINE_PERCENT, f"{LEAST_LINE_PERCENT}% of the line: {label}")


PARTS = {"bytes": bytes_a_frame, "pins": without_pin_mode, "figures": figures, "links": links,
         "delays": delays_and_idling, "usb": usb_interrupts, "floods": floods, "growth": growth,
         "pages": pages, "bridge": bridge, "panel": panel, "graphic-bytes": graphic_bytes,
         "graphic-pictures": graphic_pictures, "graphic-line": graphic_line, "waits": waits}


def main(parts: list[str]) -> int:
    if not set(parts) <= set(PARTS):
        sys.exit(f"bench: the parts are {', '.join(PARTS)}")
    versions = rig.unpack_peers()
    with vm.Guest(rig.KERNEL, **rig.OPTIONS) as guest:
        print(f"Linux {guest.release}, {versions}; 19200 baud, 1 ns an instruction", flush=True)
        for part in parts or PARTS:
            PARTS[part](guest)
        splats = guest.splats()
        target(not splats, f"a quiet kernel:\n{splats}")
    print("\nEvery frame came out right.", "Missed:" if misses else "Every target is met.")
    for miss in misses:
        print(" ", miss)
    return bool(misses)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
