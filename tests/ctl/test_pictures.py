# SPDX-License-Identifier: GPL-2.0
"""Reading, scaling and dithering pictures, as real programs write them. On the host."""

import random
import struct
import zlib

import pytest
from PIL import Image, ImageDraw

from ctl import drawn
from vm.build import host_command

# Not a whole number of bytes across, nor of the squares of an interlaced PNG
WIDTH, HEIGHT = 37, 21
PATTERN = ["".join(random.Random(y).choices("#.", k=WIDTH)) for y in range(HEIGHT)]
PLAIN = "P1\n3 2\n1 0 1\n0 1 1\n"
SMALL = ["#.#", ".##"]


@pytest.fixture
def show(drawn_program, tmp_path):
    """Takes a path, bytes or a picture of Pillow's, and returns the lines of each bitmap."""
    def show(source, width=192, rows=8):
        path = tmp_path / "input"
        if isinstance(source, bytes):
            path.write_bytes(source)
        elif isinstance(source, Image.Image):
            source.save(path, "PNG")
        else:
            path = source
        return [drawn.bitmap(line)[2]
                for line in drawn.run(drawn_program, width, rows, "picture", path)]
    return show


def pattern():
    picture = Image.new("1", (WIDTH, HEIGHT))
    picture.putdata([255 * (pixel == ".") for pixel in "".join(PATTERN)])
    return picture


def share_of_ink(lines):
    return "".join(lines).count("#") / len("".join(lines))


def chunk(kind, data):
    return struct.pack(">I", len(data)) + kind + data + struct.pack(">I", zlib.crc32(kind + data))


def png(width, height, *chunks):
    """Of one bit a pixel"""
    return b"".join([b"\x89PNG\r\n\x1a\n", chunk(b"IHDR", struct.pack(">IIB4x", width, height, 1)),
                     *chunks, chunk(b"IEND", b"")])


SMALL_PIXELS = chunk(b"IDAT", zlib.compress(b"\0\x40\0\x80"))


@pytest.mark.parametrize("options", [
    "out.png", "PNG8:out.png", "PNG24:out.png", "PNG32:out.png", "PNG48:out.png", "PNG64:out.png",
    "-interlace PNG out.png", "-interlace PNG PNG64:out.png", "-transparent white out.png",
    "-transparent white PNG8:out.png", "-transparent white PNG24:out.png",
    "-define png:bit-depth=2 -define png:color-type=0 out.png",
    "-define png:bit-depth=16 -define png:color-type=4 out.png", "-fill navy -opaque black out.png",
    "-comment Hello out.pbm", "-compress none out.pbm", "out.pgm", "-depth 16 out.pgm",
    "-compress none out.pgm", "-depth 16 out.ppm", "-compress none out.ppm"])
def test_imagemagicks_files_arrive_exactly(show, tmp_path, options):
    pattern().save(tmp_path / "in.bmp")
    host_command(["convert", "in.bmp", *options.split()], cwd=tmp_path)
    assert show(next(tmp_path.glob("out.*"))) == [PATTERN]


@pytest.mark.parametrize("mode, suffix", [
    *((mode, "png") for mode in ("1", "L", "LA", "P", "RGB", "RGBA", "I")),
    ("1", "pbm"), ("L", "pbm"), ("RGB", "pbm")])
def test_pillows_files_arrive_exactly(show, tmp_path, mode, suffix):
    picture = pattern().convert(mode)
    if mode == "I":
        picture = picture.point(lambda value: value * 257)
    picture.save(tmp_path / f"out.{suffix}")
    assert show(tmp_path / f"out.{suffix}") == [PATTERN]


@pytest.mark.parametrize("size", [(1, 1), (1, 9), (9, 1), (3, 3), (5, 2)])
def test_a_small_interlaced_png_lacks_some_passes(show, tmp_path, size):
    pattern().crop((0, 0, *size)).save(tmp_path / "in.bmp")
    host_command(["convert", "in.bmp", "-interlace", "PNG", "out.png"], cwd=tmp_path)
    assert show(tmp_path / "out.png") == [[line[:size[0]] for line in PATTERN[:size[1]]]]


