# SPDX-License-Identifier: GPL-2.0
"""The steps of "Moving from LCDproc", with the packages, systemd and Debian's own LCDd and unit."""

import re
import shutil

import pytest

import emulator
import vm
from bench.rig import PEERS, unpack_peers
from support import bridging
from support.systemd import SLOW, SYSTEMD, appears, documented, finish_booting, vanishes

pytestmark = [pytest.mark.slow, pytest.mark.full]

CLIENT = f"""
[Unit]
After=lcdproc.service
[Service]
# LCDd's unit does not say when it listens.
ExecStartPre=/bin/bash -c 'until : </dev/tcp/127.0.0.1/13666; do sleep 1; done'
ExecStart=/usr/bin/lcdproc -f -c /dev/null {" ".join(bridging.NO_SCREENS)} M
[Install]
WantedBy=lcdproc.service
"""


def add_lcdproc_and_sensors(root):
    unpack_peers()
    for folder, name in [(PEERS, "/usr/sbin/LCDd"), (PEERS, "/usr/bin/lcdproc"),
                         (PEERS, "/usr/lib/x86_64-linux-gnu/lcdproc/MtxOrb.so"),
                         (PEERS, "/lib/systemd/system/lcdproc.service"), ("", "/usr/bin/sensors"),
                         ("", "/usr/lib/x86_64-linux-gnu/libsensors.so.5")]:
        (root / name).parent.mkdir(exist_ok=True)
        shutil.copy(f"{folder}{name}", root / name)
    (root / "etc/LCDd.conf").write_text(bridging.lcdd_conf(more="Contrast=600", root=""))
    (root / "etc/systemd/system/client.service").write_text(CLIENT)
    root.run("systemctl enable client")


def test_lcdd_keeps_its_screen_and_its_keys_over_a_replug_and_a_reboot(packaged, copy, boot, wire):
    root, module = copy(packaged), emulator.Module("lk204-24-usb")
    add_lcdproc_and_sensors(root)
    module.fans[0].full_rpm = 1875
    module.saved.outputs[0] = 255

    def expect_all_to_work(link):
        appears(link)
        bridging.expect_text(module, "Totl", SLOW)
        # LCDd's contrast wins over that of the file.
        vm.wait_equal(lambda: (module.settings.contrast, module.settings.debounce), (154, 20))
        module.tap(bridging.MENU)
        bridging.expect_text(module, "LCDproc Menu")
        assert re.search(r"fan1: +1875 RPM", link.guest.run("sensors").stdout)
        module.tap(bridging.MENU)
        bridging.expect_text(module, "Totl")

    guest = boot(root.kernel, root=root.path, serdev={}, **SYSTEMD)
    finish_booting(guest)
    guest.run(documented("keep-lcdd", "lcdproc"), timeout=SLOW)
    guest.run(r"printf 'CONTRAST=90\nDEBOUNCE_MS=131\n' >>/etc/mtxorb/default.conf")
    bridging.wait_for_lcdd(guest, SLOW)
    module.power_cycle()
    link = wire(guest, module, "usb")
    expect_all_to_work(link)

    display = link.display()
    link.unplug()
    vanishes(display)
    module.power_cycle()
    link.plug()
    expect_all_to_work(link)

    # A guest's changes are lost with it, so the root gets them for the next boot.
    root.run("mkdir -p /etc/mtxorb; systemctl enable lcdproc")
    (root / "etc/mtxorb/default.conf").write_text(guest.read("/etc/mtxorb/default.conf"))
    guest.start("systemctl poweroff")
    vm.wait_for(lambda: not guest.machine.running, "the power to go off", SLOW)
    bridging.expect_text(module, "Thanks for using")
    link.close()
    module.power_cycle()

    guest = boot(root.kernel, root=root.path, serdev={}, boot=False, **SYSTEMD)
    link = wire(guest, module, "usb")
    guest.boot()
    finish_booting(guest)
    expect_all_to_work(link)
    assert not module.saves(attaches=3)
