# SPDX-License-Identifier: GPL-2.0
"""mtxorbctl apply and set, and the files under /etc/mtxorb. No udev runs here."""

import os
import re

import pytest

import vm
from support.checks import (KEY_DOWN, KEY_ENTER, KEY_ESC, KEY_F1, KEY_LEFT, KEY_RIGHT, KEY_UP,
                            settled, taps_of)
from support.tool import ETC, check_refusal, conf, ctl, refused, removing

tidy = removing(ETC, "/dev/mtxorb", "/dev/serial", autouse=True)


def name_as(guest, name, node):
    """In place of udev's rules."""
    guest.call("os.makedirs", os.path.dirname(f"/dev/{name}"), 0o755, True)
    guest.call("os.symlink", node, f"/dev/{name}")


@pytest.mark.parametrize("kind", ["pty", "serdev", "i2c"])
def test_apply_and_a_bare_port_name_work_on_every_link(guest, attach, kind):
    lcd = attach("lk402-12", kind)
    conf(guest, lcd.link.port, "Contrast = 170\nMODE=RAW\nBAUD=19200\nBRIDGE=no\n")
    assert ctl(guest, "apply", lcd.link.port) == (0, "", "")
    lcd.settle()
    assert (lcd.module.settings.contrast, lcd.get("mode")) == (170, "raw")


@pytest.mark.quick
def test_the_more_lasting_name_wins_and_only_its_value_is_sent(guest, attach):
    lcd = attach("lk204-24-usb")
    name_as(guest, "serial/by-id/cable", lcd.link.tty)
    names = ["by-path/socket", "by-id/usb-chip", "by-id/lk204-24-usb-12ab"]
    for name in names:
        name_as(guest, f"mtxorb/{name}", lcd.dev)
    conf(guest, "by-id/zz-another", "CONTRAST=99\n")
    conf(guest, "default", "DEBOUNCE_MS=13\n")
    for value, name in enumerate([lcd.link.port, "serial/by-id/cable", *names], 1):
        conf(guest, name, f"CONTRAST={value}\n")
        ctl(guest, "apply", lcd.name)
    lcd.settle()
    assert [arguments[0] for arguments in lcd.module.sent(0x50)] == [1, 2, 3, 4, 5]
    assert lcd.get("debounce_ms") == "13"
    assert ctl(guest, "set", "--keep", "by-path/socket", "contrast=6").stdout == (
        f"{ETC}/by-id/lk204-24-usb-12ab.conf\n")


def test_bad_lines_are_named_and_the_rest_applies(guest, attach):
    lcd = attach("vk202-25")
    default = conf(guest, "default", "CONTRAST=170\nKEYMAP=arrows\nCONTRAS=1\nBRIGHTNESS=2\n")
    own = conf(guest, lcd.link.port, "\n".join([
        "BRIGHTNESS=200", "PIN_MODE=gpo", "nvm/save=brightness", "UEVENT=remove", "ROWS=4",
        "BAUD=fast", "BRIDGE=maybe", "FLOW_CONTROL=Yes", "MODE raw"]))
    result = ctl(guest, "apply", lcd.name, check=False)
    expected = [f"{default}:3: CONTRAS: there is no such setting",
                f"{own}:1: BRIGHTNESS: '200' will not do; give a number from 0 to 4",
                f"{own}:2: PIN_MODE: the vk202-25 has no such setting",
                f"{own}:3: NVM/SAVE: this would wear", f"{own}:4: UEVENT: there is no such",
                f"{own}:5: ROWS: there is no such", f"{own}:6: BAUD: the baud rate 'fast'",
                f"{own}:7: BRIDGE: 'maybe'", f"{own}:9: MODE: this is not KEY=VALUE"]
    lines = sorted(result.stderr.splitlines(), key=lambda line: (default not in line, line))
    assert [line[:len(start)] for line, start in zip(lines, expected, strict=True)] == expected
    assert (result.status, lcd.get("brightness"), lcd.get("flow_control")) == (1, "2", "1")


def test_keymap(guest, attach):
    lcd = attach("lk402-12")
    keypad = lcd.keypad()
    conf(guest, "default", "KEYMAP=B:up, h:KEY_DOWN A:F1 E:enter\n")
    assert ctl(guest, "apply", lcd.name) == (0, "", "")
    for value, cause in {"C:up E:enter": "has no key E", "A:up B:upp": "no key is called 'upp'",
                         "Z:up": "a letter from A to Y", "arrows": "is not known"}.items():
        refused(guest, ["set", lcd.name, f"keymap={value}"], cause)
    lcd.module.tap("BHAF")
    keypad.expect(taps_of(KEY_UP, KEY_DOWN, KEY_F1, vm.keycode("F")))
    refused(guest, ["set", attach("lcd4041").name, "keymap=B:up"], "has no keypad")


