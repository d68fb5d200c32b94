# SPDX-License-Identifier: GPL-2.0
r"""Real kernels in QEMU, with emulated modules wired to them.

A test gets all this from the fixtures in conftest.py:

    def test_hello(attach):
        lcd = attach("lk204-24-usb", "usb")          # a Display
        lcd.guest.run("echo Hello > /dev/lcd")
        lcd.expect("Hello")

Guest (guest.py); every call may be made from any thread

    Guest(kernel, ...)         boots "6.1", "6.12" or "debug"; a context manager. See options.py
    .run(command)              -> Result(status, stdout, stderr); raises unless the status is 0
                               or check=False. A string goes to dash (\033, not \e), a list is
                               executed as it is. Also timeout=, stdin=, user=
    .start(command)            -> Job: .pid .poll() .output() .wait() .kill(signal)
    .log()                     the kernel's log since this test began, a string a line
    .expect_log("no answer")   waits for a line of it that has all the given parts
    .reload_driver(mtxorb="boot_message=Hi") .unload_driver()     undone after the test
    .splats()                  new splats, from the log and the console

  Starting a process costs 0.1 s or more. These cost milliseconds, and raise the guest's OSError:

    .read(path) .read_bytes(path) .write(path, data) .exists(path) .listdir(path) .glob(pattern)
    .realpath(path) .stat(path)
    .open(path, flags)         -> File: .write() .read() .fsync() .ioctl() .poll() .close()
    .call("os.mkdir", "/x")    any function of Python's library, on plain values
    .python(source, **names)   runs a snippet in the agent, and returns its variable `result`

  The guest sees the host's files under a throw-away overlay, and caches them: put a file that
  changes there with .write().

Link (links.py): a module wired to a guest, which the driver does not have yet

    connect(guest, module, kind, **options)
        "ttyS"     a 16550 UART. Two a guest
        "pty"      the cheapest, and there can be a hundred
        "usb"      an FT232BM; vendor=, product=, serial="...". It is 1B3D and the model's product
                   on a later USB model, else 0403:FA04. The only kind that passes the baud rate.
                   Its .chip has .baud .latency_ms .event_char .stall() .resume()
                   .parity_error(data) and .send_break()
        "serdev"   a UART in ACPI; port= a key of acpi.SERDEV_PORTS, by default the model's name
        "i2c"      an i2c-tiny-usb adapter; smbus_only=False. .bus .client .adapter.reads
    .attach(...)   -> Display. On a tty its arguments go to `mtxorbctl attach`, by default
                   --model, with --size where the model needs it; on I2C it takes
                   name= and address=
    .detach()
    .tty           "/dev/ttyUSB0", on the first three kinds
    .unplug() .plug()          on "usb" and "i2c"; .unplug() hangs a "pty" up
    .sent          every byte that went to the module, a bytearray
    .settle()      waits until the module has acted on all that has left the port
    .inject(data)  bytes to the host that the module did not send, on the serial kinds
    links_of(model)            the kinds that a model's hardware allows

Display (display.py): a module that the driver has

    .guest .module .link .name ("mtxorb0") .dev .sysfs .led
    .get("contrast") .set("nvm/save", "contrast") .has("pin_mode")     also "hwmon3/pwm1"
    .write(text or bytes)      open, write, fsync, close
    .read()                    the driver's own idea of the screen, a string a row
    .expect("row 1", "row 2")  waits until the module shows that; the rest must be blank
    .settle()                  fsync, then Link.settle(): use it before asserting an absence
    .keypad()                  -> Keypad: .path .events() .keys() .any_down()
                               .expect(taps("AB")), or with a list of (keycode("A"), 1)
    .hold_line(offset, level)  -> a Job that keeps a GPIO line requested
    .hwmon() .gpiochip() .counters() .detach()

Waiting (wait.py)

    wait_for(lambda: condition, "what is awaited")     -> the condition's value
    wait_equal(lambda: module.settings.contrast, 200)
    with fails_with(errno.EINVAL): ...

Building (build.py)

    kernel_folder("6.1")                               also "source"
    build_modules("debug", {"MTXORB_KUNIT": "1"})      -> a folder of .ko files
    build_test_module("6.12", "tests/system/squatter") -> the same
    build_tool()                                       -> mtxorbctl
"""

from .acpi import SerdevPort
from .build import (CACHE, CHECKOUT, STOCK, build_modules, build_test_module, build_tool,
                    kernel_folder)
from .channel import GuestDied
from .display import Display, Keypad, keycode, taps
from .guest import CommandFailed, Guest, Result
from .links import TtyLink, connect, links_of
from .options import SHARED
from .wait import fails_with, wait_equal, wait_for

__all__ = [
    "CACHE", "CHECKOUT", "SHARED", "STOCK", "CommandFailed", "Display", "Guest", "GuestDied",
    "Keypad", "Result", "SerdevPort", "TtyLink", "build_modules", "build_test_module", "build_tool",
    "connect", "fails_with", "kernel_folder", "keycode", "links_of", "taps", "wait_equal",
    "wait_for",
]
