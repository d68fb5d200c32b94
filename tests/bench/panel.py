# SPDX-License-Identifier: GPL-2.0
"""The front panel, beside LCDd with its own menu and with the lcdproc client."""

import contextlib
import os
import random
import re
import shutil
import subprocess
import time
from pathlib import Path
from statistics import median

from . import meters
from .contenders import LCDD_DRIVERS, PEERS, Driver, Lcdproc, wait_until

MODEL = "lk204-7t-1u-usb"
ROOT = Path("/run/panel")
PROGRAMS = ["mtxorbctl", "sh", "true", "gpioset", f"{PEERS}/usr/bin/lcdproc"]
#: These keep their paths.
LCDD = [f"{PEERS}/usr/sbin/LCDd", f"{LCDD_DRIVERS}/MtxOrb.so", f"{LCDD_DRIVERS}/glk.so"]
ITEMS = ["Reboot", "Shut down", "Update"]
UP, DOWN, RIGHT, ENTER, MENU = "BHCEA"
SAMPLES = 51
#: All but the arrays and the failed units, which have nothing to say here
BUILT_IN = 7
SETTLING_SECONDS, IDLE_SECONDS, TURN_SECONDS = 10, 120, 5
SET_POSITION = b"\xfe\x47"


def make_root():
    """Each open of a host's file would count as a wakeup, and the clock would leap meanwhile. So
    the programs run in a root that is all in memory."""
    programs = [shutil.which(name) for name in PROGRAMS]
    libraries = re.findall(r"(/\S+) \(",
                           subprocess.check_output(["ldd", *programs, *LCDD], text=True))
    subprocess.run(["sh", "-ec", f"""mkdir {ROOT}; mount -t tmpfs -o mode=755 tmpfs {ROOT}
        cd {ROOT}; mkdir -p bin run srv var/lib/mtxorb/alerts etc/mtxorb/panel/actions
        cp -L "$@" bin
        cp -L --parents {" ".join({*libraries, *LCDD})} .
        cp -rL --parents /etc/sensors3.conf /etc/localtime /etc/passwd /usr/lib/locale/C.utf8 .
        ln -s /proc/mounts etc/fstab; echo PANEL=yes >etc/mtxorb/default.conf; hostname nas
        for folder in dev proc sys; do mkdir $folder; mount --rbind /$folder $folder; done
        mount -t tmpfs tmpfs sys/class/hwmon; modprobe --all loop ext4 crc32c_generic
        modprobe dummy numdummies=0; mkfs.ext4 -q -O ^has_journal /run/disk 256k >/dev/null""",
                    "sh", *programs], check=True)
    for item in ITEMS:
        (ROOT / "etc/mtxorb/panel/actions" / item).symlink_to("/bin/sh")


def furnish(count):
    """Brings the machine up to so many file systems, interfaces and sensors."""
    if not ROOT.exists():
        make_root()
    new = range(len(os.listdir(ROOT / "srv")), count)
    links = ""
    for number in new:
        (ROOT / f"srv/{number}").mkdir()
        shutil.copy("/run/disk", f"/run/disk{number}")
        chip = ROOT / f"sys/class/hwmon/hwmon{number}"
        chip.mkdir()
        for name, value in {"name": f"chip{number}", "temp1_input": 40000 + number,
                            "temp1_crit": 95000, "temp1_crit_alarm": 0}.items():
            (chip / name).write_text(f"{value}\n")
        links += f"""link add eth{number} up type dummy
            address add 10.{number // 250}.{number % 250}.1/24 dev eth{number}\n"""
    subprocess.run(["ip", "-batch", "-"], input=links + "route replace default via 10.0.0.254\n",
                   text=True, check=True)
    subprocess.run(["/.vm/busybox", "sh", "-ec", f"""for number; do
        /.vm/busybox mount -t ext4 -o loop /run/disk$number {ROOT}/srv/$number; done""",
                    "sh", *map(str, new)], check=True)
    # What has just been made keeps the kernel busy for a while.
    time.sleep(60)
    return count


