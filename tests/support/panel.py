# SPDX-License-Identifier: GPL-2.0
"""A panel with scripts of the test's own. Import `scripts_fixture` to get the fixture `scripts`."""

import pytest

PANEL = "lk204-7t-1u-usb"
UP, DOWN, LEFT, RIGHT, ENTER, ESC = "BHDCEA"
HOME, NO, YES = "/tmp/panel", "    →No     Yes", "     No    →Yes"


@pytest.fixture(name="scripts")
def scripts_fixture(guest):
    def scripts(folder, **sources):
        """A name's underscores are dashes, less the first."""
        guest.call("os.makedirs", folder, 0o755, True)
        for name, source in sources.items():
            path = f"{folder}/{name.lstrip('_').replace('_', '-')}"
            guest.write(path, source if source.startswith("#!") else f"#!/bin/sh\n{source}\n")
            guest.call("os.chmod", path, 0o755)
    yield scripts
    guest.close_all()
    guest.run(f"rm -rf {HOME} /etc/mtxorb /usr/share/mtxorb /usr/local/share/mtxorb "
              "/run/mtxorb-panel")


def start(lcd, turn=0):
    return lcd.guest.start(["mtxorbctl", "panel", "--dir", HOME, f"--turn={turn}", lcd.name])


def sleepers(guest):
    return guest.run("grep -als 'slee[p].987' /proc/[0-9]*/cmdline", check=False).stdout.split()
