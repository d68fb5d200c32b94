# SPDX-License-Identifier: GPL-2.0
"""`make emulate`, as a user runs it."""

import os
import re
import select
import subprocess

import pytest

import vm
from demo.terminal import MAKE, PATIENCE, make_on_terminal


def port_in(text):
    return re.search(r"The module is on (\S+)\.", text)[1]


def receive(port):
    assert select.select([port], [], [], PATIENCE)[0]
    return os.read(port, 1)


def test_a_script_needs_neither_the_driver_nor_any_package(tmp_path):
    # Without its site module, Python has only the standard library. Nothing else is on PATH.
    (tmp_path / "python3").write_text('#!/bin/sh\nexec /usr/bin/python3 -S "$@"\n')
    (tmp_path / "python3").chmod(0o755)
    for program in "make", "sed":
        (tmp_path / program).symlink_to(f"/usr/bin/{program}")
    log = tmp_path / "log"
    with log.open("w") as output:
        make = subprocess.Popen([*MAKE, "emulate", "MODEL=LK204-25-USB"], stdin=subprocess.PIPE,
                                stdout=output, stderr=output, env={"PATH": str(tmp_path)})

    def see(text):
        vm.wait_for(lambda: text in log.read_text(), log.read_text)

    try:
        see("sudo mtxorbctl attach --model lk204-25-usb /dev/pts/")
        path = port_in(log.read_text())
        subprocess.run(["sh", "-c", rf"printf '\376XHello\376G\1\2world' >{path}"], check=True)
        see(f"│{'Hello':20}│\n│{'world':20}│")

        port = os.open(path, os.O_RDWR | os.O_NOCTTY)
        os.write(port, b"\xfe\x37")
        assert receive(port) == b"\x57"
        make.stdin.write(b"k\n")
        make.stdin.close()
        assert receive(port) == b"K"
        os.write(port, b"\xfe\x47\x01\x09")
        see("A real module might not take this")
        os.close(port)
    finally:
        make.terminate()
        make.wait()
    vm.wait_for(lambda: not os.path.exists(path), "the pty to go")


def test_a_terminal_gets_a_drawing_and_its_arrows_are_the_keypads(tmp_path):
    with make_on_terminal(tmp_path, "emulate", "MODEL=lk204-7t-1u-usb") as tmux:
        port = os.open(port_in(tmux.see("Ctrl-C ends it")), os.O_RDWR | os.O_NOCTTY)
        os.write(port, b"\xfeXHello")
        tmux.see(f"│{'Hello':20}│")
        for key, code in zip(["Up", "Down", "Left", "Right", "Enter", "Escape", "g"], b"BHDCEAG"):
            tmux("send-keys", key)
            assert receive(port) == bytes([code])
        os.close(port)
        tmux("send-keys", "C-c")
        assert "Hello" not in tmux.see("ended with 0")


def test_unknown_model_is_told_the_choices():
    done = subprocess.run([*MAKE, "emulate", "MODEL=lk999"], capture_output=True, text=True)
    assert done.returncode and "there is no model 'lk999'; set MODEL to one of: " in done.stderr


@pytest.mark.full
def test_the_driver_attaches_it_by_the_command_that_it_prints(guest):
    guest.run("rm -f /tmp/typed; mkfifo /tmp/typed")
    typed = guest.open("/tmp/typed")
    make = guest.start(f"exec {' '.join(MAKE)} emulate MODEL=lk204-7t-1u-usb </tmp/typed")

    def see(text):
        vm.wait_for(lambda: text in make.output(), lambda: f"{text} in {make.outputs()}", PATIENCE)

    see("sudo mtxorbctl")
    assert guest.run(make.output().partition("sudo ")[2].splitlines()[0]).stdout == "/dev/mtxorb0\n"
    guest.run("echo 21°C >/dev/lcd")
    see(f"│{'21°C':20}│")
    node, = guest.glob("/sys/class/mtxorb/mtxorb0/input*/event*")
    keypad = vm.Keypad(guest, f"/dev/input/{os.path.basename(node)}")
    typed.write("e")
    keypad.expect(vm.taps("E"))

    make.kill()
    assert "might not take" not in make.wait().stderr
    vm.wait_for(lambda: not guest.exists("/dev/mtxorb0"), "the display to go with its pty")
