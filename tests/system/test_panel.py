# SPDX-License-Identifier: GPL-2.0
"""`mtxorbctl panel`, mostly with scripts of the test's own."""

import signal
import time

import pytest

import vm
from support.dialogs import answer, listening, shows
from support.panel import DOWN, ENTER, ESC, HOME, LEFT, NO, PANEL, RIGHT, YES, sleepers, start
from support.panel import scripts_fixture  # noqa: F401
from support.tool import check_refusal

BUILT_IN = ["00-overview", "10-host", "20-load", "25-network", "30-disks", "35-arrays",
            "40-sensors", "50-units", "60-uptime"]


def test_keys_turn_and_scroll_the_screens(attach, scripts):
    lcd = attach("vk202-25")
    lcd.write("\fbeneath")
    scripts(f"{HOME}/screens", a='echo "$COLUMNS x $LINES"; id -u; ', b="echo; echo",
            c=r"printf '1\r\n2 \033[Lh12;\r\n3\r\n'", d=f"cat {HOME}/news")
    lcd.guest.write(f"{HOME}/news", "old")
    panel = start(lcd)
    for rows, key in [(["20 x 2", "65534"], RIGHT), (["1", "2 ██▍".ljust(19) + "▼"], DOWN),
                      (["2 ██▍".ljust(19) + "▲", "3"], LEFT), (["20 x 2", "65534"], LEFT),
                      (["old"], "")]:
        answer(lcd, rows, key)
    lcd.guest.write(f"{HOME}/news", "new")
    answer(lcd, ["new"], ESC)
    shows(lcd, "20 x 2", "65534")
    lcd.guest.call("os.kill", panel.pid, int(signal.SIGKILL))
    lcd.expect("beneath")


@pytest.mark.full
def test_time_turns_and_scrolls_without_a_keypad_until_the_display_goes(attach, scripts):
    lcd = attach("lcd0821")
    scripts(f"{HOME}/screens", a="echo a", b="seq 3")
    panel = start(lcd, 1)
    for rows in ["a"], ["1", "2      ▼"], ["2      ▲", "3"], ["a"]:
        shows(lcd, *rows)
    lcd.detach()
    check_refusal(panel.wait(), 1, ["the module has gone"])


def hide(guest, *names):
    guest.call("os.makedirs", "/etc/mtxorb/panel/screens", 0o755, True)
    for name in names:
        guest.call("os.symlink", "/dev/null", f"/etc/mtxorb/panel/screens/{name}")


def begins(lcd, word):
    vm.wait_for(lambda: lcd.read()[0].startswith(word), lambda: f"{word} in {lcd.read()}")
    listening(lcd)


def test_scripts_stand_among_the_built_in_screens_and_replace_or_hide_them(guest, attach, scripts):
    lcd = attach(PANEL)
    # This guest has no arrays and no systemd, so those two screens have nothing to say.
    hide(guest, "00-overview", "20-load", "25-network", "30-disks", "40-sensors")
    scripts("/etc/mtxorb/panel/screens", _10_host="echo mine", _33_more="echo more",
            _34_empty="", _70_last="echo last")
    guest.start(["mtxorbctl", "panel", "--turn=0", lcd.name])
    for word, key in [("mine", RIGHT), ("more", RIGHT), ("Up", RIGHT), ("last", LEFT),
                      ("Up", LEFT), ("more", RIGHT), ("Up", "")]:
        begins(lcd, word)
        lcd.module.tap(key)
    hide(guest, "60-uptime")
    begins(lcd, "last")