@contextlib.contextmanager
def in_memory():
    """For the time of the block, this process has the root that is in memory."""
    outside = os.open("/", os.O_RDONLY)
    os.chroot(ROOT)
    os.chdir("/")
    try:
        yield
    finally:
        os.chdir(outside)
        os.chroot(".")
        os.close(outside)


class Panel(Driver):
    menu_key = ENTER

    def __init__(self):
        super().__init__(MODEL)
        with in_memory():
            self.process = subprocess.Popen(["mtxorbctl", "panel", self.node],
                                            stderr=subprocess.PIPE)
        wait_until(self.has_started, "the panel")

    def has_started(self):
        assert self.process.poll() is None, self.process.stderr.read()
        return "keys" in Path(self.sysfs, "pages").read_text()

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
        with in_memory():
            client = subprocess.Popen(["lcdproc", "-f", "-s", self.ADDRESS[0], *"CMDU"])
        return [self.process, client]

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


def screen_delay():
    """Milliseconds from a key's byte until the first byte of the next built-in screen: the
    median for the slowest screen."""
    chance, delays = random.Random(1), {}
    with Panel() as panel:
        module = panel.module
        time.sleep(SETTLING_SECONDS)
        for _ in range(SAMPLES):
            time.sleep(chance.uniform(0.2, 0.4))
            wait_until(lambda: module.idle, "the line to fall quiet")
            before = words_of(module)
            module.clear_logs()
            start = time.monotonic()
            panel.tap(RIGHT)
            time.sleep(0.4)
            assert words_of(module) != before, module.screen()
            delays.setdefault(words_of(module), []).append(module.wire[0].time - start)
    assert len(delays) >= BUILT_IN, delays
    return 1000 * max(map(median, delays.values()))


def words_of(module):
    """What tells one screen from another, whatever its figures are"""
    return re.sub(r"[^A-Za-z/]", "", "".join(module.screen()[:2]))


def workers_time():
    """Nanoseconds that the kernel's workers have run. They paint for the driver, and carry every
    program's bytes through the pty."""
    times = meters.others_run_time()
    for process in list(times):
        with contextlib.suppress(OSError):
            if not Path(f"/proc/{process}/comm").read_text().startswith("kworker"):
                del times[process]
    return times


def run_screens(name, seconds, by_key):
    """The totals of all its processes, with their threads and those that they have started."""
    totals = dict.fromkeys(["wakeups", "cpu_ms", "resident", "private"], 0.0)
    with CONTENDERS[name]() as contender:
        processes, screens, workers = contender.start_screens(), set(), workers_time()
        for second in range(1, seconds + 1):
            time.sleep(1)
            screens.add(words_of(contender.module))
            if by_key and second % TURN_SECONDS == 0:
                contender.tap(RIGHT)
        assert len(screens) >= seconds // 30, screens
        totals["bytes"] = len(contender.module.received())
        totals["workers_ms"] = sum(now - workers.get(process, 0)
                                   for process, now in workers_time().items()) / 1e6
        for process in reversed(processes):
            status = Path(f"/proc/{process.pid}/status").read_text()
            totals["resident"] += int(re.search(r"VmRSS:\s+(\d+)", status)[1])
            totals["private"] += int(re.search(r"RssAnon:\s+(\d+)", status)[1])
            process.kill()
            usage = os.wait4(process.pid, 0)[2]
            totals["wakeups"] += usage.ru_nvcsw
            totals["cpu_ms"] += 1000 * (usage.ru_utime + usage.ru_stime)
    return totals


def idle_panel(name, by_key=False):
    """A long run less a short one, which leaves the start out. The first fills the caches."""
    _, short, long = (run_screens(name, seconds, by_key) for seconds in
                      (SETTLING_SECONDS, SETTLING_SECONDS, SETTLING_SECONDS + IDLE_SECONDS))
    return long | {key: (long[key] - short[key]) / IDLE_SECONDS
                   for key in ("bytes", "wakeups", "cpu_ms", "workers_ms")}
