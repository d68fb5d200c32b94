# SPDX-License-Identifier: GPL-2.0
"""The 1-Wire bridge and Dallas temperature probes, one time slot at a time."""

from collections.abc import Generator, Iterable
from typing import TypeVar

DS18S20 = 0x10
DS18B20 = 0x28

RESET_FIRST, CHECK_CRC, APPEND_CRC = 0x01, 0x02, 0x08
SUCCESS, NO_DEVICES = 0x00, 0x02

RESET_SECONDS = 0.001
SLOT_SECONDS = 0.00007
SEARCH_SECONDS = RESET_SECONDS + (8 + 3 * 64) * SLOT_SECONDS  # for each device
CONVERSION_SECONDS = 0.7  # at 12 bits; the data sheets allow 0.75
POWER_UP_CELSIUS = 85

# A device yields the level that it lets the line have in the next slot, and is sent the level
# that the line then had.
Result = TypeVar("Result")
Slots = Generator[int, int, Result]


def crc8(data: bytes) -> int:
    crc = 0
    for bit in _bits(data):
        crc = crc >> 1 ^ (0x8C if (crc ^ bit) & 1 else 0)
    return crc


def _bits(data: bytes) -> list[int]:
    return [byte >> place & 1 for byte in data for place in range(8)]


def _listen() -> Slots[int]:
    byte = 0
    for place in range(8):
        byte |= (yield 1) << place
    return byte


def _talk(data: bytes) -> Slots[None]:
    for bit in _bits(data):
        yield bit


class Probe:
    """Its scratchpad shows 85 degrees until a conversion has had the time to finish."""

    def __init__(self, family: int, serial: int, celsius: float) -> None:
        body = bytes([family]) + serial.to_bytes(6, "little")
        self.rom = body + bytes([crc8(body)])
        self.name = f"{family:02x}-{serial:012x}"  # as Linux names it
        self.celsius = celsius
        self.bad_crc = False  # flip one bit of each scratchpad that is read
        self.browns_out = False  # each conversion takes so much current that the probe restarts
        self._family = family
        self._stored = bytes([75, 70, 0x7F if family == DS18B20 else 0xFF])
        self.power_up()

    def power_up(self) -> None:
        self._registers = bytearray(self._stored)  # two alarm limits and the resolution
        self._sixteenths = POWER_UP_CELSIUS * 16
        self._ready_at: float | None = None
        self._converted = False

    @property
    def _dropped_bits(self) -> int:
        return 3 - (self._registers[2] >> 5 & 3)

    def _converting(self, now: float) -> bool:
        if self._ready_at is not None and self._ready_at <= now:
            self._sixteenths = round(self.celsius * 16) >> self._dropped_bits << self._dropped_bits
            self._ready_at, self._converted = None, True
            if self.browns_out:
                self.power_up()
        return self._ready_at is not None

    def _scratchpad(self) -> bytes:
        reading, count_remaining = self._sixteenths, 0x0C
        if self._family == DS18S20:
            reading, count_remaining = (reading + 4) // 8, 16 - (reading + 4) % 16
        elif self._converted:  # So a true 85 degrees differs from the value at power-up.
            count_remaining = 16 - reading % 16
        data = bytearray(reading.to_bytes(2, "little", signed=True))
        data += self._registers + bytes([0xFF, count_remaining, 0x10])
        data.append(crc8(bytes(data)))
        if self.bad_crc:
            data[0] ^= 0x40
        return bytes(data)

    def _selected(self) -> Slots[bool]:
        command = yield from _listen()
        if command == 0x33:  # Read ROM
            yield from _talk(self.rom)
        elif command in (0x55, 0xF0):  # Match ROM, Search ROM
            for bit in _bits(self.rom):
                if command == 0xF0:
                    yield bit
                    yield bit ^ 1
                if (yield 1) != bit:
                    return False
        return command in (0x33, 0x55, 0xCC)

    def converse(self, bus: "Bus") -> Slots[None]:
        """All that it does between two resets."""
        if not (yield from self._selected()):
            return
        command = yield from _listen()
        self._converting(bus.now)
        if command == 0x44:  # Convert
            self._ready_at = bus.now + CONVERSION_SECONDS / (1 << self._dropped_bits)
            while self._converting(bus.now):
                yield 0
        elif command == 0xBE:  # Read Scratchpad
            yield from _talk(self._scratchpad())
        elif command == 0x4E:  # Write Scratchpad
            self._registers[0] = yield from _listen()
            self._registers[1] = yield from _listen()
            if self._family == DS18B20:
                self._registers[2] = (yield from _listen()) & 0x60 | 0x1F
        elif command == 0x48:  # Copy Scratchpad
            self._stored = bytes(self._registers)
        elif command == 0xB8:  # Recall
            self._registers = bytearray(self._stored)


