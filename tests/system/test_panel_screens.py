# SPDX-License-Identifier: GPL-2.0
"""The owner's screens: headers, figures and pictures. ctl/test_checks.py has the odd headers."""

import io
import random
import signal

import pytest
from PIL import Image

import vm
from support.checks import read_digit, settled
from support.dialogs import answer, listening, rows_of, shows
from support.panel import HOME, LEFT, PANEL, RIGHT, sleepers, start
from support.panel import scripts_fixture  # noqa: F401
from support.servers import DEAD_SERVER
from support.systemd import SLOW

SCREENS = f"{HOME}/screens"


def test_a_screen_runs_as_its_header_says_and_keeps_its_output(guest, attach, scripts):
    lcd = attach(PANEL)
    scripts(SCREENS, a="id -u; exit 3", b=f"""# mtxorb: every=3600 timeout=900 user=root
        echo x >>{HOME}/runs; until [ -e {HOME}/go ]; do sleep 1; done; id -u""")
    start(lcd)
    # It starts before its turn, and a key that leaves it does not stop it.
    vm.wait_for(lambda: guest.exists(f"{HOME}/runs"), "the first run")
    answer(lcd, ["65534", "Failed: exit 3"], RIGHT)
    answer(lcd, ["b", "..."], RIGHT)
    shows(lcd, "65534", "Failed: exit 3")
    guest.write(f"{HOME}/go", "")
    for _ in range(2):
        answer(lcd, ["65534", "Failed: exit 3"], RIGHT)
        answer(lcd, ["0"], RIGHT)
    assert guest.read(f"{HOME}/runs") == "x"


@pytest.mark.full
def test_the_last_output_shows_while_a_run_outlasts_the_usual_limit(guest, attach, scripts):
    lcd = attach(PANEL)
    scripts(SCREENS, b="echo other", a=f"""# mtxorb: timeout=900 user=root
        mkdir {HOME}/ran 2>/dev/null && echo first && exit
        sleep 7; touch {HOME}/slept; until [ -e {HOME}/go ]; do sleep 1; done; echo second""")
    start(lcd)
    vm.wait_for(lambda: guest.exists(f"{HOME}/slept"), "the second run", SLOW)
    answer(lcd, ["first"], RIGHT)
    answer(lcd, ["other"], LEFT)
    shows(lcd, "first")
    guest.write(f"{HOME}/go", "")
    shows(lcd, "second")


@pytest.mark.full
def test_a_screen_that_cannot_run_says_why_until_it_is_mended(guest, attach, scripts):
    lcd = attach("lk404-25")
    scripts(SCREENS, a=f"# mtxorb: user=root\ntouch {HOME}/ran; echo mended")
    guest.run(f"chmod o+w {SCREENS}/a")
    start(lcd)
    shows(lcd, "a", "Refused", "Others can change", f"{SCREENS}/a".ljust(39) + "▼")
    assert not guest.exists(f"{HOME}/ran")
    for change, rows in [
            ("chmod 644", ["a", "Not executable", "Run chmod 755 on it"]),
            ("chmod 755", ["mended"]),
            ("sed -i s/root/me/", ["a", "Bad # mtxorb: line", "'user=me': give root or nobody"]),
            (r"sed -i 's/$/\r/'", ["a", "Saved with CR LF", "Convert it with dos2unix"])]:
        guest.run(f"{change} {SCREENS}/a")
        shows(lcd, *rows)


@pytest.mark.full
def test_a_stuck_screen_is_not_started_again_even_by_another_panel(boot, wire):
    guest = boot("6.12", serdev={}, stock_modules=["fuse"])
    guest.run("modprobe fuse")
    lcd = wire(guest, "lk204-25").attach()
    server = guest.start(["python3", "-c", DEAD_SERVER])
    vm.wait_for(server.output, "the mount", SLOW)
    guest.run(f"mkdir -m 755 {HOME} {SCREENS}")
    guest.write(f"{SCREENS}/space", f"""#!/bin/sh
        # mtxorb: user=root timeout=900
        echo x >>{HOME}/runs; stat -f /mnt/dead >/dev/null 2>&1; echo Back""")
    guest.run(f"chmod 755 {SCREENS}/space")
    panel = start(lcd)
    vm.wait_for(lambda: "request_wait_answer" in guest.run("cat /proc/*/wchan || :").stdout,
                "the screen to ask the mount", SLOW)

    # The second panel starts while the first one's run is still being stopped.
    guest.start(f"kill {panel.pid}; exec mtxorbctl panel --dir {HOME} {lcd.name}")
    panel.wait()
    vm.wait_for(lambda: rows_of(lcd)[:2] == ["space", "It hangs"], lambda: rows_of(lcd), SLOW)
    assert guest.read(f"{HOME}/runs") == "x"
    server.kill()
    shows(lcd, "Back", timeout=SLOW)