def test_arrows_on_a_front_panel(guest, attach):
    lcd = attach("lk204-7t-1u-usb")
    keypad = lcd.keypad()
    ctl(guest, "set", lcd.name, "keymap=arrows A:esc")
    lcd.module.tap("ABCDEH")
    keypad.expect(taps_of(KEY_ESC, KEY_UP, KEY_RIGHT, KEY_LEFT, KEY_ENTER, KEY_DOWN))


def shown(lcd):
    """The settings that `show` prints, as a script for the first release read them."""
    rows = ctl(lcd.guest, "show", lcd.name).stdout.splitlines()[lcd.module.model.rows + 2:]
    return dict(row.split() for row in rows)


def test_show_has_the_keymap_and_the_pages_in_two_columns(guest, attach):
    lcd = attach("lk402-12")
    assert {"shutdown_message", "pages"} & set(shown(lcd)) == set()
    assert shown(lcd)["keymap"] == "default"
    lcd.set("key_codes", "31/51 32")
    assert shown(lcd)["key_codes"] == "31/51,32"

    ctl(guest, "set", lcd.name, "keymap=B:up A:mute", "shutdown_message=Good\nnight")
    jobs = []
    for escapes in r"\033[?1049h", r"\033[?1049h\033[LK":
        jobs.insert(0, guest.start(f"exec 3<>{lcd.dev}; printf '{escapes}' >&3; echo on; sleep 1d"))
        vm.wait_for(jobs[0].output, "the page")
    now = shown(lcd)
    assert (now["keymap"], now["shutdown_message"]) == ("A:mute,B:up", r"Good\nnight")
    assert re.fullmatch(rf"{jobs[0].pid}:\w+:keys,{jobs[1].pid}:\w+", now["pages"])

    ctl(guest, "set", lcd.name, "keymap=default,B:down")
    assert shown(lcd)["keymap"] == "B:down"


def test_leds(guest, attach):
    lcd = attach("lk204-7t-1u-usb")

    def led(name, file):
        return lcd.get(f"{lcd.name}:{name}/{file}")

    guest.run("modprobe -r ledtrig-heartbeat")
    conf(guest, "default", "LED_GREEN_1=On\nLED_RED_2=Heartbeat\nLED_RED_3=1\nLED_KEYPAD=9\n"
         "LED_BACKLIGHT=on\nPWM1=3\n")
    assert ctl(guest, "apply", lcd.name) == (0, "", "")
    vm.wait_equal(lambda: (lcd.module.leds()[::2], lcd.module.keypad_light), (["green", "red"], 9))
    assert "[heartbeat]" in led("red:indicator-2", "trigger") and lcd.get("brightness") == "255"

    ctl(guest, "set", lcd.name, "led_red_2=on", "led_green_1=off")
    assert "[none]" in led("red:indicator-2", "trigger")
    vm.wait_equal(lcd.module.leds, ["dark", "red", "red"])
    for value in "2", "no-such-trigger", "netdev:", f"netdev:{'e' * 16}":
        refused(guest, ["set", lcd.name, f"led_red_2={value}"], "will not do", "level up to 1")
    assert led("red:indicator-2", "brightness") == "1"


def test_a_duty_cycle_is_kept_behind_its_watchdog(guest, attach):
    lcd = attach("lk204-24-usb")
    path = ctl(guest, "set", "--keep", lcd.name, "pwm4=77", "fan_watchdog=3600").stdout.strip()
    assert guest.read(path) == "FAN_WATCHDOG=3600\nPWM4=77"
    assert (settled(lcd).pwm()[3], lcd.get("fan_watchdog")) == (77, "3600")
    for setting, cause in {"pwm1=256": "0 to 255", "fan_watchdog=3601": "up to 3600",
                           "pwm5=1": "no such setting", "led_red_1=on": "has no such"}.items():
        refused(guest, ["set", lcd.name, setting], cause)


def test_the_order_of_the_lines_does_not_matter(guest, attach):
    clone = attach("adafruit-backpack", quirks={"clone_keys": "AB"})
    refused(guest, ["set", clone.name, "keymap=A:up"], "has no keypad", "key_codes")
    conf(guest, clone.link.port, "KEYMAP=A:up\nKEY_CODES=41 42\n")
    assert ctl(guest, "apply", clone.name) == (0, "", "")
    keypad = clone.keypad()
    clone.module.tap("A")
    keypad.expect(taps_of(KEY_UP))

    panel = attach("lk204-7t-1u-usb", quirks={"leds_inverted": True})
    ctl(guest, "set", panel.name, "led_red_1=off", "led_red_2=on", "leds_inverted=yes")
    vm.wait_equal(lambda: panel.module.leds()[:2], ["dark", "red"])


def test_what_cannot_be_kept_is_not_written_either(guest, attach):
    lcd = attach("lk204-24-usb")
    refused(guest, f"mtxorbctl set --keep {lcd.name} contrast=70 "
            "shutdown_message=\"$(echo 'Система выключена' | cut -b1-9)\"", "not UTF-8")
    assert (lcd.get("contrast"), guest.listdir(ETC)) == ("128", [])


