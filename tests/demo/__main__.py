# SPDX-License-Identifier: GPL-2.0
"""Boots the guest, then gives the user a shell in it or, without a terminal, plays the tour."""

import argparse
import subprocess
import sys
from pathlib import Path

import emulator
import vm
from emulator import render

from . import panes, tour

KERNEL = "6.1"


def say(text):
    print(f"demo: {text}", file=sys.stderr, flush=True)


def main():
    # The demo has no I2C bus.
    models = [name for name in emulator.ALL_MODELS if emulator.find_model(name).links != {"i2c"}]
    parser = argparse.ArgumentParser(prog="demo", description=__doc__)
    parser.add_argument("--model", default="lk204-24-usb", type=str.lower,
                        help="one that takes a size is 16x2, or as in adafruit-backpack-20x4")
    parser.add_argument("--svg", help="play the tour, and draw its last screen into this file; "
                                      "a relative path starts at the top of the checkout")
    arguments = parser.parse_args()
    try:
        known = emulator.find_model(arguments.model).name in models
    except ValueError:
        known = False
    if not known:
        sys.exit(f"demo: there is no model '{arguments.model}'; "
                 f"set MODEL to one of: {' '.join(models)}")

    interactive = sys.stdin.isatty() and sys.stdout.isatty() and not arguments.svg
    if interactive:
        subprocess.run([vm.CHECKOUT / "tests/packages/install.sh", "demo"], check=True)
    vm.kernel_folder(KERNEL)
    say("building the driver")
    vm.build_modules(KERNEL)
    say(f"booting Debian's {KERNEL} kernel in QEMU")
    with vm.Guest(KERNEL, serdev={}) as guest:
        module = emulator.Module(arguments.model)
        link = vm.connect(guest, module, "usb" if "usb" in module.model.links else "ttyS")
        say(f"attaching an emulated {arguments.model.upper()} on {link.tty}")
        lcd = link.attach()
        (panes.run if interactive else tour.play)(lcd)
        if arguments.svg:
            (vm.CHECKOUT / Path(arguments.svg)).write_text(render.svg(module))
        if faults := "\n".join([guest.splats(), *module.violations]).strip():
            sys.exit(f"demo: something went wrong:\n{faults}")


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as error:
        sys.exit(error.returncode)  # The script has said why.
    except KeyboardInterrupt:
        sys.exit(130)
