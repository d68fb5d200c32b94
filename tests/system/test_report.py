# SPDX-License-Identifier: GPL-2.0
"""What an owner of a module can send in: mtxorbctl selftest, the counters and the wire's trace."""

import itertools
import re
import signal

import pytest

import vm
from emulator import Op
from support.checks import outwait_noise
from support.owner import Owner, fields, results, to_keep
from support.tool import ctl

LOOKS = ["bars", "rom_font", "scrolling", "dimming"]
TRACEFS = "/sys/kernel/tracing"


def traced(trace, direction):
    return bytes.fromhex(" ".join(re.findall(rf"(?m)\d: mtxorb_{direction}: \S+: (.*)$", trace)))


def skip_to_the_bars(lcd):
    """An owner who has said yes to the first steps, and whose keypad is broken."""
    owner = Owner(lcd)
    owner.says("y\ny\ny\ny\nn")
    owner.reads("to the middle?")
    return owner


@pytest.mark.kernels(*vm.STOCK)
def test_selftest_shows_what_it_asks_about_and_puts_things_back(guest, attach):
    # With these, its gpiochip2 sorts after the gpiochip10xx that 6.1 puts beside it.
    attach("lcd4041"), attach("lcd4041")
    lcd = attach("lk204-24-usb")
    module = lcd.module
    lcd.write("My text\n21°C")
    lcd.set("brightness", 50)
    owner = Owner(lcd, "--outputs", lcd.name)

    owner.reads("begin and end with its number?")
    assert module.screen() == [f"{row}{'-' * 18}{row}" for row in range(1, 5)]
    owner.says("perhaps")
    owner.reads("begin and end with its number?", times=2)
    owner.says("Yes")
    owner.reads("seven rising steps?")
    assert module.screen()[0].rstrip() == "▁▂▃▄▅▆▇"
    owner.says("y")
    owner.reads("Is the light off?")
    assert not module.lit
    owner.says("y")
    owner.reads("at its brightest?")
    assert module.lit and module.settings.brightness == 255
    owner.says("y")
    owner.reads("Press every key")
    module.tap("AAX")
    owner.reads("key X")
    owner.says("y")
    for number in range(1, 8):
        owner.reads(f"Is output {number} on?")
        assert module.outputs() == [output == number for output in range(1, 8)]
        owner.says("y")
    owner.says("y\ny\nn\ny\ny")

    status, report, _ = owner.job.wait()
    assert status == 0 and results(report) == ["ok", "ok", "ok", "ok: AX", "ok"]
    found = fields(report)
    assert found["kernel"].startswith(guest.release)
    assert (found["model"], found["firmware_version"]) == ("lk204-24-usb", "1.1")
    assert set(lcd.counters()) <= set(found) and found["key_events"] == "6"
    lcd.settle()
    lcd.expect("My text", "21°C")
    assert module.settings.brightness == 50 and not any(module.outputs())
    assert not module.saves()


@pytest.mark.parametrize("model, options, answers, status, expected", [
    ("lcd4041", [], "yyyy" "yyyy", 0,
     ["ok", "ok", "ok", "not on this model", "not tried: pass --outputs"]),
    ("vk202-25", ["--outputs"], "nyynnynyyyn", 1,
     ["FAILED", "ok", "FAILED", "FAILED", "FAILED: GPO2 GPO6"]),
    ("vk202-25", ["--outputs"], "", 1, ["not answered"] * 5),
    ("lk402-12", ["--outputs"], "yyyyy", 1,
     ["ok", "ok", "ok", "FAILED: no key arrived", "not tried: pin_mode is keypad"]),
], ids=["outputs not asked for", "faults", "nobody there", "pins serve the keypad"])
def test_selftest_reports_the_answers(guest, attach, model, options, answers, status, expected):
    lcd = attach(model)
    lcd.set("mode", "raw")
    result = guest.run(["mtxorbctl", "selftest", *options, lcd.name], check=False,
                       stdin="".join(f"{answer}\n" for answer in answers))
    assert (result.status, results(result.stdout)) == (status, expected)
    assert lcd.get("mode") == "raw"
    lcd.settle()
    if not (options and answers):
        assert not lcd.module.output_changes, "an output moved with nobody asking for it"


