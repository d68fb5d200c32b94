# SPDX-License-Identifier: GPL-2.0
"""The real udev in a shared guest, for one test, with our rules and few others."""

import contextlib

import vm
from support.systemd import SLOW

# The guest sees the host's rules, which have no business there.
START = f"""set -e; mkdir -p /run/udev/rules.d /etc/udev/rules.d
    cp /lib/udev/rules.d/60-input-id.rules {vm.CHECKOUT}/tools/system/*.rules /run/udev/rules.d
    exec unshare --mount sh -ec 'mount -t tmpfs tmpfs /lib/udev/rules.d
        exec /lib/systemd/systemd-udevd --resolve-names=never'"""


@contextlib.contextmanager
def running_udev(guest):
    daemon = guest.start(START)
    vm.wait_for(lambda: not guest.run("udevadm control --ping", check=False).status, "udev", SLOW)
    yield
    daemon.kill()
    daemon.wait(SLOW)
    guest.run("rm -rf /run/udev /dev/mtxorb /dev/char")
