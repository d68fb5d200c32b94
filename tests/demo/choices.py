# SPDX-License-Identifier: GPL-2.0
"""The models and keys that a user may name."""

import emulator

USUAL_MODEL = "lk204-24-usb"
MODEL_HELP = "one that takes a size is 16x2, or as in adafruit-backpack-20x4"
# The letters that dialogs and the panel obey when there is no keymap.
KEY_NAMES = {"up": "B", "down": "H", "left": "D", "right": "C", "enter": "E", "esc": "A"}


class Refusal(Exception):
    """Its text is for the user: the cause, then the cure."""


def new_module(name: str) -> emulator.Module:
    # There is no I2C bus here.
    names = [each for each in emulator.ALL_MODELS if emulator.find_model(each).links != {"i2c"}]
    try:
        if emulator.find_model(name).name in names:
            return emulator.Module(name)
    except ValueError:
        pass
    raise Refusal(f"there is no model '{name}'; set MODEL to one of: {' '.join(names)}")


def key_called(name: str, model: emulator.Model) -> str:
    """The module's letter for it."""
    keys = {letter.lower(): letter for letter in model.keys}
    names = {word: letter for word, letter in KEY_NAMES.items() if letter in model.keys}
    if key := (names | keys).get(name.lower()):
        return key
    cure = f"use one of: {' '.join([*names, *model.keys])}" if keys else "set another MODEL"
    raise Refusal(f"the {model.name} has no key '{name}'; {cure}")
