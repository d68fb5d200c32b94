# SPDX-License-Identifier: GPL-2.0
"""`make demo`, as a user runs it."""

import os
import re
import subprocess

import pytest

import vm

MAKE_DEMO = ["make", "--no-print-directory", "-C", str(vm.CHECKOUT), "demo"]
PATIENCE = 600


def make_demo(*variables):
    return subprocess.run([*MAKE_DEMO, *variables], stdin=subprocess.DEVNULL, capture_output=True,
                          text=True, timeout=PATIENCE)


@pytest.mark.full
def test_tour_prints_the_screens_and_draws_the_manuals_picture(tmp_path):
    done = make_demo(f"SVG={tmp_path}/demo.svg")
    assert done.returncode == 0, done.stderr
    for text in ("LK204-24-USB (emulated)", "ttyUSB0", "│Hello               │", "code 656", "1:●"):
        assert text in done.stdout
    assert re.search(r"(?s)│Host nas .*│ +Alert! .*│Host web ", done.stdout)
    assert (tmp_path / "demo.svg").read_text() == (
        vm.CHECKOUT / "Documentation/demo.svg").read_text(), "make demo SVG=Documentation/demo.svg"


@pytest.mark.full
@pytest.mark.parametrize("model, shown", [
    ("lk204-7t-1u-usb", ["code 656", "LEDs green", "│CPU █"]),
    ("adafruit-backpack", ["│Hello           │", "1:●", "│CPU █"])])
def test_tour_of_a_later_model_and_of_the_backpack(model, shown):
    done = make_demo(f"MODEL={model}")
    assert done.returncode == 0, done.stderr
    assert [text for text in shown if text not in done.stdout] == []


def test_unknown_model_is_told_the_choices():
    done = make_demo("MODEL=lk999")
    assert done.returncode
    assert "there is no model 'lk999'; set MODEL to one of: lk402-12" in done.stderr


@pytest.mark.full
def test_terminal_gets_a_shell_a_drawing_and_a_keypad(tmp_path):
    """A tmux of our own stands in for the user's terminal."""
    def tmux(*arguments):
        return subprocess.check_output(
            ["tmux", "-u", "-f", "/dev/null", "-S", tmp_path / "tmux", *arguments], text=True,
            env={**os.environ, "SHELL": "/bin/sh"})

    def see(text):
        vm.wait_for(lambda: text in tmux("capture-pane", "-p"),
                    lambda: f"{text!r} in:\n{tmux('capture-pane', '-p')}", PATIENCE)

    tmux("new-session", "-d", "-x", "140", "-y", "30", "sh", "-c",
         '"$@"; echo "ended with $?"; read -r line', "sh", *MAKE_DEMO, "MODEL=vk202-25")
    try:
        see("guest#")
        see("VK202-25 (emulated)")
        tmux("send-keys", "echo $((6 * 7)) > /dev/lcd", "Enter")
        see("│42                  │")
        tmux("send-keys", "evtest /dev/input/$(basename /sys/class/mtxorb/*/input*/event*)",
             "Enter")
        see("interrupt to exit")
        tmux("send-keys", "C-b", "o")
        tmux("send-keys", "b")
        see("(MSC_SCAN), value 42")
        row, line = next((row, line) for row, line
                         in enumerate(tmux("capture-pane", "-p").splitlines()) if " G  H " in line)
        place = f"\033[<0;{line.index(' G  H ') + 2};{row + 1}"
        tmux("send-keys", "-l", f"{place}M")
        see("[G]")
        tmux("send-keys", "-l", f"{place}m")
        see("(MSC_SCAN), value 47")
        tmux("send-keys", "C-b", "o")
        tmux("send-keys", "C-c")
        see("guest#")
        tmux("send-keys", "exit", "Enter")
        see("ended with 0")
    finally:
        tmux("kill-server")
