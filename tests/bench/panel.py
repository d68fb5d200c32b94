# SPDX-License-Identifier: GPL-2.0
"""The front panel, beside LCDd with its own menu and with the lcdproc client."""

import os
import random
import re
import shutil
import subprocess
import time
from pathlib import Path
from statistics import median

from .contenders import PEERS, Driver, Lcdproc, wait_until

MODEL = "lk204-7t-1u-usb"
ROOT = Path("/run/panel")
PROGRAMS = ["mtxorbctl", "sh", "ip", "nproc", "df", "date", f"{PEERS}/usr/bin/lcdproc"]
ITEMS = ["Reboot", "Shut down", "Update"]
UP, DOWN, ENTER, MENU = "BHEA"
SAMPLES = 51
SETTLING_SECONDS, IDLE_SECONDS = 10, 100
SET_POSITION = b"\xfe\x47"


def in_memory(*command, **options):
    """Starts it in a root of its own. Each open of a host's file would count as a wakeup, and
    the clock would leap meanwhile."""
    if not ROOT.exists():
        programs = [shutil.which(name) for name in PROGRAMS]
        libraries = re.findall(r"(/\S+) \(", subprocess.check_output(["ldd", *programs], text=True))
        subprocess.run(["sh", "-ec", f"""mkdir {ROOT}; mount -t tmpfs -o mode=755 tmpfs {ROOT}
            cd {ROOT}; mkdir bin etc actions; cp -L "$@" bin
            cp -L --parents {" ".join(set(libraries))} .; ln -s /proc/mounts etc/fstab
            cp -r {Path(__file__).parents[2]}/tools/panel/screens .
            for folder in dev proc sys; do mkdir $folder; mount --rbind /$folder $folder; done""",
                        "sh", *programs], check=True)
        for item in ITEMS:
            (ROOT / "actions" / item).symlink_to("/bin/sh")
    return subprocess.Popen(["chroot", ROOT, *command], **options)


class Panel(Driver):
    menu_key = ENTER

    def __init__(self):
        super().__init__(MODEL)
        self.process = in_memory("mtxorbctl", "panel", "--dir", "/", self.node,
                                 stderr=subprocess.PIPE)
        wait_until(lambda: "keys" in Path(self.sysfs, "pages").read_text(), "the panel")

    def start_screens(self):
        return [self.process]

    def tap(self, key):
        self.type((key + key.lower()).encode())

    def __exit__(self, *_):
        self.process.kill()
        failures = self.process.communicate()[1]
        super().__exit__()
        assert not failures, failures


class LcdprocPanel(Lcdproc):
    menu_key = MENU
    keys = [f"KeyMap_{UP}=Up", f"KeyMap_{DOWN}=Down", f"KeyMap_{MENU}=Escape",
            "[menu]", "MenuKey=Escape", "EnterKey=Enter", "UpKey=Up", "DownKey=Down"]

    def __init__(self):
        super().__init__(MODEL)
        self.send("screen_del s", "client_set -name Actions",
                  *[f'menu_add_item "" {number} action "{item}"'
                    for number, item in enumerate(ITEMS)], 'menu_set_main ""')

    def start_screens(self):
        """Of the processor, memory, disks and uptime."""
        return [self.process, in_memory("lcdproc", "-f", "-s", self.ADDRESS[0], *"CMDU")]

    def tap(self, key):
        self.type(key.encode())


CONTENDERS = {"panel": Panel, "LCDproc": LcdprocPanel}


def menu_delay(name):
    """Milliseconds from a key's byte until the first byte that moves the mark."""
    chance, delays = random.Random(1), []
    with CONTENDERS[name]() as contender:
        module = contender.module

        def marked():
            return [row[1:].strip(" ₀₁₂₃₄₅₆₇") for row in module.screen() if row[0] != " "][-1:]

        time.sleep(SETTLING_SECONDS)
        contender.tap(contender.menu_key)
        wait_until(lambda: marked() == ITEMS[:1], f"the menu of {name}", 0.2)
        for number in range(1, SAMPLES + 1):
            time.sleep(chance.uniform(0.2, 0.4))
            module.clear_logs()
            start = time.monotonic()
            contender.tap(DOWN if number % 2 else UP)
            time.sleep(0.4)
            assert marked() == [ITEMS[number % 2]], module.screen()
            delays.append(next(sent.time for sent in module.wire if SET_POSITION in sent.data
                               or b"\xfeH" in sent.data) - start)
    return 1000 * median(delays)


def run_screens(name, seconds):
    """The totals of all its processes, with those that they have started."""
    totals = dict.fromkeys(["wakeups", "cpu_ms", "resident", "private"], 0.0)
    with CONTENDERS[name]() as contender:
        processes, first_rows = contender.start_screens(), set()
        for _ in range(seconds):
            time.sleep(1)
            first_rows.add(re.sub(r"[^A-Za-z/]", "", contender.module.screen()[0]))
        assert len(first_rows) >= seconds // 30, first_rows
        totals["bytes"] = len(contender.module.received())
        for process in reversed(processes):
            status = Path(f"/proc/{process.pid}/status").read_text()
            totals["resident"] += int(re.search(r"VmRSS:\s+(\d+)", status)[1])
            totals["private"] += int(re.search(r"RssAnon:\s+(\d+)", status)[1])
            process.kill()
            usage = os.wait4(process.pid, 0)[2]
            totals["wakeups"] += usage.ru_nvcsw
            totals["cpu_ms"] += 1000 * (usage.ru_utime + usage.ru_stime)
    return totals


def idle_panel(name):
    """A long run less a short one, which leaves the start out. The first fills the caches."""
    _, short, long = (run_screens(name, seconds) for seconds in
                      (SETTLING_SECONDS, SETTLING_SECONDS, SETTLING_SECONDS + IDLE_SECONDS))
    return long | {key: (long[key] - short[key]) / IDLE_SECONDS
                   for key in ("bytes", "wakeups", "cpu_ms")}
