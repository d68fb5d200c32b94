# SPDX-License-Identifier: GPL-2.0
"""Ways in which a module can misbehave."""

from collections.abc import Callable
from dataclasses import dataclass


@dataclass
class Faults:
    """A count is used up as its fault happens."""

    dead: bool = False  # takes in nothing, sends nothing, and is absent from I2C
    silent: bool = False  # obeys, but sends nothing
    deaf: bool = False  # takes in nothing, as the wire to it is broken, but still sends its keys
    reply_delay: float = 0.0  # seconds added to each reply and packet
    byte_time: float = 0.0  # seconds that the firmware spends on each byte
    lost_replies: int = 0  # one- and two-byte answers
    lost_packets: int = 0  # fan and 1-Wire packets
    lost_almost_empty: int = 0
    lost_releases: int = 0
    # Sees each reply and packet, and returns what goes out in its place.
    reply_filter: Callable[[bytes], bytes] | None = None
    # On I2C: whether to refuse this byte; and whether every read fails.
    refuses_write: Callable[[], bool] | None = None
    refuses_reads: bool = False

    def strikes(self, count: str) -> bool:
        left: int = getattr(self, count)
        setattr(self, count, max(left - 1, 0))
        return left > 0
