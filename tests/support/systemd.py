# SPDX-License-Identifier: GPL-2.0
"""Booting a root with its own systemd and udev, and waiting for them."""

import re
import textwrap

import vm

SLOW = 300
# These units would only take the processor, or the serial port that the harness reads.
IDLE = ("getty.target timers.target e2scrub_reap.service ldconfig.service modprobe@.service "
        "dev-mqueue.mount dev-hugepages.mount sys-kernel-tracing.mount kmod-static-nodes.service "
        "systemd-journal-flush.service systemd-hwdb-update.service systemd-update-utmp.service "
        "systemd-journal-catalog-update.service systemd-random-seed.service").split()
SYSTEMD = {"driver": False, "init": "/lib/systemd/systemd",
           "append": [f"systemd.default_timeout_start_sec={SLOW}",
                      *(f"systemd.mask={unit}" for unit in IDLE)]}


def finish_booting(guest):
    vm.wait_for(lambda: guest.exists("/run/systemd/private"), "systemd", SLOW)
    state = guest.run("systemctl is-system-running --wait", check=False, timeout=SLOW).stdout
    assert state == "running\n", guest.run("systemctl --failed").stdout


def settle(guest):
    """Waits until udev has seen every event, and systemd has done what came of them."""
    guest.run("udevadm settle", timeout=SLOW)
    vm.wait_for(lambda: not guest.run("systemctl list-jobs --no-legend").stdout, "systemd", SLOW)


def appears(link):
    display = vm.wait_for(
        link.find, lambda: "a display:\n" + link.guest.run("journalctl -n 30").stdout, SLOW)
    settle(link.guest)
    return display


def vanishes(display):
    vm.wait_for(lambda: not display.guest.exists(display.sysfs), "the display to go", SLOW)
    settle(display.guest)


def documented_text(name, page):
    """That page's block of that name."""
    page = (vm.CHECKOUT / f"Documentation/{page}.rst").read_text()
    return re.search(rf":name: {name}\n\n((?: +.*\n)+)", page)[1]


def documented(name, page="getting-started"):
    """The commands in such a block."""
    return "set -e\n" + textwrap.dedent(documented_text(name, page))
