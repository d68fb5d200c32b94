# SPDX-License-Identifier: GPL-2.0
"""The manual's recipes with the real smartd, mdadm, NUT and systemd, and alerts over a reboot."""

import pytest

import emulator
import vm
from support.alerts import acknowledge, alert, listed, recipe, top_led, trouble
from support.dialogs import rows_of
from support.panel import PANEL
from support.servers import STORAGE
from support.systemd import IDLE, SLOW, settle
from support.tool import check_refusal
from vm.build import SOURCE, host_command

pytestmark = pytest.mark.full

STORE = "/var/lib/mtxorb"
# The root is the host's. systemd must not take it for a container, start the host's services, or
# spend minutes on emptying its own view of /tmp.
INIT = "/usr/local/sbin/start-systemd"
START = """#!/bin/sh
rm -f /.dockerenv /etc/systemd/system/*.wants/* /usr/lib/tmpfiles.d/*tmp.conf
exec /lib/systemd/systemd
"""
FILES = {
    INIT: START,
    "/etc/hostname": "nas\n",
    # What a guest writes to its root is lost with it, but this disk is a file of the host.
    "/etc/fstab": f"{vm.SHARED}/disk {STORE} ext4 loop 0 0\n",
    "/etc/mtxorb/default.conf": "PANEL=yes\nPANEL_TURN=0\n"}
# scsi_debug's disks are at 38 °C. The rest of the line is as in Debian's smartd.conf.
SMARTD = "/dev/sdc -W 0,0,30 -m root -M exec /usr/share/smartmontools/smartd-runner\n"
NUT = {
    "nut.conf": "MODE=standalone\n",
    "ups.conf": "[ups]\ndriver = dummy-ups\nport = ups.dev\nmode = dummy-loop\n",
    "ups.dev": "ups.status: OB\n",
    "upsd.conf": "LISTEN 127.0.0.1\n",
    "upsd.users": "[monitor]\npassword = made-up\nupsmon primary\n",
    "upsmon.conf": "MONITOR ups@127.0.0.1 1 monitor made-up primary\nSHUTDOWNCMD /bin/true\n"
                   + recipe("alert-from-nut")}


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    staged, tool = tmp_path_factory.mktemp("installed"), vm.build_tool()
    host_command(["make", "install-files", f"DESTDIR={staged}", "PREFIX=/usr", "DRIVER_SOURCES=",
                  f"TOOL={tool}", f"--assume-old={tool}"], cwd=SOURCE)
    return staged


@pytest.fixture
def disk(tmp_path):
    host_command(["mkfs.ext4", "-q", tmp_path / "disk", "16M"])
    return tmp_path / "disk"


@pytest.fixture
def server(boot, wire, installed, disk):
    """Gives a function that boots the same server again and again, and returns its display."""
    module = emulator.Module(PANEL)

    def server():
        guest = boot(
            "6.12", init=INIT, installed=installed, shared=disk.parent, serdev={},
            files=FILES, boot=False,
            stock_modules=["raid1", "ext4", "crc32c_generic", "sd_mod", "scsi_debug", "loop"],
            append=["systemd.unit=basic.target", "modules_load=loop,ext4,crc32c_generic",
                    f"systemd.default_timeout_start_sec={SLOW}",
                    *(f"systemd.mask={unit}" for unit in IDLE)])
        module.power_cycle()
        link = wire(guest, module, "usb")
        guest.boot()
        lcd = vm.wait_for(link.find, lambda: guest.run("journalctl -n 30").stdout, 2 * SLOW)
        settle(guest)
        guest.run(["mountpoint", STORE])
        return lcd
    return server


def install_script(guest, path, name):
    guest.write(path, recipe(name))
    guest.call("os.chmod", path, 0o755)


def expect_overview(lcd, health):
    vm.wait_for(lambda: rows_of(lcd)[0].split() == ["nas", health],
                lambda: f"{rows_of(lcd)}\n" + lcd.guest.run("journalctl -n 30").stdout, SLOW)