def test_selftest_gives_the_outputs_back_what_they_had(guest, attach):
    lcd = attach("lk204-24-usb")
    guest.write(f"{lcd.hwmon()}/pwm2", "80")
    guest.write(f"{lcd.hwmon()}/pwm3_enable", "0")
    guest.run(f"gpioset {lcd.name} 5=1")
    report = ctl(guest, "selftest", "--outputs", stdin="y\n" * 20, check=False).stdout
    assert results(report, ["outputs"]) == ["ok"]
    lcd.settle()
    assert lcd.module.pwm() == [0, 80, 255, 0, 0, 255, 0]


def test_selftest_shows_bars_fonts_and_scrolling(attach):
    lcd = attach("lk204-25")
    module = lcd.module
    owner = skip_to_the_bars(lcd)
    assert module.pixels()[3] == "#" * 50 + "." * 50
    owner.says("y")
    owner.reads("four upright bars")
    assert [sum(row[x] == "#" for row in module.pixels()) for x in range(2, 25, 5)] == [
        8, 16, 24, 32, 0]
    owner.says("n")
    owner.reads("Does it show ÄÖÜ°")
    assert bytes(module.cells()[0][:5]) == b"\x8e\x99\x9a\xb2 "
    owner.says("n")
    owner.reads("Does it show äöü°")
    assert module.screen()[0].rstrip() == "äöü°"
    module.clear_logs()
    owner.says("y")
    owner.reads("from C at the top to F?")
    assert module.screen() == [letter * 19 + " " for letter in "CDEF"]
    assert module.sent(Op.AUTOSCROLL_ON)
    owner.says("y")
    assert results(owner.job.wait().stdout, LOOKS) == [
        "FAILED: vertical", "ok: a00", "ok", "not on this model"]

    lcd.write("1\n2\n3\n4\n5")
    lcd.expect("5", "2", "3", "4")


def test_selftest_finds_which_way_a_vfd_dims(attach):
    lcd = attach("vk202-25")
    lcd.set("brightness", 3)
    owner = skip_to_the_bars(lcd)
    owner.says("y\ny\nn\nn\nn\ny")
    levels = []
    for times, answer in (1, "n"), (2, "y"):
        for question, reply in ("Is it lit?", "y"), ("become brighter?", answer):
            owner.reads(question, times)
            levels.append(lcd.module.settings.brightness)
            owner.says(reply)
    report = owner.job.wait().stdout
    assert levels == [0, 3, 3, 0]
    assert results(report, LOOKS) == ["ok", "ok: unknown", "ok", "ok: with brightness_inverted=1"]
    assert report.endswith("\nsudo mtxorbctl set --keep mtxorb0 brightness_inverted=1\n")
    assert (lcd.get("brightness_inverted"), lcd.get("brightness")) == ("0", "3")


def test_selftest_names_the_font_to_keep(guest, attach):
    lcd = attach("lcd4041")
    report = ctl(guest, "selftest", stdin="y\n" * 8).stdout
    assert to_keep(report) == "font=european" and lcd.get("font") == "auto"


@pytest.mark.full
def test_selftest_finds_a_module_that_does_not_scroll(attach):
    lcd = attach("lk204-25", quirks={"never_scrolls": True})
    scrolled = [letter * 19 + " " for letter in "CDEF"]
    owner = skip_to_the_bars(lcd)
    owner.says("y\ny\nn\nn")
    owner.reads("from C at the top")
    assert lcd.module.screen() != scrolled
    lcd.module.clear_logs()
    owner.says("n")
    owner.reads("from C at the top", times=2)
    assert lcd.module.screen() == scrolled
    assert not lcd.module.sent(Op.AUTOSCROLL_ON)
    owner.says("y")
    assert to_keep(owner.job.wait().stdout) == "hardware_scroll=0"
    assert lcd.get("hardware_scroll") == "1"


