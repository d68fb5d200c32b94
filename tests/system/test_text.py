# SPDX-License-Identifier: GPL-2.0
"""Text as people really send it to /dev/lcd."""

import errno
import os
import signal
import unicodedata

import pytest

import vm
from emulator import Op
from support.checks import HEART, settled

# Bytes that are not UTF-8, and characters without a bitmap, are codes of this font.
pytestmark = pytest.mark.quirky(font="a00")


@pytest.fixture
def lcd(attach):
    return attach("lk204-24-usb")


def shell(lcd, command):
    lcd.guest.run(f"export TERM=xterm; {command}")
    return settled(lcd)


def show(lcd, text):
    lcd.write(b"\f" + (text.encode() if isinstance(text, str) else text))
    return settled(lcd)


def drawn(module, count):
    """The bitmaps in the first cells of the top row, which must all be glyphs."""
    return [module.glyphs()[code] for code in module.cells()[0][:count]]


@pytest.mark.quick
@pytest.mark.kernels(*vm.STOCK)
def test_utf8_uses_the_fonts_own_characters(lcd):
    lcd.set("font", "a00")
    module = shell(lcd, r"printf '21°C Müller 5µs\n← → ¥ ÷ Ω ñ ß\nｶﾀｶﾅ カタカナ' > /dev/lcd")
    rows = ["21°C Müller 5µs", "← → ¥ ÷ Ω ñ ß", "ｶﾀｶﾅ ｶﾀｶﾅ"]
    lcd.expect(*rows)
    assert module.cells()[0].rstrip() == b"21\xdfC M\xf5ller 5\xe4s"
    assert not module.sent(Op.DEFINE_GLYPH)
    assert lcd.guest.run("cat /dev/lcd").stdout.split("\n")[:3] == [row.ljust(20) for row in rows]


def test_characters_that_the_font_lacks_are_drawn(lcd):
    module = show(lcd, "Äé€\\~Ä|")
    *different, repeated = drawn(module, 6)
    assert len(set(different)) == 5 and all(map(any, different)) and repeated == different[0]
    assert module.screen()[0][6] == "|"
    assert lcd.read()[0].rstrip() == "Äé€\\~Ä|"

    assert drawn(show(lcd, "▁▂▃▄▅▆▇█"), 8) == [bytes(8 - height) + b"\x1f" * height
                                               for height in range(1, 9)]

    widths = [sum(map(int.bit_count, bitmap)) for bitmap in drawn(show(lcd, "▏▎▍▌"), 4)]
    assert widths == sorted(set(widths))
    assert module.pixels()[0][:20:5] == "####"


def test_ascii_stands_in_when_the_slots_run_out(lcd):
    module = show(lcd, "ÀÁÂÄÈÉÊË" "Öé€" "語😀" "|")
    assert len(set(drawn(module, 8))) == 8
    assert module.screen()[0][8:].rstrip() == "OeE??|"

    # The slots are free again once their characters have left the screen.
    assert len(set(drawn(show(lcd, "Öé€"), 3))) == 3


def test_the_users_glyphs_keep_their_slots(lcd):
    lcd.write("".join(f"\033[LG{slot}{HEART.hex()};" for slot in range(7)))
    module = show(lcd, "Äé")
    assert module.glyphs()[:7] == [HEART] * 7
    assert module.cells()[0].rstrip() == b"\7e"

    lcd.write(f"\033[LG7{HEART.hex()};")
    lcd.expect("Ae")


def test_typography_takes_one_cell_a_character(lcd):
    show(lcd, "“a” ‘b’ c–d—e −1\n1\u00a0km 2\u202fkg\nzero\u200bwidth\u00adhyphen\n"
         + unicodedata.normalize("NFD", "Müller señor"))
    lcd.expect("\"a\" 'b' c-d-e -1", "1 km 2 kg", "zerowidthhyphen", "Müller señor")

    composed = show(lcd, "café Åse").pixels()
    assert show(lcd, unicodedata.normalize("NFD", "café Åse")).pixels() == composed


def test_a_vfd_gets_only_ascii_and_glyphs(attach):
    lcd = attach("vk202-25", quirks={"font": "vfd"})
    module = show(lcd, "°üµ\\~ カ")
    assert len(set(drawn(module, 5))) == 5
    lcd.expect("°üµ\\~ ?")


def test_a_character_may_be_split_across_writes(lcd):
    text = "21°C → Müller"
    with lcd.guest.open("/dev/lcd", os.O_WRONLY) as file:
        for byte in text.encode():
            file.write(bytes([byte]))
            file.fsync()
    lcd.expect(text)

    shell(lcd, r"printf '\f5µs ｶ😀!' | dd bs=1 of=/dev/lcd")
    lcd.expect("5µs ｶ?!")


def test_old_programs_still_get_rom_codes(lcd):
    shell(lcd, r"printf '21\337C \344s\n22\337' > /dev/lcd")
    lcd.expect("21°C µs", "22°")

    with lcd.guest.open("/dev/lcd", os.O_WRONLY) as file:
        file.write(b"\f23\xdf")
        lcd.expect("23°")
        file.write(b"C")
        lcd.expect("23°C")


