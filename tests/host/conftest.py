# SPDX-License-Identifier: GPL-2.0
"""The text layer in this process, with an emulated display behind it."""

import ctypes

import pytest

import emulator
import host
from host.bridged import Bridge


class Display:
    """The text layer, wired straight to an emulated display."""

    def __init__(self, library, model, max_piece=0):
        self.library = library
        self.module = emulator.Module(model)
        size = self.module.model.columns, self.module.model.rows
        if max_piece:
            library.mtxorb_display_init_graphic(*size, max_piece)
        else:
            library.mtxorb_display_init(*size)
            library.mtxorb_display_scroll_like(model.encode())

    def read(self):
        text = ctypes.create_string_buffer(1024)
        self.library.mtxorb_display_read(text)
        return text.value.decode()

    def show(self, text):
        """Returns the number of bytes that it took."""
        data, plan = text.encode(), ctypes.create_string_buffer(4096)
        assert self.library.mtxorb_display_write(data, ctypes.c_size_t(len(data))) == 0
        length = self.library.mtxorb_display_paint(plan, ctypes.c_size_t(len(plan)))
        self.module.leave(plan.raw[:length])
        return length


@pytest.fixture(scope="session")
def library(tmp_path_factory):
    return ctypes.CDLL(host.build(tmp_path_factory.mktemp("host"), "display.so") / "display.so")


@pytest.fixture
def display(library, model):
    display = Display(library, model)
    yield display
    display.module.close()
    assert not display.module.violations


@pytest.fixture(scope="session")
def bridge_folder(tmp_path_factory):
    return host.build(tmp_path_factory.mktemp("bridge"), "bridge.so", "display.so")


@pytest.fixture
def make(bridge_folder):
    """Makes a bridged.Bridge."""
    made = []

    def make(name="lk204-24-usb", version=0x11, **options):
        made.append(Bridge(bridge_folder, name, version, **options))
        return made[-1]
    yield make
    for bridge in made:
        bridge.glass.close()
        assert not bridge.glass.violations
