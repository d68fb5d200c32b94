# SPDX-License-Identifier: GPL-2.0
"""The wires between a guest and an emulated module, and how the driver is attached over each."""

from __future__ import annotations

import contextlib
import os
from typing import TYPE_CHECKING, Any, Callable

from .adapters import Ft232, TinyUsb
from .display import CLASS, Display
from .guest import Guest
from .machine import Uart
from .usbredir import UsbDevice, UsbPort
from .wait import wait_for

if TYPE_CHECKING:
    from emulator import Model, Module


class Link:
    def __init__(self, guest: Guest, module: Module) -> None:
        self.guest = guest
        self.module = module
        self.sent = bytearray()

    @property
    def port(self) -> str:
        """What the driver's attribute `port` says of this link."""
        raise NotImplementedError

    def attach(self) -> Display:
        raise NotImplementedError

    def detach(self) -> None:
        raise NotImplementedError

    def flush(self) -> None:
        """Hands the module what has left the guest's port. A USB chip has done so already."""

    def settle(self) -> None:
        """Waits until the module has acted on all that has left the guest's port."""
        self.flush()
        wait_for(lambda: self.module.idle, "the line to fall quiet")

    def find(self) -> Display | None:
        """The display on this link, however it came to be attached."""
        for name in self.guest.listdir(CLASS) if self.guest.exists(CLASS) else []:
            with contextlib.suppress(OSError):
                if self.guest.read(f"{CLASS}/{name}/port") == self.port:
                    return Display(self, name)
        return None

    def display(self) -> Display:
        """Waits until there is one."""
        return wait_for(self.find, lambda: f"a display on {self.port}; the kernel said:\n"
                        + "\n".join(self.guest.log()[-10:]))

    def close(self) -> None:
        """Detaches, and frees the port for another module."""
        if self._guest_runs() and self.find():
            self.detach()

    def _guest_runs(self) -> bool:
        return self.guest.booted and self.guest.machine.running


class SerialLink(Link):
    def __init__(self, guest: Guest, module: Module) -> None:
        super().__init__(guest, module)
        module.connect_serial(self.inject)

    def inject(self, data: bytes) -> None:
        raise NotImplementedError

    def close(self) -> None:
        super().close()
        self.module.connect_serial(None)

    def _to_module(self, data: bytes, baud: int | None = None) -> None:
        self.sent += data
        self.module.serial_in(data, baud)


class UartLink(SerialLink):
    def __init__(self, guest: Guest, module: Module, uart: Uart) -> None:
        if uart.listener:
            raise RuntimeError("this UART has a module on it already")
        self._uart = uart
        super().__init__(guest, module)
        uart.listener = self._to_module

    def inject(self, data: bytes) -> None:
        self._uart.send(data)

    def flush(self) -> None:
        self._uart.flush()

    def close(self) -> None:
        super().close()
        self._uart.listener = None


class SerdevLink(UartLink):
    DRIVER = "/sys/module/mtxorb_serdev/drivers"

    def __init__(self, guest: Guest, module: Module, port: str | None = None) -> None:
        self._card, uart = guest.machine.serdev[port or module.model.name]
        self._name = ""
        super().__init__(guest, module, uart)

    @property
    def port(self) -> str:
        if not self._name:
            self._name, = (name for name in self.guest.listdir("/sys/bus/serial/devices")
                           if "-" in name and self._card in self.guest.call(
                               "os.readlink", f"/sys/bus/serial/devices/{name}"))
        return self._name

    @property
    def device(self) -> str:
        return f"/sys/bus/serial/devices/{self.port}"

    def attach(self) -> Display:
        """Raises the probe's error, if there is one."""
        driver, = self.guest.listdir(self.DRIVER)
        self.guest.write(f"{self.DRIVER}/{driver}/bind", self.port)
        return self.display()

    def detach(self) -> None:
        self.guest.write(f"{self.device}/driver/unbind", self.port)


class TtyLink(SerialLink):
    @property
    def tty(self) -> str:
        raise NotImplementedError

    @property
    def port(self) -> str:
        return self.tty.removeprefix("/dev/")

    def attach(self, *arguments: str) -> Display:
        options = arguments or self._usual_options()
        node = self.guest.run(["mtxorbctl", "attach", *options, self.tty]).stdout
        return Display(self, os.path.basename(node.strip()))

    def _usual_options(self) -> list[str]:
        model = self.module.model
        options = ["--model", model.name]
        if model.needs_size:
            options += ["--size", f"{model.columns}x{model.rows}"]
        return options

    def detach(self) -> None:
        self.guest.run(["mtxorbctl", "detach", self.display().name])


class IsaLink(UartLink, TtyLink):
    def __init__(self, guest: Guest, module: Module) -> None:
        free = [path for path, uart in guest.machine.uarts.items() if not uart.listener]
        if not free:
            raise RuntimeError("every plain UART has a module on it: use a pty")
        self._tty = free[0]
        super().__init__(guest, module, guest.machine.uarts[self._tty])

    @property
    def tty(self) -> str:
        return self._tty

    def close(self) -> None:
        super().close()
        if self._guest_runs():
            wait_for(lambda: not self.guest.holders(self.tty), f"{self.tty} to be let go")


