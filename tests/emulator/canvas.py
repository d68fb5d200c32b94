# SPDX-License-Identifier: GPL-2.0
"""The glass of a graphic module."""

from collections.abc import Sequence


def unpack(data: bytes, width: int, height: int, padded: bool) -> list[int]:
    """The rows of a bitmap, as many as are whole in `data`. The highest bit is the leftmost."""
    stride = -(-width // 8) * 8 if padded else width
    bits, total = int.from_bytes(data, "big"), 8 * len(data)
    return [bits >> total - row * stride - width & (1 << width) - 1
            for row in range(height) if row * stride + width <= total]


def pack(rows: Sequence[int], width: int, padded: bool) -> bytes:
    stride = -(-width // 8) * 8 if padded else width
    bits, total = 0, stride * len(rows)
    for row in rows:
        bits = bits << stride | row << stride - width
    return (bits << -total % 8).to_bytes((total + 7) // 8, "big")


class Canvas:
    """Each row of pixels is a number, whose highest bit is the leftmost pixel. 1 is ink."""

    def __init__(self, width: int, height: int, wraps: bool) -> None:
        self.width, self.height = width, height
        self._wraps = wraps
        self.clear()

    def clear(self) -> None:
        self.rows = [0] * self.height

    def draw(self, x: int, y: int, width: int, rows: Sequence[int]) -> None:
        """Replaces the pixels there. What is beyond an edge is dropped, or wraps round."""
        for line, bits in enumerate(rows, y):
            self._put(x, line, width, bits)
            if self._wraps and (x + width > self.width or line >= self.height):
                self._put(x - self.width * (x + width > self.width), line % self.height, width,
                          bits)

    def _put(self, x: int, y: int, width: int, bits: int) -> None:
        if not 0 <= y < self.height:
            return
        mask, shift = (1 << width) - 1, self.width - x - width
        mask, bits = (mask << shift, bits << shift) if shift >= 0 else (mask >> -shift,
                                                                        bits >> -shift)
        self.rows[y] = (self.rows[y] & ~mask | bits) & (1 << self.width) - 1

    def cut(self, x: int, y: int, width: int, height: int) -> list[int]:
        return [row << x + width >> self.width & (1 << width) - 1
                for row in self.rows[y:y + height]]

    def lines(self) -> list[str]:
        return [f"{row:0{self.width}b}".replace("1", "#").replace("0", ".") for row in self.rows]
