# SPDX-License-Identifier: GPL-2.0
"""`mtxorbctl bridge` with the driver. tests/host/test_bridge.py has the commands one by one."""

import re
import signal
import termios

import pytest

import emulator
import vm
from emulator import Op
from support.bridging import PORT, Bridge, Program, fe
from support.checks import KEY_ENTER, read_digit, taps_of
from support.tool import refused

pytestmark = pytest.mark.full


def test_repeated_settings_do_not_reach_the_wire(guest, attach):
    lcd = attach("lk204-24-usb")
    module, bridge = lcd.module, Bridge(guest, "--outputs")
    settings = b"".join([
        fe(Op.CONTRAST, 128), fe(Op.BRIGHTNESS, 70), fe(Op.LIGHT_ON, 0), fe(Op.DEBOUNCE, 20),
        fe(Op.OUTPUT_ON, 6), fe(Op.PWM, 2, 77), fe(Op.PWM_FREQUENCY, 3), fe(Op.HOME), b"Text"])

    def sent_for(program):
        module.clear_logs()
        program.send(settings)
        program.settle()
        lcd.settle()
        return module.received()

    program = bridge.open()
    # The first time counts even at the factory's value, since the module may have another.
    assert fe(Op.CONTRAST, 128) in sent_for(program)
    assert (module.settings.brightness, module.settings.debounce, module.settings.pwm_index,
            module.pwm()[1], module.outputs()[5]) == (70, 20, 3, 77, True)
    lcd.set("contrast", 5)
    lcd.settle()
    assert sent_for(program) == b""

    # A program that starts anew gets what someone else has changed, and no more.
    program.close()
    assert sent_for(bridge.open()) == fe(Op.CONTRAST, 128)


@pytest.mark.parametrize("model, steps", [
    ("lk204-24-usb", [(fe(0x99, 7), 7), (fe(0x46), 0), (fe(0x99, 9), 0), (fe(0x42, 0), 9),
                      (fe(0x99, 0), 0), (fe(0x59, 3), 255)]),
    ("lk204-25", [(fe(0x46), 0), (fe(0x42, 0), 1), (fe(0x99, 0), 0), (fe(0x99, 1), 1),
                  (fe(0x99, 0), 0), (fe(0x42, 0), 1)]),
    ("vk202-25", [(fe(0x59, 0), 1), (fe(0x59, 1), 2), (fe(0x59, 2), 3), (fe(0x59, 3), 4),
                  (fe(0x99, 0), 1), (fe(0x99, 255), 4), (fe(0x46), 0), (fe(0x50, 9), 0)])])
def test_the_light_is_translated_for_each_kind_of_model(guest, attach, model, steps):
    lcd = attach(model)
    program = Bridge(guest).open()
    for command, brightness in steps:
        program.send(command)
        program.settle()
        lcd.settle()
        assert (int(lcd.get("brightness")), lcd.module.lit) == (brightness, brightness > 0), command
    program.send(fe(Op.LIGHT_ON, 255))
    vm.wait_equal(lambda: lcd.get("backlight_timeout"), "100" if lcd.module.model.vfd else "180")


@pytest.mark.parametrize("model", ["vk202-25", "vk204-25"])
def test_a_vfd_gets_the_step_that_the_program_sent(guest, attach, model):
    module = attach(model).module
    program = Bridge(guest).open()
    for step in range(4):
        program.send(fe(Op.VFD_BRIGHTNESS, step))
        vm.wait_equal(lambda: module.sent(Op.VFD_BRIGHTNESS)[-1:], [bytes([step])])


def test_a_later_board_gets_its_colour_and_its_keypad_light(guest, attach):
    module = attach("lk204-7t-1u").module
    Bridge(guest, "--store").open().send(fe(0x82, 1, 2, 3), fe(0x9C, 40))
    vm.wait_equal(lambda: (module.sent(0x82), module.sent(0x9C)), ([b"\1\2\3"], [b"\x28"]))


