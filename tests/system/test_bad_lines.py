# SPDX-License-Identifier: GPL-2.0
"""Lines that lose, refuse or hold up bytes. KUnit tries every position; these are examples."""

import contextlib
import itertools
import random
from concurrent.futures import ThreadPoolExecutor

import pytest

import vm
from emulator import Op
from support.checks import REBOOT, settled

FULL_SCREEN = [letter * 20 for letter in "abcd"]
# What a bus at the vendor's pace of 625 us between bytes carries in five seconds.
BYTES_IN_FIVE_SECONDS = 6000


def refuse_once_after(link, *start):
    """The I2C byte that follows these gets a NAK. Returns a list that says so afterwards."""
    refused = []

    def refuses():
        if not refused and link.sent[:-1].endswith(bytes(start)):
            refused.append(link.sent[-1])
            return True
        return False

    link.module.faults.refuses_write = refuses
    return refused


@pytest.mark.full
@pytest.mark.parametrize("model, before, change", [
    ("vk202-25", "one two\nthree", "\f9"),
    ("vk202-25", "one two", "\033[H4"),
    ("lcd4041", "one two", "\033[HW"),
    ("lk402-12", "one two", "\033[Lx36y0;!"),
], ids=["baud rate", "serial number", "output", "pin mode"])
def test_no_lost_byte_of_a_frame_writes_the_memory_or_switches(attach, model, before, change):
    lcd = attach(model)
    module = lcd.module
    for nth in itertools.count(1):
        lcd.write("\f")
        lcd.write(before)
        settled(lcd).lose(nth)
        lcd.write(change)
        if settled(lcd).loss_pending:
            break
        # Its padding completes whatever command the loss has begun.
        lcd.set("refresh", 1)
        assert not settled(lcd).saves() and not module.output_changes, f"byte {nth} was lost"
    module.lose(0)
    assert module.unheard >= 3


@pytest.mark.full
def test_a_nak_stores_no_address_that_nobody_asked_for(attach):
    lcd = attach("lcd4041", "i2c")
    lcd.settle()
    refused = refuse_once_after(lcd.link, 0xFE, Op.SET_I2C_ADDRESS)
    try:
        lcd.set("nvm/i2c_address", "0x30")
        wanted = 0x30
    except OSError:
        wanted = 0x28
    # Whatever is sent next ends the command, if it is still open.
    with contextlib.suppress(OSError):
        lcd.write("next")
    lcd.link.settle()
    assert refused and lcd.module.saved.settings.i2c_address == wanted


@pytest.mark.parametrize("left", [b"\xfe\x57", b"\xfe\xc0"], ids=["on", "pwm"])
def test_a_refresh_completes_no_command_for_an_output(attach, left):
    lcd = attach("lk204-24-usb")
    settled(lcd).leave(left)
    lcd.set("refresh", 1)
    assert not settled(lcd).output_changes


@pytest.mark.full
def test_a_stall_during_a_baud_change_leaves_both_ends_at_one_rate(attach):
    lcd = attach("lk402-12", "usb")
    lcd.settle()
    lcd.link.chip.stall()
    with pytest.raises(OSError):
        lcd.set("nvm/baud_rate", 9600)
    lcd.link.chip.resume()

    lcd.guest.write(lcd.dev, "\fin step")
    lcd.expect("in step")
    assert lcd.link.chip.baud == settled(lcd).settings.baud


def fail_reads_under_an_open_keypad(lcd):
    """The screen is full, so that sending it again takes longer than the time between reads."""
    lcd.write("\n".join(FULL_SCREEN) + "\033[H")
    lcd.keypad()
    settled(lcd).faults.refuses_reads = True
    reads = lcd.link.adapter.reads
    vm.wait_for(lambda: lcd.link.adapter.reads > reads + 1, "a read to fail")


@pytest.mark.parametrize("step", ["fsync", pytest.param("removal", marks=pytest.mark.full)])
def test_failing_reads_of_the_keypad_hang_nothing(attach, step):
    lcd = attach("lk204-25", "i2c")
    fail_reads_under_an_open_keypad(lcd)
    lcd.guest.write(lcd.dev, "shown".ljust(20))
    with ThreadPoolExecutor(1) as pool:
        call = pool.submit(lcd.settle if step == "fsync" else lcd.detach)
        try:
            vm.wait_for(call.done, f"the {step} to end")
        finally:
            lcd.module.faults.refuses_reads = False
    # fsync() may report the link's error.
    assert call.exception() is None or step == "fsync" and isinstance(call.exception(), OSError)
    lcd.expect("shown", *FULL_SCREEN[1:])


@pytest.mark.full
def test_failing_reads_of_the_keypad_do_not_hang_a_reboot(boot, wire):
    guest = boot("6.12")
    lcd = wire(guest, "lk204-25", "i2c").attach()
    fail_reads_under_an_open_keypad(lcd)
    guest.write(lcd.dev, "Goodbye".ljust(20))
    with contextlib.suppress(vm.GuestDied):
        guest.python("import ctypes, threading\n"
                     "threading.Thread(target=ctypes.CDLL(None).reboot, args=[how]).start()",
                     how=REBOOT)
    vm.wait_for(lambda: not guest.machine.running, "the machine to stop")
    lcd.expect("Goodbye", *FULL_SCREEN[1:])


@pytest.mark.full
def test_a_full_frame_gets_through_when_one_byte_in_twenty_is_refused(attach):
    """Time would measure the test machine, so this counts the bytes that it takes."""
    lcd = attach("lk204-25", "i2c")
    module, chance = settled(lcd), random.Random(1)
    rows = ["".join(chance.choices("abcdefghijklmnopqrstuvwxyz", k=20)) for _ in range(4)]
    # At random, but never 80 good bytes in a row, so that no frame gets through whole by luck.
    refusals = itertools.chain.from_iterable(
        [False] * min(int(chance.expovariate(1 / 19.5)), 79) + [True] for _ in itertools.count())
    module.faults.refuses_write = refusals.__next__
    start = len(lcd.link.sent)
    try:
        lcd.guest.write(lcd.dev, "\n".join(rows))
        lcd.expect(*rows)
    finally:
        module.faults.refuses_write = None
    assert len(lcd.link.sent) - start < BYTES_IN_FIVE_SECONDS
    assert not module.saves() and not module.output_changes
