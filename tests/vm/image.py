# SPDX-License-Identifier: GPL-2.0
"""A guest's initramfs: init.sh, and a payload that it copies into the root."""

import lzma
import shutil
from pathlib import Path
from typing import Sequence

from . import gcov
from .build import HERE, build_modules, build_tool, host_command, kernel_folder
from .options import Options

BOOT_MODULES = ("virtio_pci", "virtio_console", "9pnet_virtio", "9p", "overlay")
LINK_MODULES = ("xhci_pci", "ftdi_sio", "i2c_tiny_usb", "i2c_dev", "evdev")
#: A guest gets only these: depmod would take longer over the whole tree than a boot does.
STOCK_MODULES = LINK_MODULES + ("sparse_keymap", "wire", "w1_therm", "ledtrig_timer",
                                "ledtrig_heartbeat")
DRIVER_MODULES = ("mtxorb", "mtxorb_tty", "mtxorb_serdev", "mtxorb_i2c")


def _put(path: Path, content: str | bytes, mode: int = 0o644) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(content.encode() if isinstance(content, str) else content)
    path.chmod(mode)


def _put_module(module: Path, folder: Path) -> str:
    """Unpacks it here, where that is quick. Returns its file name."""
    name, content = module.name.removesuffix(".xz"), module.read_bytes()
    _put(folder / name, content if name == module.name else lzma.decompress(content))
    return name


def _with_dependencies(kernel: Path, release: str, names: Sequence[str]) -> list[Path]:
    """The files of those that are not built in, in an order that they can be loaded in."""
    lines = host_command(["modprobe", "--config=/dev/null", f"--dirname={kernel}",
                          f"--set-version={release}", "--show-depends", "--all", *names])
    return list(dict.fromkeys(Path(line.removeprefix("insmod ").strip())
                              for line in lines.splitlines() if line.startswith("insmod ")))


def _put_module_tree(base: Path, kernel: str, release: str, options: Options) -> None:
    folder = kernel_folder(kernel)
    tree = base / "lib/modules" / release
    for module in _with_dependencies(folder, release, [*STOCK_MODULES, *options.stock_modules]):
        _put_module(module, tree / "kernel")
    for index in (folder / "lib/modules" / release).glob("modules.*"):
        if index.name in ("modules.order", "modules.builtin", "modules.builtin.modinfo"):
            _put(tree / index.name, index.read_bytes())
    variables = {**options.make, **gcov.make_variables(kernel)}
    for extra in (options.driver and build_modules(kernel, variables), options.modules):
        if isinstance(extra, Path):
            for module in [*extra.rglob("*.ko"), *extra.rglob("*.ko.xz")]:
                _put_module(module, tree / "updates")
    host_command(["depmod", "--basedir", base, release])


def make_initramfs(kernel: str, release: str, options: Options, folder: Path) -> Path:
    top = folder / "initramfs"
    payload = top / "payload"
    busybox, init = Path("/bin/busybox").read_bytes(), (HERE / "init.sh").read_bytes()
    _put(top / "bin/busybox", busybox, 0o755)
    _put(top / "init", init, 0o755)
    _put(top / "boot-modules", "".join(
        f"/modules/{_put_module(module, top / 'modules')}\n"
        for module in _with_dependencies(kernel_folder(kernel), release, BOOT_MODULES)))

    if options.installed:
        shutil.copytree(options.installed, payload, symlinks=True)
    _put(payload / ".vm/busybox", busybox, 0o755)
    _put(payload / ".vm/init", init)
    _put(payload / ".vm/agent.py", (HERE / "agent.py").read_bytes())
    if not (options.root and (options.root / "lib/modules" / release / "modules.dep").exists()):
        _put_module_tree(payload / "usr", kernel, release, options)
    if options.driver:
        _put(payload / "usr/local/sbin/mtxorbctl", build_tool().read_bytes(), 0o755)
    for path, content in options.files.items():
        _put(payload / path.lstrip("/"), content, 0o755 if content[:2] in ("#!", b"#!") else 0o644)

    host_command(["sh", "-c", "find . | cpio --quiet -o -H newc -R 0:0 -O ../initrd"], cwd=top)
    shutil.rmtree(top)
    return folder / "initrd"
