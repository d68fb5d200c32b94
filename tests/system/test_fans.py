# SPDX-License-Identifier: GPL-2.0
"""Fans through hwmon."""

import errno
import json
import os
import time

import pytest

import vm
from emulator import DS18B20, Op, Probe
from support.checks import reading, settled
from support.probes import Master, module_with

pytestmark = pytest.mark.quirky

FANS = (1, 2, 3, 4)
LEAST_SECONDS_BETWEEN_QUESTIONS = 2


@pytest.fixture
def lcd(attach):
    return attach("lk204-24-usb")


def rpm(lcd, fan):
    return reading(lcd.guest, f"{lcd.hwmon()}/fan{fan}_input")


def expect_rpm(lcd, fan, wanted):
    vm.wait_equal(lambda: rpm(lcd, fan), pytest.approx(wanted, rel=0.001))


@pytest.mark.kernels("6.1", "6.12")
@pytest.mark.parametrize("kind", ["pty", "usb"])
def test_sensors_shows_the_fans(attach, kind):
    lcd = attach("lk204-24-usb", kind)
    hwmon, fans = lcd.hwmon(), lcd.module.fans
    fans[1].full_rpm, fans[3].stopped_period = 1500, 0
    for fan, level in zip(FANS, (255, 204, 0, 0)):
        lcd.set(f"{hwmon}/pwm{fan}", level)
    assert settled(lcd).pwm() == [255, 204, 0, 0, 0, 0, 0]

    def speeds():
        chip, = json.loads(lcd.guest.run(["sensors", "-j", "mtxorb-*"]).stdout).values()
        return [chip[f"fan{fan}"].get(f"fan{fan}_input") for fan in FANS]
    vm.wait_equal(speeds, [3000, 1200, 0, 0])


@pytest.mark.full
def test_fancontrol_follows_a_probe(guest, attach):
    guest.run(["modprobe", "w1_therm"])
    probe = Probe(DS18B20, 1, 40)
    lcd = attach(module_with(probe), "usb")
    folders = lcd.hwmon(), Master(lcd, [probe]).hwmon(probe)
    fans, heat = map(os.path.basename, folders)
    paths = [guest.realpath(f"{folder}/device").removeprefix("/sys/") for folder in folders]
    pwm = f"{fans}/pwm2"
    guest.write("/tmp/fancontrol", "\n".join([
        "INTERVAL=1", f"DEVPATH={fans}={paths[0]} {heat}={paths[1]}",
        f"DEVNAME={fans}=mtxorb {heat}=w1_slave_temp", f"FCTEMPS={pwm}={heat}/temp1_input",
        f"FCFANS={pwm}={fans}/fan2_input", f"MINTEMP={pwm}=30", f"MAXTEMP={pwm}=50",
        f"MINSTART={pwm}=150", f"MINSTOP={pwm}=51", ""]))
    fancontrol = guest.start(["fancontrol", "/tmp/fancontrol"])

    def level():
        assert fancontrol.poll() is None
        return lcd.module.pwm()[1]

    # It starts a hundred processes first, which takes minutes on the debug kernel.
    vm.wait_equal(level, 153, timeout=600)
    assert guest.read(f"{folders[0]}/pwm2_enable") == "1"
    expect_rpm(lcd, 2, 1800)
    for probe.celsius, wanted in ((60, 255), (20, 0)):
        vm.wait_equal(level, wanted)

    fancontrol.kill()
    assert fancontrol.wait().status == 0
    assert settled(lcd).pwm() == [0, 255, 0, 0, 0, 0, 0]
    assert guest.read(f"{folders[0]}/pwm2_enable") == "0"


def test_pwm_enable_chooses_full_speed_or_manual_control(lcd):
    pwm = f"{lcd.hwmon()}/pwm2"
    enable = f"{pwm}_enable"

    def state():
        return lcd.get(enable), lcd.get(pwm), settled(lcd).pwm()[1]

    assert state() == ("0", "255", 0)
    lcd.set(enable, 1)
    assert state() == ("1", "255", 0) and not lcd.module.sent(Op.PWM)
    for name, value, wanted in [
        (enable, 0, ("0", "255", 255)), (pwm, 100, ("1", "100", 100)),
        (enable, 1, ("1", "100", 100)), (enable, 0, ("0", "255", 255)),
        (pwm, 255, ("1", "255", 255)), (enable, 0, ("0", "255", 255)),
    ]:
        lcd.set(name, value)
        assert state() == wanted
    lcd.guest.run(["gpioset", lcd.gpiochip(), "1=0"])
    assert state() == ("1", "0", 0)
    assert lcd.get(f"{lcd.hwmon()}/pwm1_enable") == "0"


