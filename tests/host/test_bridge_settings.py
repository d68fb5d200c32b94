# SPDX-License-Identifier: GPL-2.0
"""Which of a program's settings the bridge gives to the driver."""

import errno
import random

import pytest

from emulator import BackpackOp, LaterOp, Op
from host.bridged import (AS_IT_WAS, COLOR, CONTRAST, DEBOUNCE, LATER, LEVEL, LIGHT, MINUTES,
                          NEEDS_OUTPUTS, NEEDS_STORE, OUTPUT, PWM, SAVED_CONTRAST, SAVED_LEVEL,
                          TOO_OFTEN)
from support.bridging import fe

HOUR_MS = 3_600_000
BACKPACK = "adafruit-backpack"
STORING = [("lk204-25", LATER, lambda n: fe(LaterOp.COLOUR, n, 0, 0), COLOR),
           ("lk204-25", LATER, lambda n: fe(Op.SAVE_CONTRAST, n), SAVED_CONTRAST),
           ("lk204-25", LATER, lambda n: fe(Op.SAVE_BRIGHTNESS, n), SAVED_LEVEL),
           ("vk204-25", LATER, lambda n: fe(Op.SAVE_CONTRAST, n % 4), SAVED_LEVEL),
           (BACKPACK, None, lambda n: fe(Op.CONTRAST, n), CONTRAST),
           (BACKPACK, None, lambda n: fe(Op.SAVE_CONTRAST, n), CONTRAST),
           (BACKPACK, None, lambda n: fe(Op.BRIGHTNESS, n), LIGHT),
           (BACKPACK, None, lambda n: fe(Op.SAVE_BRIGHTNESS, n), LIGHT),
           (BACKPACK, None, lambda n: fe(BackpackOp.COLOUR, n, 0, 0), COLOR)]


def stores(bridge, setting):
    return sum(written == setting and (setting != LIGHT or 0 < value < AS_IT_WAS)
               for written, value in bridge.written)


@pytest.mark.parametrize("name, version, command, setting", STORING)
@pytest.mark.parametrize("options, allowed, reason", [
    ({}, 0, NEEDS_STORE), ({"store": True}, 10, TOO_OFTEN),
    ({"owner_allows_storing": True}, 10, TOO_OFTEN)])
def test_memory_writes_need_the_option_and_are_few(
        make, name, version, command, setting, options, allowed, reason):
    bridge = make(name, version, **options)
    for number in range(1, 26):
        for _ in range(3):
            bridge.tell_settings("start_program")
            bridge.send(command(number))
    assert stores(bridge, setting) == allowed
    assert bridge.complaints == [(LEVEL if setting == LIGHT else setting, reason)]


def test_root_always_has_half_of_the_drivers_allowance(make):
    bridge, chance, left = make("lk204-25", LATER, store=True), random.Random(1), 20
    for number in range(3000):
        minutes = chance.choice([0, 0, 0, 1, 1, 30, 61, 2000 * (number % 500 == 0)])
        bridge.now_ms += minutes * 60_000
        written = bridge.writes_for(fe(LaterOp.COLOUR, number >> 8, number & 255, 0))
        left = min(left + minutes / 60, 20) - len(written)
        assert left >= 10
    bridge.now_ms += 2 * HOUR_MS
    assert bridge.writes_for(fe(LaterOp.COLOUR, 255, 0, 0)) == [(COLOR, 0xFF0000)]


def test_a_setting_that_the_model_lacks_costs_nothing(make):
    bridge = make(store=True)
    bridge.error = errno.ENOENT
    for _ in range(25):
        bridge.send(fe(LaterOp.COLOUR, 1, 2, 3))
    bridge.error = 0
    assert (SAVED_CONTRAST, 9) in bridge.writes_for(fe(Op.SAVE_CONTRAST, 9))


def test_a_backpacks_light_is_switched_for_free(make):
    bridge = make(BACKPACK, None, store=True)
    for _ in range(30):
        bridge.send(fe(Op.LIGHT_OFF))
        bridge.send(fe(Op.BRIGHTNESS, 80))
    assert (stores(bridge, LIGHT), bridge.has[LIGHT], bridge.complaints) == (1, 80, [])


