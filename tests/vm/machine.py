# SPDX-License-Identifier: GPL-2.0
"""The QEMU process, and the host's ends of its ports."""

import contextlib
import socket
import subprocess
import tempfile
import threading
from concurrent.futures import Future
from pathlib import Path
from typing import Callable

from . import acpi
from .build import kernel_folder
from .image import make_initramfs
from .options import SHARED, Options
from .usbredir import UsbPort

# Warnings and worse reach the console. The rest saves time under emulation, or keeps a busy host
# from looking like broken hardware.
KERNEL_ARGUMENTS = ("console=ttyS0 loglevel=5 panic=-1 log_buf_len=4M printk.devkmsg=on "
                    "8250.nr_uarts=16 mitigations=off cryptomgr.notests no_timer_check "
                    "tsc=reliable nowatchdog rcupdate.rcu_expedited=1").split()


class Uart:
    """The far end of a serial port. What the guest sends while nobody listens is lost."""

    def __init__(self, connection: socket.socket) -> None:
        self.listener: Callable[[bytes], None] | None = None
        self._connection = connection
        self._reading = threading.Lock()
        threading.Thread(target=self._receive, daemon=True).start()

    def send(self, data: bytes) -> None:
        with contextlib.suppress(OSError):
            self._connection.sendall(data)

    def flush(self) -> None:
        """Gives the listener all that the guest has sent so far."""
        with self._reading, contextlib.suppress(BlockingIOError):
            while data := self._connection.recv(4096, socket.MSG_DONTWAIT):
                if listener := self.listener:
                    listener(data)

    def _receive(self) -> None:
        with contextlib.suppress(OSError):
            while self._connection.recv(1, socket.MSG_PEEK):
                self.flush()


class Machine:
    """Starts with its CPU stopped; monitor("cont") lets it run."""

    def __init__(self, kernel: str, options: Options) -> None:
        self.release = (kernel_folder(kernel) / "release").read_text().strip()
        self._ours: list[socket.socket] = []
        self._theirs: list[socket.socket] = []
        self._command = ["setpriv", "--pdeathsig", "KILL", "qemu-system-x86_64"]
        # No file has a name for long, so a harness that is killed leaves none behind.
        self._console = tempfile.TemporaryFile("ab")
        self._monitor_lock = threading.Lock()
        with tempfile.TemporaryDirectory(prefix="mtxorb-") as folder:
            self._add_board(kernel, options, Path(folder))
            self._add_uarts(options, Path(folder))
            self._add("-device", f"qemu-xhci,p2={options.usb_ports},p3=0,addr=4")
            self.usb_ports = [
                UsbPort(self._plug(f"usb-redir,port={number}"), number)
                for number in range(1, options.usb_ports + 1)]
            self._add("-device", "virtio-serial-pci,max_ports=2,addr=5")
            self.agent = self._plug("virtserialport,nr=1")
            self._monitor = self._plug("", "-mon")
            self._start()

    def console(self) -> str:
        with open(f"/proc/self/fd/{self._console.fileno()}", errors="replace") as console:
            return console.read()

    def monitor(self, command: str) -> str:
        """Gives QEMU's monitor a command, such as "system_wakeup"."""
        with self._monitor_lock:
            self._monitor.sendall(command.encode() + b"\n")
            return self._await_prompt()

    @property
    def running(self) -> bool:
        return self._process.returncode is None

    def close(self) -> None:
        self._process.kill()
        self._process.wait()
        for connection in self._ours:
            connection.close()

    def _add(self, *arguments: object) -> None:
        self._command += map(str, arguments)

    def _plug(self, device: str, option: str = "-device") -> socket.socket:
        ours, theirs = socket.socketpair()
        self._ours.append(ours)
        self._theirs.append(theirs)
        name = f"socket{theirs.fileno()}"
        self._add("-chardev", f"socket,id={name},fd={theirs.fileno()}",
                  option, f"{device},chardev={name}".lstrip(","))
        return ours

    def _add_board(self, kernel: str, options: Options, folder: Path) -> None:
        arguments = [*KERNEL_ARGUMENTS, *options.append]
        shares = {"host": Path("/")}
        if options.root:
            shares["root"] = options.root.resolve()
            arguments.append("VM_ROOT=root")
        if options.shared:
            shares["shared"] = options.shared.resolve()
            arguments.append(f"VM_SHARED={SHARED}")
        if options.init:
            arguments.append(f"VM_INIT={options.init}")
        self._add("-machine", "q35,accel=tcg,sata=off,smbus=off,i8042=off,vmport=off,smm=off",
                  "-nodefaults", "-display", "none", "-no-reboot", "-S",
                  "-chardev", "file,id=console,path=/dev/stdout,append=on",
                  "-serial", "chardev:console",
                  "-smp", options.cpus, "-m", options.memory_mb,
                  "-kernel", kernel_folder(kernel) / "vmlinuz", "-append", " ".join(arguments),
                  "-initrd", make_initramfs(kernel, self.release, options, folder))
        if options.count_instructions:
            self._add("-icount", "shift=0,sleep=off")
        for tag, path in shares.items():
            escaped = str(path).replace(",", ",,")
            self._add("-virtfs", f"local,path={escaped},mount_tag={tag},security_model=none,"
                                 f"readonly={'off' if tag == 'shared' else 'on'},multidevs=remap")

    def _add_uarts(self, options: Options, folder: Path) -> None:
        self.uarts = {f"/dev/ttyS{index}": Uart(self._plug(f"isa-serial,index={index},irq={irq}"))
                      for index, irq in [(1, 3), (2, 7)]}
        ports = acpi.SERDEV_PORTS if options.serdev is None else options.serdev
        #: Each serdev port's PCI address and far end.
        self.serdev = {
            name: (f"0000:00:{slot:02x}.0", Uart(self._plug(f"pci-serial,addr={slot:x}")))
            for slot, name in enumerate(ports, acpi.FIRST_SLOT)}
        if ports:
            self._add("-acpitable", f"file={acpi.compile_table(list(ports.values()), folder)}")

    def _start(self) -> None:
        started: Future[subprocess.Popen[bytes]] = Future()

        # The death signal comes when the starting thread ends, so that one stays for QEMU's life.
        def parent() -> None:
            try:
                started.set_result(subprocess.Popen(
                    self._command, stdin=subprocess.DEVNULL, stdout=self._console,
                    stderr=self._console, pass_fds=[end.fileno() for end in self._theirs],
                    start_new_session=True))
            except OSError as error:
                started.set_exception(error)
            else:
                started.result().wait()

        threading.Thread(target=parent, daemon=True).start()
        self._process = started.result()
        for connection in self._theirs:
            connection.close()
        self._await_prompt()
        # The greeting can come before the files are read; an answer cannot.
        self.monitor("info status")

    def _await_prompt(self) -> str:
        text = b""
        while not text.endswith(b"(qemu) "):
            try:
                data = self._monitor.recv(4096)
            except ConnectionError:
                data = b""
            if not data:
                raise RuntimeError(f"QEMU has stopped:\n{self.console()[-2000:]}")
            text += data
        return text.decode(errors="replace")
