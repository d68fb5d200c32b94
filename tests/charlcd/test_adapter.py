# SPDX-License-Identifier: GPL-2.0
"""The build in which the kernel's charlcd core provides /dev/lcd."""

import errno
import os

import pytest

import vm
from support.checks import settled

ARROW = bytes.fromhex("040e1f0404040400")


# The debug kernel has the core already; for Debian's it is built along with the driver.
@pytest.mark.full
@pytest.mark.parametrize("release", ["debug", "6.12"])
def test_the_kernels_core_drives_a_module(boot, wire, release):
    guest = boot(release, make={"MTXORB_CHARLCD": str(vm.kernel_folder("source"))}, load=False,
                 stock_modules=["charlcd"] if release == "debug" else [],
                 serdev={"lk204-24-usb": vm.SerdevPort("lk204-24-usb")})
    link = wire(guest, "lk204-24-usb", "serdev")
    guest.run("modprobe --all mtxorb_tty")

    # A module that firmware does not describe stays ours.
    other = wire(guest, "vk202-25").attach()
    guest.run("echo Ours > /dev/lcd")
    other.expect("Ours")

    guest.run("modprobe mtxorb_serdev")
    lcd = link.display()
    assert not guest.exists("/sys/class/misc/lcd/display")
    with guest.open("/dev/lcd", os.O_WRONLY) as core:
        with vm.fails_with(errno.EBUSY, "from the core, which has one writer"):
            guest.open("/dev/lcd", os.O_WRONLY)
        core.write("\033[LIHello\nfrom the corx\be\033[Lx3y2;abc\033[Ll\033[Ll\033[Lr-")
        lcd.expect("Hello", "from the core", "   ab-")

        core.write(f"\033[LG2{ARROW.hex()};\033[H\2\033[LC\033[LB\033[L+\033[L-\033[LF\033[Ln")
        module = settled(lcd)
        assert module.glyphs()[module.cells()[0][0]] == ARROW
        assert module.settings.underline and module.settings.block
        # The core may still be flashing the light to greet us.
        vm.wait_for(lambda: not module.lit, "the light to go out")

        core.write("\fShifted\033[LL\033[L+")
        lcd.expect("hifted")
        core.write("\033[Ld")
        lcd.expect()
        core.write("\033[LD\f\xfeX".encode("latin-1"))
        assert settled(lcd).lit and not module.saves()

    assert not guest.exists(f"{link.device}/driver/unbind")
    assert "in use" in guest.run("rmmod mtxorb_serdev", check=False).stderr
    lcd.write("\fBoth nodes")
    lcd.expect("Both nodes")
    other.expect("Ours")
