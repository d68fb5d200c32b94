# SPDX-License-Identifier: GPL-2.0
"""The menu of actions: submenus, the PIN, and how an action ends."""

import signal
import time

import pytest

import vm
from support.dialogs import answer, listening, rows_of, shows
from support.panel import DOWN, ENTER, ESC, HOME, NO, PANEL, RIGHT, UP, sleepers, start
from support.panel import scripts_fixture  # noqa: F401

ACTIONS = f"{HOME}/actions"
AT_ONCE = "# mtxorb: confirm=no\n"
ZERO_ONE = UP + RIGHT + UP + UP


@pytest.fixture
def lcd(attach, scripts):
    scripts(f"{HOME}/screens", a="echo status")
    return attach(PANEL)


def choose(lcd):
    answer(lcd, ["status"], ENTER)
    answer(lcd, ["→Act"], ENTER)


def answer_at_cursor(lcd, rows, keys):
    """A PIN's dialog has no arrow, and takes keys once its cursor shows."""
    shows(lcd, *rows)
    if rows[0].endswith(("PIN", "Code")):
        vm.wait_for(lambda: lcd.module.cursor_shows, "the cursor")
    answer(lcd, rows, keys)


def write_pin(guest, content, mode=0o600):
    guest.write(f"{HOME}/pin", content)
    guest.call("os.chmod", f"{HOME}/pin", mode)


def test_a_pin_opens_the_menu_and_a_folder_is_a_submenu(guest, lcd, scripts):
    scripts(ACTIONS, _1_First="")
    scripts(f"{ACTIONS}/2-Network/Deeper", Asks="")
    scripts(f"{ACTIONS}/2-Network", Quick=f"{AT_ONCE}mtxorbctl input --pin $MTXORB Code")
    write_pin(guest, "\ufeff01\r\n")
    start(lcd)
    for rows, keys in [
            (["status"], ENTER), (["PIN"], UP + UP + ENTER), (["Wrong PIN"], ZERO_ONE),
            (["Wrong PIN", "*1"], ENTER), (["→First", " Network >"], DOWN + ENTER),
            (["→Deeper >", " Quick"], ENTER), (["→Asks"], ENTER), (["Asks?", "", "", NO], ESC),
            (["status"], ENTER), (["PIN"], ZERO_ONE + ENTER),
            (["→First", " Network >"], DOWN + ENTER), (["→Deeper >", " Quick"], ESC),
            ([" First", "→Network >"], ENTER), (["→Deeper >", " Quick"], DOWN + ENTER),
            (["Code"], UP + RIGHT + ZERO_ONE + RIGHT), (["Code", "***"], ENTER), (["001"], ESC)]:
        answer_at_cursor(lcd, rows, keys)
    shows(lcd, "status")


@pytest.mark.full
def test_five_wrong_pins_lock_the_menu_for_a_minute_whatever_restarts(guest, lcd, scripts):
    scripts(ACTIONS, Act="")
    write_pin(guest, "01\n")
    for tries in 3, 2:
        panel = start(lcd)
        answer(lcd, ["status"], ENTER)
        for number in range(tries):
            prompt = "Wrong PIN" if number else "PIN"
            answer_at_cursor(lcd, [prompt], UP)
            answer(lcd, [prompt, "0"], "")
            last_try = time.monotonic()
            lcd.module.tap(ENTER)
        vm.wait_for(lambda: rows_of(lcd)[:2] == ["Wrong PIN", ""] or rows_of(lcd)[0] == "Locked",
                    "the verdict")
        panel.kill()
        assert panel.wait().stderr.count("a wrong PIN") == tries

    def open_menu():
        answer(lcd, ["status"], ENTER)
        first = vm.wait_for(lambda: rows_of(lcd)[0].removeprefix("status"), "the menu")
        if first == "Locked":
            lcd.await_keys()
            listening(lcd)
            lcd.module.tap(ESC)
        return first

    start(lcd)
    assert open_menu() == "Locked"
    vm.wait_equal(open_menu, "PIN", timeout=120)
    assert time.monotonic() - last_try > 60
    answer_at_cursor(lcd, ["PIN"], ZERO_ONE + ENTER)
    shows(lcd, "→Act")


