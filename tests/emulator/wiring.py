# SPDX-License-Identifier: GPL-2.0
"""Talking to a module without a guest, for the emulator's own tests. Bytes are given in hex."""

import time

from .module import Module

HEART = "00 0a 1f 1f 0e 04 00 00"


def feed(module: Module, wire: str, baud: int | None = None) -> Module:
    module.serial_in(bytes.fromhex(wire), baud)
    while not module.idle:
        time.sleep(0.002)
    return module


def ask(module: Module, wire: str) -> bytes:
    module.clear_logs()
    module.connect_serial(lambda data: None)
    return b"".join(reply.data for reply in feed(module, wire).replies)


def rows(module: Module) -> list[str]:
    return [row.rstrip() for row in module.screen()]


def feed_i2c(module: Module, wire: str) -> Module:
    for byte in bytes.fromhex(wire):
        if not module.i2c_write(module.settings.i2c_address, byte):
            raise AssertionError(f"{byte:02X} was refused")
    return feed(module, "")


def read_i2c(module: Module, count: int) -> bytes:
    return bytes(module.i2c_read(module.settings.i2c_address) or 0 for _ in range(count))
