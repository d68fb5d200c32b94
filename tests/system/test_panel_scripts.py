# SPDX-License-Identifier: GPL-2.0
"""The actions that ship for systemd, with a mock of systemctl."""

import pytest

import vm
from support.dialogs import answer

SHIPPED, MOCKS = vm.CHECKOUT / "tools/panel", "/tmp/mocks"


@pytest.fixture
def mocks(guest):
    guest.call("os.makedirs", MOCKS, 0o755, True)
    yield
    guest.close_all()
    guest.run(f"rm -rf {MOCKS}")


def start_action(lcd, name, systemctl=""):
    """The mock notes how it was called, and then runs that source."""
    lcd.guest.write(f"{MOCKS}/systemctl",
                    f'#!/bin/sh\necho systemctl "$@" >>{MOCKS}/calls\n{systemctl}\n')
    lcd.guest.call("os.chmod", f"{MOCKS}/systemctl", 0o755)
    return lcd.guest.start(f"PATH={MOCKS}:$PATH MTXORB={lcd.name} exec {SHIPPED}/examples/{name}")


def calls(lcd):
    return lcd.guest.read(f"{MOCKS}/calls").splitlines()


@pytest.mark.full
def test_the_actions_for_systemd(attach, mocks):
    lcd = attach("lk204-25")
    for name, verb in ("reboot", "reboot"), ("power-off", "poweroff"):
        assert start_action(lcd, name).wait().status == 0
        assert calls(lcd)[-1] == f"systemctl {verb}"
    units = "[ $1 = restart ] || printf '%s.service loaded\\n' cron mtxorb-panel@mtxorb0 nginx"
    for keys, output in ("E", "Cancelled\n"), ("CE", "nginx\nRestarted\n"):
        assert not any("restart" in call for call in calls(lcd))
        job = start_action(lcd, "restart-unit", systemctl=units)
        answer(lcd, ["Restart", "→cron", " nginx"], "HE")
        answer(lcd, ["Restart nginx?", "", "", "    →No     Yes"], keys)
        assert job.wait() == (0, output, "")
    assert calls(lcd)[-1] == "systemctl restart -- nginx.service"