def test_a_failed_disk_is_named_and_smartds_alert_outlasts_a_reboot(server, disk):
    lcd = server()
    guest = lcd.guest
    guest.run(STORAGE, timeout=SLOW)
    expect_overview(lcd, "OK")
    top_led(lcd, "green")

    guest.run("mdadm /dev/md0 --fail /dev/sdb", timeout=SLOW)
    trouble(lcd, "1/1 CRITICAL", "md0 is degraded", timeout=SLOW)
    top_led(lcd, "red")
    acknowledge(lcd, "1/1 CRITICAL", "md0 is degraded")
    expect_overview(lcd, "CRITICAL")

    install_script(guest, "/etc/smartmontools/run.d/20mtxorb", "alert-from-smartd")
    guest.write("/etc/smartd.conf", SMARTD)
    guest.run("smartctl --smart=on /dev/sdc; smartd --quit=onecheck", timeout=SLOW)
    too_hot = ["1/1 CRITICAL", "Device: /dev/sdc,", "Temperature 38"]
    trouble(lcd, *too_hot, timeout=SLOW)
    guest.start("systemctl reboot")
    vm.wait_for(lambda: not guest.machine.running, "the machine to stop", SLOW)
    lcd.link.close()

    lcd = server()
    trouble(lcd, *too_hot, timeout=SLOW)
    top_led(lcd, "red")
    lcd.link.unplug()
    vm.wait_for(lambda: not lcd.guest.exists(lcd.sysfs), "the display to go", SLOW)
    lcd.module.power_cycle()
    lcd.link.plug()
    lcd = vm.wait_for(lcd.link.find, "the display", SLOW)
    trouble(lcd, *too_hot, timeout=SLOW)
    top_led(lcd, "red")
    acknowledge(lcd, *too_hot)
    expect_overview(lcd, "OK")
    top_led(lcd, "green")

    # The power fails as soon as the command has returned.
    alert(lcd.guest, "The last words")
    lcd.guest.close()
    host_command(["e2fsck", "-p", "-E", "journal_only", disk])
    host_command(["debugfs", "-R", f"rdump alerts {disk.parent}", disk])
    stored, = (disk.parent / "alerts").iterdir()
    assert stored.read_text().endswith("\n\nThe last words")


def test_the_recipes_for_systemd_mdadm_and_nut(server):
    guest = server().guest
    guest.write("/etc/systemd/system/back-up@.service",
                recipe("alert-on-failure") + "[Service]\nType=oneshot\nExecStart=/bin/false\n")
    unit = r"back-up@srv-my\x2dfilms.service"
    assert guest.run(["systemctl", "start", unit], check=False, timeout=SLOW).status
    vm.wait_equal(lambda: listed(guest), [unit], SLOW)
    assert alert(guest, "--list").stdout.endswith(f"\t{unit} has failed\n")
    alert(guest, "--clear", unit)

    guest.run(STORAGE, timeout=SLOW)
    install_script(guest, "/usr/local/sbin/mdadm-alert", "alert-from-mdadm")
    guest.run("""systemctl mask --now mdmonitor
        echo 'PROGRAM /usr/local/sbin/mdadm-alert' >>/etc/mdadm/mdadm.conf""", timeout=SLOW)
    monitor = guest.start("exec mdadm --monitor --scan --test --delay=1")
    vm.wait_equal(lambda: listed(guest), ["TestMessage /dev/md0"], SLOW)
    guest.run("mdadm /dev/md0 --fail /dev/sdb", timeout=SLOW)
    vm.wait_for(lambda: "Fail /dev/md0 /dev/sdb" in listed(guest), lambda: listed(guest), SLOW)
    monitor.kill()

    for arguments in ["Hello"], ["--list"], ["--clear", "a"]:
        check_refusal(guest.run(["/usr/bin/mtxorbctl", "alert", *arguments], user="nut",
                                check=False), 1, ["join the group mtxorb"])
    for name, text in NUT.items():
        guest.write(f"/etc/nut/{name}", text)
    guest.run("adduser nut mtxorb; upsdrvctl start && upsd && upsmon", timeout=SLOW)
    vm.wait_for(lambda: "ups-ONBATT" in listed(guest),
                lambda: guest.run("journalctl -n 30").stdout, SLOW)
    assert "\tUPS ups@127.0.0.1 on battery\n" in alert(guest, "--list").stdout
    vm.wait_equal(lambda: guest.glob("/run/mtxorb-alerts/*"), [])