@pytest.mark.full
def test_panel_turn_takes_effect_without_a_restart(guest, attach, scripts):
    lcd = attach("lcd0821")
    for wrong in "soon", "-1", "nan", "1e9":
        check_refusal(guest.run(["mtxorbctl", "set", "--keep", lcd.name, f"panel_turn={wrong}"],
                                check=False), 1, ["give seconds"])
    check_refusal(guest.run(f"mtxorbctl set {lcd.name} panel_turn=1", check=False), 1, ["--keep"])

    guest.run(f"mtxorbctl set --keep {lcd.name} panel_turn=0")
    scripts(f"{HOME}/screens", a="echo a; cat /proc/uptime", b="echo b")
    guest.start(["mtxorbctl", "panel", "--dir", HOME, lcd.name])
    # Five runs take longer than a screen's usual turn.
    seen = set()
    vm.wait_for(lambda: seen.add(tuple(lcd.read())) or len(seen) > 6, "the screen to run again")
    assert not any(rows[0].startswith("b") for rows in seen)
    guest.run(f"mtxorbctl set --keep {lcd.name} panel_turn=0.5")
    shows(lcd, "b")


def test_it_steps_aside_with_the_keys_for_a_program_that_writes(guest, attach, scripts):
    lcd = attach(PANEL)
    scripts(f"{HOME}/screens", a="echo status")
    start(lcd)
    shows(lcd, "status")
    keypad = lcd.keypad()
    guest.run("echo Hello > /dev/lcd")
    lcd.expect("Hello")
    lcd.module.tap(ENTER)
    keypad.expect(vm.taps(ENTER))


@pytest.mark.full
def test_it_returns_ten_seconds_after_the_last_write_and_an_open_menu_stays(guest, attach, scripts):
    lcd = attach(PANEL)
    scripts(f"{HOME}/screens", a="echo status")
    scripts(f"{HOME}/actions", Act="")
    start(lcd)
    answer(lcd, ["status"], ENTER)
    shows(lcd, "→Act")
    lcd.write("Hello")
    answer(lcd, ["→Act"], ENTER)
    answer(lcd, ["Act?", "", "", NO], ESC)
    shows(lcd, "Hello")

    # The same text again is a write too, and these outlast the first one's time.
    first = time.monotonic()
    while (last := time.monotonic()) < first + 12:
        lcd.write("\033[HHello")
        assert lcd.get("pages") == ""
        time.sleep(0.5)
    shows(lcd, "status")
    assert time.monotonic() - last > 9
    answer(lcd, ["status"], ENTER)
    shows(lcd, "→Act")


@pytest.mark.full
def test_etc_replaces_and_hides_what_is_installed(guest, attach, scripts):
    lcd = attach(PANEL)
    hide(guest, *BUILT_IN)
    guest.start(["mtxorbctl", "panel", "--turn=0", lcd.name])
    shows(lcd, "Nothing", "to show")
    scripts("/etc/mtxorb/panel/screens", b="echo mine", **{"c~": "echo backup", "d": "echo off"})
    guest.write("/etc/mtxorb/panel/screens/d", "A note, which is no script")
    guest.call("os.chmod", "/etc/mtxorb/panel/screens/d", 0o644)
    hide(guest, "a")
    scripts("/usr/share/mtxorb/panel/screens", a="echo hidden", b="echo replaced", e="echo usr")
    scripts("/usr/local/share/mtxorb/panel/screens", f="echo local")
    for row in "mine", "usr", "local", "mine":
        answer(lcd, [row], RIGHT)


@pytest.mark.full
def test_a_bad_byte_costs_a_screen_one_cell_and_the_log_one_line(guest, attach, scripts):
    lcd = attach(PANEL)
    scripts(f"{HOME}/screens", _1_song=r"echo Música; printf 'Caf\303 '; cat /tmp/panel/count")
    guest.write(f"{HOME}/count", "1")
    panel = start(lcd)
    shows(lcd, "Música", "Caf? 1")
    guest.write(f"{HOME}/count", "2")
    shows(lcd, "Música", "Caf? 2")
    panel.kill()
    said, = panel.wait().stderr.splitlines()
    assert "line 2 of screen 1-song is not UTF-8" in said and "iconv" in said


