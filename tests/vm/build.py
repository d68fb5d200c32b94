# SPDX-License-Identifier: GPL-2.0
"""Builds the modules and the tool in the cache, so that the checkout stays clean."""

import contextlib
import fcntl
import functools
import hashlib
import os
import shutil
import subprocess
from pathlib import Path
from typing import Iterator, Mapping, Sequence

HERE = Path(__file__).resolve().parent
CHECKOUT = HERE.parent.parent
CACHE = Path(os.environ.get("MTXORB_CACHE")
             or Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "mtxorb")
STOCK = ("6.1", "6.12")

#: The tree that is built. Naming another tries these tests on another version of the driver.
SOURCE = Path(os.environ.get("MTXORB_SOURCE") or CHECKOUT).resolve()

_MODULE_SOURCES = ("Kbuild", "dkms.conf", "drivers", "include")
_TOOL_SOURCES = ("Makefile", "dkms.conf", "include", "tools")
_PRODUCTS = ("*.o", "*.ko", "*.mod", "*.mod.c", "*.gcno", ".*", "modules.order", "tools/mtxorbctl")


def host_environment() -> dict[str, str]:
    """Ours, clear of any make above us."""
    environment = {name: value for name, value in os.environ.items()
                   if name not in ("MAKEFLAGS", "MAKELEVEL", "MFLAGS")}
    environment["PATH"] += ":/usr/sbin:/sbin"
    return environment


def host_command(command: Sequence[str | Path], cwd: Path | None = None) -> str:
    """Runs a program on the host, and returns all that it printed."""
    done = subprocess.run(command, cwd=cwd, env=host_environment(), text=True,
                          stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                          stderr=subprocess.STDOUT)
    if done.returncode:
        raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{done.stdout}")
    return done.stdout


@functools.cache
def kernel_folder(kernel: str) -> Path:
    """The folder of "6.1", "6.12", "debug" or "source", which is fetched or built if need be."""
    return Path(subprocess.check_output([HERE / "kernels.sh", kernel], text=True).strip())


def _source_files(parts: Sequence[str]) -> Iterator[Path]:
    for part in parts:
        for path in [SOURCE / part, *sorted((SOURCE / part).rglob("*"))]:
            if path.is_file() and not any(path.match(product) for product in _PRODUCTS):
                yield path.relative_to(SOURCE)


def mirror(parts: Sequence[str], tree: Path) -> bool:
    """Brings the copy up to date, touching only what differs. Returns whether anything did."""
    manifest = tree / ".manifest"
    names = [str(path) for path in _source_files(parts)]
    gone = set(manifest.read_text().splitlines() if manifest.exists() else []) - set(names)
    changed = bool(gone)
    for name in gone:
        (tree / name).unlink(missing_ok=True)
    for name in names:
        copy = tree / name
        if not copy.exists() or copy.read_bytes() != (SOURCE / name).read_bytes():
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(SOURCE / name, copy)
            changed = True
    manifest.write_text("\n".join(names))
    return changed


@contextlib.contextmanager
def _locked_tree(name: str, variant: object) -> Iterator[Path]:
    key = hashlib.sha256(repr((SOURCE, variant)).encode()).hexdigest()[:8]
    tree = CACHE / "build" / f"{name}-{key}"
    tree.mkdir(parents=True, exist_ok=True)
    with open(tree / ".lock", "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield tree


def _build(tree: Path, parts: Sequence[str], arguments: Sequence[str], products: str) -> Path:
    """Returns the folder of products. They are replaced whole, since readers take no lock."""
    log, out = tree / "make.log", tree / "out"
    if mirror(parts, tree) or not log.exists():
        log.unlink(missing_ok=True)
        printed = host_command(["make", f"-j{os.cpu_count()}", *arguments], cwd=tree)
        out.mkdir(exist_ok=True)
        for product in [path for path in tree.glob(products) if path.parent != out]:
            shutil.copy(product, out / ".new")
            (out / ".new").replace(out / product.name)
        log.write_text(printed)
    return out


def build_modules(kernel: str | Path, variables: Mapping[str, str] | None = None) -> Path:
    """Returns a folder of .ko files. Its parent is the tree that they were built in."""
    folder = kernel if isinstance(kernel, Path) else kernel_folder(kernel)
    settings = [f"{name}={value}" for name, value in sorted((variables or {}).items())]
    with _locked_tree(Path(kernel).name, (folder, settings)) as tree:
        return _build(tree, _MODULE_SOURCES,
                      ["-C", f"{folder}/build", f"M={tree}", *settings, "modules"], "**/*.ko")


def build_test_module(kernel: str, source: str) -> Path:
    """Builds a folder of the checkout that has a Kbuild file, and returns a folder of .ko files."""
    folder = kernel_folder(kernel)
    with _locked_tree(Path(source).name, folder) as tree:
        return _build(tree, [source], ["-C", f"{folder}/build", f"M={tree / source}", "modules"],
                      "**/*.ko")


def build_tool() -> Path:
    with _locked_tree("tool", None) as tree:
        return _build(tree, _TOOL_SOURCES, ["tools"], "tools/mtxorbctl") / "mtxorbctl"
