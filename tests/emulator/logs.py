# SPDX-License-Identifier: GPL-2.0
"""What a module records for the tests. Times are those of time.monotonic()."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Transfer(NamedTuple):
    time: float  # when the sender handed it over
    data: bytes
    crossed: float  # when its last byte had crossed the line


class Command(NamedTuple):
    time: float
    opcode: int
    arguments: bytes
    offset: int  # of its FE, among the bytes that the module took in

    def __repr__(self) -> str:
        return f"<{(bytes([0xFE, self.opcode]) + self.arguments).hex(' ').upper()}>"


class OutputChange(NamedTuple):
    time: float
    number: int
    level: int


@dataclass
class Logs:
    wire: list[Transfer] = field(default_factory=list)
    replies: list[Transfer] = field(default_factory=list)
    commands: list[Command] = field(default_factory=list)
    memory_writes: list[Command] = field(default_factory=list)
    output_changes: list[OutputChange] = field(default_factory=list)
    harms: list[Command] = field(default_factory=list)
    opcodes_seen: set[int] = field(default_factory=set)
    violations: list[str] = field(default_factory=list)
    bytes_taken: int = 0
    garbled: int = 0
    unheard: int = 0
    overflowed: int = 0
    printed: int = 0
    beeps: int = 0
    earlier_remember_offs: int = 0  # how many FE 93 00 were in the logs that these replace
    peak_backlog: int = 0
