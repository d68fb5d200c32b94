# SPDX-License-Identifier: GPL-2.0
"""Alerts and problems on the panel, and its lights. ctl/ has the store and the logic over time."""

import re
import signal
import time

import pytest

import vm
from emulator import Op
from support.alerts import SMARTD, alert, commands, listed, top_led, trouble
from support.dialogs import listening, rows_of, shows
from support.panel import (DOWN, ENTER, ESC, HOME, LEFT, PANEL, RIGHT, UP,  # noqa: F401
                           scripts_fixture, start)
from support.systemd import SLOW
from support.tool import check_refusal

PLUGINS = "/usr/lib/nagios/plugins"


@pytest.fixture(autouse=True)
def one_screen(guest, scripts):
    scripts(f"{HOME}/screens", screen="echo Screen")
    yield
    guest.close_all()
    guest.run("rm -rf /run/mtxorb-alerts /var/lib/mtxorb")


def press(lcd, keys):
    listening(lcd)
    lcd.module.tap(keys)


def configure(lcd, **settings):
    lcd.guest.call("os.makedirs", "/etc/mtxorb", 0o755, True)
    lcd.guest.write("/etc/mtxorb/default.conf",
                    "".join(f"{name.upper()}={value}\n" for name, value in settings.items()))


def night(guest, from_hours, to_hours):
    """From and to so many hours after now"""
    now = guest.call("time.time")
    return "-".join(guest.python("import time; result = time.strftime('%H:%M', time.localtime(at))",
                                 at=now + hours * 3600) for hours in (from_hours, to_hours))


def test_alerts_are_read_scrolled_and_acknowledged_at_the_keys(guest, attach):
    lcd = attach(PANEL)
    assert "no panel runs" in alert(guest, "--id", "old", "From before").stderr
    panel = start(lcd)
    trouble(lcd, "1/1 WARNING", "From before")
    top_led(lcd, "yellow")

    assert alert(guest, "--critical", "--id", "smart", SMARTD) == (0, "", "")
    trouble(lcd, "1/2 CRITICAL", "Device: /dev/sda", "[SAT], 8 Currently", "unreadable         ▼")
    top_led(lcd, "red")
    press(lcd, DOWN)
    shows(lcd, "Device: /dev/sda   ▲", "[SAT], 8 Currently", "unreadable", "(pending) sectors")
    press(lcd, RIGHT)
    trouble(lcd, "2/2 WARNING", "From before")
    press(lcd, ESC)
    shows(lcd, "Screen")
    press(lcd, ESC)
    trouble(lcd, "1/2 CRITICAL", "Device: /dev/sda", "[SAT], 8 Currently", "unreadable         ▼")
    press(lcd, ENTER)
    trouble(lcd, "1/1 WARNING", "From before")
    top_led(lcd, "yellow")
    assert listed(guest) == ["old"]

    alert(guest, "--id", "old", "\033[2J\033[L-Replaced")
    trouble(lcd, "1/1 WARNING", "Replaced")
    alert(guest, "--clear", "old")
    shows(lcd, "Screen")
    top_led(lcd, "green")
    panel.kill()
    assert "acknowledged at the keypad: alert:smart" in panel.wait().stderr
    vm.wait_equal(lcd.module.leds, ["dark", "yellow", "yellow"])
    assert not lcd.module.saves()


@pytest.mark.full
def test_a_new_alert_covers_the_shared_screen_and_lights_a_dark_display(guest, attach):
    lcd = attach(PANEL)
    start(lcd)
    shows(lcd, "Screen")
    guest.start(f"while :; do printf '\\fShared' >{lcd.dev}; sleep 2; done")
    shows(lcd, "Shared")
    lcd.set("brightness", 0)
    vm.wait_for(lambda: not lcd.module.lit, "the dark")
    alert(guest, "Fire")
    trouble(lcd, "1/1 WARNING", "Fire")
    vm.wait_for(lambda: lcd.module.lit, "the light")
    press(lcd, ENTER)
    shows(lcd, "Shared")
    vm.wait_for(lambda: not lcd.module.lit, "the dark")


