# SPDX-License-Identifier: GPL-2.0
"""`mtxorbctl image`, and the pixels of the panel and the dialogs. ctl/ has the decoding."""

import io
import os
import random

import pytest
from PIL import Image

import vm
from support.checks import full_but, settled
from support.dialogs import listening
from support.tool import check_refusal, ctl, on_host, refused, removing

PANEL, SMALL, WIDE = "glk19264a-7t-1u-usb", "glk12232-25", "glk24064-25"
DOWN, ENTER = "HE"

tidy = removing("/tmp/picture", "/tmp/frames", "/etc/mtxorb", autouse=True)


def noise(width, height, seed=0):
    choose = random.Random(seed)
    return ["".join(choose.choices("#.", k=width)) for _ in range(height)]


def saved(lines, kind="PPM", scale=1):
    """As Pillow writes it. Of one bit a pixel, its PPM is a PBM."""
    picture, file = Image.new("1", (len(lines[0]), len(lines))), io.BytesIO()
    picture.putdata([255 * (pixel == ".") for pixel in "".join(lines)])
    picture.resize((picture.width * scale, picture.height * scale), 0).save(file, kind)
    return file.getvalue()


def pasted(screen, part, left, top):
    screen = list(screen)
    for y, line in enumerate(part, top):
        screen[y] = screen[y][:left] + line + screen[y][left + len(line):]
    return screen