class PtyLink(TtyLink):
    def __init__(self, guest: Guest, module: Module) -> None:
        self._master: int | None
        self._master, self._tty = master, _ = guest.call("open_terminal")
        super().__init__(guest, module)
        guest.channel.listeners[master] = self._to_module

    @property
    def tty(self) -> str:
        return str(self._tty)

    def inject(self, data: bytes) -> None:
        if (master := self._master) is not None:
            self.guest.channel.type(master, data)

    def flush(self) -> None:
        if self._master is not None:
            self.guest.call("flush_terminal", self._master)

    def unplug(self) -> None:
        master, self._master = self._master, None
        if master is not None:
            self.guest.call("close_terminal", master)
            del self.guest.channel.listeners[master]

    def close(self) -> None:
        if self._guest_runs():
            self.unplug()
        self.module.connect_serial(None)


class PluggedLink(Link):
    """A link through a USB chip. It keeps its socket while it is unplugged."""

    #: Where the chip's driver puts its device, under the USB interface, and the node's prefix.
    NODE_PATTERN: str

    def __init__(self, guest: Guest, module: Module) -> None:
        free = [port for port in guest.machine.usb_ports if not port.reserved]
        if not free:
            raise RuntimeError("every USB port is taken: see Options.usb_ports")
        self.usb: UsbPort = free[0]
        self.usb.reserved = True
        self._node = ""
        super().__init__(guest, module)

    def plug(self) -> None:
        """In a guest that has booted, waits until the kernel has made the chip's device node."""
        self._node = ""
        self.usb.plug(self._new_chip())
        if self.guest.booted:
            self._find_node()

    def unplug(self) -> None:
        self.usb.unplug()
        if self._guest_runs():
            wait_for(lambda: not self.guest.exists(self.usb.sysfs), "the kernel to see the unplug")

    def close(self) -> None:
        self.unplug()
        self.usb.reserved = False

    def _new_chip(self) -> UsbDevice:
        raise NotImplementedError

    def _find_node(self) -> str:
        if not self._node:
            pattern = f"{self.usb.sysfs}:1.0/{self.NODE_PATTERN}"
            self._node = os.path.basename(wait_for(lambda: self.guest.glob(pattern), pattern)[0])
            wait_for(self._node_ready, self._node)
        return self._node

    def _node_ready(self) -> bool:
        return self.guest.exists(f"/dev/{self._node}")


class UsbLink(PluggedLink, TtyLink):
    NODE_PATTERN = "ttyUSB*"

    def __init__(self, guest: Guest, module: Module, product: int | None = None,
                 serial: str = "MO000001", vendor: int | None = None) -> None:
        usual_vendor, usual_product = module.model.usb_id
        self._id, self._serial = (vendor or usual_vendor, product or usual_product), serial
        self.chip: Ft232
        super().__init__(guest, module)
        self.plug()

    @property
    def tty(self) -> str:
        return f"/dev/{self._find_node()}"

    def inject(self, data: bytes) -> None:
        self.chip.receive(data)

    def close(self) -> None:
        super().close()
        self.module.connect_serial(None)

    def _new_chip(self) -> UsbDevice:
        self.chip = Ft232(self.usb, self._id, self.module.model.name.upper(), self._serial,
                          self._to_module)
        return self.chip


class I2cLink(PluggedLink):
    NODE_PATTERN = "i2c-*"

    def __init__(self, guest: Guest, module: Module, smbus_only: bool = False) -> None:
        super().__init__(guest, module)
        self.address: int = module.model.i2c_address or 0x28
        self._smbus_only = smbus_only
        self.adapter: TinyUsb
        self.plug()

    @property
    def bus(self) -> int:
        return int(self._find_node().removeprefix("i2c-"))

    @property
    def port(self) -> str:
        return f"{self.bus}-{self.address:04x}"

    @property
    def client(self) -> str:
        return f"/sys/bus/i2c/devices/{self.port}"

    def new_device(self, name: str | None = None, address: int | None = None) -> None:
        """The probe's outcome shows only in the log, and in whether find() finds a display."""
        self.address = address or self.address
        self.guest.write(f"/sys/bus/i2c/devices/i2c-{self.bus}/new_device",
                         f"{name or self.module.model.name} {self.address:#x}")

    def attach(self, name: str | None = None, address: int | None = None) -> Display:
        self.new_device(name, address)
        return self.display()

    def detach(self) -> None:
        self.guest.write(f"/sys/bus/i2c/devices/i2c-{self.bus}/delete_device", hex(self.address))

    def close(self) -> None:
        if self.usb.device and self._guest_runs() and self.guest.exists(self.client):
            self.detach()
        super().close()

    def _node_ready(self) -> bool:
        return self.guest.exists(f"/sys/bus/i2c/devices/{self._node}/new_device")

    def _new_chip(self) -> UsbDevice:
        self.adapter = TinyUsb(self.usb, self._smbus_only, self._write, self.module.i2c_read)
        return self.adapter

    def _write(self, address: int, byte: int) -> bool:
        self.sent.append(byte)
        return self.module.i2c_write(address, byte)


KINDS: dict[str, Callable[..., Link]] = {
    "ttyS": IsaLink, "pty": PtyLink, "usb": UsbLink, "serdev": SerdevLink, "i2c": I2cLink}


def connect(guest: Guest, module: Module, kind: str, **options: Any) -> Link:
    return KINDS[kind](guest, module, **options)


def links_of(model: Model) -> list[str]:
    """The kinds of link that an emulator model's connectors allow."""
    by_connector = {"serial": ["ttyS", "serdev"], "i2c": ["i2c"], "usb": ["usb"]}
    return [kind for name, kinds in by_connector.items() if name in model.links for kind in kinds]