@pytest.mark.parametrize("terminal", ["png", "pngcairo", "pngcairo transparent", "pbm", "pbm color",
                                      "pngcairo size 192,64", "pbm size 192,64"])
def test_gnuplots_thin_curve_stays_whole(show, tmp_path, terminal):
    # A pale blue. Without colours, that type of line has dashes.
    kind = 1 if terminal in ("pbm", "pbm size 192,64") else 3
    host_command(["gnuplot", "-e", f"set term {terminal}; set output 'out'; unset key; unset tics;"
                  f"unset border; set margins 0,0,0,0; plot [0:6] [-2:2] sin(x) linetype {kind}"],
                 cwd=tmp_path)
    lines, = show(tmp_path / "out")
    inks = [column.count("#") for column in list(zip(*lines))[1:-1]]
    assert len(lines) == 64 and min(inks) >= 1 and max(inks) <= 3


@pytest.mark.parametrize("content", [
    PLAIN, PLAIN.strip(), "\ufeff" + PLAIN.replace("\n", "\r\n"), "P1 3 2 101011",
    "P1\n# made by me\n3 # wide\n2# high\n101\n# more\n011\n\n# end", "P4\r\n3 2\r\n\xa0\x7f",
    "P4 3 2\n\xbf\x60", "P2 3 2 7 0 7 0 7 0 0"])
def test_a_pbm_as_people_write_it(show, content):
    assert show(content.encode("latin-1" if "P4" in content else "utf-8")) == [SMALL]


def test_raw_pixels_that_look_like_blanks_or_a_comment(show):
    assert show(b"P4\n8 3\n\n #") == [["....#.#.", "..#.....", "..#...##"]]


def test_several_pictures_follow_each_other(show):
    one = png(3, 2, SMALL_PIXELS)
    assert show(PLAIN.encode() + b"P4 1 1 \x80" + one + b"\n" + one + b"\0\0") == [
        SMALL, ["#"], SMALL, SMALL]


@pytest.mark.parametrize("size, display, shown", [
    ((122, 32), (122, 4), (122, 32)), ((244, 64), (122, 4), (122, 32)),
    ((640, 480), (192, 8), (85, 64)), ((193, 10), (192, 8), (192, 10)),
    ((16384, 1), (240, 8), (240, 1)), ((1, 16384), (240, 8), (1, 64)), ((5, 5), (240, 8), (5, 5))])
def test_it_is_scaled_down_only_and_keeps_its_shape(show, size, display, shown):
    assert show(Image.new("1", size), *display) == [["#" * shown[0]] * shown[1]]


@pytest.mark.parametrize("grey", [32, 64, 128, 192, 224])
def test_a_grey_keeps_its_share_of_ink(show, grey):
    lines, = show(Image.new("L", (400, 130), grey))
    assert share_of_ink(lines) == pytest.approx(1 - grey / 255, abs=0.015)


def test_fine_stripes_become_grey(show):
    lines, = show(b"P4 384 128 " + b"\xaa" * 48 * 128)
    assert share_of_ink(lines) == pytest.approx(0.5, abs=0.015)


@pytest.mark.parametrize("ground, colour", [
    ("#00000000", "black"), ("#00000000", "white"), ("#ffffff00", "yellow"), ("white", "#e57000"),
    ("#fafafa", "navy")])
def test_a_logo_of_one_colour_is_solid_on_a_clean_ground(show, ground, colour):
    picture = Image.new("RGBA", (384, 128), ground)
    ImageDraw.Draw(picture).rectangle((128, 32, 255, 95), colour)
    blank = ["." * 192] * 16
    assert show(picture) == [blank + ["." * 64 + "#" * 64 + "." * 64] * 32 + blank]


def test_an_edge_that_falls_inside_a_pixel_stays_straight(show):
    picture = Image.new("L", (768, 256), "white")
    ImageDraw.Draw(picture).rectangle((257, 67, 512, 194), "black")
    assert set(show(picture)[0]) == {"." * 192, "." * 64 + "#" * 64 + "." * 64}