def test_pulses_scale_the_reading(lcd):
    hwmon = lcd.hwmon()
    for fan, pulses in zip(FANS, (1, 2, 3, 4)):
        lcd.module.fans[fan - 1].pulses = pulses
        lcd.set(f"{hwmon}/pwm{fan}", 255)
        assert lcd.get(f"{hwmon}/fan{fan}_pulses") == "2"
    lcd.settle()

    for fan, pulses in zip(FANS, (1, 2, 3, 4)):
        expect_rpm(lcd, fan, 1500 * pulses)
        lcd.set(f"{hwmon}/fan{fan}_pulses", pulses)
        assert lcd.get(f"{hwmon}/fan{fan}_pulses") == str(pulses)
        expect_rpm(lcd, fan, 3000)


@pytest.mark.full
def test_no_fan_is_asked_twice_in_two_seconds(lcd):
    lcd.set(f"{lcd.hwmon()}/pwm1", 255)
    module = settled(lcd)
    # A lost reply gets one more try. Neither an error nor a new speed is a reason for another.
    module.faults.lost_packets = 2
    start = time.monotonic()
    lcd.guest.start(f"while sleep 0.05; do read rpm < {lcd.hwmon()}/fan1_input; done")

    def times_asked(fan):
        times = [command.time for command in module.commands
                 if (command.opcode, command.arguments) == (Op.READ_FAN, bytes([fan]))]
        return times[:1] + times[2:] if fan == 1 else times

    def read_more():
        lcd.set(f"{lcd.hwmon()}/pwm1", 100 + len(module.commands) % 100)
        return [rpm(lcd, fan) for fan in (1, 2)] and min(map(len, map(times_asked, (1, 2)))) >= 3

    vm.wait_for(read_more, "three questions for each fan")
    # Delays on the way can bring two questions closer together, but make none come early.
    for fan in (1, 2):
        for count, asked in enumerate(times_asked(fan)):
            assert asked - start >= count * LEAST_SECONDS_BETWEEN_QUESTIONS
    assert not times_asked(3)


# Python and the shell's tools would hide an EINTR by reading again.
READ_AFTER_A_KILLED_READER = """
import ctypes, os, sys

def read():
    text = ctypes.create_string_buffer(16)
    ctypes.CDLL(None).read(os.open(sys.argv[1], os.O_RDONLY), text, 15)
    return text.value.decode()

child = os.fork()
if not child:
    read()
    os._exit(0)
while open(f"/proc/{child}/stat").read().split()[2] not in "DZ":
    pass
os.kill(child, 9)
os.wait()
print(read())
"""


@pytest.mark.full
def test_a_killed_reader_costs_the_next_one_only_a_wait(lcd):
    lcd.set(f"{lcd.hwmon()}/pwm1", 255)
    module = settled(lcd)
    module.faults.lost_packets = 1
    result = lcd.guest.run(["python3", "-c", READ_AFTER_A_KILLED_READER,
                            f"{lcd.hwmon()}/fan1_input"])
    assert result.stdout.split() == ["3000"]


def test_no_answer_is_an_error_and_not_a_stopped_fan(lcd):
    lcd.set(f"{lcd.hwmon()}/pwm1", 255)
    faults = settled(lcd).faults
    faults.silent = True
    with vm.fails_with(errno.ETIMEDOUT):
        lcd.get(f"{lcd.hwmon()}/fan1_input")

    faults.silent = False
    faults.reply_filter = lambda packet: packet.replace(b"\x52\x02\xff\xff", b"\x52\x01\x18\x6a")
    vm.wait_for(lambda: rpm(lcd, 2) is None and lcd.module.sent(Op.READ_FAN)[-1] == b"\2",
                "an error for the answer about another fan")
    faults.reply_filter = None
    expect_rpm(lcd, 1, 3000)


