# SPDX-License-Identifier: GPL-2.0
"""The driver's structure, as Documentation/architecture.rst describes it."""

import os
import re

import pytest

import vm
from lint.layers import wrong_edges

DRIVER = vm.CHECKOUT / "drivers/auxdisplay/mtxorb"
LAYERS = {"compat.h": 0, "protocol": 1, "font": 2.1, "text": 2.2, "paint": 2.3, "state": 3,
          "link": 4,
          "worker": 5,
          "display.c": 6, "stranded.c": 6,
          "writer.c": 6, "mtxorb.h": 6, "frontend": 7, "core.c": 8, "core.h": 8,
          "bus": 9}

SOURCES = {str(path.relative_to(DRIVER)): path.read_text()
           for path in sorted(DRIVER.rglob("*.[ch]"))
           if path.parent.name != "tests" and not path.name.endswith(".mod.c")}


def layer(name):
    return LAYERS[name.split("/")[0]]


def code(text):
    return re.sub(r'(?s)/\*.*?\*/|//[^\n]*|"(?:\\.|[^"\\\n])*"', "", text)


def definitions(sources):
    """{function or variable that other files can use: its file}"""
    return {symbol: name for name, text in sources.items() if name.endswith(".c")
            for symbol in re.findall(r"(?m)^(?!static|EXPORT|#)\w[\w *]*?\b(mtxorb_\w+)"
                                     r"(?:\(|\[\w*\] =| =|;)", code(text))}


def calls(sources):
    """(user, symbol, its file) for each use of another file's symbol"""
    defined = definitions(sources)
    return sorted({(name, symbol, defined[symbol])
                   for name, text in sources.items() if name.endswith(".c")
                   for symbol in re.findall(r"(?<!struct )\bmtxorb_\w+", code(text))
                   if defined.get(symbol, name) != name})


def includes(sources):
    return [(name, os.path.normpath(os.path.join(os.path.dirname(name), header)))
            for name, text in sources.items() for header in re.findall(r'#include "(.*)"', text)]


def faults(sources):
    edges = [(user, used) for user, _, used in calls(sources)] + includes(sources)
    return wrong_edges(edges, layer)


def users_of(pattern):
    return {name for name, text in SOURCES.items() if re.search(pattern, code(text))}


def test_calls_and_includes_go_one_way():
    assert len(calls(SOURCES)) > 100
    assert faults(SOURCES) == []


@pytest.mark.parametrize("name, line, fault", [
    ("link/rx.c", "\tmtxorb_refresh(worker);", "link/rx.c uses worker/change.c"),
    ("state/state.c", '#include "../link/link.h"', "state/state.c uses link/link.h"),
    ("link/window.c", "\tmtxorb_link_resync(link);",
     "a cycle: ['link/padding.c', 'link/window.c']")])
def test_a_call_upwards_or_in_a_ring_is_noticed(name, line, fault):
    assert fault in faults(SOURCES | {name: SOURCES[name] + line})


@pytest.mark.parametrize("name, header", [
    ("font/shape.c", "text/screen.h"), ("font/shape.c", "paint/paint.h"),
    ("text/view.c", "paint/frame.h")])
def test_the_fonts_and_the_text_may_not_know_what_is_built_on_them(name, header):
    changed = SOURCES | {name: SOURCES[name] + f'#include "../{header}"'}
    assert f"{name} uses {header}" in faults(changed)


def test_the_lower_layers_do_not_know_the_whole_device():
    assert min(map(layer, users_of(r"struct mtxorb\b"))) == LAYERS["mtxorb.h"]


def test_a_bus_knows_only_the_core():
    assert {used for user, _, used in calls(SOURCES) if user.startswith("bus/")} == {"core.c"}


def test_only_the_worker_uses_the_wire():
    assert users_of(r"link(->|\.)ops->\w+\(") == {"link/port.c"}
    callers = users_of(r"\bmtxorb_(link|rx|port|window|fence)_\w+\(")
    assert {name.split("/")[0] for name in callers} == {"link", "worker"}


def test_only_the_protocol_knows_opcodes_and_families():
    assert users_of(r"(\.|->)opcode\b") == {"protocol/command.c", "protocol/encode.c"}
    assert {name.split("/")[0] for name in users_of(r"MTXORB_FAMILY_|model(\.|->)family")} == {
        "protocol"}


def test_other_layers_see_only_the_model_of_a_worker():
    assert {name.split("/")[0] for name in users_of(r"worker(->|\.)(?!model|identity)\w")} == {
        "worker"}


def test_the_calls_of_the_buses_have_kernel_doc():
    exported = re.findall(r"EXPORT_SYMBOL_GPL\((\w+)\)", SOURCES["core.c"])
    assert [name for name in exported if f"/**\n * {name}() - " not in SOURCES["core.c"]] == [
        "mtxorb_wq"]