class Bus:
    """The three options choose among the reply forms that the manual leaves open."""

    def __init__(self) -> None:
        self.probes: list[Probe] = []
        self.crc_status_unasked = True  # the status byte comes even without CHECK_CRC
        self.short_errors = True  # an error packet ends after its code
        self.lone_bits_high = False  # the bits of a part of a byte sit at its top
        self.now = 0.0
        self._talkers: list[tuple[Probe, Slots[None], int]] = []

    def _reset(self) -> bool:
        conversations = [(probe, probe.converse(self)) for probe in list(self.probes)]
        self._talkers = [(probe, slots, next(slots)) for probe, slots in conversations]
        self.now += RESET_SECONDS
        return bool(self._talkers)

    def _slot(self, bit: int) -> int:
        self.now += SLOT_SECONDS
        level = min([bit] + [offered for _, _, offered in self._talkers])
        remaining = []
        for probe, slots, _ in self._talkers:
            try:
                remaining.append((probe, slots, slots.send(level)))
            except StopIteration:
                pass
        self._talkers = remaining
        return level

    def _exchange(self, bits: Iterable[int]) -> int:
        return sum(self._slot(bit) << place for place, bit in enumerate(bits))

    def _error(self, code: int, length: int) -> bytes:
        return bytes([code]) + bytes(0 if self.short_errors else length)

    def transaction(self, now: float, flags: int, send_bits: int, receive_bits: int,
                    data: bytes) -> bytes:
        """Returns the data of the reply packet. Afterwards .now is the time at which it ended."""
        self.now = now
        self._talkers = [talker for talker in self._talkers if talker[0] in self.probes]
        length = (receive_bits + 7) // 8
        has_status = bool(flags & CHECK_CRC or self.crc_status_unasked)
        if flags & RESET_FIRST and not self._reset():
            return self._error(NO_DEVICES, length + has_status)
        if self.lone_bits_high and data:
            data = data[:-1] + bytes([data[-1] >> -send_bits % 8])
        self._exchange(_bits(data)[:send_bits])
        if flags & APPEND_CRC:
            self._exchange(_bits(bytes([crc8(data)])))
        answer = bytearray(self._exchange([1] * receive_bits).to_bytes(length, "little"))
        if self.lone_bits_high and answer:
            answer[-1] <<= -receive_bits % 8
        if has_status:
            answer.append(crc8(bytes(answer)) if flags & CHECK_CRC else 0)
        return bytes([SUCCESS]) + answer

    def search(self, now: float) -> list[tuple[float, bytes]]:
        """Returns the time and the data of each reply packet."""
        self._talkers = []
        roms = sorted((probe.rom for probe in list(self.probes)), key=_bits)
        found = [(now + SEARCH_SECONDS * count, bytes([SUCCESS]) + rom + bytes([crc8(rom)]))
                 for count, rom in enumerate(roms, 1)]
        return found or [(now + RESET_SECONDS, self._error(NO_DEVICES, 9))]