def test_selftest_shows_in_front_of_a_page_and_leaves_both_screens_alone(guest, attach):
    lcd = attach("vk202-25")
    lcd.write("Beneath\n\033[Lh10;")
    guest.open(lcd.dev).write("\033[?1049hPanel")
    owner = Owner(lcd)
    owner.reads("begin and end with its number?")
    assert lcd.module.screen()[0] == f"1{'-' * 18}1"
    owner.answers.close()
    owner.job.wait()
    lcd.expect("Panel")
    guest.close_all()
    lcd.expect("Beneath", "██")


@pytest.mark.parametrize("model, kind", [
    ("lk204-7t-1u-usb", "pty"), pytest.param("lk204-7t-1u", "i2c", marks=pytest.mark.full)])
def test_selftest_finds_reassigned_key_codes(guest, attach, model, kind):
    lcd = attach(model, kind, quirks={"key_codes": {
        "A": (0x31, 0x51), "B": (0x32, 0x32), "C": (0x33, None), "E": (0x35, 0x55)}})
    owner = Owner(lcd)
    owner.says("y\ny\ny\ny")
    owner.reads("Press every key")
    noise = lcd.counters()["noise_bytes"]
    lcd.module.tap("A")
    # The release's code is that of a key which this model lacks.
    vm.wait_equal(lambda: lcd.counters()["noise_bytes"], noise + 2)
    owner.says("n")
    for key in "ABCDEGH":
        owner.reads(f"Tap key {key} (")
        if key in "GH":
            owner.says("")
        else:
            lcd.module.tap(key)
    owner.reads("Press every key", times=2)
    lcd.module.tap("ABCDE")
    owner.reads("key A\nkey B\nkey C\nkey D\nkey E")
    owner.says("y")
    owner.answers.close()

    codes = "31/51 32/32 33 44/64 35/55"
    report = owner.job.wait().stdout
    assert fields(report)["keys"] == f"ok: with key_codes={codes}"
    assert lcd.get("key_codes") == ""
    guest.run(report.splitlines()[-1].replace("sudo mtxorbctl set --keep", "mtxorbctl set"))
    assert lcd.get("key_codes") == codes


@pytest.mark.parametrize("inverted", [False, True])
def test_selftest_finds_which_way_the_leds_go(guest, attach, inverted):
    lcd = attach("lk204-7t-1u-usb", quirks={"leds_inverted": inverted})
    led = f"{lcd.name}:red:indicator-2"
    guest.run("modprobe ledtrig-timer")
    lcd.set(f"{led}/trigger", "timer")
    lcd.set(f"{led}/delay_on", 77)
    lcd.set(f"{lcd.name}:green:indicator-3/brightness", 1)
    owner = skip_to_the_bars(lcd)
    owner.says("y\ny\ny\ny")

    def sees(question, colours, times=1):
        owner.reads(question, times)
        assert lcd.module.leds() == colours

    if inverted:
        sees("three LEDs dark?", ["yellow"] * 3)
        owner.says("n")
    sees("three LEDs dark?", ["dark"] * 3, times=1 + inverted)
    owner.says("y")
    sees("green, red and yellow", ["green", "red", "yellow"])
    owner.says("y")
    report = owner.job.wait().stdout
    assert fields(report)["leds"] == "ok" + ": with leds_inverted=1" * inverted
    assert ("leds_inverted=1" in to_keep(report)) == inverted
    assert "[timer]" in lcd.get(f"{led}/trigger") and lcd.get(f"{led}/delay_on") == "77"
    assert [lcd.get(f"{lcd.name}:{half}/brightness") for half in (
        "green:indicator-1", "green:indicator-3", "red:indicator-3")] == ["0", "1", "0"]
    assert lcd.get("leds_inverted") == "0"