@pytest.mark.full
def test_an_open_menu_stays_in_front_of_an_alert(guest, attach, scripts):
    scripts(f"{HOME}/actions", Go="true")
    lcd = attach(PANEL)
    start(lcd)
    shows(lcd, "Screen")
    press(lcd, ENTER)
    shows(lcd, "→Go")
    alert(guest, "--critical", "Fire")
    top_led(lcd, "red")
    shows(lcd, "→Go")
    press(lcd, ESC)
    trouble(lcd, "1/1 CRITICAL", "Fire")


@pytest.mark.full
def test_without_keys_a_long_alert_scrolls_and_after_a_minute_takes_turns(guest, attach):
    lcd = attach("lk162-12")
    start(lcd, turn=1)
    shows(lcd, "Screen")
    raised = time.monotonic()
    alert(guest, "--critical", "Array storage-pool-number-one is degraded")
    for rows in [["1/1 CRITICAL", "Array          ▼"], ["storage-pool-nu▲", "mber-one is    ▼"],
                 ["mber-one is    ▲", "degraded"]]:
        vm.wait_equal(lambda: rows_of(lcd), rows, timeout=60)
    shows(lcd, "Screen", timeout=SLOW)
    assert time.monotonic() - raised > 55
    shows(lcd, "1/1 CRITICAL", "Array          ▼")
    shows(lcd, "Screen")


@pytest.mark.full
def test_a_graphic_module_shows_an_alert_under_an_inverse_title(guest, attach):
    lcd = attach("glk19264a-7t-1u-usb", "usb")
    alert(guest, "--critical", SMARTD)
    start(lcd)
    trouble(lcd, "1/1 CRITICAL", "Device: /dev/sda [SAT], 8", "Currently unreadable (pending)",
            "sectors")
    vm.wait_for(lambda: "1/1 CRITICAL" in "".join(lcd.module.inverse_text()), "the title")
    top_led(lcd, "red")
    press(lcd, ENTER)
    shows(lcd, "Screen")
    top_led(lcd, "green")


@pytest.mark.full
def test_the_panel_shows_and_later_saves_what_a_full_disk_refused(guest, attach):
    lcd = attach(PANEL)
    guest.run("""mkdir /var/lib/mtxorb; mount -t tmpfs -o size=4k full /var/lib/mtxorb
        fallocate -l 4k /var/lib/mtxorb/big""")
    try:
        start(lcd)
        assert "No space left" in alert(guest, "Fire").stderr
        trouble(lcd, "1/1 WARNING", "Fire")
        guest.call("os.remove", "/var/lib/mtxorb/big")
        vm.wait_for(lambda: guest.glob("/var/lib/mtxorb/alerts/*"), "the saving")
        guest.run("mount -o remount,ro /var/lib/mtxorb")
        press(lcd, ENTER)
        shows(lcd, "Screen")
        guest.run("mount -o remount,rw /var/lib/mtxorb")
        vm.wait_equal(lambda: guest.glob("/var/lib/mtxorb/alerts/*"), [])
    finally:
        guest.run("umount --lazy /var/lib/mtxorb")


@pytest.mark.full
def test_an_acknowledged_check_keeps_the_led_and_returns_if_it_gets_worse(guest, attach, scripts):
    scripts(f"{HOME}/checks",
            tank=f'# mtxorb: every=1\nexec {PLUGINS}/check_dummy $(cat {HOME}/level) "Tank | a=1"')
    lcd = attach(PANEL)
    guest.write(f"{HOME}/level", "1")
    start(lcd)
    trouble(lcd, "1/1 WARNING", "WARNING: Tank")
    press(lcd, ENTER)
    shows(lcd, "Screen")
    top_led(lcd, "yellow")
    guest.run(f"echo 2 >{HOME}/new; mv {HOME}/new {HOME}/level")
    trouble(lcd, "1/1 CRITICAL", "CRITICAL: Tank")
    top_led(lcd, "red")
    guest.run(f"echo 0 >{HOME}/new; mv {HOME}/new {HOME}/level")
    shows(lcd, "Screen")
    top_led(lcd, "green")