def test_no_user_can_hold_up_roots_keeping(guest, attach):
    lcd = attach("lk204-24-usb")
    path = ctl(guest, "set", "--keep", lcd.name, "contrast=1").stdout.strip()
    holder = guest.start(f"flock {ETC} flock {path} sh -c 'echo held; sleep 1d'", user="nobody")
    vm.wait_for(holder.output, "the locks")
    assert guest.run("flock /run/mtxorbctl.lock true", user="nobody", check=False).status
    ctl(guest, "set", "--keep", lcd.name, "contrast=2")
    assert guest.read(path) == "CONTRAST=2"


def test_the_panel_without_systemd(guest, attach):
    lcd = attach("lk204-24-usb")
    refused(guest, ["set", lcd.name, "panel=yes"], "needs systemd", "mtxorbctl panel")
    refused(guest, ["set", "--keep", lcd.name, "panel=maybe"], "give yes or no")
    result = ctl(guest, "set", "--keep", lcd.name, "panel=yes")
    assert guest.read(result.stdout.strip()) == "PANEL=yes" and "without systemd" in result.stderr
    assert ctl(guest, "apply", lcd.name) == (0, "", "")


def test_set_writes_and_keeps_only_what_worked(guest, attach):
    lcd = attach("lk204-24-usb")
    assert ctl(guest, "set", lcd.name, "contrast=70", "MODE=raw") == (0, "", "")
    assert (lcd.get("contrast"), lcd.get("mode"), guest.exists(ETC)) == ("70", "raw", False)

    path = f"{ETC}/{lcd.link.port}.conf"
    result = ctl(guest, "set", lcd.name, "contrast=300", "brightness=9", "bridge=yes", "--keep",
                 check=False)
    assert result[:2] == (1, f"{path}\n") and "0 to 255" in result.stderr
    assert guest.read(path) == "BRIGHTNESS=9\nBRIDGE=yes"
    assert (lcd.get("contrast"), lcd.get("brightness")) == ("70", "9")


def test_set_changes_nothing_after_a_mistake_that_it_can_foresee(guest, attach):
    lcd = attach("lk204-24-usb")
    guest.call("os.chmod", f"{lcd.sysfs}/contrast", 0o666)
    start = ["set", lcd.name, "contrast=70"]
    for setting, cause in {"colour=red": "no such setting", "baud=9600": "mtxorbctl attach",
                           "pin_mode=gpo": "has no such setting", "bridge=yes": "--keep"}.items():
        refused(guest, start + [setting], cause)
    check_refusal(ctl(guest, *start, "mode", check=False), 2, ["'mode' is not NAME=VALUE"])
    refused(guest, start + ["--keep"], "no permission to write /etc/mtxorb", user="nobody")
    refused(guest, ["set", lcd.name, "mode=raw"], "no permission", "sudo", user="nobody")
    assert lcd.get("contrast") == "128"


@pytest.mark.full
def test_several_at_once_lose_none_of_their_settings(guest, attach):
    lcd = attach("lk204-24-usb")
    lines = ["BRIGHTNESS=9", "CONTRAST=70", "DEBOUNCE_MS=13", "MODE=raw"]
    jobs = [guest.start(["mtxorbctl", "set", "--keep", lcd.name, line]) for line in lines]
    path, = {job.wait().stdout.strip() for job in jobs}
    assert sorted(guest.read(path).splitlines()) == lines


def test_attach_takes_model_and_rate_from_a_file_as_notepad_saves_it(guest, connect):
    link = connect("type-7f-16x2", "usb")
    link.module.saved.settings.baud = 9600
    link.module.power_cycle()
    name_as(guest, "serial/by-id/usb-Chip_1-if00-port0", link.tty)
    conf(guest, link.port, "MODEL=Generic\r\nBAUD=1200\r\n".encode("utf-8-sig"))
    conf(guest, "by-id/usb-Chip_1", "\ufeffBAUD=9600\r\nSize = 16 X 2\r\n")
    assert ctl(guest, "attach", link.port) == (0, "/dev/mtxorb0\n", "")
    lcd = link.display()
    lcd.write("\nIn tune")
    lcd.expect("", "In tune")


def test_attach_names_the_lines_that_stand_in_its_way(guest, connect):
    link = connect("vk202-25")
    path = conf(guest, link.port, "BUAD=9600\nBAUD=19,200\n")
    result = ctl(guest, "attach", link.tty, check=False)
    assert result.status == 1 and not link.sent
    assert f"{path}:1: BUAD: there is no such" in result.stderr
    assert f"{path}:2: BAUD: the baud rate '19,200'" in result.stderr

    conf(guest, link.port, "MODEL=lcd4041\n")
    result = ctl(guest, "attach", link.tty, check=False)
    assert result.status == 1 and f"{path}:1 has MODEL=lcd4041" in result.stderr

    # An option wins, and a default size is only for models that have none.
    conf(guest, "default", "SIZE=16x2\n")
    assert link.attach("--model", "vk202-25").get("columns") == "20"
    assert connect("lk402-12").attach("--").get("columns") == "40"
