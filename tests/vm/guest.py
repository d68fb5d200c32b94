# SPDX-License-Identifier: GPL-2.0
"""A running kernel, and the processes and files in it."""

import contextlib
import os
import re
import select
import signal
import threading
from typing import Any, NamedTuple, Sequence

from . import gcov
from .channel import Channel, GuestDied
from .image import DRIVER_MODULES, LINK_MODULES
from .machine import Machine
from .options import Options
from .wait import wait_for

Command = str | Sequence[str]

CALL_TIMEOUT = 90.0
BOOT_TIMEOUT = 600.0
SPLAT = re.compile(r"\bBUG\b|WARNING:|Oops|UBSAN:|KASAN:|Call Trace:|cut here|Kernel panic|"
                   r"general protection|INFO: (task|possible|trying|rcu)|new suspected memory leak")


def _encoded(data: str | bytes) -> bytes:
    return data.encode() if isinstance(data, str) else bytes(data)


class Result(NamedTuple):
    #: The exit status, or minus the signal.
    status: int
    stdout: str
    stderr: str


class CommandFailed(AssertionError):
    def __init__(self, command: Command, result: Result) -> None:
        super().__init__(f"{command!r} ended with {result.status}:\n{result.stdout}{result.stderr}")
        self.result = result


class Job:
    """A process in the background, and the leader of its own session."""

    def __init__(self, guest: "Guest", command: Command, stdin: bytes, user: str | None) -> None:
        argv = ["sh", "-c", command] if isinstance(command, str) else [str(a) for a in command]
        if user:
            argv = ["setpriv", f"--reuid={user}", "--regid=nogroup", "--init-groups", *argv]
        self.command = command
        self.pid: int
        self.pid, self._files = guest.call("spawn", argv, stdin)
        self._guest = guest
        self._status: int | None = None
        self._stdout = self._stderr = ""
        self._lock = threading.Lock()

    def poll(self, timeout: float = 0) -> Result | None:
        """The result, or None if it still runs after that long."""
        with self._lock:
            if self._status is None:
                self._status, *output = self._guest.call(
                    "outcome", self.pid, self._files, timeout, timeout=timeout + CALL_TIMEOUT)
                self._stdout, self._stderr = (text.decode(errors="replace") for text in output)
        return None if self._status is None else Result(self._status, self._stdout, self._stderr)

    def output(self) -> str:
        """Its standard output so far."""
        self.poll()
        return self._stdout

    def outputs(self) -> tuple[str, str]:
        """Its standard output and its errors, as they were at the last poll()."""
        return self._stdout, self._stderr

    def wait(self, timeout: float = CALL_TIMEOUT) -> Result:
        result = self.poll(timeout)
        if result is None:
            raise AssertionError(f"{self.command!r} still runs after {timeout:g} s:\n"
                                 f"{self._stdout}{self._stderr}")
        return result

    def kill(self, number: int = signal.SIGTERM) -> None:
        """Signals its whole process group."""
        if self._status is None:
            with contextlib.suppress(ProcessLookupError):
                self._guest.call("os.killpg", self.pid, int(number))

    def close(self) -> None:
        self.kill(signal.SIGKILL)
        self.wait()


class File:
    """An open file in the guest. Each method is one system call."""

    def __init__(self, guest: "Guest", path: str, flags: int) -> None:
        self.descriptor: int = guest.call("os.open", path, flags | os.O_NOCTTY)
        self._guest = guest

    def write(self, data: str | bytes) -> int:
        return int(self._guest.call("os.write", self.descriptor, _encoded(data)))

    def read(self, size: int = 4096) -> bytes:
        return bytes(self._guest.call("os.read", self.descriptor, size))

    def fsync(self) -> None:
        self._guest.call("os.fsync", self.descriptor)

    def ioctl(self, request: int, argument: int | bytes = 0) -> tuple[int, bytes]:
        """Returns the call's value, and the buffer as the kernel left it."""
        value, buffer = self._guest.call("ioctl", self.descriptor, request, argument)
        return value, buffer

    def poll(self, events: int = select.POLLIN, timeout: float = 0) -> int:
        return int(self._guest.call("poll", self.descriptor, events, timeout,
                                    timeout=timeout + CALL_TIMEOUT))

    def close(self) -> None:
        descriptor, self.descriptor = self.descriptor, -1
        if descriptor >= 0:
            self._guest.call("os.close", descriptor)

    def __enter__(self) -> "File":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


