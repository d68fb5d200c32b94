# SPDX-License-Identifier: GPL-2.0
"""While VARIABLE names a folder, each debug guest leaves the driver's line counts there."""

from __future__ import annotations

import os
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .guest import Guest

VARIABLE = "MTXORB_GCOV_FOLDER"
DEBUGFS = "/sys/kernel/debug/gcov"


def is_counted(kernel: str) -> bool:
    return kernel == "debug" and VARIABLE in os.environ


def make_variables(kernel: str) -> dict[str, str]:
    return {"MTXORB_GCOV": "1"} if is_counted(kernel) else {}


def save_counts(guest: Guest) -> None:
    if not is_counted(guest.kernel):
        return
    folder = Path(tempfile.mkdtemp(dir=os.environ[VARIABLE]))
    paths = guest.python("import glob; result = glob.glob(p, recursive=True, include_hidden=True)",
                         p=f"{DEBUGFS}/**/*.gcda")
    for index, path in enumerate(paths):
        (folder / f"{index}.gcda").write_bytes(guest.read_bytes(path))
        (folder / f"{index}.gcno").symlink_to(Path(path.removeprefix(DEBUGFS)).with_suffix(".gcno"))
