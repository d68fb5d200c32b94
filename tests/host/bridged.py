# SPDX-License-Identifier: GPL-2.0
"""The bridge's part without I/O, with the driver's text layer and an emulated glass behind it."""

import ctypes
from ctypes import (CFUNCTYPE, c_bool, c_char_p, c_int, c_longlong, c_size_t, c_uint, c_uint8,
                    c_uint16, c_void_p)

import emulator
from emulator import Op
from support.bridging import fe

# enum bridge_setting
(CONTRAST, MINUTES, LIGHT, LEVEL, COLOR, KEYPAD_LIGHT, DEBOUNCE, SAVED_CONTRAST, SAVED_LEVEL,
 FREQUENCY, OUTPUT) = range(11)
VFD_STEP = PWM = AS_IT_WAS = 256
# enum bridge_refusal
NEEDS_OUTPUTS, NEEDS_STORE, TOO_OFTEN = 1, 2, 3
LATER = 0x57
SERIAL_NUMBER = 0xBEEF
CLONE_DIALECTS = {"adafruit-backpack": "backpack", "minimal": "minimal"}
# Modules of each size that have glyphs
GLASSES = {(8, 2): "lcd0821", (16, 2): "lk162-12", (20, 2): "lk202-25", (20, 4): "lk204-24-usb",
           (24, 6): "vk246-25", (40, 2): "lk402-12", (40, 4): "lcd4041"}


class Identity(ctypes.Structure):
    _fields_ = [("dialect", c_void_p), ("serial_number", c_uint16),
                *[(name, c_uint8) for name in "columns rows type version max_brightness".split()],
                *[(name, c_bool) for name in ("vfd keyless seven_keys outputs_are_leds wrap scroll "
                                              "owner_allows_storing").split()],
                ("usb_serial", ctypes.c_char * 128)]


class Ops(ctypes.Structure):
    _fields_ = [("send", CFUNCTYPE(None, c_void_p, c_void_p, c_size_t)),
                ("set", CFUNCTYPE(None, c_void_p, c_uint, c_uint)),
                ("fan_period", CFUNCTYPE(c_uint, c_void_p, c_uint)),
                ("note", CFUNCTYPE(None, c_void_p, c_uint, c_char_p))]


class SettingsOps(ctypes.Structure):
    _fields_ = [("write", CFUNCTYPE(c_int, c_void_p, c_uint, c_uint)),
                ("is_lit", CFUNCTYPE(c_bool, c_void_p)),
                ("has_watchdog", CFUNCTYPE(c_bool, c_void_p)),
                ("complain", CFUNCTYPE(None, c_void_p, c_uint, c_int)),
                ("now_ms", CFUNCTYPE(c_longlong))]


def filled(ops, *functions):
    return ops(*[kind(function) for (_, kind), function in zip(ops._fields_, functions)])


def max_brightness(model):
    return 4 if model.vfd else 255 if Op.BRIGHTNESS in model.opcodes else 1


