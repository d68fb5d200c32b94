# SPDX-License-Identifier: GPL-2.0
"""KEYS, a script of presses and waits. It has a step on each line, or between semicolons."""

import codecs
import re
import unicodedata
from pathlib import Path
from typing import NamedTuple

from emulator import Model

from . import signals
from .choices import Refusal, key_called

MAX_BYTES = 1 << 20
MAX_SECONDS = 3600
STEPS = ("wait TEXT, wait NAME=VALUE, press KEY..., hold KEY SECONDS, sleep SECONDS, unplug, plug,"
         " restart or stop")
NEED_THE_CABLE = ("press", "unplug", "restart")


class Step(NamedTuple):
    verb: str
    #: The text or the NAME=VALUE to wait for, or a key's letter
    subject: str = ""
    seconds: float = 0


def _seconds(word: str) -> float:
    if not re.fullmatch(r"[0-9]*\.?[0-9]+", word) or float(word) > MAX_SECONDS:
        raise Refusal(f"'{word}' is no time; give seconds, such as 0.5, up to {MAX_SECONDS}")
    return float(word)


def _steps_of(line: str, model: Model) -> list[Step]:
    verb, *words = line.split()
    match verb.lower(), words:
        case "wait", [word] if signals.is_one(word):
            return [Step("signal", signals.checked(word, model))]
        case "wait", [_, *_]:
            text = unicodedata.normalize("NFC", line[len(verb):].strip())
            return [Step("wait", re.sub(r"""^(["'])(.+)\1$""", r"\2", text))]
        case "press", [_, *_]:
            return [Step("press", key_called(word, model)) for word in words]
        case "hold", [key, seconds]:
            return [Step("press", key_called(key, model), _seconds(seconds))]
        case "sleep", [seconds]:
            return [Step("sleep", seconds=_seconds(seconds))]
        case "unplug" | "plug" | "restart" | "stop" as alone, []:
            return [Step(alone)]
    raise Refusal(f"'{line[:80]}' is no step; give {STEPS}")


def _decoded(content: bytes) -> str:
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return content.decode("utf-16", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeError:
        return content.decode("cp1252", errors="replace")


def _lines(keys: str) -> tuple[str, list[str]]:
    """What errors call the script, and its lines."""
    try:
        with Path(keys).expanduser().open("rb") as file:
            content = file.read(MAX_BYTES + 1)
    except OSError as error:
        if re.match(r"(?i)\s*(#|(wait|press|hold|sleep|unplug|plug|restart|stop)(\s|;|$))", keys):
            return "KEYS", re.split(r"[;\n]", keys)
        raise Refusal(f"cannot read {keys}: {error.strerror}; "
                      f"set KEYS to a file, or to steps: {STEPS}") from None
    if len(content) > MAX_BYTES:
        raise Refusal(f"{keys} is larger than 1 MiB; is it the right file?")
    return keys, _decoded(content).splitlines()


def _is_plugged_after(step: Step, is_plugged: bool) -> bool:
    if step.verb == "plug" and is_plugged:
        raise Refusal("the module is plugged in already; put 'unplug' before this")
    if step.verb in NEED_THE_CABLE and not is_plugged:
        raise Refusal("the module is unplugged; put 'plug' before this")
    return step.verb == "plug" or is_plugged and step.verb != "unplug"


def read(keys: str, model: Model) -> list[Step]:
    """`keys` is the name of a file, or the script itself."""
    name, lines = _lines(keys)
    steps, is_plugged = [], True
    for number, line in enumerate(map(str.strip, lines), 1):
        try:
            if line and not line.startswith("#"):
                steps += _steps_of(line, model)
                is_plugged = _is_plugged_after(steps[-1], is_plugged)
        except Refusal as refusal:
            raise Refusal(f"{name}:{number}: {refusal}") from None
    return steps