def test_a_clone_that_stores_its_levels_has_its_light_switched_only(guest, connect):
    lcd = connect("adafruit-backpack").attach("--model", "adafruit-backpack", "--size", "16x2")
    bridge = Bridge(guest)
    program = bridge.open()
    lcd.settle()
    lcd.module.clear_logs()
    program.send(fe(Op.CONTRAST, 9), fe(0xD0, 1, 2, 3), fe(Op.BRIGHTNESS, 0))
    vm.wait_equal(lambda: lcd.module.lit, False)
    program.send(fe(Op.BRIGHTNESS, 77))
    vm.wait_equal(lambda: lcd.module.lit, True)
    bridge.expect_log("would store its contrast")
    assert not lcd.module.memory_writes


def test_the_files_allow_storing_and_give_the_modes_at_power_up(guest, connect):
    guest.run(r"mkdir -p /etc/mtxorb; printf 'BRIDGE_STORE=yes\r\nBRIDGE_SCROLL=no\r\n'"
              " >/etc/mtxorb/default.conf")
    try:
        bridge = Bridge(guest)
        program = bridge.open()
        program.send(fe(Op.LIGHT_OFF), fe(Op.CONTRAST, 9), fe(0xD0, 1, 2, 3),
                     fe(Op.BRIGHTNESS, 77), b"A longer line\r\nb\r\nTemp 21\r\n")
        lcd = connect("adafruit-backpack").attach("--model", "adafruit-backpack", "--size", "16x2")
        lcd.expect("Temp 21", "b")
    finally:
        guest.run("rm -r /etc/mtxorb")
    saved = lcd.module.saved.settings
    vm.wait_equal(lambda: (saved.contrast, saved.colour, saved.brightness, lcd.module.lit),
                  (9, (1, 2, 3), 77, True))


@pytest.mark.parametrize("model, firmware, wrap, rows", [
    ("lk204-25", 0x11, "", "ab  "), ("lk204-25", 0x11, "no", "a   "),
    ("lcd2041", 0x11, "", "a   "), ("lk204-25", 0x57, "no", "a b "),
    ("minimal-20x4", None, "", "a b ")])
def test_each_family_gets_its_dialect(guest, attach, model, firmware, wrap, rows):
    lcd = attach(model, firmware=firmware)
    guest.run(f"mkdir -p /etc/mtxorb; echo BRIDGE_WRAP={wrap} >/etc/mtxorb/default.conf")
    try:
        Bridge(guest).open().send(b"a" * 20 + b"b" * 20)
    finally:
        guest.run("rm -r /etc/mtxorb")
    lcd.expect(*[letter * 20 for letter in rows])


def test_a_front_panels_leds_need_no_option_and_its_key_codes_are_short(guest, attach):
    lcd = attach("lk204-7t-1u")
    Bridge(guest).run(fe(Op.OUTPUT_ON, 1), fe(Op.OUTPUT_ON, 4), fe(0xD5, *b"x" * 18), b"Text")
    lcd.expect("Text")
    assert lcd.module.leds() == ["red", "green", "yellow"]


def test_no_question_about_the_module_waits_for_it(guest, connect):
    link = connect("lk204-24-usb")
    link.module.saved.serial_number = b"\x12\xab"
    link.attach()
    program = Bridge(guest).open()
    link.module.faults.silent = True
    assert program.ask(fe(0x37) + fe(0x35) + fe(0x36), 4) == b"\x38\x12\xab\x11"


def test_a_silent_module_without_keys_answers_with_the_type_of_its_model(guest, attach):
    attach("lcd4041", "i2c")
    assert Bridge(guest).open().ask(fe(0x37)) == b"\x07"


def test_a_graphic_module_is_refused(guest, connect):
    waiting = Bridge(guest, "--link /run/waiting", path="/run/waiting")
    lcd = connect("glk19264a-7t-1u").attach()
    waiting.expect_log("mtxorb0 is a graphic module")
    refused(guest, ["bridge", lcd.name], "mtxorb0 is a graphic module")
    assert guest.holders(lcd.dev) == []