class Guest:
    def __init__(self, kernel: str, **options: Any) -> None:
        self.kernel = kernel
        self.options = Options(**options)
        self.machine = Machine(kernel, self.options)
        self.release = self.machine.release
        self.channel = Channel(self.machine.agent, self.machine.console)
        self.booted = self._driver_changed = False
        self._opened: list[Job | File] = []
        self._log: list[str] = []
        self._log_lock = threading.Lock()
        self._log_start = self._log_checked = self._console_checked = 0
        if self.options.boot:
            self.boot()

    def boot(self) -> None:
        try:
            self.machine.monitor("cont")
            self._kmsg = self.call("os.open", "/dev/kmsg", os.O_RDONLY | os.O_NONBLOCK,
                                   timeout=BOOT_TIMEOUT)
            self.booted = True
            if self.options.load and not self.options.init:
                # A serdev port has a module on it only while a test says so.
                self.write("/sys/bus/serial/drivers_autoprobe", "0")
                drivers = DRIVER_MODULES if self.options.driver or self.options.modules else ()
                self.run(["modprobe", "--all", *LINK_MODULES, *drivers], timeout=BOOT_TIMEOUT)
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        if self.booted and self.machine.running:
            with contextlib.suppress(GuestDied):
                gcov.save_counts(self)
        self.machine.close()

    def __enter__(self) -> "Guest":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    # Processes

    def start(self, command: Command, stdin: str | bytes = b"", user: str | None = None) -> Job:
        job = Job(self, command, _encoded(stdin), user)
        self._opened.append(job)
        return job

    def run(self, command: Command, check: bool = True, timeout: float = CALL_TIMEOUT,
            stdin: str | bytes = b"", user: str | None = None) -> Result:
        result = self.start(command, stdin, user).wait(timeout)
        if check and result.status:
            raise CommandFailed(command, result)
        return result

    # Calls that start no process

    def call(self, function: str, *arguments: Any, timeout: float = CALL_TIMEOUT) -> Any:
        return self.channel.call(function, arguments, timeout)

    def python(self, source: str, timeout: float = CALL_TIMEOUT, **names: Any) -> Any:
        return self.call("python", source, names, timeout=timeout)

    def open(self, path: str, flags: int = os.O_RDWR) -> File:
        file = File(self, path, flags)
        self._opened.append(file)
        return file

    def read_bytes(self, path: str) -> bytes:
        return bytes(self.call("read_file", path))

    def read(self, path: str) -> str:
        """The file's text, less a final newline."""
        return self.read_bytes(path).decode(errors="replace").removesuffix("\n")

    def write(self, path: str, data: str | bytes, sync: bool = False) -> None:
        self.call("write_file", path, _encoded(data), sync)

    def exists(self, path: str) -> bool:
        return bool(self.call("os.path.exists", path))

    def listdir(self, path: str) -> list[str]:
        return sorted(self.call("os.listdir", path))

    def glob(self, pattern: str) -> list[str]:
        return sorted(self.call("glob.glob", pattern))

    def realpath(self, path: str) -> str:
        return str(self.call("os.path.realpath", path))

    def stat(self, path: str) -> os.stat_result:
        fields, device = self.call("stat", path)
        return os.stat_result(fields, {"st_rdev": device})

    def holders(self, path: str) -> list[int]:
        """The processes that have a file open."""
        return list(self.call("holders", path))

    # The kernel's log

    def log(self) -> list[str]:
        self._fetch_log()
        return self._log[self._log_start:]

    def expect_log(self, *parts: str) -> str:
        """Waits for a line that has all the parts, and returns it."""
        return wait_for(
            lambda: next((line for line in self.log() if all(p in line for p in parts)), None),
            lambda: f"{parts} in the kernel's log:\n" + "\n".join(self.log()[-10:]))

    def splats(self) -> str:
        """The kernel's words from the first new splat on, or nothing. A dead guest answers too."""
        if self.booted and self.machine.running:
            with contextlib.suppress(GuestDied):
                self._fetch_log()
        console = self.machine.console().split("\n")
        news = self._log[self._log_checked:], console[self._console_checked:]
        self._log_checked, self._console_checked = len(self._log), len(console) - 1
        for lines in news:
            for index, line in enumerate(lines):
                if SPLAT.search(line):
                    return "\n".join(lines[index:index + 150])
        return ""

    def _fetch_log(self) -> None:
        with self._log_lock:
            for record in self.call("drain", self._kmsg):
                self._log.append(record.decode().partition(";")[2].partition("\n")[0])

    # The driver's modules

    def unload_driver(self) -> None:
        """Until restore_driver(), which the fixtures call after each test."""
        self._driver_changed = True
        if loaded := [name for name in DRIVER_MODULES if self.exists(f"/sys/module/{name}")]:
            self.run(["rmmod", *reversed(loaded)])

    def reload_driver(self, **parameters: str) -> None:
        """As in reload_driver(mtxorb_tty="ldisc=28")."""
        self.unload_driver()
        for name, settings in parameters.items():
            self.run(["modprobe", name, settings])
        self.run(["modprobe", "--all", *DRIVER_MODULES])

    def restore_driver(self) -> None:
        if self._driver_changed:
            self.reload_driver()
        self._driver_changed = False

    # Between tests

    def restart_log(self) -> None:
        self._fetch_log()
        self._log_start = len(self._log)

    def close_all(self) -> None:
        """Kills every job and closes every file."""
        while self._opened:
            self._opened.pop().close()
