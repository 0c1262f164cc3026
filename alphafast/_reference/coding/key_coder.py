"""Encodes and decodes keys with a finite automaton that has one alphabetic code per state.

The tables' layout is described in alphafast/_keys/tables.py.
"""

from bisect import bisect_right
from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ..._support.types import Array
from ..structures.bits import bytes_to_text, text_to_bytes

_MAX_BITS = 24


class KeyCoder:
    def __init__(self, words: Array, peeks: Array, start: int) -> None:
        self._words, self._start = words, start
        self._rows: dict[int, tuple[list[str], list[int]]] = {}

    def _row(self, state: int) -> tuple[list[str], list[int]]:
        """Each symbol's codeword and next state. Symbol 0 is the end mark."""
        if state not in self._rows:
            row = self._words[state].tolist()
            self._rows[state] = (
                [format(word >> 8 & 0xFFFFFF, "b").zfill(word & 0xFF) for word in row],
                [(word >> 32) // self._words.strides[0] for word in row],
            )
        return self._rows[state]

    def encode(self, key: bytes) -> bytes:
        state, parts = self._start, []
        for byte in key:
            codewords, following = self._row(state)
            parts.append(codewords[byte + 1])
            state = following[byte + 1]
        return text_to_bytes("".join(parts).rstrip("0"))

    def decode(self, data: bytes) -> bytes | None:
        """None where no key encodes to `data`."""
        if data.endswith(b"\0"):
            return None
        bits = bytes_to_text(data) + "0" * _MAX_BITS
        state, at, last_one, key = self._start, 0, bits.rfind("1"), bytearray()
        while at <= last_one:
            codewords, following = self._row(state)
            symbol = bisect_right(codewords, bits[at : at + _MAX_BITS]) - 1
            if symbol == 0:
                return None
            key.append(symbol - 1)
            at += len(codewords[symbol])
            state = following[symbol]
        return bytes(key)

    def encode_many(self, data: Array, offsets: Array, results: Array, ends: Array) -> int:
        """`results` needs 3 bytes for each byte of input, and 8 more. Returns the keys done."""
        return _transform_many(self.encode, data, offsets, results, ends)

    def decode_many(self, data: Array, offsets: Array, results: Array, ends: Array) -> int:
        """`results` needs 8 bytes for each byte of input. Stops at the first bad key."""
        return _transform_many(self.decode, data, offsets, results, ends)


def _transform_many(
    transform: Callable[[bytes], bytes | None],
    data: Array,
    offsets: Array,
    results: Array,
    ends: Array,
) -> int:
    size = 0
    for i, (start, end) in enumerate(pairwise(offsets.tolist())):
        result = transform(data[start:end].tobytes())
        if result is None:
            return i
        results[size : size + len(result)] = np.frombuffer(result, np.uint8)
        size = ends[i] = size + len(result)
    return len(ends)
