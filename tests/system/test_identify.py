# SPDX-License-Identifier: GPL-2.0
"""Finding out which module is on a tty: through the ioctls themselves, and through ldattach."""

import collections
import errno
import itertools
import select
import struct

import pytest

import vm
from emulator import Op
from support.tool import ldattach
from uapi import ATTACH, DETACH, LDISC, MUST_ANSWER, REQUEST

QUESTIONS = {Op.READ_TYPE, Op.READ_VERSION}

Answer = collections.namedtuple("Answer", "error answered type version found")

# Python drops the buffer of a failed ioctl, and ours is filled in then too.
SET_DISCIPLINE_AND_ATTACH = """
import fcntl, termios
settings = termios.tcgetattr(descriptor)
settings[4:6] = [termios.B19200] * 2
termios.tcsetattr(descriptor, termios.TCSANOW, settings)
fcntl.ioctl(descriptor, termios.TIOCSETD, ldisc)
buffer, error = bytearray(request), 0
try:
    fcntl.ioctl(descriptor, number, buffer)
except OSError as failure:
    error = failure.errno
result = error, bytes(buffer)
"""


class Port:
    """A tty, left in its default mode, that gets the discipline with the first attach()."""

    def __init__(self, link):
        self.link = link
        self.file = link.guest.open(link.tty)

    def attach(self, model="", flags=0, size=(0, 0), reserved=b""):
        request = REQUEST.pack(model.encode(), flags, *size, 0, 0, 0, reserved, b"")
        error, filled = self.link.guest.python(
            SET_DISCIPLINE_AND_ATTACH, descriptor=self.file.descriptor,
            ldisc=struct.pack("i", LDISC), number=ATTACH, request=request)
        *_, answered, type_byte, version, _, found = REQUEST.unpack(filled)
        return Answer(errno.errorcode.get(error), answered, type_byte, version,
                      found.rstrip(b"\0").decode())


def opcodes(link):
    link.settle()
    return [command.opcode for command in link.module.commands]


@pytest.mark.quick
def test_only_questions_come_before_remember_is_turned_off(connect):
    link = connect("lk204-24-usb")
    assert Port(link).attach() == (None, 1, 0x38, 0x11, "lk204-24-usb")
    link.display().settle()
    assert opcodes(link)[:5] == [Op.READ_TYPE, Op.READ_VERSION] * 2 + [Op.REMEMBER]
    assert link.module.sent(Op.REMEMBER) == [b"\0"]


@pytest.mark.parametrize("byte, text", [(0x10, "1.0"), (0x23, "2.3"), (0x42, "4.2")],
                         ids=["plain", "like a packet", "like a key"])
def test_firmware_version(attach, byte, text):
    assert attach("lk204-24-usb", firmware=byte).get("firmware_version") == text


def test_wrong_name_is_refused_with_both_names(guest, connect):
    link = connect("vk202-25")
    port = Port(link)
    assert port.attach("lcd4041") == ("EMEDIUMTYPE", 1, 0x0E, 0x11, "vk202-25")
    guest.expect_log(link.port, "lcd4041", "vk202-25")
    assert set(opcodes(link)) == QUESTIONS
    assert not link.find()

    assert not port.attach("vk202-25").error
    assert link.display().get("model") == "vk202-25"


@pytest.mark.full
def test_silent_module_needs_its_name(guest, connect):
    link = connect("lk204-25")
    port = Port(link)
    assert port.attach()[:2] == ("ETIMEDOUT", 0)
    guest.expect_log(link.port, "no answer", "--model")
    assert port.attach("lk204-25", MUST_ANSWER).error == "ETIMEDOUT"
    assert set(opcodes(link)) <= QUESTIONS

    assert port.attach("lk204-25")[:2] == (None, 0)
    assert link.display().get("model") == "lk204-25"


