# SPDX-License-Identifier: GPL-2.0
"""machine: a made-up server, with nothing on it yet but a name, memory and a processor."""

import pytest

from ctl import drawn, machines


@pytest.fixture(scope="session")
def machine_program(tmp_path_factory):
    return machines.build_program(tmp_path_factory.mktemp("machine"))


@pytest.fixture
def machine(machine_program, tmp_path):
    machine = machines.Machine(machine_program, tmp_path)
    yield machine
    machine.close()


@pytest.fixture(scope="session")
def drawn_program(tmp_path_factory):
    return drawn.build_program(tmp_path_factory.mktemp("drawn"))