def test_selftest_asks_for_no_glyphs_where_there_are_none(guest, connect):
    connect("type-7f-16x2").attach("--model", "generic", "--size", "16x2")
    report = ctl(guest, "selftest", stdin="y\n" * 8).stdout
    assert results(report, ["glyphs", "bars"]) == ["not on this model"] * 2


def test_selftest_without_root(guest, attach):
    lcd = attach("lk402-12")
    lcd.set("pin_mode", "gpo")
    for path in (lcd.dev, f"{lcd.sysfs}/brightness", f"{lcd.sysfs}/mode"):
        guest.call("os.chmod", path, 0o666)  # in place of the udev rules' group
    report = guest.run(["mtxorbctl", "selftest"], stdin="y\n" * 8, user="nobody").stdout
    assert results(report) == ["ok"] * 3 + ["not tried: pin_mode is gpo",
                                            "not tried: pass --outputs"]
    assert "No counters (Permission denied)" in report


def test_interrupted_selftest_turns_the_light_back_on(attach):
    lcd = attach("vk202-25")
    lcd.write("Mine")
    owner = Owner(lcd)
    owner.says("y\ny")
    owner.reads("Is the light off?")
    owner.job.kill()
    status, report, _ = owner.job.wait()
    assert status == 1 and results(report)[:3] == ["ok", "ok", "not answered"]
    lcd.settle()
    lcd.expect("Mine")
    assert lcd.module.lit


@pytest.mark.quick
def test_counters_agree_with_the_wire(attach):
    lcd = attach("lk204-24-usb")
    keypad = lcd.keypad()
    lcd.settle()
    before = lcd.counters()
    lcd.write("counted")
    lcd.set("refresh", 1)
    lcd.link.inject(b"\x01\x02\x03")
    outwait_noise(lcd, 3)
    lcd.module.tap("AB")
    keypad.expect(vm.taps("AB"))
    vm.wait_for(lambda: len(lcd.module.sent(Op.REPEAT_ON)) == 3, "the resending that a key starts")
    lcd.settle()

    after = lcd.counters()
    assert after["tx_bytes"] == len(lcd.link.sent)
    assert after["rx_bytes"] == sum(len(reply.data) for reply in lcd.module.replies) + 3
    assert after.pop("frames") > before["frames"]
    assert {name: after[name] - before[name] for name in after if not name.endswith("x_bytes")} == {
        "setups": 1, "noise_bytes": 3, "key_events": 4, "link_errors": 0, "flow_pauses": 0,
        "reply_timeouts": 0, "memory_writes": 0, "resends": 1}


@pytest.mark.kernels(*vm.STOCK)
@pytest.mark.parametrize("model, kind", [("vk202-25", "pty"), ("lk204-25", "i2c")])
def test_tracepoints_show_every_byte_each_way(guest, tracing, connect, model, kind):
    link = connect(model, kind)
    lcd = link.attach()
    lcd.write("Hello")
    keypad = lcd.keypad()
    lcd.module.press("C")
    keypad.expect([(vm.keycode("C"), 1)])
    lcd.settle()

    trace = guest.read(f"{tracing}/trace")
    assert traced(trace, "tx") == link.sent
    assert traced(trace, "rx") == b"".join(reply.data for reply in lcd.module.replies) + (
        b"C" if kind == "i2c" else b"")
    assert [name for name, _ in itertools.groupby(re.findall(r"mtxorb_.x: (\S+):", trace))] == [
        link.port, lcd.name]


def test_tracepoints_show_all_of_a_flood(guest, tracing, attach):
    lcd = attach("vk202-25")
    noise = bytes(range(1, 8)) * 1000
    lcd.link.inject(noise)
    vm.wait_for(lambda: traced(guest.read(f"{tracing}/trace"), "rx").endswith(noise), "the noise")


