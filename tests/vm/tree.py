# SPDX-License-Identifier: GPL-2.0
"""Kernel trees in the cache, among them one that has the driver in it."""

import contextlib
import fcntl
import hashlib
import shutil
from pathlib import Path
from typing import Callable, Iterator

from .build import CACHE, SOURCE, host_command, kernel_folder, mirror

DRIVER = "drivers/auxdisplay/mtxorb"


@contextlib.contextmanager
def cached(name: str, fill: Callable[[Path, Path], None], *key: object) -> Iterator[Path]:
    """A folder that fill(kernel source, folder) has filled once. It is locked while in use."""
    source = kernel_folder("source")
    digest = hashlib.sha256(repr((source, key)).encode()).hexdigest()[:8]
    folder = CACHE / "prepared" / f"{name}-{digest}"
    folder.parent.mkdir(exist_ok=True)
    with open(f"{folder}.lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        if not (folder / ".complete").exists():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir()
            fill(source, folder)
            (folder / ".complete").touch()
        yield folder


def _link_source(source: Path, folder: Path) -> None:
    host_command(["cp", "-al", source, folder / "source"])
    for name, line in (("Kconfig", f'source "{DRIVER}/Kconfig"'),
                       ("Makefile", "obj-$(CONFIG_MTXORB) += mtxorb/")):
        path = folder / "source/drivers/auxdisplay" / name
        text = path.read_text()
        # It is a link to the cached source, which has to stay as it is.
        path.unlink()
        path.write_text(f"{text}{line}\n")


@contextlib.contextmanager
def with_driver(name: str) -> Iterator[Path]:
    """The kernel's source with the driver in it. Builds belong in folders beside it."""
    with cached(name, _link_source) as folder:
        mirror([DRIVER, "include"], folder / "source")
        shutil.copy(SOURCE / DRIVER / ".kunitconfig", folder / "source" / DRIVER)
        yield folder / "source"
