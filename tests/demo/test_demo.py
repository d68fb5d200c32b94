# SPDX-License-Identifier: GPL-2.0
"""`make demo`, as a user runs it."""

import collections
import re
import shlex
import subprocess

import pytest

import emulator
import vm
from demo.choices import USUAL_MODEL
from demo.terminal import MAKE, PATIENCE, make_on_terminal
from emulator import render

DEMO = vm.CHECKOUT / "tests/demo/run"
SVG_EDGE, SVG_DOT = 26, 4
OWNERS_TEST = r"""#!/bin/sh -e
stat -c '%n %G' /dev/lcd /dev/mtxorb0
ls /dev/mtxorb/keypad /usr/share/doc/mtxorb-tools/examples
{ tput -T mtxorb clear; printf 'Привет Öl'; } >/dev/lcd
mtxorbctl getkey mtxorb0 'Привет Öl'
mtxorbctl menu mtxorb0 Tea "$1" >answer
echo 'To standard error' >&2
mtxorbctl panel --dir . mtxorb0
"""
LIGHTS_TEST = """
gpioset mtxorb0 4=1; gpioset mtxorb0 4=0
echo First >/dev/lcd
mtxorbctl set mtxorb0 refresh_interval=3 led_red_1=on brightness=0
while [ -e /dev/mtxorb0 ]; do sleep 0.1; done
until [ -e /dev/mtxorb/keypad/mtxorb0 ]; do sleep 0.1; done
echo Back >/dev/lcd
mtxorbctl set mtxorb0 led_green_1=on
sleep 1d
"""


def run(*command, folder=vm.CHECKOUT):
    """From a shell, as only that sets PWD."""
    return subprocess.run(f"cd {shlex.quote(str(folder))}; {shlex.join(map(str, command))}",
                          shell=True, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                          timeout=PATIENCE)


def make_demo(*variables, **options):
    return run(*MAKE, "demo", *variables, **options)


def split_graphs(svg):
    """The overview's graphs and their captions depend on timing. Returns the picture without
    them, and the ink in each column of each graph."""
    path = re.search(r' d="(.*?)"', svg)[1]
    dots = [((int(x) - SVG_EDGE) // SVG_DOT, (int(y) - SVG_EDGE) // SVG_DOT)
            for x, y in re.findall(r"M(\d+) (\d+)", path)]
    inks = collections.Counter(x for x, y in dots if 8 <= y < 32)
    return (svg.replace(path, str([(x, y) for x, y in dots if not 8 <= y < 40])),
            [[inks[x] for x in range(left, left + 84)] for left in (2, 104)])


@pytest.mark.full
@pytest.mark.parametrize("model, picture, shown", [
    ("lk204-7t-1u-usb", "panel.svg",
     r"│Hello {15}│.*LEDs green.*│CPU █.*│debian +OK│.*│Done at 03:10 .*│→Sleep .*\nSleep\n"
     r".*│Tea time .*│debian .*│ +Alert! .*│nas +OK│.*│192.0.2.10 .*│CPU 12% .*│backup 86% "),
    ("glk19264a-7t-1u-usb", "graphic.svg", r"(│[\u2800-\u28ff]{96}│[^\n]*\n){16}.*\nSleep\n")],
    ids=["characters", "pixels"])
def test_tour_prints_the_screens_and_draws_the_manuals_picture(tmp_path, model, picture, shown):
    done = make_demo(f"MODEL={model}", f"SVG={tmp_path / picture}")
    assert done.returncode == 0, done.stderr
    for text in (f"{model.upper()} (emulated)", "ttyUSB0", "code 656"):
        assert text in done.stdout
    assert re.search(shown, done.stdout, re.DOTALL)
    drawn, kept = ((folder / picture).read_text()
                   for folder in (tmp_path, vm.CHECKOUT / "Documentation"))
    if picture == "graphic.svg":
        (drawn, inks), (kept, _) = split_graphs(drawn), split_graphs(kept)
        assert all(len(set(graph)) > 6 for graph in inks), inks
    assert drawn == kept, f"make demo MODEL={model} SVG=Documentation/{picture}"


@pytest.mark.full
def test_tour_of_a_module_without_keys():
    done = make_demo("MODEL=adafruit-backpack")
    assert done.returncode == 0, done.stderr
    assert re.search(r"(?s)│Hello {11}│.*1:●.*│CPU █.*│debian .*│ +Alert! .*│nas ",
                     done.stdout)


@pytest.mark.full
def test_an_owner_tests_a_panel_from_their_own_folder(tmp_path):
    folder = tmp_path / "Joe's panel, new"
    (folder / "screens").mkdir(parents=True)
    for name, text in {"check": OWNERS_TEST, "screens/1": "#!/bin/sh\necho First",
                       "screens/2": "#!/bin/sh\necho Second"}.items():
        (folder / name).write_text(text)
        (folder / name).chmod(0o755)
    (folder / "keys").write_text("wait Привет Öl\npress g\nwait →Tea\npress down enter\n"
                                 "wait First\npress right\nwait Second\nstop\n")

    done = make_demo("DIR=.", "KEYS=keys", "SVG=last.svg", """RUN=./check "$((6 * 7)) '$'" """,
                     folder=folder)
    assert done.returncode == 0, done.stdout + done.stderr
    for text in ("/dev/lcd mtxorb\n/dev/mtxorb0 mtxorb\n", "keypad:\nmtxorb0\n", "clock.sh\n"):
        assert text in done.stdout
    assert re.search(r"(?s)│Привет Öl {11}│.*\nkey G\n.*│→42 .*│First .*│Second ", done.stdout)
    assert "\nTo standard error\n" in done.stderr
    assert (folder / "answer").read_text() == "42 '$'\n"
    second = emulator.Module(USUAL_MODEL)
    second.leave(b"\xfeXSecond")
    assert (folder / "last.svg").read_text() == render.svg(second)


@pytest.mark.full
def test_an_owner_tests_a_replug_a_restart_and_the_lights(tmp_path):
    (tmp_path / "check").write_text(LIGHTS_TEST)
    done = make_demo("MODEL=lk204-7t-1u-usb", "DIR=.", "RUN=sh -e check", """KEYS=
        wait light=on; wait output5=on; wait output5=off; wait led1=red; wait light=off; wait First
        restart; wait led1=yellow; wait led1=red; wait First
        unplug; plug; wait Back; wait led1=green; stop""", folder=tmp_path)
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r"(?s)│First .*\nrestart\n.*LEDs yellow.*│First .*\nunplug\n.*plug\n.*│Back ",
                     done.stdout)