@pytest.mark.full
def test_a_bad_screen_is_stopped_with_its_children_and_says_so(guest, attach, scripts):
    lcd = attach("lk404-25")
    hang = "setsid sleep 987 & timeout 999 sleep 987"
    scripts(f"{HOME}/screens", _1_fails="echo half; echo why >&2; exit 3", _2_floods="yes",
            _3_shouts="yes >&2", _4_crashes="kill -SEGV $$", _5_dos="#!/bin/sh\r\necho\r\n",
            _6_binary=r"printf 'abc\0\0\0\0'", _7_hangs=hang,
            _8_leaves="setsid sleep 987 & echo left")
    panel = start(lcd)
    for rows in [("half", "Failed: exit 3", "why"), ("floods", "Stopped at 16 KiB"),
                 ("shouts", "Stopped at 16 KiB"), ("crashes", "Failed: signal 11")]:
        answer(lcd, rows, RIGHT)
    answer(lcd, ["dos", "Saved with CR LF", "Convert it with dos2unix"], RIGHT)
    answer(lcd, ["Its output is not text"], RIGHT)
    shows(lcd, "hangs", "...")
    answer(lcd, ["hangs", "Stopped at 5 s"], RIGHT)
    shows(lcd, "left")
    vm.wait_equal(lambda: sleepers(guest), [])

    # A key does not wait for a screen, and a panel that is killed leaves nothing behind.
    scripts(f"{HOME}/screens", _7_hangs=f"# mtxorb: timeout=900\n{hang}")
    answer(lcd, ["left"], LEFT)
    vm.wait_for(lambda: sleepers(guest), "the screen's children")
    answer(lcd, ["hangs", "Stopped at 5 s"], RIGHT)
    shows(lcd, "left")
    guest.call("os.kill", panel.pid, int(signal.SIGKILL))
    vm.wait_equal(lambda: sleepers(guest), [])
    assert panel.wait().stderr.count("screen 1-fails: Failed: exit 3") == 1


def test_an_action_runs_only_after_its_question_was_seen_and_answered(guest, attach, scripts):
    lcd = attach(PANEL)
    scripts(f"{HOME}/screens", a="echo status")
    scripts(f"{HOME}/actions", _10_Mark=f"echo x >>{HOME}/ran; mtxorbctl menu $MTXORB $(id -u)")

    def covered_by_an_alert():
        alert = guest.start(["mtxorbctl", "print", "--for=600", lcd.name, "Alert"])
        shows(lcd, "Alert")
        return alert

    def press_unseen(alert, keys):
        events = lcd.counters()["key_events"]
        lcd.module.tap(keys)
        vm.wait_equal(lambda: lcd.counters()["key_events"], events + 2 * len(keys))
        shows(lcd, "Alert")
        alert.close()

    alert = covered_by_an_alert()
    start(lcd)
    vm.wait_for(lambda: "keys" in lcd.get("pages"), "the panel")
    press_unseen(alert, ENTER)
    answer(lcd, ["status"], ENTER + ENTER + RIGHT + ENTER)
    answer(lcd, ["→Mark"], ENTER + RIGHT + ENTER)
    answer(lcd, ["Mark?", "", "", NO], RIGHT)
    shows(lcd, "Mark?", "", "", YES)
    press_unseen(covered_by_an_alert(), ENTER)
    answer(lcd, ["Mark?", "", "", YES], ESC)
    answer(lcd, ["status"], ENTER)
    assert not guest.exists(f"{HOME}/ran")

    answer(lcd, ["→Mark"], ENTER)
    answer(lcd, ["Mark?", "", "", NO], RIGHT + ENTER)
    answer(lcd, ["→0"], ENTER)
    answer(lcd, ["0"], ENTER)
    shows(lcd, "status")
    assert guest.read(f"{HOME}/ran") == "x"


def run_action(lcd, *result):
    answer(lcd, ["status"], ENTER)
    answer(lcd, ["→Act"], ENTER)
    answer(lcd, ["Act?", "", "", " " * 14 + "→No     Yes"], RIGHT + ENTER)
    answer(lcd, result, ESC)