@pytest.mark.parametrize("model", full_but([SMALL, PANEL, WIDE], SMALL))
def test_a_picture_takes_every_pixel_and_a_small_one_the_middle(guest, attach, model):
    lcd = attach(model)
    width, height = lcd.module.model.pixels
    guest.write("/tmp/picture", saved(noise(width, height), "PNG", scale=3))
    assert ctl(guest, "image", lcd.name, "/tmp/picture") == (0, "", "")
    assert settled(lcd).pixels() == noise(width, height)

    ctl(guest, "image", lcd.name, stdin=saved(noise(10, 6)))
    assert settled(lcd).pixels() == pasted(["." * width] * height, noise(10, 6), width // 2 - 5,
                                           height // 2 - 3)


def test_at_keeps_the_rest_and_scales_to_the_room_that_is_left(guest, attach):
    lcd = attach(SMALL)
    lcd.write("\fHello, world")
    before = settled(lcd).pixels()
    ctl(guest, "image", "--at", "9,3", lcd.name, "-", stdin=saved(noise(11, 7)))
    ctl(guest, "image", "--at=112,22", lcd.name, stdin=saved(["#" * 50] * 50))
    assert settled(lcd).pixels() == pasted(pasted(before, noise(11, 7), 9, 3), ["#" * 10] * 10,
                                           112, 22)


def test_each_picture_of_a_pipe_shows_before_the_next_comes(guest, attach):
    lcd = attach(SMALL)
    lcd.write("\fbeneath")
    guest.run("mkfifo /tmp/frames")
    with guest.open("/tmp/frames", os.O_RDWR) as pipe:
        job = guest.start(["mtxorbctl", "image", "--for", "600", lcd.name, "/tmp/frames"])
        for seed in range(2):
            pipe.write(saved(noise(122, 32, seed)))
            vm.wait_equal(lcd.module.pixels, noise(122, 32, seed))
    assert job.poll(0.2) is None
    job.kill()
    lcd.expect("beneath")


@pytest.mark.full
def test_no_picture_of_a_file_is_skipped_and_for_ends_an_open_pipe(guest, attach):
    lcd = attach(SMALL)
    lcd.write("\fbeneath")
    before = len(settled(lcd).received())
    frames = b"".join(saved(noise(122, 32, seed)) for seed in range(4))
    guest.write("/tmp/picture", frames + b"junk")
    assert "the rest of /tmp/picture is no picture" in ctl(guest, "image", lcd.name,
                                                           "/tmp/picture").stderr
    assert len(settled(lcd).received()) - before > 4 * 122 * 32 // 8 * 0.9

    guest.run("mkfifo /tmp/frames")
    with guest.open("/tmp/frames", os.O_RDWR) as pipe:
        pipe.write(saved(["#"]) + b"P4 8")
        assert ctl(guest, "image", "--for", "0.2", lcd.name, "/tmp/frames") == (0, "", "")
    assert settled(lcd).pixels() == noise(122, 32, 3)


def test_a_refusal_leaves_the_screen_as_it_is(guest, attach):
    lcd = attach(SMALL)
    lcd.write("\fkept")
    for content, parts in [
            (saved(noise(9, 9), "JPEG"), ["neither a PNG", "convert FILE -resize 122x32"]),
            (b"P4 30000 30000 ", ["30000x30000 is over the limit", "convert FILE"]),
            (saved(noise(99, 30), "PNG")[:-40], ["standard input: it ends too soon"])]:
        refused(guest, ["image", lcd.name], *parts, stdin=content)
    refused(guest, ["image", lcd.name, "/tmp/none.png"], "cannot open /tmp/none.png")
    refused(guest, ["image", "--at", "122,0", lcd.name], "from 0,0 to 121,31")
    assert settled(lcd).screen()[0].rstrip() == "kept"


def test_a_character_module_is_refused(guest, attach):
    refused(guest, ["image", attach("lk204-25").name], "shows only characters", stdin=b"P1 1 1 1")


@pytest.mark.parametrize("words", [["--at", "3"], ["--at", "-1,2"], ["--at", "1,2,3"], ["--at=1,"],
                                   ["--for", "0"], ["a.png", "b.png"]], ids=" ".join)
def test_a_wrong_command_line(words):
    check_refusal(on_host("image", "mtxorb0", *words), 2, [])


@pytest.mark.full
def test_a_menus_title_and_choice_are_inverse(guest, attach):
    lcd = attach(PANEL)
    items = [f"Item {number}" for number in range(9)]
    job = guest.start(["mtxorbctl", "menu", "--title", "Actions", lcd.name, *items])
    for item, key in ("Item 0", DOWN), ("Item 1", DOWN), ("Item 2", ENTER):
        vm.wait_equal(lcd.module.inverse_text, ["Actions", f"→{item}"])
        # Nothing is left of the last choice, and the scroll bar is there.
        pixels = settled(lcd).pixels()
        assert [y for y, line in enumerate(pixels) if line.startswith("#" * 186) and y >= 8] == {
            "Item 0": [15, 23], "Item 1": [31], "Item 2": [39]}[item]
        assert pixels[17].endswith("..###.")
        listening(lcd)
        lcd.module.tap(key)
    assert job.wait().stdout == "Item 2\n"


@pytest.mark.full
def test_input_has_its_value_in_a_box(guest, attach):
    lcd = attach(SMALL)
    job = guest.start(["mtxorbctl", "input", "--number", "0:99", lcd.name, "Copies", "42"])
    for value, key in ("42", DOWN), ("41", ENTER):
        vm.wait_equal(lambda: [row.strip() for row in lcd.read()],
                      ["Copies", "┌──▲─┐", f"│ {value} │", "└──▼─┘"])
        assert settled(lcd).screen()[2].strip() == f"│ {value} │"
        listening(lcd)
        lcd.module.tap(key)
    assert job.wait().stdout == "41\n"


@pytest.mark.full
def test_the_overview_has_its_graphs_and_does_not_send_them_again(guest, attach):
    lcd = attach(PANEL)
    guest.start(["mtxorbctl", "panel", "--turn", "0", lcd.name])
    top_edges = "." + "#" * 87 + "." * 15 + "#" * 87 + ".."
    vm.wait_equal(lambda: lcd.module.pixels()[9], top_edges)
    vm.wait_for(lambda: "OK" in lcd.module.inverse_text()[0], "all the readings")
    # The processor's figure changes meanwhile, and the first step shows.
    guest.start("while :; do :; done")
    before = len(settled(lcd).received())
    vm.wait_for(lambda: "##" in (line[85:87] for line in lcd.module.pixels()[11:29]),
                "a step in the processor's graph", 120)
    assert len(settled(lcd).received()) - before < 2 * 90 * 24 // 8
