"""Turns streams of symbols into their positions in a code, and back, in bulk where it can."""

from collections.abc import Hashable
from functools import cached_property, partial
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from .._backend import kernels
from .._columns.column import as_objects
from .._columns.read import to_list
from .._input.order.symbols import Symbols, is_integer
from .._support.types import Array

# Integer symbols are looked up in an array if they span less than this, or than twice their number.
_DENSE_SPAN = 1 << 21


class _NumberTable(NamedTuple):
    """Symbol positions by number - low. Strangers get the position one past the last."""

    low: int
    positions: Array

    @classmethod
    def of(cls, numbers: Array, positions: Array, stranger: int) -> "_NumberTable | None":
        if not len(numbers) or max(-int(numbers.min()), int(numbers.max())) >= 2**62:
            return None
        low, span = int(numbers.min()) - 1, int(numbers.max()) - int(numbers.min()) + 3
        if span > max(_DENSE_SPAN, 2 * len(numbers) + 2):
            return None
        table = np.full(span, stranger, np.int32)
        table[numbers.astype(np.int64) - low] = positions
        return cls(low, table)

    def find(self, numbers: Array) -> Array:
        if numbers.dtype.kind == "u" and numbers.itemsize == 8:
            numbers = np.minimum(numbers, np.uint64(2**62))
        # Whatever wraps around or falls outside is clipped to a stranger at either end.
        places = np.subtract(numbers, self.low, dtype=np.int64)
        if places.dtype != np.intp:
            places = places.clip(0, len(self.positions)).astype(np.intp)
        return self.positions.take(places, mode="clip")


class StreamSymbols:
    def __init__(self, symbols: Symbols) -> None:
        self._symbols = symbols
        self._converters: dict[type, Any] = {}

    @cached_property
    def positions(self) -> dict[Any, int]:
        return self._symbols.positions

    def table_for(self, kind: type) -> _NumberTable | None:
        """For a stream of this type."""
        if kind is str:
            return self._character_table
        return self._integer_table if kind in (bytes, bytearray) else None

    def locate(self, stream: Any) -> tuple[Any, Array, Array | None]:
        """The stream as a sequence, and each item's position; one past the last for a stranger.

        Bytes are left as they are, and come with the position of each of their 256 values.
        """
        items, numbers, table = self._as_numbers(stream)
        if numbers is not None and table is not None:
            if numbers.dtype == np.uint8:
                return items, np.ascontiguousarray(numbers), table.find(np.arange(256))
            return items, table.find(numbers), None
        items = items.tolist() if isinstance(items, np.ndarray) else items
        found = map(self._symbols.positions.get, items, repeat(len(self._symbols)))
        try:
            return items, np.fromiter(found, np.int32, len(items)), None
        except TypeError:
            at = next((i for i, item in enumerate(items) if not isinstance(item, Hashable)), None)
            if at is None:
                raise
            raise TypeError(f"the symbol at position {at} is not hashable: {items[at]!r}") from None

    def _as_numbers(self, stream: Any) -> tuple[Any, Array | None, _NumberTable | None]:
        """The stream as a sequence and, where it can be, as integers with their table."""
        if isinstance(stream, str):
            encoding, kind = ("ascii", "u1") if stream.isascii() else ("utf-32-le", "<u4")
            points = np.frombuffer(stream.encode(encoding, "surrogatepass"), kind)
            return stream, points, self._character_table
        if isinstance(stream, bytes | bytearray):
            return stream, np.frombuffer(stream, np.uint8), self._integer_table
        if isinstance(stream, memoryview):
            stream = np.asarray(stream)
        if type(stream) in (np.ndarray, np.memmap):
            if stream.ndim != 1:
                raise ValueError(f"a stream must have one dimension, not shape {stream.shape}")
            if stream.dtype.kind in "iu":
                return stream, stream, self._integer_table
        return to_list(stream, "a stream"), None, None

    @cached_property
    def _integers(self) -> Array | None:
        """The symbols as an array, if they are all machine integers."""
        labels = self._symbols.labels
        if isinstance(labels, range) and labels == range(len(labels)):
            return np.arange(len(labels))
        if isinstance(labels, np.ndarray):
            return labels if labels.dtype.kind in "iu" else None
        if all(is_integer(s) and abs(int(s)) < 2**63 for s in labels):
            return np.array(labels, np.int64)
        return None

    @cached_property
    def _integer_table(self) -> _NumberTable | None:
        n = len(self._symbols)
        if self._integers is not None:
            return _NumberTable.of(self._integers, np.arange(n), n)
        # Bytes beside a marker such as "EOF" are common enough to keep fast.
        known = {s: i for s, i in self._symbols.positions.items() if not isinstance(s, str)}
        if not all(type(symbol) is int for symbol in known):
            return None
        return _NumberTable.of(np.array(list(known), object), np.array(list(known.values())), n)

    @cached_property
    def _characters(self) -> dict[int, int]:
        """The position of each one-character symbol, by code point."""
        symbols = enumerate(self._symbols.as_tuple)
        return {ord(s): i for i, s in symbols if isinstance(s, str) and len(s) == 1}

    @cached_property
    def _character_table(self) -> _NumberTable | None:
        points, positions = map(np.array, (list(self._characters), list(self._characters.values())))
        return _NumberTable.of(points, positions, len(self._symbols))

    def converter(self, into: type) -> Any:
        """A function from symbol positions to that type."""
        if into not in (list, bytes, str, np.ndarray):
            raise ValueError(f"into must be list, bytes, str or numpy.ndarray, not {into!r}")
        if into not in self._converters:
            self._converters[into] = self._make_converter(into)
        return self._converters[into]

    def items_for(self, into: type) -> Any:
        """The symbols for a list, or their int32 numbers for bytes or a str."""
        if into is list:
            return self._symbols.as_tuple
        if into is bytes:
            numbers = self._integers
            if numbers is None or numbers.min() < 0 or numbers.max() > 255:
                raise ValueError("into=bytes needs symbols that are integers from 0 to 255")
            return numbers.astype(np.int32)
        if len(self._characters) != len(self._symbols):
            raise ValueError("into=str needs symbols that are single characters")
        return np.array(list(self._characters), np.int32)

    def _make_converter(self, into: type) -> Any:
        if into is np.ndarray:
            if self._integers is not None:
                return self._integers.take
            labels = self._symbols.as_tuple
            if all(isinstance(label, np.timedelta64) for label in labels):
                return np.array(labels).take
            return as_objects(labels).take
        items = self.items_for(into)
        if into is list:
            return partial(kernels.coding.take_items, items)
        if into is bytes:
            table = items.astype(np.uint8).tobytes().ljust(256, b"\0")
            return lambda found: found.tobytes().translate(table)
        points = items.astype("<u4")
        return lambda found: points.take(found).tobytes().decode("utf-32-le", "surrogatepass")
