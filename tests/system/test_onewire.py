# SPDX-License-Identifier: GPL-2.0
"""The 1-Wire bridge, under the kernel's own w1_therm."""

import itertools
import json
from concurrent.futures import ThreadPoolExecutor

import pytest

import vm
from emulator import DS18B20, DS18S20, Op, Probe
from support.checks import reading
from support.probes import DEVICES, Master, module_with

SEARCH = b"\x02"
CONVERT = 0x44


@pytest.fixture
def bus(guest, attach):
    guest.run(["modprobe", "w1_therm"])

    def bus(*probes, kind="pty", **reply_forms):
        module = module_with(*probes)
        vars(module.onewire).update(reply_forms)
        lcd = attach(module, kind)
        return lcd, Master(lcd, probes)
    return bus


@pytest.mark.full
def test_32_probes_give_their_own_temperatures(bus):
    # These bytes mean something else outside a packet: a preamble, keys, and flow control.
    serials = [0x2A232A232A23, 0x414261624142, 0xFEFFFEFFFEFF, 0x0A0D0C08FE00,
               *(number * 0x01050B0D1113 for number in range(1, 29))]
    temperatures = [-55, -25.125, -10.5, -0.5, -0.125, 0, 0.125, 85, 125,
                    *(4.625 * number - 20 for number in range(23))]
    probes = [Probe(*values) for values
              in zip(itertools.cycle([DS18B20, DS18B20, DS18S20]), serials, temperatures)]
    lcd, master = bus(*probes)
    keypad = lcd.keypad()

    with ThreadPoolExecutor(8) as pool:
        assert list(pool.map(master.celsius, probes)) == temperatures
    assert len(master.names()) == 32
    assert SEARCH in lcd.module.sent(Op.ONE_WIRE)
    assert keypad.keys() == []


@pytest.mark.kernels(*vm.STOCK)
def test_the_usual_clients_read_a_probe_over_usb(bus):
    probe = Probe(DS18B20, 0xC0FFEE, -12.25)
    lcd, master = bus(probe, kind="usb")
    folder = f"{DEVICES}/{probe.name}"
    assert master.celsius(probe) == -12.25

    probe.celsius = 21.5
    verdict, value = lcd.guest.run(f"cat {folder}/w1_slave").stdout.splitlines()
    assert verdict.endswith("YES") and value.endswith("t=21500")
    assert lcd.guest.read(f"{folder}/ext_power") == "1"

    lcd.guest.write(f"{folder}/resolution", "9")
    assert lcd.guest.read(f"{folder}/resolution") == "9"
    probe.celsius = 30.875
    chip, = json.loads(lcd.guest.run(["sensors", "-j", "w1_slave_temp-*"]).stdout).values()
    assert chip["temp1"]["temp1_input"] == 30.5


def test_one_conversion_serves_all_probes(bus):
    probes = [Probe(DS18B20, 1, 18.5), Probe(DS18S20, 2, -3.5)]
    lcd, master = bus(*probes)
    master.hwmon(probes[1])
    lcd.module.clear_logs()
    lcd.guest.run(f"echo trigger > {master.folder}/therm_bulk_read")
    assert [lcd.guest.read(f"{DEVICES}/{probe.name}/temperature") for probe in probes] == [
        "18500", "-3500"]
    assert sum(sent[-1] == CONVERT for sent in lcd.module.sent(Op.ONE_WIRE)) == 1


@pytest.mark.full
def test_probes_come_and_go(bus):
    first, second = Probe(DS18B20, 1, 20), Probe(DS18S20, 2, -7.5)
    lcd, master = bus()
    probes = lcd.module.onewire.probes
    vm.wait_for(lambda: SEARCH in lcd.module.sent(Op.ONE_WIRE), "a search of the empty bus")

    probes += [first, second]
    master.search_until(probes)
    assert master.celsius(second) == -7.5

    # The core keeps a probe for ten more searches. Meanwhile it must not read as anything.
    probes.remove(second)
    assert master.attempt(second) is None
    master.search_until([first])
    assert master.celsius(first) == 20

    probes.clear()
    assert master.attempt(first) is None
    lcd.module.onewire.short_errors = False
    master.search_until([])


