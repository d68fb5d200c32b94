# SPDX-License-Identifier: GPL-2.0
"""For the tests: a tmux of their own stands in for the user's terminal."""

import contextlib
import os
import subprocess
from pathlib import Path
from typing import Iterator

import vm

MAKE = ["make", "--no-print-directory", "-C", str(vm.CHECKOUT)]
PATIENCE = 600


class Tmux:
    def __init__(self, folder: Path) -> None:
        self._command = ["tmux", "-u", "-f", "/dev/null", "-S", str(folder / "tmux")]

    def __call__(self, *arguments: str) -> str:
        return subprocess.check_output([*self._command, *arguments], text=True,
                                       env={**os.environ, "SHELL": "/bin/sh"})

    def see(self, text: str) -> str:
        """Waits for the text, and returns the screen that has it."""
        return vm.wait_for(lambda: screen if text in (screen := self("capture-pane", "-p")) else "",
                           lambda: f"{text!r} in:\n{self('capture-pane', '-p')}", PATIENCE)


@contextlib.contextmanager
def make_on_terminal(folder: Path, *arguments: str) -> Iterator[Tmux]:
    tmux = Tmux(folder)
    tmux("new-session", "-d", "-x", "140", "-y", "30", "sh", "-c",
         '"$@"; echo "ended with $?"; read -r line', "sh", *MAKE, *arguments)
    try:
        yield tmux
    finally:
        tmux("kill-server")
