# SPDX-License-Identifier: GPL-2.0
"""What can be chosen about a guest."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import Mapping, Sequence

from .acpi import SerdevPort

SHARED = "/mnt"


@dataclass(frozen=True)
class Options:
    """The keyword arguments of Guest()."""

    cpus: int = 1
    memory_mb: int = 1024
    #: The guest's clock advances 1 ns an instruction and skips idle time, whatever the host's load.
    #: It has nothing to do with the host's clock, so links to modules on the host do not work.
    count_instructions: bool = False
    #: More kernel arguments, such as "mtxorb.boot_message=Hi".
    append: Sequence[str] = ()
    #: Whether to build the checkout's modules and tool, and put them into the guest.
    driver: bool = True
    #: Make variables for that build, such as {"MTXORB_KUNIT": "1"}.
    make: Mapping[str, str] = field(default_factory=dict)
    #: Whether to load the driver and what the links need. Without `init` only.
    load: bool = True
    #: A tree of more modules for modprobe to find, such as what DKMS installed.
    modules: Path | None = None
    #: The kernel's own modules that are wanted beyond image.STOCK_MODULES.
    stock_modules: Sequence[str] = ()
    #: Another root folder than the host's, which is then seen at /host. It needs no Python, and
    #: is never written to. A module tree that it has for this kernel is left as it is.
    root: Path | None = None
    #: Process 1, such as "/lib/systemd/systemd". Guest() does not wait for it.
    init: str | None = None
    #: Files to add to the root before process 1 starts, by their absolute paths.
    files: Mapping[str, str | bytes] = field(default_factory=dict)
    #: A tree that is laid over the root at that time too, such as the DESTDIR of "make install".
    installed: Path | None = None
    #: A folder that is at SHARED in the guest. Each side sees the other's changes at once.
    shared: Path | None = None
    #: The UARTs that firmware describes, in place of the kernel's usual set.
    serdev: Mapping[str, SerdevPort] | None = None
    usb_ports: int = 4
    #: False leaves the CPU stopped until Guest.boot(), so that links can be there from the start.
    boot: bool = True
