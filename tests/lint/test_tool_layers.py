# SPDX-License-Identifier: GPL-2.0
"""The structure of mtxorbctl: a folder uses only those before it, and no files form a ring."""

import re

import pytest

import vm
from lint.layers import wrong_edges

TOOL = vm.CHECKOUT / "tools/ctl"
LAYERS = ["lib/", "port/", "config/", "picture/", "ui/", "readings/", "alerts/", "panel/",
          "bridge/module/", "bridge/", "selftest/", "cmd/"]
SOURCES = {str(path.relative_to(TOOL)): path.read_text() for path in sorted(TOOL.rglob("*.[ch]"))}


def layer(name):
    return next(number for number, folder in enumerate(LAYERS) if name.startswith(folder))


def code(text):
    return re.sub(r"""(?s)/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"|'\\?.'""", "", text)


def uses(sources):
    """(user, used) for each include, and each call of another file's function"""
    codes = {name: code(text) for name, text in sources.items() if name.endswith(".c")}
    defined = {function: name for name, text in codes.items()
               for function in re.findall(r"(?m)^(?!static)\w[\w *]*?\b(\w+)\([^;{]*\)\n{", text)}
    edges = {(name, header) for name, text in sources.items()
             for header in re.findall(r'#include "(.*)"', text)}
    for name, text in codes.items():
        own = set(re.findall(r"(?m)^\w[\w *]*?\b(\w+)\(", text))
        named = set(re.findall(r"(?<![.>])\b\w+(?=\()|\bcmd_\w+", text))
        edges |= {(name, defined[function]) for function in named - own if function in defined}
    return sorted(edges)


def faults(sources):
    return wrong_edges(uses(sources), layer)


def test_calls_and_includes_go_one_way():
    assert len(uses(SOURCES)) > 100
    assert faults(SOURCES) == []


def test_each_command_has_a_file_of_its_own():
    commands = re.findall(r'{ "[\w-]+", cmd_(\w+) }', SOURCES["cmd/main.c"])
    assert len(commands) > 10
    for command in commands:
        assert re.findall(r"(?m)^int cmd_(\w+)", SOURCES[f"cmd/{command}.c"]) == [command]


@pytest.mark.parametrize("name, line, fault", [
    ("lib/util.c", "\tport_open(path);", "lib/util.c uses port/port.c"),
    ("port/port.h", '#include "config/config.h"', "port/port.h uses config/config.h"),
    ("config/request.c", "\tsetting_is_known(key, cause);",
     "a cycle: ['config/request.c', 'config/setting.c']")])
def test_a_call_upwards_or_in_a_ring_is_noticed(name, line, fault):
    others = {other: text for other, text in SOURCES.items() if layer(other) <= layer("config/")}
    assert fault in faults(others | {name: SOURCES[name] + line})