def test_mode_switches_between_text_and_raw(lcd):
    assert lcd.get("mode") == "text"
    with vm.fails_with(errno.EINVAL):
        lcd.set("mode", "utf8")

    lcd.guest.run(f"echo raw > {lcd.sysfs}/mode")
    assert lcd.get("mode") == "raw"
    assert show(lcd, "°\\~").cells()[0].rstrip() == b"\xc2\xb0\\~"
    assert lcd.guest.read_bytes(lcd.dev).startswith(b"\xc2\xb0\\~ ")
    show(lcd, "one\r\ntwo\r\nthree")
    lcd.expect("", "", "three")

    lcd.set("mode", "text")
    show(lcd, "°")
    lcd.expect("°")


@pytest.mark.full
def test_files_show_alike_however_they_were_saved(lcd):
    files = {
        "unix": "one ü\ntwo\n",
        "dos": "one ü\r\ntwo\r\n",
        "dos twice": "one ü\r\r\ntwo\r\r\n",
        "dos with an end mark": "one ü\r\ntwo\r\n\x1a",
        "notepad": "\ufeffone ü\r\ntwo",
        "joined": "\ufeffone ü\r\n\ufefftwo\r\n",
        "tabs": "one\tü\t\ntwo\n",
        "macos": "one u\u0308\u2028two",
    }
    for name, text in files.items():
        show(lcd, "something to erase\n" * 2 + "\033[H")
        lcd.guest.write(f"/tmp/{name}.txt", text)
        module = shell(lcd, f"cat '/tmp/{name}.txt' > /dev/lcd")
        second = "two" if text.rstrip("\x1a").endswith("\n") else "twoething to erase"
        assert [row.rstrip() for row in module.screen()] == ["one ü", second, "", ""], name

    lcd.guest.run(["bash", "-c", r"printf '\fthree\r\nfour\r\n' > /dev/lcd"])
    lcd.expect("three", "four")


def test_a_bad_byte_costs_only_its_own_cell(lcd):
    lcd.guest.write("/tmp/cut.txt", b"\xff\xfe" + "21°C".encode() + b"\xc3\r\n" + "Müller".encode())
    shell(lcd, "cat /tmp/cut.txt > /dev/lcd")
    assert lcd.module.cells()[0][:2] == b"\xff "
    first, second, *_ = lcd.module.screen()
    assert (first[2:].rstrip(), second.rstrip()) == ("21°Cﾃ", "Müller")


def test_clear_and_reset_swallow_no_text(lcd):
    for number, command in enumerate(["clear", "TERM=linux clear", "TERM=vt100 clear",
                                      "TERM=screen clear", "tput rs1"]):
        show(lcd, "old\nold\nold\nold")
        shell(lcd, f"{{ {command}; echo new {number}; }} > /dev/lcd")
        lcd.expect(f"new {number}")


def test_colours_and_links_are_skipped(lcd):
    shell(lcd, "mkdir -p /tmp/listed/folder && cd /tmp/listed && touch plain && ln -sf plain link"
          " && ls --color=always --hyperlink=always | tee /tmp/listing > /dev/lcd")
    assert "\033[01;34m" in lcd.guest.read("/tmp/listing")
    lcd.expect("folder", "link", "plain")

    shell(lcd, "{ clear; echo a needle here | grep --color=always needle;"
          " tput civis bold; printf bold; tput sgr0 cnorm; printf '\\033]0;title\\007 end'; }"
          " > /dev/lcd")
    lcd.expect("a needle here", "bold end")


def test_cursor_position_and_erase_line_are_obeyed(lcd):
    show(lcd, "0123456789\n" * 4)
    shell(lcd, "{ tput cup 0 4; tput el; tput cup 1 4; tput el1; tput cup 2 12; printf x;"
          " tput cup 3 0; printf '\\033[2K'; tput cup 50 50; printf y; } > /dev/lcd")
    lcd.expect("0123", "     56789", "0123456789  x", "y".rjust(20))


def test_a_killed_writer_leaves_no_sequence_open(lcd):
    for number, torso in enumerate([r"\033[LG01f", r"\033[3", r"\033]0;title"]):
        writer = lcd.guest.start(f"exec > /dev/lcd; printf '\\f{number}{torso}'; exec sleep 600")
        lcd.expect(f"{number}")
        writer.kill(signal.SIGKILL)
        assert writer.wait().status == -signal.SIGKILL
        lcd.write("1m next;")
        lcd.expect(f"{number}1m next;")


def test_tail_reads_like_a_terminal(lcd):
    def append(text):
        with lcd.guest.open("/tmp/tailed.log", os.O_WRONLY | os.O_APPEND) as log:
            log.write(text)

    lcd.guest.write("/tmp/tailed.log", "boot\n")
    lcd.write("\033[LW\033[LS")
    lcd.guest.start("exec tail -f -s 0.1 /tmp/tailed.log > /dev/lcd")
    lcd.expect("boot")
    append("\033[32mdisk ok\033[0m\r\nexactly twenty cells\n")
    lcd.expect("boot", "disk ok", "exactly twenty cells")
    append("the case is at 41°C and rising\n")
    lcd.expect("exactly twenty cells", "the case is at 41°C ", "and rising")
    append("".join(f"line {number}\n" for number in range(1000)))
    lcd.expect("line 997", "line 998", "line 999")
    assert lcd.read() == lcd.module.screen()