def test_a_running_fan_is_left_alone(connect):
    link = connect("lk204-24-usb")
    link.module.leave(b"\xfe\xc4\x08\xfe\xc0\x03\xcc")
    lcd = link.attach()
    lcd.set("refresh", 1)
    expect_rpm(lcd, 3, 2400)

    # The driver cannot know the level, so a first write goes out even if it reads the same.
    assert lcd.get(f"{lcd.hwmon()}/pwm3") == "255"
    assert not lcd.module.output_changes and lcd.module.settings.pwm_index == 8
    lcd.set(f"{lcd.hwmon()}/pwm3", 255)
    assert settled(lcd).pwm()[2] == 255


def test_the_frequency_is_one_setting_under_five_names(lcd):
    hwmon = lcd.hwmon()

    def state():
        return (settled(lcd).settings.pwm_index, lcd.get("pwm_base_frequency"),
                *{lcd.get(f"{hwmon}/pwm{fan}_freq") for fan in FANS})

    assert state() == (6, "19.1", "19")
    for fan, (hertz, wanted) in zip(FANS, [
        (40, (7, "38.2", "38")), (1, (2, "1.2", "1")), (25000, (15, "9765.8", "9766")),
        (150, (9, "152.6", "153")),
    ]):
        lcd.set(f"{hwmon}/pwm{fan}_freq", hertz)
        assert state() == wanted

    lcd.set("pwm_base_frequency", "0.3")
    assert state() == (0, "0.3", "1")


def test_bad_values_change_nothing(lcd):
    hwmon = lcd.hwmon()
    lcd.set(f"{hwmon}/pwm1", 100)
    for name, values in {"pwm1": (256, -1, "fast", 2**64), "pwm1_freq": (0, -19, "19.1Hz"),
                         "pwm1_enable": (2, -1, 2**32), "fan1_pulses": (0, -2, 2**32 + 2)}.items():
        before = lcd.get(f"{hwmon}/{name}")
        for value in values:
            with pytest.raises(OSError) as failure:
                lcd.set(f"{hwmon}/{name}", value)
            # The hwmon core itself refuses a number that overflows.
            assert failure.value.errno == (errno.ERANGE if value == 2**64 else errno.EINVAL)
        assert lcd.get(f"{hwmon}/{name}") == before
    assert settled(lcd).pwm()[0] == 100 and not lcd.module.sent(Op.PWM_FREQUENCY)
    assert not lcd.has(f"{hwmon}/pwm5") and not lcd.has(f"{hwmon}/fan5_input")


def test_firmware_1_0_has_no_frequency(attach):
    lcd = attach("lk204-24-usb", firmware=0x10)
    assert not lcd.has("pwm_base_frequency") and not lcd.has(f"{lcd.hwmon()}/pwm1_freq")
    lcd.set(f"{lcd.hwmon()}/pwm1", 51)
    expect_rpm(lcd, 1, 600)


def test_a_held_line_keeps_pwm_off_it(lcd):
    first, second = (f"{lcd.hwmon()}/pwm{fan}" for fan in (1, 2))
    lcd.set(first, 100)
    gpioset = lcd.hold_line(0, 1)
    vm.wait_equal(lambda: lcd.get(first), "255")
    with vm.fails_with(errno.EBUSY):
        lcd.set(first, 50)
    with vm.fails_with(errno.EBUSY):
        lcd.set(f"{first}_enable", 0)
    assert lcd.get(f"{first}_enable") == "1"
    lcd.set(second, 50)

    gpioset.kill()
    gpioset.wait()
    assert settled(lcd).pwm()[:2] == [255, 50]
    lcd.set(first, 70)

    # Whichever of the two came last is what a module gets after it lost power.
    lcd.guest.run(["gpioset", lcd.gpiochip(), "1=1"])
    settled(lcd).power_cycle()
    lcd.set("refresh", 1)
    assert settled(lcd).pwm()[:2] == [70, 255]


@pytest.mark.parametrize("model", ["lk402-12", "lk204-25"])
def test_other_models_have_neither_fans_nor_probes(attach, model):
    lcd = attach(model)
    assert lcd.guest.glob(f"{lcd.sysfs}/hwmon*") == []
    assert lcd.guest.glob("/sys/bus/w1/devices/*") == []