@pytest.mark.full
def test_what_an_action_did_shows(guest, attach, scripts):
    lcd = attach("lk404-25")
    scripts(f"{HOME}/screens", a="echo status")
    start(lcd)
    answer(lcd, ["status"], ENTER)
    answer(lcd, ["No actions", "are set up"], ENTER)
    for source, result in [("echo out; echo err >&2; exit 4", ["Failed: exit 4", "out", "err"]),
                           ("echo big; yes '' | head -c 300000", ["big"]),
                           ("sleep 987 & echo $! >/tmp/panel/daemon", ["Act", "Done"])]:
        scripts(f"{HOME}/actions", Act=source)
        run_action(lcd, *result)
    vm.wait_equal(lambda: len(sleepers(guest)), 1)
    guest.call("os.kill", int(guest.read(f"{HOME}/daemon")), int(signal.SIGKILL))


@pytest.mark.full
def test_an_action_that_others_can_change_is_refused(guest, attach, scripts):
    lcd = attach("lk404-25")
    scripts(f"{HOME}/screens", a="echo status")
    scripts(f"{HOME}/real", act=f"touch {HOME}/ran")
    guest.run(f"""cd {HOME}; mkdir actions links; ln -s ../links/act actions/Act
        ln -s {HOME}/real/act links/act""")
    start(lcd)
    for change, path, culprit in [
            ("chmod g+w", "real/act", ""), ("chmod o+w", "real", ""), ("chmod o+w", "actions", ""),
            ("chown nobody", "real/act", ""), ("chown nobody", "links", "actions/../links"),
            ("chown -h nobody", "actions/Act", "")]:
        guest.run(f"{change} {HOME}/{path}")
        run_action(lcd, "Refused", "Others can change", f"{HOME}/{culprit or path}",
                   "Use chown root, chmod go-w")
        guest.run(f"chown -hR root {HOME}; chmod -R go-w {HOME}")
    assert not guest.exists(f"{HOME}/ran")
    run_action(lcd, "Act", "Done")
    listening(lcd)
    assert guest.exists(f"{HOME}/ran")


@pytest.fixture
def under_systemctl(guest, scripts):
    """Starts the panel beside a mock, which only the panel's own PATH leads to."""
    def under_systemctl(lcd, source):
        scripts(f"{HOME}/bin", systemctl=source)
        scripts(f"{HOME}/screens", a="echo status")
        guest.run("mkdir -p /run/systemd/units; touch /run/systemd/units/one")
        guest.start(f"PATH={HOME}/bin:$PATH exec mtxorbctl panel --dir {HOME} {lcd.name}")
    yield under_systemctl
    guest.run("rm -rf /run/systemd/units")


@pytest.mark.full
def test_a_systemctl_that_gave_no_answer_is_asked_again(attach, under_systemctl):
    lcd = attach(PANEL)
    under_systemctl(lcd, f"""mkdir {HOME}/asked && exit 1
        [ $1 = list-units ] && echo emergency.target loaded active active Mode || echo starting""")
    vm.wait_for(lambda: "emergency" in "".join(lcd.read()).lower(), "emergency mode")


@pytest.mark.full
def test_no_action_runs_if_a_shutdown_began_while_its_key_was_held(guest, attach, scripts,
                                                                   under_systemctl):
    lcd = attach(PANEL)
    scripts(f"{HOME}/actions", Act=f"touch {HOME}/ran")
    under_systemctl(lcd, f"[ -e {HOME}/stopping ] && echo stopping || echo running")
    answer(lcd, ["status"], ENTER)
    answer(lcd, ["→Act"], ENTER)
    answer(lcd, ["Act?", "", "", NO], RIGHT)
    answer(lcd, ["Act?", "", "", YES], "")
    events = lcd.counters()["key_events"]
    lcd.module.press(ENTER)
    vm.wait_equal(lambda: lcd.counters()["key_events"], events + 1)
    guest.run(f"touch {HOME}/stopping; rm /run/systemd/units/one")
    lcd.module.release(ENTER)
    vm.wait_for(lambda: "Shutting down" in "".join(lcd.read()), "the notice")
    assert not guest.exists(f"{HOME}/ran")