@pytest.mark.full
def test_a_screen_ends_with_its_panel_and_gets_to_run_its_trap(guest, attach, scripts):
    lcd = attach(PANEL)
    scripts(SCREENS, a=f"""# mtxorb: timeout=900 user=root
        trap ': >{HOME}/trapped' TERM; setsid sleep 987 & wait""")
    panel = start(lcd)
    vm.wait_for(lambda: sleepers(guest), "the screen's child")
    guest.call("os.kill", panel.pid, int(signal.SIGTERM))
    vm.wait_equal(lambda: sleepers(guest), [])
    assert guest.exists(f"{HOME}/trapped")


@pytest.mark.parametrize("by", ["print", pytest.param("panel", marks=pytest.mark.full)])
def test_all_bars_and_large_digits_show(guest, attach, scripts, by):
    lcd = attach("lk204-25", quirks={"font": "a00", "lacks_full_block": False})
    lcd.set("font", "a00")
    if by == "panel":
        scripts(SCREENS, a=f"cat {HOME}/text")
        guest.write(f"{HOME}/text", "")
        start(lcd)

    def draw(label, figures):
        if by == "panel":
            guest.write(f"{HOME}/text", label + figures)
        else:
            guest.run(["mtxorbctl", "print", lcd.name], stdin=label + figures)
        vm.wait_for(lambda: rows_of(lcd)[0].startswith(label), lambda: rows_of(lcd))
        return settled(lcd)

    module = draw("W", "\033[L#42;:\033[L#7;")
    assert [read_digit(module, column, 4) for column in (1, 4, 8)] == ["4", "2", "7"]
    assert module.screen()[0][7] == ":"

    for label, letter, width in ("X", "v", 2), ("Y", "V", 5):
        pixels = draw(label, f"\033[L{letter}11;\033[L{letter}32;").pixels()
        assert ["".join(line[x] for line in pixels).count("#") for x in (7, 12)] == [11, 32]
        assert pixels[-1][5:10].count("#") == width

    pixels = draw("Z", "\033[Lh12;\033[Lx19;\033[LH7;").pixels()
    assert [x for x in range(100) if pixels[7][x] == "#"] == [*range(5, 17), *range(93, 100)]


def encoded(picture, kind, **options):
    picture.save(file := io.BytesIO(), kind, **options)
    return file.getvalue()


def test_a_screen_may_print_a_picture(guest, attach, scripts):
    lcd = attach("glk19264a-7t-1u-usb", "usb")
    lines = ["".join(random.Random(y).choices("#.", k=192)) for y in range(64)]
    picture = Image.new("1", (192, 64))
    picture.putdata([255 * (pixel == ".") for pixel in "".join(lines)])
    scripts(SCREENS, a=f"cat {HOME}/png", b="echo P1 230 V", c=f"cat {HOME}/pbm")
    # It is larger than any text may be.
    guest.write(f"{HOME}/png", encoded(picture.convert("RGB"), "PNG", compress_level=0))
    guest.write(f"{HOME}/pbm", encoded(picture.transpose(Image.FLIP_TOP_BOTTOM), "PPM"))
    start(lcd)
    vm.wait_equal(lcd.module.pixels, lines)
    lcd.await_keys()
    listening(lcd)
    lcd.module.tap(RIGHT)
    lcd.expect("P1 230 V")
    listening(lcd)
    lcd.module.tap(RIGHT)
    vm.wait_equal(lcd.module.pixels, lines[::-1])


@pytest.mark.full
@pytest.mark.parametrize("model, source, rows", [
    ("lk404-25", "echo P1 1 1 1", ["a", "No picture:", "this display shows no pictures"]),
    ("glk19264a-7t-1u-usb", "echo P1 9 9 1", ["a", "No picture:", "it ends too soon"]),
    ("lk404-25", "echo P4 9000 9000; cat /dev/zero", ["a", "Stopped at 1024 KiB"])])
def test_a_picture_that_cannot_show_says_why(attach, scripts, model, source, rows):
    lcd = attach(model)
    scripts(SCREENS, a=source)
    start(lcd)
    shows(lcd, *rows)
