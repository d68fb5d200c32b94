# SPDX-License-Identifier: GPL-2.0
"""Runs measurements in a guest whose clock counts instructions."""

import contextlib
import json
import shutil
import tempfile
import time
from pathlib import Path

import vm
from vm.build import host_command

KERNEL = "6.12"
OPTIONS = {"count_instructions": True, "serdev": {}, "stock_modules": ["i2c_stub"],
           # That clock races ahead while the guest waits for the host's files.
           "append": ["sysctl.kernel.hung_task_timeout_secs=0",
                      "rcupdate.rcu_cpu_stall_suppress=1"]}
PEERS = vm.CACHE / "peers"
TIMEOUT = 3600


def unpack_peers() -> str:
    """Returns their names and versions."""
    if not PEERS.exists():
        vm.CACHE.mkdir(parents=True, exist_ok=True)
        folder = Path(tempfile.mkdtemp(dir=vm.CACHE))
        try:
            host_command(["apt-get", "download", "lcdproc", "lcd4linux"], cwd=folder)
            for package in folder.glob("*.deb"):
                host_command(["dpkg-deb", "--extract", package, folder])
            folder.chmod(0o755)
            # Another process may have been quicker.
            with contextlib.suppress(OSError):
                folder.rename(PEERS)
        finally:
            shutil.rmtree(folder, ignore_errors=True)
    return ", ".join(" ".join(deb.name.split("_")[:2]) for deb in sorted(PEERS.glob("*.deb")))


def measure(guest: vm.Guest, *calls: tuple) -> list:
    """Each call is the name of a function in measure.py, and its arguments."""
    job = guest.start(["sh", "-c", '/.vm/busybox ifconfig lo up && exec env "$@"', "sh",
                       f"PYTHONPATH={vm.CHECKOUT}/tests", f"MTXORB_PEERS={PEERS}",
                       "python3", "-m", "bench.measure", json.dumps(calls)])
    deadline = time.monotonic() + TIMEOUT
    # The guest's seconds are not ours. Asking seldom also keeps the agent out of the figures.
    while not (result := job.poll(3600)):
        if time.monotonic() > deadline:
            raise TimeoutError(f"measuring {calls}")
    if result.status:
        raise vm.CommandFailed(calls[len(result.stdout.splitlines())], result)
    return [json.loads(line) for line in result.stdout.splitlines()]
