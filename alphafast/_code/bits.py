"""The `Bits` class."""

from collections.abc import Iterable
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from .._backend import kernels
from .._support.options import integer, stored_bytes
from .._support.public import public
from .._support.sealed import Format
from .._support.types import Array

_FORMAT = Format("Bits", b"AFBS", 1)
_COUNT_BYTES = 8


@public
class Bits(NamedTuple):
    """The first `nbits` bits of `data`, most significant first.

    >>> Bits.from_bytes(Bits(b"\\xd0", 5).to_bytes())
    Bits(data=b'\\xd0', nbits=5)
    """

    data: bytes
    nbits: int

    @classmethod
    def join(cls, parts: Iterable[Any]) -> "Bits":
        """One stream of these `Bits` or bitarrays, with no padding between them.

        >>> Bits.join([Bits(b"\\xa0", 3), Bits(b"\\xff", 2)])
        Bits(data=b'\\xb8', nbits=5)
        """
        if isinstance(parts, Bits) or hasattr(parts, "to01") or not isinstance(parts, Iterable):
            raise TypeError(f"expected a collection of Bits, not one {type(parts).__name__}")
        given = tuple(parts)
        joined = kernels.coding.join_bits(given, Bits)
        return cls(*joined or kernels.coding.join_bits(tuple(map(_plain, given, count())), Bits))

    def to_bytes(self) -> bytes:
        """The stored form: the data, and 20 bytes that hold `nbits`, a version and a checksum.

        >>> len(Bits(b"abc", 24).to_bytes())
        23
        """
        data, nbits = read_bits(self)
        return _FORMAT.seal(1, nbits.to_bytes(_COUNT_BYTES, "little") + data.tobytes())

    @classmethod
    def from_bytes(cls, b: bytes | bytearray | memoryview) -> "Bits":
        """The inverse of `to_bytes`. Raises ValueError for damaged or newer data.

        >>> Bits.from_bytes(Bits(b"abc", 24).to_bytes())
        Bits(data=b'abc', nbits=24)
        """
        _, content = _FORMAT.unseal(stored_bytes(b), _COUNT_BYTES)
        data, nbits = content[_COUNT_BYTES:], int.from_bytes(content[:_COUNT_BYTES], "little")
        if nbits > 8 * len(data):
            raise _FORMAT.damaged(f"it claims {nbits} bits in {len(data)} bytes")
        return cls(data, nbits)


def read_bits(bits: Any) -> tuple[Array, int]:
    """The checked bytes and length of `Bits` or a bitarray."""
    if hasattr(bits, "to01"):
        bits = Bits(type(bits)(bits, endian="big").tobytes(), len(bits))
    if not isinstance(bits, Bits):
        raise TypeError(f"expected Bits(data, nbits) or a bitarray, not {type(bits).__name__}")
    data, nbits = np.frombuffer(bits.data, np.uint8), integer("nbits", bits.nbits, 0)
    if nbits > 8 * len(data):
        raise cut_off(len(data), nbits)
    return data, nbits


def cut_off(size: int, nbits: int) -> ValueError:
    return ValueError(f"the stream is cut off: its data ends at bit {8 * size} of {nbits}")


def _plain(bits: Any, position: int) -> Bits:
    try:
        data, nbits = read_bits(bits)
    except (TypeError, ValueError) as error:
        raise type(error)(f"the part at position {position}: {error}") from None
    return Bits(data.tobytes(), nbits)
