# SPDX-License-Identifier: GPL-2.0
"""Parts of mtxorbctl in small programs of their own, which run on the host under the sanitizers."""

from pathlib import Path

from vm.build import SOURCE, host_command


def build(folder, name, *parts, flags=()):
    """Builds this folder's NAME.c with those files of the tool, and returns the program."""
    ctl = SOURCE / "tools/ctl"
    host_command(["cc", "-D_GNU_SOURCE", "-fsanitize=address,undefined", "-fno-sanitize-recover",
                  f"-I{ctl}", f"-I{SOURCE}/include/uapi", "-o", folder / "mtxorbctl",
                  Path(__file__).with_name(f"{name}.c"), *(ctl / f"{part}.c" for part in parts),
                  *flags])
    return folder / "mtxorbctl"