def test_a_save_gets_the_value_that_came_with_it(make):
    bridge = make(store=True)
    assert bridge.writes_for(fe(Op.SAVE_CONTRAST, 9), fe(Op.CONTRAST, 5)) == [
        (CONTRAST, 9), (SAVED_CONTRAST, 9), (CONTRAST, 5)]
    # While the light is off the driver would save 0.
    assert bridge.writes_for(fe(Op.LIGHT_OFF), fe(Op.SAVE_BRIGHTNESS, 7)) == [(LIGHT, 0)]
    assert bridge.writes_for(fe(Op.LIGHT_ON, 0)) == [(MINUTES, 0), (LIGHT, 7), (SAVED_LEVEL, 7)]
    bridge.tell_settings("restore")
    assert bridge.writes_for() == [(CONTRAST, 5), (MINUTES, 0), (LIGHT, 7)]


@pytest.mark.parametrize("command, setting, value", [
    (fe(Op.CONTRAST, 9), CONTRAST, 9), (fe(Op.DEBOUNCE, 9), DEBOUNCE, 9),
    (fe(Op.BRIGHTNESS, 9), LIGHT, 9), (fe(Op.LIGHT_OFF), LIGHT, 0),
    (fe(Op.OUTPUT_ON, 5), OUTPUT + 4, 1), (fe(Op.PWM, 1, 9), OUTPUT, PWM + 9)])
@pytest.mark.parametrize("event", ["start_program", "restore"])
def test_what_somebody_else_wrote_stays_until_it_is_asked_for_anew(
        make, command, setting, value, event):
    bridge = make()
    assert bridge.writes_for(command) == [(setting, value)]
    bridge.tell_settings("overrule", setting)
    assert bridge.writes_for(command) == []
    bridge.tell_settings(event)
    assert bridge.writes_for() == []
    assert bridge.writes_for(command) == [(setting, value)]


def test_turning_the_light_on_keeps_somebody_elses_level(make):
    bridge = make()
    bridge.send(fe(Op.BRIGHTNESS, 80), fe(Op.LIGHT_ON, 1))
    bridge.tell_settings("overrule", LIGHT)
    bridge.now_ms += HOUR_MS
    assert bridge.writes_for(fe(Op.LIGHT_ON, 1)) == [(LIGHT, AS_IT_WAS)]
    bridge.send(fe(Op.LIGHT_OFF))
    assert bridge.writes_for(fe(Op.LIGHT_ON, 1)) == [(LIGHT, AS_IT_WAS)]


def test_a_new_program_lights_a_display_that_an_escape_sequence_darkened(make):
    bridge = make()
    bridge.send(fe(Op.BRIGHTNESS, 80), fe(Op.LIGHT_ON, 0))
    bridge.has[LIGHT] = 0
    bridge.tell_settings("start_program")
    assert bridge.writes_for(fe(Op.LIGHT_ON, 0)) == [(LIGHT, 80)]


def test_only_a_setting_that_the_link_lost_is_tried_again_unasked(make):
    bridge = make()
    for bridge.error, command in [(errno.EBUSY, fe(Op.OUTPUT_ON, 1)),
                                  (errno.ECOMM, fe(Op.CONTRAST, 9))]:
        bridge.send(command)
    bridge.error = 0
    assert bridge.writes_for() == [(CONTRAST, 9)]
    assert bridge.writes_for(fe(Op.OUTPUT_ON, 1)) == [(OUTPUT, 1)]


def test_a_repeated_duty_feeds_the_watchdog(make):
    bridge = make()
    bridge.send(fe(Op.PWM, 1, 9))
    bridge.watchdog = True
    assert bridge.writes_for(fe(Op.PWM, 1, 9)) == [(OUTPUT, PWM + 9)]
    bridge.tell_settings("overrule", OUTPUT)
    assert bridge.writes_for(fe(Op.PWM, 1, 9)) == []


@pytest.mark.parametrize("name, written, complaints", [
    ("lk204-25", [], [(OUTPUT, NEEDS_OUTPUTS)]),
    ("lk204-7t-1u", [(OUTPUT, 1), (OUTPUT + 5, 0)], [])])
def test_only_outputs_that_are_lights_need_no_option(make, name, written, complaints):
    bridge = make(name, LATER, outputs=False)
    assert bridge.writes_for(fe(Op.OUTPUT_ON, 1), fe(Op.OUTPUT_OFF, 6)) == written
    assert bridge.complaints == complaints
