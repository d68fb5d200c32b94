# SPDX-License-Identifier: GPL-2.0
"""Boots the guest, then runs a command in it, gives the user a shell, or plays the tour."""

import argparse
import subprocess
import sys
from pathlib import Path

import vm
from emulator import render

from . import batch, panes, script, system, tour
from .choices import MODEL_HELP, USUAL_MODEL, Refusal, new_module

# As timeout(1) has them, so that they are unlikely to be the command's own.
STUCK, FAILED = 124, 125


def say(text: str) -> None:
    print(f"demo: {text}", file=sys.stderr, flush=True)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="demo", description=__doc__)
    parser.add_argument("--model", default=USUAL_MODEL, type=str.lower, help=MODEL_HELP)
    parser.add_argument("--dir", help=f"a folder that the guest shares, as {vm.SHARED}")
    parser.add_argument("--run", metavar="COMMAND", help="run this, and exit with its status")
    parser.add_argument("--keys", help=f"a file, or steps between semicolons: {script.STEPS}")
    parser.add_argument("--svg", metavar="FILE", help="draw the last screen into this file")
    return parser.parse_args()


def shared_folder(name: str) -> Path:
    folder = Path(name).expanduser().resolve()
    if not folder.is_dir():
        raise Refusal(f"there is no folder {folder}; set DIR to one")
    return folder


def picture_file(name: str) -> Path:
    file = Path(name).expanduser().absolute()
    if not file.parent.is_dir():
        raise Refusal(f"there is no folder {file.parent}; make it, or set another SVG")
    if file.is_dir():
        raise Refusal(f"{file} is a folder; set SVG to a file in it")
    return file


def main() -> int:
    arguments = parse_arguments()
    module = new_module(arguments.model)
    shared = shared_folder(arguments.dir) if arguments.dir else None
    if arguments.keys and not arguments.run:
        raise Refusal("KEYS has no command to press keys for; set RUN too")
    steps = script.read(arguments.keys, module.model) if arguments.keys else []
    picture = picture_file(arguments.svg) if arguments.svg else None

    interactive = sys.stdin.isatty() and sys.stdout.isatty() and not (picture or arguments.run)
    if interactive:
        subprocess.run([vm.CHECKOUT / "tests/dependencies/install.sh", "demo"], check=True)
    vm.kernel_folder(system.KERNEL)
    say("building the driver")
    vm.build_modules(system.KERNEL)
    say(f"booting Debian's {system.KERNEL} kernel in QEMU")
    with system.boot(shared) as guest:
        say(f"attaching an emulated {arguments.model.upper()}")
        lcd = system.attach(guest, module)
        status, drawn = 0, ""
        if arguments.run:
            run = batch.Run(lcd, arguments.run)
            status = run.play(steps)
            drawn = run.picture_at_stop
        elif interactive:
            panes.run(lcd)
        else:
            drawn = tour.play(lcd)
        if picture:
            picture.write_text(drawn or render.svg(module))
        if faults := "\n".join([guest.splats(), *module.violations]).strip():
            raise Refusal(f"something went wrong:\n{faults}")
    return status


if __name__ == "__main__":
    try:
        sys.exit(main())
    except (Refusal, batch.Stuck, vm.GuestDied) as error:
        say(str(error))
        sys.exit(STUCK if isinstance(error, batch.Stuck) else FAILED)
    except subprocess.CalledProcessError:
        sys.exit(FAILED)  # The script has said why.
    except KeyboardInterrupt:
        sys.exit(130)
