# SPDX-License-Identifier: GPL-2.0
"""What a user who is not the administrator can reach, and what text can."""

import contextlib
import errno
import random

import pytest

import emulator
import uapi
import vm
from support.checks import settled

AS_NOBODY = ["setpriv", "--reuid=nobody", "--regid=nogroup", "--clear-groups"]
WITHOUT_THE_CAPABILITY = ["setpriv", "--bounding-set=-sys_admin", "--inh-caps=-sys_admin"]
IN_A_USER_NAMESPACE = [*AS_NOBODY, "unshare", "--map-root-user"]

GOOD_VALUES = {"baud_rate": "9600", "i2c_address": "0x30", "save": "contrast",
               "serial_number": "1234 confirm", "startup_screen": "Mine"}

SET_DISCIPLINE = f"""
import fcntl, os, struct, termios
for end in os.openpty():
    try:
        fcntl.ioctl(end, termios.TIOCSETD, struct.pack("i", {uapi.LDISC}))
    except OSError as error:
        print(error.errno)
"""


# The debug kernel has no user namespaces.
@pytest.mark.kernels(*vm.STOCK)
@pytest.mark.parametrize("user", [AS_NOBODY, WITHOUT_THE_CAPABILITY, IN_A_USER_NAMESPACE],
                         ids=["nobody", "root without the capability", "root of a namespace"])
def test_discipline_and_memory_need_the_administrator(guest, attach, user):
    lcd = attach("lk402-12")
    refusals = guest.run([*user, "python3", "-IS", "-c", SET_DISCIPLINE]).stdout
    assert refusals.split() == [str(errno.EPERM)] * 2

    lcd.set("contrast", 100)
    assert guest.listdir(f"{lcd.sysfs}/nvm") == sorted(GOOD_VALUES)
    for name, value in GOOD_VALUES.items():
        file = f"{lcd.sysfs}/nvm/{name}"
        assert not guest.stat(file).st_mode & 0o077
        # Not even if someone has opened the file up.
        guest.call("os.chmod", file, 0o666)
        assert "not permitted" in guest.run([*user, "tee", file], stdin=value, check=False).stderr
    assert not settled(lcd).saves()


def hostile_texts(chance):
    """Every command as it would look on the wire, then mixtures of commands and sequences."""
    for first in range(0, 256, 4):
        yield b"\n\033[LD\f" + b"\n".join(bytes([0xFE, opcode, 1, 0xFE, opcode + 1, 1])
                                          for opcode in range(first, first + 4, 2))
    for _ in range(40):
        yield b"\n\033[LD\033[H" + b"".join(chance.choice([
            chance.randbytes(3), b"\xfe" + chance.randbytes(2), "þÿ".encode(), b"\n", b"\033[H",
            b"\033[LG%d%s;" % (chance.randrange(8), b"fe56" * 4), b"\033[Lx254y254;",
            b"\033[L%c254;" % chance.choice(b"hHvV#"), b"\033[L%c" % chance.randrange(32, 127),
        ]) for _ in range(20))


@pytest.mark.kernels("debug")
@pytest.mark.parametrize("model", emulator.MANUAL_MODELS)
def test_no_text_becomes_a_command(attach, model):
    lcd = attach(model)
    before = settled(lcd).settings
    for mode in ("text", "raw"):
        lcd.set("mode", mode)
        for text in hostile_texts(random.Random(model + mode)):
            with contextlib.suppress(OSError):
                lcd.write(text)

    module = settled(lcd)
    assert len(module.received()) > 1000
    assert not module.saves() and not module.output_changes and not module.violations
    for setting in ("contrast", "baud", "i2c_address", "remember", "debounce", "auto_transmit",
                    "gpo_mode", "pwm_index", "flow_control"):
        assert getattr(module.settings, setting) == getattr(before, setting)