class Bridge:
    """Every write is split at every byte. The libraries hold one bridge at a time.

    .settings lists what the module asked for, and .written what of that reached the driver, which
    fails with .error. .has is the last value of each, and .level the brightness while it is lit.
    """

    def __init__(self, folder, name, version=None, font="a00", outputs=True, store=False, **owner):
        self.code = ctypes.CDLL(folder / "bridge.so")
        self.driver = ctypes.CDLL(folder / "display.so")
        self.code.bridge_test_screen.restype = c_void_p
        self.code.bridge_test_take_change.restype = c_bool
        self.state = ctypes.byref(c_uint8.in_dll(self.code, "bridge_test_module"))
        self.settings_state = ctypes.byref(c_uint8.in_dll(self.code, "bridge_test_settings"))
        self.model = model = emulator.find_model(name, version)
        self.glass = emulator.Module(GLASSES[model.columns, model.rows], font=font)
        self.glass.leave(fe(Op.AUTOSCROLL_OFF))
        self.settings, self.written, self.notes, self.complaints = [], [], [], []
        self.has, self.level = {LIGHT: max_brightness(model)}, max_brightness(model)
        self.error, self.watchdog, self.now_ms = 0, False, 1
        self.fan_period = lambda fan: 0x1200 + fan
        self._answers = bytearray()
        self._ops = filled(
            Ops, lambda _, data, size: self._answers.extend(ctypes.string_at(data, size)),
            self._set, lambda _, fan: self.fan_period(fan),
            lambda _, opcode, outcome: self.notes.append((opcode, outcome.decode())))
        self._settings_ops = filled(
            SettingsOps, self._write, lambda _: self.has[LIGHT] > 0, lambda _: self.watchdog,
            lambda _, setting, reason: self.complaints.append((setting, reason)),
            lambda: self.now_ms)
        self.code.bridge_module_init(self.state, ctypes.byref(self._identity(owner)),
                                     ctypes.byref(self._ops), None)
        self.code.bridge_test_init_settings(ctypes.byref(self._settings_ops), outputs, store)
        self.driver.mtxorb_display_init(model.columns, model.rows)
        self.driver.mtxorb_display_set_raw()

    def _identity(self, owner):
        model = self.model
        family = CLONE_DIALECTS.get(model.name, "later" if model.later else "early")
        dialect = c_uint8.in_dll(self.code, f"bridge_{family}")
        # struct bridge_dialect has the modes at power-up after one pointer.
        wrap, scroll = ctypes.string_at(ctypes.addressof(dialect) + ctypes.sizeof(c_void_p), 2)
        return Identity(ctypes.addressof(dialect), SERIAL_NUMBER, model.columns, model.rows,
                        model.type_byte, model.firmware, max_brightness(model), model.vfd,
                        not model.keys, "-7t" in model.name, model.leds > 0,
                        **{"wrap": wrap, "scroll": scroll} | owner)

    def _set(self, _, setting, value):
        self.settings.append((setting, value))
        self.code.bridge_settings_set(self.settings_state, setting, value)

    def _write(self, _, setting, value):
        if self.error:
            return -self.error
        self.written.append((setting, value))
        if setting == LIGHT and value:
            value = self.level = self.level if value == AS_IT_WAS else value
        self.has[setting] = value
        return 0

    def tell_settings(self, event, *arguments):
        """Calls bridge_settings_EVENT(), as the loop does."""
        getattr(self.code, f"bridge_settings_{event}")(self.settings_state, *arguments)

    def write(self, data):
        self.code.bridge_module_feed(self.state, data, c_size_t(len(data)))

    def send(self, *parts):
        """Returns all that the program could read by now."""
        for byte in b"".join(parts):
            self.write(bytes([byte]))
        self.tell_settings("send")
        answers = bytes(self._answers)
        self._answers.clear()
        return answers

    def writes_for(self, *parts):
        self.written.clear()
        self.send(*parts)
        return self.written

    def keys(self, letters):
        """A small letter is a release, and a dot the time for a repeat."""
        for letter in letters:
            if letter == ".":
                self.code.bridge_keys_repeat(self.state)
            else:
                self.code.bridge_keys_report(self.state, ord(letter.upper()), letter.isupper())
        return self.send()

    def painted(self):
        text = ctypes.create_string_buffer(8192)
        length = self.code.bridge_paint(c_void_p(self.code.bridge_test_screen()), text)
        return text.raw[:length]

    def shown(self):
        """Returns the emulated module, once it has what the bridge would have written."""
        if self.code.bridge_test_take_change():
            text, plan = self.painted(), ctypes.create_string_buffer(4096)
            assert self.driver.mtxorb_display_write(text, c_size_t(len(text))) == 0
            length = self.driver.mtxorb_display_paint(plan, c_size_t(len(plan)))
            self.glass.leave(plan.raw[:length])
        return self.glass

    def rows(self):
        return [row.rstrip() for row in self.shown().screen()]