@pytest.mark.full
def test_real_plug_ins_and_alerts_count_in_status_and_the_overview(guest, attach, scripts):
    checks = "/etc/mtxorb/panel/checks"
    guest.run(commands("add-check"))
    assert guest.run("mtxorbctl status uptime", check=False).stdout.endswith(
        "\n\nCRITICAL: PROCS CRITICAL: 0 processes with command name 'sshd'\n")
    scripts(checks, disk=f"exec {PLUGINS}/check_disk -w 100% -c 0% -p /run",
            load=f"exec {PLUGINS}/check_load -w 999 -c 9999",
            loop="mtxorbctl status >/dev/null; exit 0", wrong=f"exec {PLUGINS}/check_dummy 3 What")
    alert(guest, "Backup failed")
    status = guest.run("mtxorbctl status --size 20x4 overview", check=False, timeout=SLOW)
    assert (status.status, status.stderr) == (2, "")
    assert re.fullmatch(r"(?s)\[00-overview\]\n[^\n]* CRIT(ICAL)?\n.*\n\nCRITICAL: PROCS [^\n]*\n"
                        r"WARNING: Backup failed\n"
                        r"WARNING: DISK WARNING - free space: /run [^|\n]*\n"
                        r"WARNING: UNKNOWN: What\n", status.stdout)
    assert "alerts are left out" in guest.run("mtxorbctl status", check=False, user="nobody").stderr

    lcd = attach(PANEL)
    guest.start(["mtxorbctl", "panel", "--turn=0", lcd.name])
    trouble(lcd, "1/4 CRITICAL", "PROCS CRITICAL: 0", "processes with", "command name 'sshd'")
    press(lcd, ESC)
    vm.wait_for(lambda: re.search(" CRIT(ICAL)?$", rows_of(lcd)[0]), lambda: rows_of(lcd))
    guest.run(f"rm -r {checks}")
    vm.wait_for(lambda: re.search(" WARN(ING)?$", rows_of(lcd)[0]), lambda: rows_of(lcd))
    top_led(lcd, "yellow")


@pytest.mark.full
def test_hiding_a_screen_ends_its_problem_that_is_in_front(guest, attach):
    lcd = attach(PANEL)
    configure(lcd, panel_disks="/nowhere=Backup")
    guest.start(["mtxorbctl", "panel", "--turn=0", lcd.name])
    trouble(lcd, "1/1 WARNING", "Backup is not", "mounted")
    guest.call("os.makedirs", "/etc/mtxorb/panel/screens")
    guest.call("os.symlink", "/dev/null", "/etc/mtxorb/panel/screens/30-disks")
    vm.wait_for(lambda: rows_of(lcd)[0].endswith(" OK"), lambda: rows_of(lcd))
    top_led(lcd, "green")


@pytest.mark.full
def test_the_led_is_the_owners_once_the_owner_sets_it(guest, attach):
    lcd = attach(PANEL)
    alert(guest, "--critical", "--id", "a", "Fire")
    panel = start(lcd)
    top_led(lcd, "red")
    # The next panel knows this red for its own.
    panel.kill(signal.SIGKILL)
    panel.wait()
    alert(guest, "--clear", "a")
    panel = start(lcd)
    top_led(lcd, "green")

    guest.run(f"mtxorbctl set {lcd.name} led_green_1=off")
    alert(guest, "--critical", "--id", "a", "Fire")
    trouble(lcd, "1/1 CRITICAL", "Fire")
    listening(lcd)
    lcd.settle()
    assert lcd.module.leds()[0] == "dark"
    guest.run(f"mtxorbctl set {lcd.name} led_green_1=on")
    top_led(lcd, "red")

    guest.run(f"mtxorbctl set --keep {lcd.name} led_green_1=on")
    top_led(lcd, "green")
    panel.kill()
    panel.wait()
    lcd.settle()
    assert lcd.module.leds()[0] == "green"


