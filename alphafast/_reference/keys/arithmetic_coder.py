"""The arithmetic method, as docs/formats.md specifies it.

The cells' layout is described in alphafast/_keys/arithmetic/tables.py.
"""

from bisect import bisect_right
from itertools import pairwise

from ..._support.types import Array

_TOTAL = 1 << 16
_WINDOW_BYTES = 8
_MOST_PADDING = 23


class ArithmeticCoder:
    def __init__(self, cells: Array, firsts: Array) -> None:
        self._cells, self._firsts = cells, firsts.tolist()
        self._rows: dict[int, tuple[list[int], list[int]]] = {}

    def _row(self, state: int) -> tuple[list[int], list[int]]:
        """Where each symbol's share starts, and its next state. Symbol 0 is the end mark."""
        if state not in self._rows:
            starts, following = list[int](), list[int]()
            for cell, (first, stop) in zip(self._cells[state].tolist(), pairwise(self._firsts)):
                starts += [(cell + 1 + i) % _TOTAL for i in range(stop - first)]
                following += [cell >> 16] * (stop - first)
            self._rows[state] = [*starts, _TOTAL], following
        return self._rows[state]

    def encode(self, key: bytes) -> bytes:
        written, state, low, scale = bytearray(), 0, 0, 1 << 48
        for byte in key:
            starts, following = self._row(state)
            low += scale * starts[byte + 1]
            width, state = scale * (starts[byte + 2] - starts[byte + 1]), following[byte + 1]
            if width < 1 << 32:
                _append(written, low >> 32, 4)
                low, width = low % (1 << 32) << 32, width << 32
            scale = width >> 16
        width = scale * self._row(state)[0][1]
        gaps = (-low % 256**zeros for zeros in range(_WINDOW_BYTES, -1, -1))
        _append(written, low + next(gap for gap in gaps if gap < width), _WINDOW_BYTES)
        short = bytes(written).rstrip(b"\0")
        return short if len(written) - len(short) <= _MOST_PADDING else bytes(written) + b"\1"

    def decode(self, data: bytes) -> bytes | None:
        """None where no key encodes to `data`."""
        padded, key = data + bytes(_MOST_PADDING + 4), bytearray()
        state, scale, position = 0, 1 << 48, _WINDOW_BYTES
        value = int.from_bytes(padded[:position], "big")
        while position <= len(data) + _MOST_PADDING and value // scale < _TOTAL:
            starts, following = self._row(state)
            symbol = bisect_right(starts, value // scale) - 1
            if symbol == 0:
                return bytes(key) if self.encode(bytes(key)) == data else None
            key.append(symbol - 1)
            value -= scale * starts[symbol]
            width, state = scale * (starts[symbol + 1] - starts[symbol]), following[symbol]
            if width < 1 << 32:
                value = value << 32 | int.from_bytes(padded[position : position + 4], "big")
                width, position = width << 32, position + 4
            scale = width >> 16
        return None


def _append(written: bytearray, number: int, size: int) -> None:
    """What does not fit in `size` bytes is carried into those before."""
    carry, number = divmod(number, 256**size)
    at = len(written)
    written += number.to_bytes(size, "big")
    while carry:
        at -= 1
        carry, written[at] = divmod(written[at] + carry, 256)
