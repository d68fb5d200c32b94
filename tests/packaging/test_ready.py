# SPDX-License-Identifier: GPL-2.0
"""What udev and systemd make of a display's files, and what the group may do once it is ready."""

import pytest

import vm
from support.checks import KEY_UP, taps_of
from support.systemd import SLOW, SYSTEMD, appears, finish_booting, settle, vanishes
from support.tool import ETC, conf

pytestmark = [pytest.mark.slow, pytest.mark.full]

AS_MEMBER = ["setpriv", "--reuid=user", "--regid=user", "--groups=mtxorb"]
WAITER = """
[Unit]
After=dev-mtxorb0.device
Requires=dev-mtxorb0.device
[Service]
Type=oneshot
RemainAfterExit=yes
User=user
SupplementaryGroups=mtxorb
ExecStart=/bin/sh -exc '{}'
"""
# Holds each event of a keypad or an LED that comes after its display's.
LATE_CHILDREN = ('SUBSYSTEM=="input|leds", SUBSYSTEMS=="mtxorb", TEST=="/run/applying", '
                 'PROGRAM="/bin/sh -c \'while [ -e /run/applying ]; do sleep 1; done\'"\n'
                 'SUBSYSTEM=="mtxorb", ACTION=="add", PROGRAM="/bin/touch /run/applying"\n')


@pytest.fixture
def system(system):
    yield system
    system.run(f"""rm -rf {ETC} /run/applying /run/udev/rules.d/10-late.rules
        systemctl stop waiter; udevadm control --reload""")


@pytest.mark.parametrize("model, lines, uses", [
    ("lk204-7t-1u-usb", "LED_GREEN_1=netdev:lo\n",
     "cd /sys/class/leds; echo 1 >mtxorb0:red:indicator-2/brightness;"
     "grep -x lo mtxorb0:green:indicator-1/device_name; echo 0 >mtxorb0:green:indicator-1/rx"),
    ("adafruit-backpack", "KEY_CODES=41\nKEYMAP=A:up\n", "mtxorbctl show | grep A:up"),
], ids=["a trigger's files", "a keypad from KEY_CODES"])
def test_ready_means_ready_however_late_udev_comes_to_the_children(system, wire, model, lines,
                                                                   uses):
    conf(system, "default", lines)
    system.run("mkdir -p /run/udev/rules.d")
    system.write("/run/udev/rules.d/10-late.rules", LATE_CHILDREN)
    system.write("/run/systemd/system/waiter.service",
                 WAITER.format(f"true </dev/mtxorb/keypad/mtxorb0; {uses}"))
    system.run("udevadm control --reload; systemctl daemon-reload", timeout=SLOW)
    waiter = system.start("systemctl start waiter || { journalctl --sync; journalctl -n 20; }")
    display = wire(system, model, "ttyS").attach()
    assert waiter.wait(SLOW).stdout == ""

    system.call("os.remove", "/run/applying")
    settle(system)
    system.run(f"setpriv --reuid=user --regid=user --groups=input test -r {display.event_node()}")
    display.detach()
    vanishes(display)
    assert system.glob("/dev/mtxorb/keypad/*") == []


def test_the_files_are_applied_at_each_plug_but_not_at_a_repeated_event(system, wire):
    conf(system, "default", "PWM1=10\nCONTRAST=7\n")
    link = wire(system, "lk204-24-usb", "usb")
    display = appears(link)
    system.run("mtxorbctl set mtxorb0 pwm1=200 contrast=100")
    for action in "add", "change", "add":
        system.run(f"udevadm trigger --settle -c {action} {display.sysfs}", timeout=SLOW)
    assert (link.module.pwm()[0], link.module.settings.contrast) == (200, 100)

    link.unplug()
    vanishes(display)
    link.plug()
    appears(link)
    assert (link.module.pwm()[0], link.module.settings.contrast) == (10, 7)


def test_selftest_reads_a_graphic_screen_back_beneath_the_unit(system, wire):
    conf(system, "default", "CONTRAST=7\n")
    link = wire(system, "glk19264a-7t-1u-usb", "usb")
    appears(link).set("contrast", 100)
    assert "ok: read back" in system.run("mtxorbctl selftest", check=False, timeout=SLOW).stdout
    assert appears(link).get("contrast") == "100"
    assert system.run(f"systemctl is-active mtxorb@{link.port}").stdout == "active\n"


def test_a_member_can_have_an_led_follow_an_interface(system, wire):
    display = appears(wire(system, "lk204-7t-1u-usb", "usb"))
    system.run("modprobe ledtrig-netdev")
    system.run([*AS_MEMBER, "mtxorbctl", "set", display.name, "led_red_1=netdev:lo"])
    assert display.get(f"{display.name}:red:indicator-1/device_name") == "lo"


def test_the_panel_starts_at_once_returns_after_a_replug_and_stops(system, wire):
    def state():
        return system.run("systemctl is-active mtxorb-panel@mtxorb0", check=False).stdout.strip()

    link = wire(system, "lk204-7t-1u-usb", "usb")
    display = appears(link)
    system.run("mtxorbctl set --keep mtxorb0 panel=yes", timeout=SLOW)
    assert state() == "active"
    # So the panel sees the unplug only once systemd is stopping it, which makes it continue.
    vm.wait_for(lambda: "keys" in display.get("pages"), "the panel's page", SLOW)
    system.run("systemctl kill --signal=STOP --kill-whom=main mtxorb-panel@mtxorb0")
    link.unplug()
    vanishes(display)
    vm.wait_equal(state, "inactive", SLOW)
    link.plug()
    appears(link)
    vm.wait_for(lambda: "keys" in display.get("pages"), "the panel's page", SLOW)
    system.run("mtxorbctl set --keep mtxorb0 panel=no", timeout=SLOW)
    assert (state(), display.get("pages")) == ("inactive", "")


def test_a_keypad_that_can_type_on_the_console_is_read_only_for_the_group(packaged, copy, boot,
                                                                          wire):
    root = copy(packaged)
    root.run(f"mkdir {ETC}; echo PANEL=yes >{ETC}/ttyUSB0.conf")
    guest = boot(root.kernel, root=root.path, boot=False,
                 serdev={"keys": vm.SerdevPort("vk202-25", {"linux,keycodes": (30, 28)})},
                 **SYSTEMD)
    links = [wire(guest, "vk202-25", "serdev", port="keys"), wire(guest, "lk204-24-usb", "usb")]
    guest.boot()
    finish_booting(guest)
    typing, plain = map(appears, links)
    vm.wait_for(lambda: "keys" in plain.get("pages"), "the panel, which starts at boot", SLOW)

    for display, may_write in (typing, False), (plain, True):
        writing = guest.run([*AS_MEMBER, "sh", "-c", f": >{display.event_node()}"], check=False)
        assert (writing.status == 0) == may_write

    guest.run([*AS_MEMBER, "mtxorbctl", "set", typing.name, "keymap=B:up"])
    keypad = typing.keypad()
    typing.module.tap("B")
    keypad.expect(taps_of(KEY_UP))

    guest.run([*AS_MEMBER, "mtxorbctl", "bridge", "--link", "/tmp/port", typing.name])
    program = guest.start([*AS_MEMBER, "head", "-c1", "/tmp/port"])
    vm.wait_for(lambda: typing.module.tap("A") or program.poll(), "a key through the bridge")
    assert program.wait().stdout == "A"