def test_a_text_in_a_png_is_not_unpacked(show):
    assert show(png(3, 2, chunk(b"zTXt", b"a\0\0 not deflated"), SMALL_PIXELS)) == [SMALL]


@pytest.mark.parametrize("content, cause", [
    (b"", "it is empty"), (b"Hello\n", "neither a PNG nor a PBM"), (b"\xff\xd8\xff\xe0", "neither"),
    (b"<svg", "neither"), (b"P7\nWIDTH 1\n", "neither"), (PLAIN.encode("utf-16"), "neither"),
    (b"P1 3 2 1 0", "ends too soon"), (b"P4 3", "ends too soon"), (b"P6 1 1 255 ab", "too soon"),
    (b"P1 3 2 102011", "a bad number in its pixels"), (b"P2 1 1 3 4 ", "in its pixels"),
    (b"P4 -3 2 ab", "in its header"), (b"P5 1 1 0 a", "in its header"),
    (b"P4 99999999999999999999 1 a", "in its header"), (b"P4 0 5 a", "no pixels"),
    (b"P1" + b" " * 70000 + b"1 1 1", "in its header"),
    (b"P4 16385 1 ", "16385x1 is over the limit of 64 million pixels, or 16384 a side"),
    (b"P4 8001 8000 ", "over the limit"), (png(2**31 - 1, 2**31 - 1, SMALL_PIXELS), "the limit"),
    (png(3, 2, SMALL_PIXELS)[:-20], "ends too soon"), (png(3, 9, SMALL_PIXELS), "damaged"),
    (png(3, 2, SMALL_PIXELS[:-1] + b"x"), r"damaged \(IDAT: CRC error"),
    (png(3, 2, SMALL_PIXELS).replace(b"\r\n", b"\n"), "damaged .*ASCII conversion")],
    ids=lambda value: str(value)[:24])
def test_a_refusal_names_its_cause(show, content, cause):
    with pytest.raises(drawn.Refused, match=cause):
        show(content)


def test_a_folder_is_refused(show, tmp_path):
    with pytest.raises(drawn.Refused, match="Is a directory"):
        show(tmp_path)


def test_a_damaged_png_is_shown_or_refused(show):
    """Its checksums are right, so the damage gets past libpng's first test."""
    outcomes = set()
    for seed in range(40):
        choose = random.Random(seed)
        header = struct.pack(">IIBBxxB", choose.randint(1, 300), choose.randint(1, 70),
                             choose.choice([1, 4, 8, 8, 16]), choose.choice([0, 2, 3, 4, 6]),
                             seed % 2)
        pixels = bytes(choose.choices(range(5), k=choose.choice([50, 200_000])))
        try:
            show(b"\x89PNG\r\n\x1a\n" + chunk(b"IHDR", header) + chunk(b"PLTE", bytes(6))
                 + chunk(b"IDAT", zlib.compress(pixels, 1)) + chunk(b"IEND", b""))
            outcomes.add("shown")
        except drawn.Refused as refusal:
            outcomes.add(str(refusal).partition(" (")[0])
    assert outcomes == {"shown", "it is damaged"}


def test_a_screens_picture_uses_all_122_columns(drawn_program, tmp_path):
    lines = ["".join(random.Random(y).choices("#.", k=122)) for y in range(32)]
    (tmp_path / "in").write_text("P1 122 32\n" + "\n".join(lines).translate({35: "1", 46: "0"}))
    frame = drawn.Frame(drawn.run(drawn_program, 122, 4, "screen", tmp_path / "in"), 122, 4)
    assert frame.pixels == lines


@pytest.mark.parametrize("content, width, cause", [
    ("P1 230 V\n", 192, "text"), ("P1: 3 2\n", 192, "text"), ("P1", 192, "text"),
    (PLAIN, 0, "this display shows no pictures"), ("P4 2001 2000 ", 192, "4 million pixels")])
def test_a_screen_that_is_no_picture_to_show(drawn_program, tmp_path, content, width, cause):
    (tmp_path / "in").write_text(content)
    with pytest.raises(drawn.Refused, match=cause):
        drawn.run(drawn_program, width, 8, "screen", tmp_path / "in")