def test_selftest_traces_its_own_display_and_disturbs_no_other_trace(guest, tracing, attach):
    other, lcd = attach("lcd4041"), attach("vk202-25")
    lcd.write("Private")
    lcd.settle()
    before = len(lcd.link.sent)
    owner = Owner(lcd, lcd.name)
    owner.reads("begin and end with its number?")
    other.write("Elsewhere")
    owner.says("y\ny\ny\ny")
    owner.reads("Press every key")
    lcd.module.tap("K")
    owner.reads("key K")
    sent = lcd.link.sent[before:]
    owner.answers.close()

    report = owner.job.wait().stdout
    assert traced(report, "tx").startswith(sent) and b"2------" in sent
    assert traced(report, "rx").startswith(b"K")
    assert other.name not in report and b"Private" not in traced(report, "tx")
    assert re.search(r"the last (\d+) of \1 events", report)
    assert guest.glob(f"{TRACEFS}/instances/*") == [tracing]
    other.write(" and later")
    other.settle()
    assert b"later" in traced(guest.read(f"{tracing}/trace"), "tx")


def test_selftest_keeps_the_end_of_a_long_trace(tracefs, attach):
    lcd = attach("vk202-25")
    owner = Owner(lcd)
    owner.reads("begin and end with its number?")
    # In pieces, since a pty drops what it has no room for.
    for piece in [b"\1" * 4000] * 20 + [b"\2"]:
        total = lcd.counters()["rx_bytes"] + len(piece)
        lcd.link.inject(piece)
        vm.wait_equal(lambda: lcd.counters()["rx_bytes"], total)
    owner.job.kill()
    report = owner.job.wait().stdout
    assert int(re.search(r"the last 1000 of (\d+) events", report)[1]) > 2500
    assert report.count(": mtxorb_") == 1000 and traced(report, "rx").endswith(b"\1\2")


@pytest.mark.parametrize("number", [signal.SIGTERM, signal.SIGUSR1, signal.SIGKILL],
                         ids=lambda number: number.name)
def test_a_signal_ends_the_trace_of_a_selftest(guest, tracefs, attach, number):
    owner = Owner(attach("vk202-25"))
    owner.reads("begin and end with its number?")
    assert "No trace: another self-test" in ctl(guest, "selftest", check=False).stdout
    assert guest.listdir(f"{TRACEFS}/instances") == ["mtxorbctl-mtxorb0"]
    owner.job.kill(number)
    assert owner.job.wait().status == (1 if number == signal.SIGTERM else -number)
    if number == signal.SIGKILL:
        assert traced(ctl(guest, "selftest", check=False).stdout, "tx")
    assert guest.listdir(f"{TRACEFS}/instances") == []


@pytest.mark.parametrize("prepare, cure", [
    ("setpriv --reuid=nobody --regid=nogroup --clear-groups", "sudo"),
    (f"umount {TRACEFS} &&", f"mount -t tracefs nodev {TRACEFS}"),
    ("mount -t tmpfs tmpfs /sys/kernel &&", "CONFIG_EVENT_TRACING"),
], ids=["not root", "not mounted", "no tracing"])
def test_selftest_says_why_it_has_no_trace(guest, tracefs, attach, prepare, cure):
    lcd = attach("lcd4041")
    for path in (lcd.dev, f"{lcd.sysfs}/brightness", f"{lcd.sysfs}/mode"):
        guest.call("os.chmod", path, 0o666)
    report = guest.run(["unshare", "--mount", "sh", "-c", f"{prepare} mtxorbctl selftest"],
                       stdin="y\n" * 8, check=False).stdout
    assert results(report)[:2] == ["ok", "ok"]
    assert cure in re.search(r"(?m)^No trace: .+; (.+)$", report)[1]