@pytest.mark.full
def test_a_pin_file_that_will_not_do_keeps_the_menu_shut(guest, attach, scripts):
    lcd = attach("lk404-25")
    scripts(f"{HOME}/screens", a="echo status")
    scripts(ACTIONS, Act="")
    start(lcd)
    bad = "Bad PIN file", "Give it 1 to 18 digits"
    for content, change, (fault, cure) in [
            ("12", "chmod 640 pin", ("PIN is not secret", "Run chmod 600 on it")),
            ("12", "chown nobody pin", ("PIN is not safe", "Use chown root and chmod go-w")),
            ("", ":", bad), ("12a", ":", bad), ("1" * 19, ":", bad), ("12\n34", ":", bad),
            ("12", "ln -sf nowhere pin",
             ("Cannot read the PIN", "Make it a file, and run as root"))]:
        write_pin(guest, content)
        guest.run(f"cd {HOME}; chown root pin; {change}")
        answer(lcd, ["status"], ENTER)
        answer(lcd, [fault, f"{HOME}/pin", cure], ENTER)
    shows(lcd, "status")


@pytest.mark.full
def test_a_cancelled_action_does_not_say_done(lcd, scripts):
    scripts(ACTIONS, Act="")
    start(lcd)
    ask = "mtxorbctl confirm $MTXORB Sure"
    for source, keys, result in [
            (f"{ask} || exit", ENTER, ["Act", "Cancelled"]),
            (f"if {ask}; then :; fi", ESC, ["Act", "Ended"]),
            (f"{ask} || exit", RIGHT + ENTER, ["Act", "Done"]),
            (f"{ask} && false", RIGHT + ENTER, ["Failed: exit 1"])]:
        scripts(ACTIONS, Act=AT_ONCE + source)
        choose(lcd)
        answer(lcd, ["Sure", "", "", NO], keys)
        answer(lcd, result, ESC)


@pytest.mark.full
def test_an_action_at_its_limit_gets_to_run_its_trap(guest, lcd, scripts):
    scripts(ACTIONS, Act="""# mtxorb: confirm=no timeout=5
        trap 'sleep 2; echo Undone; exit' TERM; setsid sleep 987 & wait""")
    start(lcd)
    choose(lcd)
    shows(lcd, "Stopped at 5 s", "Undone")
    assert not sleepers(guest)


@pytest.mark.parametrize("ends_first", [False, pytest.param(True, marks=pytest.mark.full)])
def test_an_action_outlives_a_replug_and_its_result_shows_once(guest, lcd, scripts, ends_first):
    scripts(ACTIONS, Act=f"{AT_ONCE}until [ -e {HOME}/go ]; do sleep 0.5; done; echo Saved")
    first = guest.start(f"exec mtxorbctl panel --dir {HOME} {lcd.name} 2>{HOME}/log")
    choose(lcd)
    shows(lcd, "Act", "Running")
    lcd.detach()
    assert first.wait().status == 1
    if ends_first:
        guest.write(f"{HOME}/go", "")
        vm.wait_for(lambda: "action Act printed: Saved" in guest.read(f"{HOME}/log"), "the log")

    lcd = lcd.link.attach()
    second = start(lcd)
    if not ends_first:
        shows(lcd, "Act", "Running")
        guest.write(f"{HOME}/go", "")
    answer(lcd, ["Act", "Done", "Saved"] if ends_first else ["Saved"], ESC)
    assert "action Act: Done" in guest.read(f"{HOME}/log")
    shows(lcd, "status")
    guest.call("os.kill", second.pid, int(signal.SIGTERM))
    vm.wait_equal(lambda: lcd.get("pages"), "")
    start(lcd)
    shows(lcd, "status")
