"""Sequences of a code's symbols as bit streams."""

from collections.abc import Iterable
from functools import cached_property, partial
from itertools import repeat
from typing import Any, NamedTuple

import numpy as np

from ._backend import kernels, kernels_for
from ._options import integer
from ._symbols import Symbols
from ._types import Array

# The compiled kernels hold a codeword and the rest of a byte in one machine word.
_FAST_BITS = 56
_PEEK_BITS = 12
_BLOCK_SYMBOLS = 1 << 20
# Integer symbols are looked up in an array if they span less than this, or than twice their number.
_DENSE_SPAN = 1 << 21


class Bits(NamedTuple):
    """The first `nbits` bits of `data`, most significant first."""

    data: bytes
    nbits: int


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
        return self.positions.take(np.subtract(numbers, self.low, dtype=np.int64), mode="clip")


class StreamCoder:
    """The tables for one code, each built on first use."""

    def __init__(self, symbols: Symbols, values: Array, lengths: Array) -> None:
        self._symbols = symbols
        # One more entry, of length 0, stands for every stranger.
        kind = np.uint64 if lengths.max() <= _FAST_BITS else object
        self._values = np.append(values.astype(kind), np.zeros(1, kind))
        self._lengths = np.append(lengths, np.zeros(1, np.int32))

    def encode(self, stream: Iterable[Any]) -> Bits:
        items, numbers, table = self._as_numbers(stream)
        values, lengths = self._values, self._lengths
        if numbers is None or table is None:
            items = items.tolist() if isinstance(items, np.ndarray) else items
            found = map(self._symbols.positions.get, items, repeat(len(self._symbols)))
            indices = np.fromiter(found, np.int32, len(items))
        elif numbers.dtype == np.uint8:
            of_byte = table.find(np.arange(256))
            indices, values, lengths = (
                np.ascontiguousarray(numbers),
                values[of_byte],
                lengths[of_byte],
            )
        else:
            indices = table.find(numbers)
        data, count = kernels_for(values).streams.encode(indices, values, lengths)
        if data is None:
            symbol = items.item(count) if isinstance(items, np.ndarray) else items[count]
            raise ValueError(f"the symbol {symbol!r} at position {count} is not in the code")
        return Bits(data, count)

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
        return list(stream), None, None

    @cached_property
    def _integers(self) -> Array | None:
        """The symbols as an array, if they are all machine integers."""
        labels = self._symbols.labels
        if isinstance(labels, range) and labels == range(len(labels)):
            return np.arange(len(labels))
        if isinstance(labels, np.ndarray):
            return labels if labels.dtype.kind in "iu" else None
        if all(isinstance(s, int | np.integer) and abs(int(s)) < 2**63 for s in labels):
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

    @cached_property
    def _peek_tables(self) -> tuple[Array, Array]:
        values, lengths = self._values[:-1], self._lengths[:-1]
        if values.dtype.kind == "O":
            return np.empty(0, np.uint32), np.empty(0, np.uint8)
        starts = values << (_FAST_BITS - lengths).astype(np.uint64)
        peeks = np.arange(2**_PEEK_BITS + 1, dtype=np.uint64) << np.uint64(_FAST_BITS - _PEEK_BITS)
        firsts = np.maximum(np.searchsorted(starts, peeks, side="right") - 1, 0)
        matches = peeks >> (_FAST_BITS - lengths[firsts]).astype(np.uint64) == values[firsts]
        decided = np.where(matches & (lengths[firsts] <= _PEEK_BITS), lengths[firsts], 0)
        return firsts.astype(np.uint32), decided[:-1].astype(np.uint8)

    def decode(self, bits: Any, into: type) -> Any:
        convert = self._converter(into)
        data, stop = _read_bits(bits)
        code = (self._values[:-1], self._lengths[:-1], *self._peek_tables)
        found = np.empty(min(stop, _BLOCK_SYMBOLS), np.uint8 if len(code[0]) <= 256 else np.int32)
        kernel, position, total = kernels_for(self._values).streams, 0, 0
        blocks = [found[:0]]
        while position < stop:
            count, position = kernel.decode(data, position, stop, *code, found)
            total += count
            if not count:
                raise ValueError(
                    f"the stream is cut off or damaged: no whole codeword starts at bit {position} "
                    f"of {stop}, after {total} symbols"
                )
            blocks.append(found[:count].copy())
        return convert(np.concatenate(blocks))

    def _converter(self, into: type) -> Any:
        """A function from symbol positions to that type."""
        if into is list:
            return partial(kernels.lists.take, self._symbols.as_tuple)
        numbers = self._integers
        if into is np.ndarray:
            if numbers is None:
                return np.fromiter(self._symbols.as_tuple, object, len(self._symbols)).take
            return numbers.take
        if into is bytes:
            if numbers is None or numbers.min() < 0 or numbers.max() > 255:
                raise ValueError("into=bytes needs symbols that are integers from 0 to 255")
            table = numbers.astype(np.uint8).tobytes().ljust(256, b"\0")
            return lambda found: found.tobytes().translate(table)
        if into is str:
            if len(self._characters) != len(self._symbols):
                raise ValueError("into=str needs symbols that are single characters")
            points = np.array(list(self._characters), "<u4")
            return lambda found: points.take(found).tobytes().decode("utf-32-le", "surrogatepass")
        raise ValueError(f"into must be list, bytes, str or numpy.ndarray, not {into!r}")


def _read_bits(bits: Any) -> tuple[Array, int]:
    if hasattr(bits, "to01"):
        bits = Bits(type(bits)(bits, endian="big").tobytes(), len(bits))
    if not isinstance(bits, Bits):
        raise TypeError(f"expected Bits(data, nbits) or a bitarray, not {type(bits).__name__}")
    data, nbits = np.frombuffer(bits.data, np.uint8), integer("nbits", bits.nbits, 0)
    if nbits > 8 * len(data):
        raise ValueError(f"the stream is cut off: its data ends at bit {8 * len(data)} of {nbits}")
    return data, nbits
