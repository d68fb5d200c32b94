# SPDX-License-Identifier: GPL-2.0
"""The two USB chips that lead to a module: a serial converter and an I2C adapter."""

import threading
import time
from typing import Callable

from .usbredir import PACKET_SIZE, Setup, UsbDevice, UsbPort

FTDI = 0x0403


class Ft232(UsbDevice):
    """An FT232BM. The real one's empty status packets slow a guest, so they are off unless set."""

    bulk_endpoints = IN, OUT = 0x81, 0x02
    RESET, SET_BAUD, GET_STATUS, SET_EVENT_CHAR, SET_LATENCY, GET_LATENCY = 0, 3, 5, 6, 9, 10
    EVENT_CHAR_ENABLED = 0x100
    MODEM_STATUS = 0x01
    PARITY_ERROR, BREAK, TRANSMITTER_EMPTY = 0x04, 0x10, 0x60
    #: The divisor's fraction in eighths, by its three-bit code.
    EIGHTHS = (0, 4, 2, 1, 3, 5, 6, 7)
    RATES = (300, 600, 1200, 2400, 4800, 9600, 14400, 19200, 28800, 38400, 57600, 76800, 115200)

    def __init__(self, port: UsbPort, usb_id: tuple[int, int], name: str, serial: str,
                 transmit: Callable[[bytes, int], None]) -> None:
        super().__init__(port, (*usb_id, 0x400), ["Matrix Orbital", name, serial])
        self.baud = 9600
        self.latency_ms = 16
        self.event_char: int | None = None
        self.status_packets = False
        self._transmit = transmit
        self._stalled = False
        #: Runs of bytes for the host, each with its line errors.
        self._received: list[tuple[int, bytearray]] = []
        self._timer: threading.Timer | None = None
        self._last_packet = time.monotonic()

    def receive(self, data: bytes, errors: int = 0) -> None:
        """Bytes from the module. Less than a packet waits for the timer or the event char."""
        with self.port.lock:
            for byte in data:
                if not self._received or errors or self._received[-1][0] or self._full(-1):
                    self._received.append((errors, bytearray()))
                self._received[-1][1].append(byte)
            self._deliver()

    def parity_error(self, data: bytes) -> None:
        self.receive(data, self.PARITY_ERROR)

    def send_break(self) -> None:
        self.receive(b"\0", self.BREAK)

    def stall(self) -> None:
        """Takes no more bytes from the host until resume()."""
        self._stalled = True

    def resume(self) -> None:
        with self.port.lock:
            self._stalled = False
            self.transfers_waiting()

    def vendor_request(self, setup: Setup) -> bytes | None:
        if setup.request == self.SET_BAUD:
            code = setup.value >> 14 | (setup.index_ & 1) << 2
            rate = 3e6 / max(1, (setup.value & 0x3FFF) + self.EIGHTHS[code] / 8)
            self.baud = next((r for r in self.RATES if abs(r - rate) < r / 50), round(rate))
        elif setup.request == self.RESET and not setup.value:
            self.event_char = None
        elif setup.request == self.SET_EVENT_CHAR:
            self.event_char = setup.value & 0xFF if setup.value & self.EVENT_CHAR_ENABLED else None
        elif setup.request == self.SET_LATENCY:
            self.latency_ms = setup.value & 0xFF
        elif setup.request == self.GET_LATENCY:
            return bytes([self.latency_ms])
        elif setup.request == self.GET_STATUS:
            return self._status(0)
        return b""

    def transfers_waiting(self) -> None:
        for transfer in list(self.port.transfers):
            if transfer.endpoint == self.OUT and not self._stalled:
                self._transmit(transfer.data, self.baud)
                self.port.complete(transfer)
        self._deliver()

    def _status(self, errors: int) -> bytes:
        busy = any(transfer.endpoint == self.OUT for transfer in self.port.transfers)
        return bytes([self.MODEM_STATUS, errors | (0 if busy else self.TRANSMITTER_EMPTY)])

    def _full(self, run: int) -> bool:
        return len(self._received[run][1]) == PACKET_SIZE - 2

    def _is_urgent(self) -> bool:
        """The event character does nothing as the first byte in the buffer (FTDI's AN232B-04)."""
        return self._full(0) or any(byte == self.event_char for byte in self._received[0][1][1:])

    def _deliver(self, due: bool = False) -> None:
        if self.port.device is not self:
            return
        for transfer in [each for each in self.port.transfers if each.endpoint == self.IN]:
            if not self._received and not self.status_packets:
                break
            if due or len(self._received) > 1 or self._received and self._is_urgent():
                errors, data = self._received.pop(0) if self._received else (0, bytearray())
                due = due and bool(self._received)
                self.port.complete(transfer, self._status(errors) + data)
                self._restart_timer()
            elif not self._timer:
                period = max(self.latency_ms, 1) / 1000
                self._timer = threading.Timer(
                    period - (time.monotonic() - self._last_packet) % period, self._expire)
                self._timer.start()

    def _restart_timer(self) -> None:
        self._last_packet = time.monotonic()
        if self._timer:
            self._timer.cancel()
            self._timer = None

    def _expire(self) -> None:
        with self.port.lock:
            self._timer = None
            self._deliver(due=True)


class TinyUsb(UsbDevice):
    """An i2c-tiny-usb adapter. With `smbus_only` it offers and carries single bytes only."""

    GET_FUNCTIONS, SET_DELAY, GET_STATUS = 1, 2, 3
    ACK, NAK = 1, 2
    FUNC_I2C, FUNC_SMBUS_BYTE, FUNC_SMBUS_EMULATED = 0x1, 0x60000, 0x0EFF0008
    FLAG_READ = 1

    def __init__(self, port: UsbPort, smbus_only: bool, write: Callable[[int, int], bool],
                 read: Callable[[int], int | None]) -> None:
        super().__init__(port, (FTDI, 0xC631, 0x105), ["", "i2c-tiny-usb", ""])
        #: How many read messages the bus has seen.
        self.reads = 0
        self._smbus_only = smbus_only
        self._write, self._read = write, read
        self._acknowledged = False

    def vendor_request(self, setup: Setup) -> bytes | None:
        if setup.request == self.GET_FUNCTIONS:
            plain = self.FUNC_I2C | self.FUNC_SMBUS_EMULATED
            return (self.FUNC_SMBUS_BYTE if self._smbus_only else plain).to_bytes(4, "little")
        if setup.request == self.GET_STATUS:
            return bytes([self.ACK if self._acknowledged else self.NAK])
        if setup.request == self.SET_DELAY:
            return b""
        if self._smbus_only and setup.length != 1:
            return None
        if setup.value & self.FLAG_READ:
            self.reads += 1
            values = [self._read(setup.index_) for _ in range(setup.length)]
            self._acknowledged = None not in values
            return bytes(0xFF if value is None else value for value in values)
        self._acknowledged = bool(setup.data) and all(
            self._write(setup.index_, byte) for byte in setup.data)
        return b""
