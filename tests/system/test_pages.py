# SPDX-License-Identifier: GPL-2.0
"""Pages, and the rest of what keeps a panel from showing stale news."""

import errno
import os
import select
import struct
import termios

import pytest

import uapi
import vm
from support.checks import CLOSE_PAGE, OPEN_PAGE, POWER_OFF, settled


def page(lcd, text):
    file = lcd.guest.open(lcd.dev)
    file.write(OPEN_PAGE + text)
    return file


def test_an_alert_covers_a_panel_and_gives_it_back_up_to_date(attach):
    lcd = attach("lk204-25")
    lcd.write("Load 0.10\nDisk 41% of the root")
    alert = page(lcd, "FAN STOPPED\nDisk 41% of the root")
    lcd.expect("FAN STOPPED", "Disk 41% of the root")
    assert lcd.read()[0].rstrip() == "FAN STOPPED"

    settled(lcd).clear_logs()
    lcd.write("\033[HLoad 0.99")
    assert not settled(lcd).received()

    alert.write(CLOSE_PAGE)
    lcd.expect("Load 0.99", "Disk 41% of the root")
    assert b"Disk" not in settled(lcd).received()


def test_a_killed_program_leaves_nothing_and_one_page_too_many_is_refused(guest, attach):
    lcd = attach("vk202-25")
    lcd.write("No monitor")
    monitor = guest.start(rf"exec > {lcd.dev}; printf '\033[?1049hAll well'; exec sleep 600")
    lcd.expect("All well")
    pages = [page(lcd, f"Page {number}") for number in range(2, 33)]
    with vm.fails_with(errno.ENOSPC):
        page(lcd, "Page 33")
    guest.expect_log(lcd.name, "32 pages")
    lcd.expect("Page 32")

    for file in pages:
        file.close()
    lcd.expect("All well")
    monitor.close()
    lcd.expect("No monitor")


def test_size_and_poll_before_and_after_removal(guest, attach):
    lcd = attach("lk402-12")
    file = page(lcd, "Open")
    assert struct.unpack("HHHH", file.ioctl(termios.TIOCGWINSZ, bytes(8))[1]) == (2, 40, 0, 0)
    both = select.POLLIN | select.POLLOUT
    assert file.poll(both) == both

    waiter = guest.start(["/usr/bin/python3", "-IS", "-c", f"""if True:
        import select
        watch, display = select.epoll(), open("{lcd.dev}")
        watch.register(display, 0)
        print("waiting", flush=True)
        print(watch.poll()[0][1])"""])
    vm.wait_for(waiter.output, "epoll")
    lcd.link.unplug()
    assert waiter.wait().stdout.split() == ["waiting", str(select.EPOLLHUP)]
    assert file.poll(both) == both | select.POLLHUP
    with vm.fails_with(errno.ENODEV):
        file.ioctl(termios.TIOCGWINSZ, bytes(8))


def test_a_program_can_tell_when_another_draws_on_the_shared_screen(guest, attach):
    lcd = attach("lk204-25")
    watcher, other = guest.open(lcd.dev, os.O_RDONLY), guest.open(lcd.dev)
    assert watcher.ioctl(uapi.IOC_SHARED_AGE)[0] == 2**31 - 1
    # The last is how a curses program ends.
    for unseen in "\033[L+", "\033[L*", OPEN_PAGE + "Alert", "more", CLOSE_PAGE + "\r\033[?1l":
        other.write(unseen)
        assert not watcher.poll(select.POLLPRI), unseen
    for drawn in "Hello", "\033[HHello", "\f", "\033[Lh7;", "\033[LL", "Hello" + OPEN_PAGE:
        before = guest.call("time.monotonic")
        other.write(drawn)
        assert watcher.poll(select.POLLPRI) == select.POLLPRI, drawn
        age = watcher.ioctl(uapi.IOC_SHARED_AGE)[0]
        assert 0 <= age <= 1000 * (guest.call("time.monotonic") - before)
        assert not watcher.poll(select.POLLPRI) and not other.poll(select.POLLPRI)


def test_greek_and_cyrillic_are_drawn_where_they_differ_from_latin(attach):
    lcd = attach("vk202-25")
    lcd.write("Кино\nΕλλάδα")
    module = settled(lcd)
    first, second = (row.rstrip() for row in module.cells()[:2])
    assert (len(first), first[0], first[3], len(second), second[0]) == (4, *b"Ko", 6, *b"E")
    drawn = {code for code in first + second if code < 8}
    assert len({module.glyphs()[code] for code in drawn}) == len(drawn) >= 5
    assert [row.rstrip() for row in lcd.read()[:2]] == ["Кино", "Ελλάδα"]


def test_the_shutdown_message_shows_only_when_the_machine_stops(guest, attach):
    lcd = attach("vk202-25")
    assert lcd.get("shutdown_message") == ""
    for wrong in ("x" * 1024, "Off".encode("utf-16")):
        with vm.fails_with(errno.EINVAL):
            lcd.set("shutdown_message", wrong)
    lcd.set("shutdown_message", "Off\n")
    assert lcd.get("shutdown_message") == "Off"
    lcd.write("All well")
    lcd.detach()
    lcd.link.settle()
    lcd.expect("All well")

    lcd = lcd.link.attach()
    lcd.set("shutdown_message", "This machine is now switched off")
    page(lcd, "All well")
    guest.open(lcd.link.tty, os.O_RDWR | os.O_NONBLOCK).ioctl(uapi.SHUTDOWN)
    lcd.expect("This machine is now ", "switched off")


@pytest.mark.full
def test_the_shutdown_message_shows_on_every_bus(boot, wire):
    guest = boot("6.12")
    displays = [wire(guest, *where).attach() for where in
                [("lk204-24-usb", "usb"), ("lk204-25", "i2c"), ("vk202-25", "serdev"),
                 ("vk202-25", "ttyS")]]
    for lcd in displays:
        lcd.set("shutdown_message", "Off")
        page(lcd, "All well")
    displays[-1].set("shutdown_message", "\n")

    with pytest.raises(vm.GuestDied):
        guest.python("import ctypes; ctypes.CDLL(None).reboot(how)", how=POWER_OFF)
    for lcd in displays:
        lcd.expect("All well" if lcd is displays[-1] else "Off")
