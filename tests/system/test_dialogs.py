# SPDX-License-Identifier: GPL-2.0
"""The dialogs and learn-keys, wired to a module. ctl/test_widgets.py has what they draw."""

import signal

import pytest

import vm
from support.alerts import SMARTD
from support.checks import KEY_DOWN, KEY_ENTER, KEY_UP, settled, taps_of
from support.dialogs import answer, listening, shows
from support.tool import check_refusal, ctl, on_host

PANEL = "lk204-7t-1u-usb"
UP, DOWN, LEFT, RIGHT, ENTER, ESC = "BHDCEA"
NO = "    →No     Yes"


def start(lcd, command, *arguments, **options):
    return lcd.guest.start(["mtxorbctl", command, lcd.name, *arguments], **options)


@pytest.mark.parametrize("line, cause", [
    ("menu", "needs a display"), ("confirm x", "a question"), ("input x", "a prompt"),
    ("input x a b c", "at most one value"), ("input --ipv4 --number 1:2 x a", "not both"),
    ("input --pin x a 12", "starts empty"), ("input --pin --ipv4 x a", "starts empty"),
    *((f"input --number {text} x a", "MIN:MAX") for text in ("5", "2:1", "1:", "a:b", "1:2:3")),
    ("getkey --timeout 0 x", "--timeout takes seconds"), ("menu x --title", "needs a value"),
    ("learn-keys", "one display"), ("panel", "one display"), ("panel --turn x y", "--turn takes"),
    *((f"{command} nowhere a", "no display") for command in
      ("menu", "confirm", "input", "getkey", "print --until-key"))])
def test_errors_have_the_status_2(line, cause):
    check_refusal(on_host(*line.split()), 2, [cause])


@pytest.mark.parametrize("model, kind", [
    (PANEL, "pty"), pytest.param("lk204-7t-1u", "i2c", marks=pytest.mark.full)])
def test_each_dialog_gives_its_answer_and_the_screen_back(attach, model, kind):
    lcd = attach(model, kind)
    lcd.write("\fbeneath")
    for command, rows, keys, result in [
            (["menu", "--title", "Pick", "-5 °C", "\033[2Ja\tb"], ["Pick", "→-5 °C", " a b"],
             DOWN + ENTER, (0, "\033[2Ja\tb\n", "")),
            (["menu", "a"], ["→a"], "G", (1, "", "")),
            (["confirm", "Sure?"], ["Sure?", "", "", NO], LEFT + ENTER, (0, "", "")),
            (["input", "--ipv4", "IP", "10.0.0.1"], ["IP", "010.000.000.001"], UP + ENTER,
             (0, "110.0.0.1\n", "")),
            (["getkey", "Press"], ["Press"], DOWN, (0, "H\n", "")),
            (["print", "--until-key", "Alert"], ["Alert"], UP, (0, "", ""))]:
        job = start(lcd, *command)
        answer(lcd, rows, keys)
        assert job.wait() == result
    lcd.expect("beneath")
    assert not lcd.module.cursor_shows and not lcd.module.saves()


def test_until_key_wraps_and_up_and_down_scroll(attach):
    lcd = attach(PANEL)
    job = start(lcd, "print", "--until-key", SMARTD, "/dev/disk/by-id/ata-WDC_WD40")
    top = ["Device: /dev/sda", "[SAT], 8 Currently", "unreadable", "(pending) sectors  ▼"]
    answer(lcd, top, UP + DOWN * 3)
    answer(lcd, ["unreadable         ▲", "(pending) sectors", "/dev/disk/by-id/ata", "-WDC_WD40"],
           UP * 2)
    answer(lcd, top, LEFT)
    assert job.wait() == (0, "", "")

    job = start(lcd, "print", "--until-key", "--center", "The backup of last night is done")
    answer(lcd, [" The backup of last", "   night is done"], DOWN)
    assert job.wait() == (0, "", "")


def test_a_dialog_works_in_raw_mode(attach):
    lcd = attach(PANEL)
    lcd.set("mode", "raw")
    job = start(lcd, "menu", "21°C", "Müller")
    lcd.expect("→21°C", " Müller")
    lcd.module.tap(DOWN + ENTER)
    assert job.wait() == (0, "Müller\n", "") and lcd.get("mode") == "raw"


@pytest.mark.full
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-8"])
def test_items_come_from_a_file_as_people_save_it(attach, encoding):
    lcd = attach(PANEL)
    job = start(lcd, "menu", stdin="Müller\r\n\r\ntwo\r\n\r\n".encode(encoding))
    answer(lcd, ["→Müller", " two"], ENTER)
    assert job.wait() == (0, "Müller\n", "")


@pytest.mark.full
def test_an_item_with_a_bad_byte_is_printed_as_it_was_given(guest, attach):
    lcd = attach(PANEL)
    job = guest.start(rf"printf 'M\374ller\n' | mtxorbctl menu {lcd.name} | od -An -tx1")
    answer(lcd, ["→M?ller"], ENTER)
    assert bytes.fromhex(job.wait().stdout) == b"M\xfcller\n" and "iconv" in job.wait().stderr


