"""The intervals method: each code names the interval that holds the key's rest, and its prefix.

docs/formats.md describes the stored tables.
"""

import struct
from bisect import bisect_right

from ..._support.types import Array

_LONGEST, _MOST_TABLES = 7, 64


def _is_interval(low: bytes, high: bytes | None, length: int) -> bool:
    """Whether all strings from `low` up to `high` share so many bytes."""
    stem = low[:length].rstrip(b"\xff")
    above = stem[:-1] + bytes([stem[-1] + 1]) if stem else None
    if high is None:
        return above is None
    return low < high and (above is None or high <= above)


class IntervalCoder:
    def __init__(self, stored: Array) -> None:
        count, body = len(stored) // (256 * 9) * 256, stored.tobytes()
        words = struct.unpack_from(f"<{count}Q", body)
        self._bounds = [word.to_bytes(8, "big")[: word >> 4 & 15] for word in words]
        self._lengths, self._links = [word & 15 for word in words], body[8 * count + 8 :]
        is_whole = body[8 * count : -count] == bytes(8) and 0 < count <= 256 * _MOST_TABLES
        if not (is_whole and all(map(self._is_sound, range(count), words)) and self._moves_on()):
            raise ValueError("the saved codec is damaged: its tables are unsound")

    def _is_sound(self, entry: int, word: int) -> bool:
        low, length = self._bounds[entry], self._lengths[entry]
        return (
            max(length, 1) <= word >> 4 & 15 <= _LONGEST
            and int.from_bytes(low.ljust(_LONGEST, b"\0"), "big") == word >> 8
            and (entry % 256 > 0 or low == b"\0")
            and _is_interval(low, self._bounds[entry + 1] if entry % 256 < 255 else None, length)
            and 256 * self._links[entry] < len(self._bounds)
        )

    def _moves_on(self) -> bool:
        """Whether no two codes in a row can both have an empty prefix."""
        stalls = [entry for entry, length in enumerate(self._lengths) if not length]
        return not {entry // 256 for entry in stalls} & {self._links[entry] for entry in stalls}

    def encode(self, key: bytes) -> bytes:
        first, at, codes = 0, 0, bytearray()
        while at < len(key):
            entry = bisect_right(self._bounds, key[at : at + _LONGEST], first, first + 256) - 1
            codes.append(entry - first)
            first, at = 256 * self._links[entry], at + self._lengths[entry]
        return bytes(codes)

    def decode_unchecked(self, data: bytes) -> bytes:
        first, key = 0, bytearray()
        for code in data:
            key += self._bounds[first + code][: self._lengths[first + code]]
            first = 256 * self._links[first + code]
        return bytes(key)

    def decode(self, data: bytes) -> bytes | None:
        """None where no key encodes to `data`."""
        key = self.decode_unchecked(data)
        return key if self.encode(key) == data else None