def test_a_timed_light_starts_again_when_the_program_says_so(guest, attach):
    lcd = attach("lk204-24-usb")
    program = Bridge(guest).open()

    def is_lit_after_the_command():
        program.send(fe(Op.LIGHT_ON, 1))
        program.settle()
        lcd.settle()
        return lcd.module.lit

    assert is_lit_after_the_command()
    lcd.module.elapse(61)
    assert not lcd.module.lit
    vm.wait_for(is_lit_after_the_command, "the light")


def test_outputs_need_the_option_and_a_fans_speed_does_not(guest, connect):
    link = connect("lk204-24-usb")
    link.module.fans[0].full_rpm = 1875
    link.module.saved.outputs[0] = 255
    link.module.power_cycle()
    lcd = link.attach()
    bridge = Bridge(guest)
    program = bridge.open()
    program.send(fe(Op.OUTPUT_ON, 1), fe(Op.PWM, 2, 9), fe(Op.PWM_FREQUENCY, 1))
    assert program.ask(fe(Op.READ_FAN, 1), 7) == b"#*\3R\1" + (10_000).to_bytes(2, "big")
    lcd.settle()
    assert not lcd.module.opcodes_seen & {Op.OUTPUT_ON, Op.PWM, Op.PWM_FREQUENCY}
    assert sum("--outputs" in line for line in bridge.log()) == 1


def test_a_fan_is_read_ahead_once_a_program_has_asked_about_it(guest, attach):
    lcd = attach("lk204-24-usb")
    lcd.module.fans[1].full_rpm = 1875
    guest.write(f"{lcd.hwmon()}/pwm2", "255")
    program = Bridge(guest).open()
    assert program.ask(fe(Op.READ_FAN, 2), 7) == b"#*\3R\2" + (10_000).to_bytes(2, "big")

    lcd.module.fans[1].full_rpm = 3750
    lcd.module.clear_logs()
    vm.wait_for(lambda: len(lcd.module.sent(Op.READ_FAN)) >= 2, "two readings")
    assert set(lcd.module.sent(Op.READ_FAN)) == {b"\2"}
    assert program.ask(fe(Op.READ_FAN, 2), 7) == b"#*\3R\2" + (5_000).to_bytes(2, "big")