@pytest.mark.full
def test_the_keymap_comes_before_the_7ts_letters(guest, attach):
    lcd = attach(PANEL)
    ctl(guest, "set", lcd.name, "keymap=C:down E:f1 G:enter")
    job = start(lcd, "menu", *"abcd")
    # H has lost its role to C, and E is mapped. B is still up.
    answer(lcd, ["→a", " b", " c", " d"], "CCHEBG")
    assert job.wait() == (0, "b\n", "")
    job = start(lcd, "getkey")
    answer(lcd, [], "E")
    assert job.wait() == (0, "f1\n", "")


def test_keys_that_came_before_the_question_was_sent_do_not_answer_it(attach):
    lcd = attach("lk204-24-usb", "usb")
    lcd.settle()
    events = lcd.counters()["key_events"]
    lcd.link.chip.stall()
    job = start(lcd, "confirm", "Sure?")
    vm.wait_for(lambda: "keys" in lcd.get("pages"), "the page")
    job.kill(signal.SIGSTOP)
    lcd.link.chip.resume()
    # Sooner, the driver would drop the keys itself.
    lcd.await_keys()
    lcd.module.tap(RIGHT + ENTER)
    vm.wait_equal(lambda: lcd.counters()["key_events"], events + 4)
    job.kill(signal.SIGCONT)
    answer(lcd, ["Sure?", "", "", NO], ENTER)
    assert job.wait() == (1, "", "")


def test_a_second_or_a_held_enter_does_not_answer_the_next_dialog(guest, attach):
    lcd = attach(PANEL)
    keypad = lcd.keypad()
    job = guest.start(f"for n in 1 2 3; do mtxorbctl menu {lcd.name} first$n second$n; done")
    answer(lcd, ["→first1", " second1"], ENTER * 2)
    answer(lcd, ["→first2", " second2"], DOWN)
    events = lcd.counters()["key_events"]
    lcd.module.press(ENTER)
    vm.wait_for(lambda: lcd.counters()["key_events"] > events, "the press")
    # An answer counts at the release, so a held key never meets the next dialog.
    shows(lcd, " first2", "→second2")
    lcd.module.release(ENTER)
    answer(lcd, ["→first3", " second3"], DOWN + ENTER)
    assert job.wait() == (0, "first1\nsecond2\nsecond3\n", "")
    assert keypad.keys() == []


@pytest.mark.full
def test_a_held_key_repeats_and_a_lost_release_does_not_run_on(attach):
    lcd = attach(PANEL)
    job = start(lcd, "input", "--number", "0:999", "Count")
    answer(lcd, ["Count", "000"], "")
    events = lcd.counters()["key_events"]
    lcd.module.press(UP)
    shows(lcd, "Count", "017")
    vm.wait_for(lambda: lcd.counters()["key_events"] == events + 2, "the driver's own release")
    lcd.module.tap(ENTER)
    assert job.wait() == (0, "17\n", "")


@pytest.mark.full
def test_a_dialog_lights_a_dark_display_and_gives_up_in_time(attach):
    lcd = attach(PANEL)
    lcd.set("backlight_timeout", 1)
    for command in ["confirm", "--timeout=0.2", "?"], ["print", "--until-key", "--for=0.2", "!"]:
        settled(lcd).elapse(61)
        assert not lcd.module.lit
        assert start(lcd, *command).wait() == (1, "", "")
        assert settled(lcd).lit


@pytest.mark.full
def test_what_stops_a_dialog_is_named(attach):
    for command in ["menu", "a"], ["print", "--until-key", "a"], ["learn-keys"]:
        check_refusal(start(lcd := attach("lcd4041"), *command).wait(), 2, ["has no keypad"])
    lcd = attach(PANEL)
    for command, stdin, cause in [(["menu"], "\n", "no items"), (["menu"], "a\n" * 32769, "64 KiB"),
                                  (["input", "--number", "1:9", "?", "0"], "", "from 1 to 9"),
                                  (["input", "--ipv4", "?", "::1"], "", "not an IPv4 address"),
                                  (["input", "?", "a" * 256], "", "255 characters")]:
        check_refusal(start(lcd, *command, stdin=stdin).wait(), 2, [cause])
    job = start(lcd, "menu", "a")
    listening(lcd)
    lcd.detach()
    check_refusal(job.wait(), 2, ["the module has gone"])


@pytest.fixture
def teacher(guest):
    yield guest
    guest.run("rm -rf /etc/mtxorb")


def teach(lcd, steps):
    """Each step is the first row, the key that is asked for, and the key to press."""
    for title, name, key in steps:
        shows(lcd, title, "→" + name)
        lcd.module.tap(key)


NAMES = "up", "down", "left", "right", "enter", "esc"


