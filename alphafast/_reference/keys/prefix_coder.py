"""The prefix method: a finite automaton with one alphabetic code in each state.

The cells' layout is described in alphafast/_keys/prefix/tables.py.
"""

from bisect import bisect_right

from ..._support.types import Array
from ..structures.bits import bytes_to_text, text_to_bytes

_MAX_BITS = 24


class PrefixCoder:
    def __init__(self, cells: Array) -> None:
        self._cells = cells
        self._rows: dict[int, tuple[list[str], list[int]]] = {}

    def _row(self, row: int) -> tuple[list[str], list[int]]:
        """Each byte's codeword and next row."""
        if row not in self._rows:
            cells = self._cells[[row ^ byte for byte in range(256)]].tolist()
            self._rows[row] = (
                [format(cell >> 32, "b").zfill(cell >> 24 & 0xFF) for cell in cells],
                [cell & 0xFFFFFF for cell in cells],
            )
        return self._rows[row]

    def encode(self, key: bytes) -> bytes:
        row, parts = 0, []
        for byte in key:
            codewords, following = self._row(row)
            parts.append(codewords[byte])
            row = following[byte]
        return text_to_bytes("".join(parts).rstrip("0"))

    def decode(self, data: bytes) -> bytes | None:
        """None where no key encodes to `data`."""
        if data.endswith(b"\0"):
            return None
        bits = bytes_to_text(data) + "0" * _MAX_BITS
        row, at, last_one, key = 0, 0, bits.rfind("1"), bytearray()
        while at <= last_one:
            codewords, following = self._row(row)
            byte = bisect_right(codewords, bits[at : at + _MAX_BITS]) - 1
            if byte < 0:
                return None  # the end mark
            key.append(byte)
            at += len(codewords[byte])
            row = following[byte]
        return bytes(key)