def test_the_first_question_about_each_fan_is_answered_without_the_module(guest, attach):
    lcd = attach("lk204-24-usb")
    for number, fan in enumerate(lcd.module.fans, 1):
        fan.full_rpm = 1875 * number
        guest.write(f"{lcd.hwmon()}/pwm{number}", "255")
    program = Bridge(guest).open()
    program.settle()
    lcd.module.faults.silent = True
    for number in range(1, len(lcd.module.fans) + 1):
        assert program.ask(fe(Op.READ_FAN, number), 7) == \
            b"#*\3R" + bytes([number]) + (10_000 // number).to_bytes(2, "big")


def test_a_pulse_in_one_write_is_kept_and_a_refusal_is_logged(guest, attach):
    lcd = attach("lk402-12")
    bridge = Bridge(guest, "--outputs")
    program = bridge.open()
    program.send(fe(Op.PIN_MODE, 1), fe(Op.OUTPUT_ON, 2), fe(Op.OUTPUT_ON, 8))
    bridge.expect_log("write gpo to pin_mode")
    bridge.expect_log("has no output 8")
    assert lcd.get("pin_mode") == "keypad"

    lcd.set("pin_mode", "gpo")
    program.send(fe(Op.OUTPUT_ON, 2), fe(Op.OUTPUT_OFF, 2))
    vm.wait_equal(lambda: [(change.number, change.level) for change in lcd.module.output_changes],
                  [(2, 255), (2, 0)])


@pytest.mark.parametrize("mode", ["text", "raw"])
def test_codes_and_figures_in_either_mode(guest, attach, mode):
    lcd = attach("lk204-25")
    lcd.set("mode", mode)
    program = Bridge(guest).open()
    program.send(fe(Op.CLEAR), b"\xc2\xb0\xff\x1b[H\x5c\x7e\x7f")
    program.settle()
    lcd.settle()
    assert lcd.module.cells()[0].startswith(b"\xc2\xb0\xff [H\x5c\x7e\x7f")
    program.send(fe(Op.CLEAR), fe(Op.LOAD_DIGITS), fe(Op.PLACE_DIGIT, 2, 7))
    vm.wait_equal(lambda: read_digit(lcd.module, 1, 4), "7")
    assert lcd.get("mode") == mode


def test_a_model_with_or_without_a_keypad_answers_with_its_type(guest, connect):
    bridge = Bridge(guest)
    program = bridge.open()
    names = emulator.MANUAL_MODELS + emulator.EARLY_MODELS + emulator.LATER_MODELS
    keyless = [name for name in names if not emulator.find_model(name, None).keys]
    for count, name in enumerate([*keyless, "lk204-25-usb"], 1):
        link = connect(name)
        link.attach()
        bridge.expect_log("is there", count)
        model = link.module.model
        assert program.ask(fe(0x37) + fe(0x36), 2) == bytes([model.type_byte, model.firmware]), name
        link.unplug()
        bridge.expect_log("has gone", count)


def test_keys_in_each_mode_whatever_the_keymap(guest, attach):
    lcd = attach("lk204-25", "i2c")
    module, program = lcd.module, Bridge(guest).open()
    assert program.ask(fe(0x37) + fe(0x36) + fe(0x35), 4) == b"\x09\0\xff\xff"
    keypad = lcd.keypad()
    evioc_set_keycode = 0x40084504
    keypad.file.ioctl(evioc_set_keycode, bytes([ord("B"), 0, 0, 0, KEY_ENTER, 0, 0, 0]))
    module.tap("AB")
    assert program.read(2) == b"AB"
    keypad.expect(vm.taps("A") + taps_of(KEY_ENTER))

    program.send(fe(Op.HOLD_KEYS), fe(Op.REPEAT_ON, 1))
    program.settle()
    module.tap("C")
    keypad.expect(vm.taps("C"))
    assert program.ask(fe(Op.POLL_KEYPAD) * 3, 3) == b"\xc3c\0"

    program.send(fe(Op.SEND_KEYS), fe(Op.REPEAT_ON, 0))
    program.settle()
    module.press("D")
    assert program.read(3) == b"DDD"


@pytest.mark.parametrize("model, quirks", [
    ("lk204-25", {}), ("adafruit-backpack", {"clone_keys": "ABC", "clone_sends_releases": True})])
def test_a_program_gets_the_key_codes_that_the_owner_assigned(guest, attach, model, quirks):
    codes = {"A": (0x31, 0x51), "B": (0x32, 0x32), "C": (0x33, None)}
    lcd = attach(model, quirks={"key_codes": codes} | quirks)
    program = Bridge(guest).open()
    program.send(fe(Op.REPEAT_ON, 1), b"Press")
    lcd.expect("Press")
    lcd.set("key_codes", "31/51 32/32 33")
    vm.wait_for(lambda: guest.holders(lcd.event_node()), "the bridge to open the keypad")
    lcd.module.tap("ABCA")
    assert program.read(7) == b"1Q2231Q"


def test_a_script_that_ran_before_the_plug_in_is_read_for_the_right_size(guest, connect):
    link = connect("lk204-24-usb")
    bridge = Bridge(guest, "--outputs")
    program = bridge.open()
    program.send(fe(Op.STARTUP_SCREEN), b"?" * 80, fe(Op.CLEAR), b"a" * 20, b"b", fe(0x37),
                 fe(Op.OUTPUT_ON, 5), fe(Op.OUTPUT_OFF, 5), fe(Op.OUTPUT_ON, 6),
                 fe(Op.CONTRAST, 3))
    link.attach().expect("a" * 20, "b")
    vm.wait_equal(lambda: (link.module.settings.contrast, link.module.outputs()[5]), (3, True))
    assert [change.number for change in link.module.output_changes] == [6]
    assert program.ask(fe(0x36)) == bytes([link.module.model.firmware])


def test_a_program_inherits_neither_keys_nor_half_a_command(guest, attach):
    lcd = attach("lk204-24-usb")
    keypad, bridge = lcd.keypad(), Bridge(guest)
    program = bridge.open()
    program.settle()
    lcd.module.tap("A")
    keypad.expect(vm.taps("A"))
    program.send(fe(Op.CLEAR), b"One", fe(Op.DEFINE_GLYPH, 1))
    program.close()
    bridge.expect_log("middle of a command")
    lcd.module.tap("B")
    keypad.expect(vm.taps("B"))

    # A shell opens the port for each part.
    guest.run(rf"printf '\376' >{PORT}; printf 'G\1' >{PORT}; printf '\2Two' >{PORT}")
    lcd.expect("One", "Two")
    assert bridge.open().ask(fe(0x37)) == b"\x38"


def test_a_killed_program_does_not_keep_the_port_exclusive(guest, attach):
    lcd = attach("lk204-24-usb")
    bridge = Bridge(guest, prefix="setpriv --bounding-set=-sys_admin")
    program = bridge.open()
    program.file.ioctl(termios.TIOCEXCL)
    program.send(fe(Op.DEFINE_GLYPH))
    program.close()
    bridge.expect_log("middle of a command")
    guest.run(["setpriv", "--bounding-set=-sys_admin", "sh", "-c", rf"printf '\fFree' >{PORT}"])
    lcd.expect("Free")


def test_memory_is_bounded_while_nobody_reads(guest, attach):
    lcd = attach("lk204-24-usb")
    keypad, bridge = lcd.keypad(), Bridge(guest)
    program = bridge.open()

    def memory_after(text):
        # Answers fill the same buffer as keys, and much sooner.
        program.send(fe(Op.POLL_KEYPAD) * 100_000)
        lcd.module.tap("ABC")
        keypad.expect(vm.taps("ABC"))
        program.send(fe(Op.CLEAR), text.encode())
        lcd.expect(text)
        return re.search(r"VmData:.*", guest.read(f"/proc/{bridge.job.pid}/status"))[0]

    assert memory_after("One") == memory_after("Two")


def test_a_program_that_never_writes_gets_keys(guest, attach):
    lcd = attach("lk204-24-usb")
    program = Bridge(guest).open()
    vm.wait_for(lambda: guest.holders(lcd.event_node()), "the bridge to open the keypad")
    lcd.module.tap("A")
    assert program.read(1) == b"A"


def test_the_link_and_the_background(guest, attach):
    lcd = attach("lk204-24-usb")

    def refusal(line, user=None):
        result = guest.run(f"mtxorbctl bridge {line}", check=False, user=user)
        return f"{result.status} {result.stderr}"

    assert refusal("").startswith("2 mtxorbctl: bridge needs one display")
    assert refusal("ttyUSB9").startswith("1 mtxorbctl: there is no display 'ttyUSB9'")
    assert "join the group mtxorb" in refusal("mtxorb0", user="nobody")
    assert "choose a path with --link" in refusal("--link /run/port mtxorb7", user="nobody")
    guest.write("/run/precious", "data")
    assert "is not a bridge's link" in refusal("--link /run/precious mtxorb0")
    assert guest.read("/run/precious") == "data"

    killed = Bridge(guest, "--link /run/port", path="/run/port")
    assert "running on /run/port already" in refusal("--link /run/port mtxorb0")
    killed.job.close()

    # Through a pipe, which the bridge must not keep open.
    started = guest.run(f"cd /run; mtxorbctl bridge --link port {lcd.link.tty} 2>&1 | cat")
    process, = guest.holders(lcd.dev)
    try:
        assert started.stdout == "/run/port\n"
        Program(guest, "/run/port").send(b"\fLast words")
    finally:
        guest.call("os.kill", int(process), int(signal.SIGTERM))
    lcd.expect("Last words")
    vm.wait_equal(lambda: guest.call("os.path.lexists", "/run/port"), False)
