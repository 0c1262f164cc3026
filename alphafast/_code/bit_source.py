"""Bits that are read where they lie, a window at a time."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple

import numpy as np

from .._support.options import integer
from .._support.types import Array
from .bits import Bits, cut_off

_REVERSED = bytes(int(f"{byte:08b}"[::-1], 2) for byte in range(256))


class BitSource(NamedTuple):
    view: memoryview
    stop: int
    is_little_endian: bool = False
    # An array in a traceback would keep a mapped file from closing, so windows of one are copies.
    copies: bool = False

    def window(self, position: int, bits: int) -> tuple[Array, int, int]:
        """The bytes of so many bits, or of those that are left; the bits before them; their own."""
        first, stop = position // 8, min(position + bits, self.stop)
        data: Any = self.view[first : (stop + 7) // 8]
        if self.copies:
            data = bytes(data).translate(_REVERSED) if self.is_little_endian else bytes(data)
        return np.frombuffer(data, np.uint8), 8 * first, stop - 8 * first


@contextmanager
def open_source(data: Any) -> Iterator[BitSource]:
    """Of `Bits`, a bitarray or anything bytes-like."""
    nbits, endian = None, "big"
    if isinstance(data, Bits):
        data, nbits = data.data, integer("nbits", data.nbits, 0)
    elif hasattr(data, "to01"):
        nbits, endian = len(data), data.endian() if callable(data.endian) else data.endian
    try:
        view = memoryview(data)
        if view.format == "O":
            raise TypeError("it holds objects")
        view = view.cast("B")
    except (TypeError, ValueError) as error:
        name = type(data).__name__
        raise TypeError(
            f"expected Bits, a bitarray or contiguous bytes, not {name} ({error})"
        ) from None
    with view:
        if nbits is not None and nbits > 8 * len(view):
            raise cut_off(len(view), nbits)
        stop = 8 * len(view) if nbits is None else nbits
        yield BitSource(view, stop, endian == "little", type(data) is not bytes)