def test_wrong_settings_for_the_light_are_refused(guest, attach):
    lcd = attach("vk202-25")
    for setting, cause in [("panel_dim=5", "from 0 to 4"), ("panel_dim=-1", "from 0 to 4"),
                           *((f"panel_night={hours}", "as in 23:00-07:00")
                             for hours in ("23-7", "25:00-07:00", "7:00-07:00", "23:00-07:00x"))]:
        check_refusal(guest.run(["mtxorbctl", "set", "--keep", lcd.name, setting], check=False),
                      1, [cause])


@pytest.mark.full
def test_the_night_is_dark_but_for_a_key_or_a_critical_alert(guest, attach):
    lcd = attach(PANEL)

    def expect_lit(lit):
        vm.wait_equal(lambda: lcd.module.lit, lit)

    configure(lcd, panel_night=night(guest, -1, 1))
    panel = start(lcd)
    expect_lit(False)
    alert(guest, "Later")
    top_led(lcd, "yellow")
    listening(lcd)
    lcd.settle()
    assert not lcd.module.lit
    alert(guest, "--critical", "--id", "a", "Fire")
    expect_lit(True)
    alert(guest, "--clear", "a")
    expect_lit(False)

    # One of these two nights goes past midnight, whatever the time.
    configure(lcd, panel_night=night(guest, 1, -1))
    vm.wait_equal(lambda: lcd.get("brightness"), "255")
    configure(lcd, panel_night=night(guest, -1, -2))
    expect_lit(False)
    press(lcd, ENTER)
    expect_lit(True)
    assert lcd.get("brightness") == "0" and len(listed(guest)) == 1
    panel.kill(signal.SIGINT)
    panel.wait()
    assert lcd.get("brightness") == "255"
    assert not lcd.module.sent(Op.BRIGHTNESS) and not lcd.module.saves()


@pytest.mark.full
def test_dimming_after_a_minute_writes_no_memory(guest, attach):
    lcd, backpack, dark = attach(PANEL), attach("adafruit-backpack"), attach("adafruit-backpack")
    lcd.set("brightness", 200)
    configure(lcd, panel_dim=40)
    guest.run(f"mtxorbctl set --keep {dark.name} panel_dim=0")
    check_refusal(guest.run(f"mtxorbctl set --keep {backpack.name} panel_dim=40", check=False),
                  1, ["from 0 to 1"])
    for display in backpack, dark:
        display.settle()
        display.module.clear_logs()
    started = time.monotonic()
    for display in backpack, dark, lcd:
        start(display)
        shows(display, "Screen")

    def expect_level(level):
        vm.wait_equal(lambda: (lcd.module.lit, lcd.module.settings.brightness), (True, level),
                      timeout=SLOW)

    expect_level(40)
    assert time.monotonic() - started > 55
    vm.wait_equal(lambda: (backpack.module.lit, dark.module.lit), (True, False))
    press(lcd, UP + LEFT)
    expect_level(200)
    alert(guest, "Fire")
    vm.wait_for(lambda: dark.module.lit, "the light")
    assert not backpack.module.memory_writes and not dark.module.memory_writes
    assert not lcd.module.saves()


@pytest.mark.full
def test_the_manuals_commands(guest, attach):
    lcd = attach(PANEL)
    printed = guest.run(commands("raise-alerts")).stdout
    assert re.fullmatch(r"[0-9a-f]{8}\tcritical\t\S+\tWater in the cellar\n", printed)
    file = guest.run(commands("set-light").replace("mtxorb0", lcd.name)).stdout.strip()
    assert guest.read(file) == "PANEL_DIM=40\nPANEL_NIGHT=23:00-07:00"
