# SPDX-License-Identifier: GPL-2.0
"""What a script can wait for besides text: the light, the LEDs and the outputs, as NAME=VALUE."""

import re

from emulator import Model, Module

from .choices import Refusal

SWITCH = ("on", "off")
COLOURS = ("dark", "green", "red", "yellow")


def is_one(text: str) -> bool:
    return bool(re.fullmatch(r"(?i)(light|led[0-9]*|output[0-9]*)=\S*", text))


def _switch(is_on: bool) -> str:
    return "on" if is_on else "off"


def of_output(number: int, level: int) -> dict[str, str]:
    return {f"output{number}": _switch(level > 0)}


def of_module(module: Module) -> dict[str, str]:
    signals = {"light": _switch(module.lit)}
    for number, colour in enumerate(module.leds(), 1):
        signals[f"led{number}"] = colour
    for number, level in enumerate(module.pwm(), 1):
        signals |= of_output(number, level)
    return signals


def checked(text: str, model: Model) -> str:
    """Returns it in lower case, if that model can come to it."""
    choices: dict[str, tuple[str, ...]] = {"light": SWITCH}
    choices |= {f"led{number + 1}": COLOURS for number in range(model.leds)}
    choices |= {f"output{number + 1}": SWITCH for number in range(model.outputs)}
    name, _, value = text.lower().partition("=")
    if name not in choices:
        raise Refusal(f"the {model.name} has no {name}; use one of: {' '.join(choices)},"
                      " or put quotes around a text")
    if value not in choices[name]:
        raise Refusal(f"{name} is never '{value}'; use one of: {' '.join(choices[name])},"
                      " or put quotes around a text")
    return text.lower()
