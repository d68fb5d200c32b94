# SPDX-License-Identifier: GPL-2.0
"""Running mtxorbctl, and checking how it refuses."""

import contextlib
import os
import re
import subprocess

import pytest

import vm
from uapi import LDISC

ETC = "/etc/mtxorb"


def check_refusal(result, status, parts):
    """One line, with a cause and a cure."""
    assert (result.status, result.stdout) == (status, ""), result.stderr
    assert re.fullmatch(r"mtxorbctl: .+; .+\n", result.stderr), result.stderr
    for part in parts:
        assert part in result.stderr, result.stderr


def refused(guest, arguments, *parts, **options):
    command = arguments if isinstance(arguments, str) else ["mtxorbctl", *arguments]
    check_refusal(guest.run(command, check=False, **options), 1, parts)


def ctl(guest, *arguments, **options):
    return guest.run(["mtxorbctl", *arguments], **options)


def on_host(*arguments):
    """For command lines that end before they touch a device."""
    done = subprocess.run([vm.build_tool(), *arguments], capture_output=True, text=True)
    return vm.Result(done.returncode, done.stdout, done.stderr)


def ldattach(link):
    """The job that holds the port."""
    return link.guest.start(["ldattach", "--debug", "-s", "19200", str(LDISC), link.tty])


def open_as(guest, name, tty, user=None):
    """A process of that name that has the port open."""
    guest.run(["ln", "-sf", "/bin/sleep", f"/tmp/{name}"])
    job = guest.start(f"exec /tmp/{name} 1d < {tty}", user=user)
    vm.wait_equal(lambda: guest.read(f"/proc/{job.pid}/comm"), name)
    return job


@contextlib.contextmanager
def lcd_linked_to(guest, target):
    """Puts the kernel's own node back afterwards, since unloading removes no other."""
    guest.run(f"mv /dev/lcd /dev/lcd.real; ln -s {target} /dev/lcd")
    try:
        yield
    finally:
        guest.run("rm -f /dev/lcd; mv /dev/lcd.real /dev/lcd")


def conf(guest, name, content):
    """Writes /etc/mtxorb/NAME.conf, and returns its path."""
    path = f"{ETC}/{name}.conf"
    guest.call("os.makedirs", os.path.dirname(path), 0o755, True)
    guest.write(path, content)
    return path


def removing(*paths, autouse=False):
    """A fixture that removes these from the guest after a test."""
    @pytest.fixture(autouse=autouse)
    def tidy(guest):
        yield
        guest.run(["rm", "-rf", *paths])
    return tidy
