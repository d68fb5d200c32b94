# SPDX-License-Identifier: GPL-2.0
"""tput and curses on the device, under the terminfo entry as `make install` leaves it."""

import os

import pytest

import vm
from vm.build import host_command

# It scrolls a log in a box by a line for each byte of input. The box has the very last cell.
LOG = """
import curses, os, sys
screen = curses.initscr()
screen.box()
screen.refresh()
log = curses.newwin(curses.LINES - 2, curses.COLS - 2, 1, 1)
log.scrollok(True)
log.idlok(True)
with open(sys.argv[1], "rb", buffering=0) as steps:
    while step := steps.read(1):
        log.addstr("\\nline " + step.decode() * 5)
        log.refresh()
os._exit(0)
"""


@pytest.fixture
def installed(guest, tmp_path):
    host_command(["make", "install-terminfo", f"DESTDIR={tmp_path}"], cwd=vm.CHECKOUT)
    path = "/etc/terminfo/m/mtxorb"
    guest.call("os.makedirs", os.path.dirname(path), 0o755, True)
    guest.write(path, (tmp_path / path[1:]).read_bytes())
    yield
    guest.call("os.remove", path)


def test_tput(installed, attach):
    lcd = attach("vk202-25")
    lcd.write("old\nold")
    lcd.guest.run(f"""set -e; export TERM=mtxorb; exec >{lcd.dev}
        tput clear; tput cup 1 4; printf Hello; tput home; printf Top""")
    lcd.expect("Top", "    Hello")


@pytest.mark.full
@pytest.mark.parametrize("model, size", [("lk204-25", ""), ("vk246-25", "COLUMNS=24 LINES=6")])
def test_curses_scrolls_in_a_box_on_a_page_of_its_own(installed, attach, model, size):
    lcd = attach(model)
    guest, width, height = lcd.guest, lcd.module.model.columns - 2, lcd.module.model.rows - 2
    lcd.write("beneath")
    guest.write("/tmp/log.py", LOG)
    guest.call("os.mkfifo", fifo := f"/tmp/steps-{model}")
    steps = guest.open(fifo)
    job = guest.start(f"TERM=mtxorb {size} exec /usr/bin/python3 -IS /tmp/log.py {fifo} >{lcd.dev}")
    lines, border = [""] * height, f"+{'-' * width}+"
    steps.write("abc")
    lines += [f"line {step * 5}" for step in "abc"]
    for step in "defg":
        steps.write(step)
        lines.append(f"line {step * 5}")
        lcd.expect(border, *(f"|{line:{width}}|" for line in lines[-height:]), border)
    steps.close()
    assert job.wait().status == 0
    lcd.expect("beneath")