@pytest.mark.full
@pytest.mark.parametrize("faults", [
    {"lost_replies": 1},
    {"reply_delay": 0.35},
    {"reply_filter": lambda reply: b"K" + reply},
    {"reply_filter": lambda reply: b"\xfe\xff" + reply + b"Kk"},
], ids=["lost", "late", "after a key", "amid flow control and keys"])
def test_answer_is_found(connect, faults):
    link = connect("lk402-12")
    vars(link.module.faults).update(faults)
    assert Port(link).attach() == (None, 1, 0x33, 0x11, "lk402-12")


def test_repeating_key_is_not_taken_for_a_type(connect):
    """K is 4B, the type byte of the LK402-25."""
    link = connect("lk204-25")
    port = Port(link)
    link.guest.run(["stty", "-F", link.tty, "-echo"])
    link.module.leave(b"\xfe\x7e\x00")
    link.module.press("K")
    vm.wait_for(lambda: len(link.module.replies) > 1, "the key to repeat")
    assert port.attach().error in ("EPROTO", "ETIMEDOUT")
    assert not link.find()


def test_answers_that_never_agree_are_refused(guest, connect):
    link = connect("lk402-12")
    noise = itertools.cycle(range(1, 0x20))
    link.module.faults.reply_filter = lambda reply: bytes([next(noise)])
    assert Port(link).attach().error == "EPROTO"
    guest.expect_log(link.port, "disagree", "baud")
    assert set(opcodes(link)) == QUESTIONS


def test_bad_requests_get_their_errno_and_send_nothing(connect):
    link = connect("vk202-25")
    port = Port(link)
    for error, request in [("ENOENT", {"model": "lk999"}),
                           ("EINVAL", {"model": "x" * 32}),
                           ("EINVAL", {"flags": 2}),
                           ("EINVAL", {"reserved": b"\0\0\0\0\0\0\1"}),
                           ("EINVAL", {"model": "vk202-25", "size": (20, 4)}),
                           ("EINVAL", {"model": "generic"}),
                           ("EINVAL", {"model": "generic", "size": (41, 2)}),
                           ("EINVAL", {"model": "generic", "size": (20, 5)})]:
        assert port.attach(**request).error == error, request
    with vm.fails_with(errno.ENXIO):
        port.file.ioctl(DETACH)
    with vm.fails_with(errno.EFAULT):
        port.file.ioctl(ATTACH, 0)
    link.settle()
    assert not link.sent


def test_port_is_attached_once_and_hangs_up_on_detach(connect):
    link = connect("vk202-25")
    port = Port(link)
    assert not port.attach().error
    assert port.attach().error == "EBUSY"
    assert not port.file.poll()

    # The port's own users cannot get between the driver and the module.
    lcd = link.display()
    with pytest.raises(OSError):
        port.file.write(b"\xfe\x57\x01")
    lcd.write("Ours")
    lcd.module.tap("A")
    lcd.set("backlight_timeout", 10)
    lcd.settle()
    lcd.expect("Ours")
    assert lcd.module.settings.light_minutes == 10 and not lcd.module.output_changes

    port.file.ioctl(DETACH)
    assert not link.find()
    assert port.file.poll() & select.POLLHUP


@pytest.mark.quick
@pytest.mark.kernels(*vm.STOCK)
def test_ldattach_is_enough_for_a_module_that_answers(guest, connect):
    link = connect("lk204-24-usb", "usb")
    holder = ldattach(link)
    lcd = link.display()
    guest.run("echo Hello > /dev/lcd")
    lcd.expect("Hello")
    assert lcd.get("model") == "lk204-24-usb"

    holder.close()
    vm.wait_for(lambda: not guest.exists(lcd.dev), "the display to go with its holder")


@pytest.mark.full
def test_ldattach_on_a_silent_module_says_what_to_do(guest, connect):
    link = connect("lk204-25")
    ldattach(link)
    guest.expect_log(link.port, "no answer", "--model")
    assert not link.find()

    lcd = link.attach()
    lcd.write("Named")
    lcd.expect("Named")


def test_ldattach_loads_the_driver(guest, connect):
    link = connect("vk202-25")
    guest.unload_driver()
    ldattach(link)
    assert link.display().get("model") == "vk202-25"