def test_every_form_of_reply_that_the_manual_allows(bus):
    probe = Probe(DS18B20, 1, -1.5)
    lcd, master = bus(probe, crc_status_unasked=False, short_errors=False, lone_bits_high=True)
    assert master.celsius(probe) == -1.5
    assert lcd.guest.read(f"{DEVICES}/{probe.name}/ext_power") == "1"

    # A long error packet is all zeroes, which have a good CRC.
    lcd.module.onewire.probes.clear()
    assert master.attempt(probe) is None


def test_a_bad_crc_is_an_error(bus):
    probe = Probe(DS18B20, 1, 22)
    lcd, master = bus(probe)
    assert master.celsius(probe) == 22
    probe.bad_crc = True
    assert master.attempt(probe) is None
    probe.bad_crc = False
    assert master.celsius(probe) == 22


def test_a_damaged_address_is_no_probe(attach):
    damaged, whole = Probe(DS18B20, 2, 22), Probe(DS18B20, 1, 22)
    module = module_with(damaged, whole)
    module.faults.reply_filter = lambda packet: packet.replace(damaged.rom[:2], b"\x28\x03")
    master = Master(attach(module), [whole])
    assert master.names() == [whole.name]


@pytest.mark.full
def test_lost_packets_never_give_a_wrong_value(bus):
    probe = Probe(DS18B20, 1, 10)
    lcd, master = bus(probe)
    faults = lcd.module.faults
    assert master.celsius(probe) == 10

    probe.celsius, faults.lost_packets = 11, 10**6
    assert master.attempt(probe) is None
    faults.lost_packets = 0
    assert master.celsius(probe) == 11

    # One packet of a reading: that for its conversion, then that with its value.
    for victim in (0, 1):
        packets = itertools.count()
        faults.reply_filter = lambda packet: b"" if next(packets) == victim else packet
        probe.celsius += 1
        assert master.celsius(probe) == probe.celsius
        assert next(packets) > victim


@pytest.mark.full
def test_a_lost_conversion_does_not_give_the_old_value(bus):
    probe = Probe(DS18B20, 1, 10)
    lcd, master = bus(probe)
    assert master.celsius(probe) == 10

    probe.celsius = 30
    lcd.module.clear_logs()
    lcd.module.faults.dead = True
    timeouts = lcd.counters()["reply_timeouts"]
    with ThreadPoolExecutor(1) as pool:
        first = pool.submit(master.celsius, probe)
        vm.wait_for(lambda: lcd.counters()["reply_timeouts"] > timeouts, "an unanswered command")
        lcd.module.faults.dead = False
        assert first.result() == 30


@pytest.mark.full
def test_a_late_packet_is_not_taken_for_another_probes(bus):
    slow, other = Probe(DS18B20, 1, 10), Probe(DS18B20, 2, 50)
    lcd, master = bus(slow, other)
    held = []

    def hold_back_the_first_value(reply):
        if not held and len(reply) > 12:
            held.append(reply)
            return b""
        late, held[:] = b"".join(held), [b""] * len(held)
        return late + reply

    assert master.celsius(other) == 50
    lcd.module.faults.reply_filter = hold_back_the_first_value
    assert master.attempt(slow) in (None, 10_000)
    assert master.celsius(other) == 50
    assert held == [b""]


def test_keys_amid_packets_all_arrive(bus):
    # 4.0625 degrees is 0x41, the code of the key A.
    probes = [Probe(DS18B20, 0x414243616263 + number, 4.0625) for number in range(4)]
    lcd, master = bus(*probes)
    keypad = lcd.keypad()
    keys, pressed = itertools.cycle("MNOPQRSTUVWX"), []

    def put_a_key_on_each_side(packet):
        pressed.append(next(keys))
        return pressed[-1].encode() + packet + pressed[-1].lower().encode()

    master.hwmon(probes[-1])
    lcd.module.faults.reply_filter = put_a_key_on_each_side
    for step in (lambda: master.celsius(probes[0]),
                 lambda: reading(lcd.guest, f"{lcd.hwmon()}/fan1_input"), master.search):
        step()
        lcd.settle()
        assert pressed
        keypad.expect(vm.taps(pressed))
        pressed.clear()
    assert master.celsius(probes[3]) == 4.062