@pytest.mark.full
def test_a_serial_module_is_put_right_after_its_cable_was_out():
    done = make_demo("MODEL=vk202-25", "KEYS=wait Kept; unplug; sleep 1; plug; wait Kept; stop",
                     "RUN=mtxorbctl set mtxorb0 refresh_interval=3; echo Kept >/dev/lcd; sleep 1d")
    assert done.returncode == 0, done.stdout + done.stderr
    assert re.search(r"(?s)│Kept .*\nunplug\nplug\n┌─+┐\n│(?!Kept).*│Kept ", done.stdout)


@pytest.mark.full
@pytest.mark.parametrize("keys, status, said", [
    ("wait Last", 7, ""),
    ("wait light", 124, "the command ended with 7 before the screen showed 'light'")])
def test_the_status_is_the_commands_unless_the_script_is_stuck(keys, status, said):
    done = run(DEMO, "--run", "echo Last >/dev/lcd; exit 7", "--keys", keys)
    assert done.returncode == status and said in done.stderr, done.stderr
    assert f"│{'Last':20}│" in done.stdout


@pytest.mark.parametrize("variables, message", [
    (["MODEL=lk999"], "there is no model 'lk999'; set MODEL to one of: lk402-12"),
    (["DIR=nowhere"], "there is no folder {folder}/nowhere; set DIR"),
    (["SVG=nowhere/a.svg"], "there is no folder {folder}/nowhere;"),
    (["SVG=."], "{folder} is a folder; set SVG"),
    (["KEYS=stop"], "set RUN too"),
    (["RUN=true", "KEYS=press $x"], "has no key '$x'"),
], ids=["model", "dir", "svg", "svg folder", "keys alone", "key"])
def test_a_mistake_is_refused_before_anything_boots(tmp_path, variables, message):
    done = make_demo(*variables, folder=tmp_path)
    assert done.returncode and message.format(folder=tmp_path) in done.stderr
    assert "Error 125" in done.stderr and "booting" not in done.stderr


@pytest.mark.full
def test_terminal_gets_a_shell_a_drawing_and_a_keypad(tmp_path):
    with make_on_terminal(tmp_path, "demo", "MODEL=vk202-25", f"DIR={tmp_path}") as tmux:
        tmux.see("guest#")
        tmux.see("VK202-25 (emulated)")
        # The host's folder is live, even for a script that has run before.
        for number in 6, 70:
            (tmp_path / "say").write_text(f"echo $(({number} * 7)) é > /dev/lcd")
            tmux("send-keys", "sh say", "Enter")
            tmux.see(f"│{f'{number * 7} é':20}│")
        tmux("send-keys", "evtest /dev/mtxorb/keypad/mtxorb0", "Enter")
        tmux.see("interrupt to exit")
        tmux("send-keys", "C-b", "o")
        tmux("send-keys", "b")
        tmux.see("(MSC_SCAN), value 42")
        row, line = next((row, line) for row, line
                         in enumerate(tmux("capture-pane", "-p").splitlines()) if " G  H " in line)
        place = f"\033[<0;{line.index(' G  H ') + 2};{row + 1}"
        tmux("send-keys", "-l", f"{place}M")
        tmux.see("[G]")
        tmux("send-keys", "-l", f"{place}m")
        tmux.see("(MSC_SCAN), value 47")
        tmux("send-keys", "C-b", "o")
        tmux("send-keys", "C-c")
        tmux.see("guest#")
        tmux("send-keys", "exit", "Enter")
        tmux.see("ended with 0")