@pytest.mark.full
@pytest.mark.parametrize("user", [None, "nobody"])
def test_learning_the_keys(teacher, attach, user):
    lcd = attach("lk204-25")
    ctl(teacher, "set", lcd.name, "keymap=B:up Y:f1")
    for node in lcd.dev, lcd.event_node():
        teacher.call("os.chmod", node, 0o666)
    job = start(lcd, "learn-keys", "--timeout=5", *["--keep"] * (not user), user=user)
    teach(lcd, [("Press", "up", "K"), ("Press", "down", "K"), ("In use", "down", "L"),
                *zip(["Press"] * 3, NAMES[2:5], "MNO")])
    line = 'KEYMAP="default K:up L:down M:left N:right O:enter Y:f1"\n'
    assert job.wait().status == 0 and job.output().startswith(line)
    if not user:
        assert teacher.read(job.output().split()[-1]) + "\n" == line
    keypad = lcd.keypad()
    lcd.module.tap("KB")
    keypad.expect(taps_of(KEY_UP, vm.keycode("B")))


@pytest.mark.full
@pytest.mark.parametrize("model, kind, releases, codes", [
    (PANEL, "pty", 0x20, "36/56 31/51 34/54 33/53 35/55 - - 32/52"),
    ("lk204-7t-1u", "i2c", 0, "36/36 31/31 34/34 33/33 35/35 - - 32/32"),
    (PANEL, "usb", None, "36 31 34 33 35 - - 32")])
def test_learning_reassigned_codes(teacher, attach, model, kind, releases, codes):
    keys = UP + DOWN + LEFT + RIGHT + ENTER + ESC
    lcd = attach(model, kind, quirks={"key_codes": {
        key: (code, None if releases is None else code + releases)
        for code, key in enumerate(keys, 0x31)}})
    job = start(lcd, "learn-keys", "--timeout=5", "--keep")
    teach(lcd, [(title, name, key) for name, key in zip(NAMES, keys)
                for title in ("Press", "Again")])
    assert job.wait().status == 0, job.wait()
    assert lcd.get("key_codes") == codes
    assert f'KEY_CODES="{codes}"\n' in teacher.read(job.output().split()[-1])
    keypad = lcd.keypad()
    lcd.module.tap(UP + DOWN + ENTER)
    keypad.expect(taps_of(KEY_UP, KEY_DOWN, KEY_ENTER))


@pytest.mark.full
def test_learning_gives_a_clone_its_keypad(teacher, attach):
    lcd = attach("adafruit-backpack", quirks={"clone_keys": "ABC"})
    job = start(lcd, "learn-keys", "--timeout=3")
    teach(lcd, [(title, name, key) for name, key in zip(NAMES, "CA")
                for title in ("Press", "Again")])
    assert job.wait()[:2] == (0, 'KEY_CODES="41 - 43"\nKEYMAP="default A:down C:up"\n')
    job = start(lcd, "getkey")
    answer(lcd, [], "C")
    assert job.wait() == (0, "up\n", "")


@pytest.mark.full
def test_learning_that_is_interrupted_leaves_a_clone_without_a_keypad(teacher, attach):
    job = start(lcd := attach("adafruit-backpack"), "learn-keys", "--timeout=600")
    shows(lcd, "Press", "→up")
    job.kill()
    assert job.wait().status == 2
    assert (lcd.get("key_codes"), teacher.glob(f"{lcd.sysfs}/input*")) == ("", [])


@pytest.mark.full
def test_learning_takes_no_key_while_its_question_is_covered(teacher, attach):
    job = start(lcd := attach(PANEL), "learn-keys", "--timeout=600")
    shows(lcd, "Press", "→up")
    with teacher.open(lcd.dev) as page:
        page.write("\033[?1049hAlert")
        lcd.module.tap(DOWN)
        vm.wait_equal(lambda: lcd.counters()["key_events"], 2)
        vm.wait_for(lambda: "poll" in teacher.read(f"/proc/{job.pid}/wchan"), "the next wait")
    teach(lcd, [("Press", "up", UP), ("Press", "down", DOWN)])
    shows(lcd, "Press", "→left")


@pytest.mark.full
def test_learning_ends_when_the_module_goes(teacher, attach):
    job = start(lcd := attach(PANEL), "learn-keys", "--timeout=600", "--keep")
    teach(lcd, [("Press", "up", UP)])
    shows(lcd, "Press", "→down")
    lcd.detach()
    assert job.wait()[:2] == (2, "") and "the module has gone" in job.wait().stderr
    assert "KEYMAP" not in teacher.run("grep -rh '' /etc/mtxorb", check=False).stdout


@pytest.mark.full
def test_learning_reassigned_codes_needs_the_keypad_but_not_root(teacher, attach):
    lcd = attach(PANEL, quirks={"key_codes": {UP: (0x31, 0x31)}})
    for node in lcd.dev, f"{lcd.sysfs}/key_codes":
        teacher.call("os.chmod", node, 0o666)
    check_refusal(start(lcd, "learn-keys", user="nobody").wait(), 2, ["keypad", "sudo"])

    teacher.call("os.chmod", lcd.event_node(), 0o666)
    job = start(lcd, "learn-keys", "--timeout=3", user="nobody")
    teach(lcd, [("Press", "up", UP), ("Again", "up", UP)])
    assert job.wait(timeout=120).status == 0 and lcd.get("key_codes") == "- 31/31"
