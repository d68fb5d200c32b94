# SPDX-License-Identifier: GPL-2.0
"""mtxorbctl attach, and the other programs that open the same port."""

import signal

import pytest

import vm
from support.tool import check_refusal, ctl, ldattach, open_as, refused

LIVE_TOOLS = "grep -sh '(mtxorbctl) [^Z]' /proc/[0-9]*/stat"


@pytest.mark.full
@pytest.mark.parametrize("command", [
    "mtxorbctl attach {}", "exec mtxorbctl attach --foreground {}",
    "mtxorbctl attach --foreground {}; exit"],
    ids=["background", "foreground, leading its session", "foreground, in a shell's session"])
def test_a_session_that_looks_at_the_port_does_not_hang_it_up(guest, connect, command):
    link = connect("lk204-24-usb", "usb")
    holder = guest.start(command.format(link.tty))
    vm.wait_equal(holder.output, "/dev/mtxorb0\n")
    lcd = link.display()
    assert "19200" in guest.run(["setsid", "-w", "stty", "-F", link.tty]).stdout
    lcd.write("Still here")
    lcd.expect("Still here")

    # Nor does the holder's own end hang up on the port's next user.
    with guest.open(link.tty) as port:
        ctl(guest, "detach", lcd.name)
        assert holder.wait().status == 0
        vm.wait_equal(lambda: guest.run(LIVE_TOOLS, check=False).stdout, "")
        assert port.write("x") == 1


def test_a_killed_holder_leaves_the_port_free(guest, connect):
    link = connect("lk204-24-usb", "usb")
    holder = guest.start(f"mtxorbctl attach --foreground {link.tty}; exit")
    vm.wait_for(holder.output, "the display's name")
    holder.kill(signal.SIGKILL)
    vm.wait_for(lambda: not link.find(), "the display to go")
    assert link.attach().get("model") == "lk204-24-usb"


@pytest.mark.parametrize("kind", ["usb", "pty"])
def test_a_port_that_is_open_is_refused_and_its_user_named(guest, connect, kind):
    link = connect("lk204-24-usb", kind)
    guest.call("os.chmod", link.tty, 0o666)
    guest.run(["ln", "-sf", link.tty, "/tmp/port"])
    lcdd = open_as(guest, "LCDd", link.tty, user="nobody")
    refused(guest, ["attach", "/tmp/port"], f"LCDd (process {lcdd.pid})", "stop it")
    link.settle()
    assert not link.sent and lcdd.poll() is None

    lcdd.close()
    assert link.attach().get("model") == "lk204-24-usb"


def test_the_maker_of_a_pty_may_keep_both_ends_open(guest, connect):
    link = connect("vk202-25")
    guest.open(link.tty)
    assert link.attach().get("model") == "vk202-25"


def test_attach_waits_for_modemmanager(guest, connect):
    link = connect("lk204-24-usb", "usb")
    prober = open_as(guest, "ModemManager", link.tty)
    job = guest.start(f"mtxorbctl attach {link.tty} 2>&1")
    vm.wait_for(lambda: "waiting for ModemManager" in job.output(), "the tool to say why it waits")
    assert not link.sent
    prober.close()
    assert job.wait().stdout.endswith("\n/dev/mtxorb0\n")


def test_ldattach_on_a_silent_module_gives_way(connect):
    link = connect("lk204-25", "ttyS")
    ldattach(link)
    vm.wait_for(lambda: link.sent, "the driver's first question")
    lcd = link.attach()
    lcd.write("By name")
    lcd.expect("By name")


@pytest.mark.full
def test_a_key_is_not_echoed_while_the_driver_loads(guest, connect):
    link = connect("vk202-25", "ttyS")
    guest.run(["stty", "-F", link.tty, "sane", "19200"])
    guest.unload_driver()
    guest.run("mkdir -p /tmp/slow; mkfifo /tmp/slow/go")
    guest.write("/tmp/slow/modprobe", """#!/bin/sh
        case $* in *--show-depends*) ;; *) touch /tmp/slow/waits; cat /tmp/slow/go ;; esac
        exec /sbin/modprobe "$@" """)
    guest.call("os.chmod", "/tmp/slow/modprobe", 0o755)
    job = guest.start(f"PATH=/tmp/slow:$PATH mtxorbctl attach {link.tty}")
    vm.wait_for(lambda: guest.exists("/tmp/slow/waits"), "modprobe")
    link.module.tap("A")
    link.settle()
    assert (link.sent, guest.holders(link.tty)) == (b"", [])

    guest.run(": >/tmp/slow/go; rm -r /tmp/slow")
    assert job.wait().stdout == "/dev/mtxorb0\n"


@pytest.mark.parametrize("version, refused_commands", [
    ("0.2.0", {"print": 1, "confirm": 2}), ("0.3.0", {"confirm": 2}), ("0.10.0", {})])
def test_only_a_command_that_needs_a_newer_driver_says_reboot(guest, attach, version,
                                                              refused_commands):
    lcd = attach("vk202-25")
    guest.write("/tmp/version", f"{version}\n")
    for command, arguments in ("show", ""), ("print", "Hi"), ("confirm", "Go? --timeout=0.1"):
        result = guest.run(["unshare", "--mount", "sh", "-ec", f"""
            mount --bind /tmp/version /sys/module/mtxorb/version
            mtxorbctl {command} {lcd.name} {arguments}"""], check=False)
        if command in refused_commands:
            check_refusal(result, refused_commands[command], ["older", "reboot"])
        else:
            assert result.stderr == ""
