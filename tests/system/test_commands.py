# SPDX-License-Identifier: GPL-2.0
"""The manual's tables of commands and models are complete and true."""

import re

import pytest

import emulator
import vm
from emulator import GraphicOp

DOCUMENTATION = vm.CHECKOUT / "Documentation"
# The table leaves out the rest, which the page names by kind.
GRAPHIC_OPCODES = (GraphicOp.LED, GraphicOp.DRAWING_COLOUR, GraphicOp.BITMAP, GraphicOp.READ_SCREEN,
                   GraphicOp.SELECT_FONT, GraphicOp.FONT_METRICS, GraphicOp.BOX_SPACE)


def command_table():
    """{opcode: the last cell of its row}"""
    text = (DOCUMENTATION / "commands.rst").read_text()
    last_cell = re.search(r"(?m)^=+ =+ ", text).group()
    rows = re.findall(rf"(?m)^FE ([0-9A-F]{{2}}).{{{len(last_cell) - 5}}}(.*(?:\n .*)*)", text)
    return {int(opcode, 16): " ".join(use.split()) for opcode, use in rows}


def names(opcodes):
    return sorted(f"FE {opcode:02X}" for opcode in opcodes)


def test_every_command_of_every_firmware_has_a_row():
    assert names(command_table()) == names(
        {*emulator.MANUAL_OPCODES, *emulator.LaterOp, *emulator.BackpackOp, *GRAPHIC_OPCODES})


def test_an_unused_command_has_its_reason():
    assert not names(opcode for opcode, use in command_table().items()
                     if use.startswith("Not used") and len(use.split()) < 5)


@pytest.mark.last
def test_the_used_commands_and_no_others_were_on_the_wire(opcodes_seen):
    used = [opcode for opcode, use in command_table().items() if not use.startswith("Not used")]
    assert names(set().union(*opcodes_seen.values())) == names(used)


def test_every_model_of_the_driver_is_listed(guest):
    models = guest.read("/sys/module/mtxorb/parameters/models").split()
    words = re.findall(r"[\w-]+", (DOCUMENTATION / "models.rst").read_text().lower())
    assert "lk204-25" in models
    assert [model for model in models if model not in words] == []
