"""Sequences of a code's symbols as bit streams."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from .._backend import kernels, kernels_for
from .._input.order.symbols import Symbols
from .._support.options import integer
from .._support.types import Array
from .bit_source import BitSource, open_source
from .bits import Bits, read_bits
from .stream_symbols import StreamSymbols

# The compiled kernels hold a codeword and the rest of a byte in one machine word. Longer words
# are rare even in a code that has them, and go to the twins.
_FAST_BITS = 56
_PEEK_BITS = 12
_BLOCK_SYMBOLS = 1 << 19
_BLOCK_BITS = 1 << 21
_SLOW_BLOCK_SYMBOLS = 1 << 12


class StreamCoder:
    """The tables for one code.

    `encoders`, by a stream's type, and `readers`, by the result's, hold shortcuts for a few
    symbols. The methods add them, and must be called where one gives None.
    """

    def __init__(self, symbols: Symbols, values: Array, lengths: Array) -> None:
        self._symbols, self._values, self._lengths = StreamSymbols(symbols), values, lengths
        self._short = np.flatnonzero(lengths <= _FAST_BITS)
        self._has_long = len(self._short) < len(lengths)
        # A length of 0 stops the encoder: at a long word, or at a stranger in the extra entry.
        self._fast = np.zeros(len(lengths) + 1, np.uint64), np.zeros(len(lengths) + 1, np.int32)
        self._fast[0][self._short], self._fast[1][self._short] = (
            values[self._short],
            lengths[self._short],
        )
        self._longest = int(lengths.max())
        self.encoders: dict[type, kernels.coding.ShortEncoder] = {}
        self.readers: dict[type, kernels.coding.ShortReader] = {}

    def _converter(self, into: type) -> Any:
        convert = self._symbols.converter(into)
        if into not in self.readers and into is not np.ndarray and len(self._short):
            self.readers[into] = kernels.coding.ShortReader(
                self._fast_decoding, self._short.astype(np.int32), self._symbols, into, Bits
            )
        return convert

    def encode(self, stream: Iterable[Any]) -> Bits:
        kind = type(stream)
        if kind not in self.encoders and (table := self._symbols.table_for(kind)):
            self.encoders[kind] = kernels.coding.ShortEncoder(*table, *self._fast, Bits)
        items, indices, of_byte = self._symbols.locate(stream)

        def attempt(values: Array, lengths: Array) -> Any:
            if of_byte is not None:
                values, lengths = values[of_byte], lengths[of_byte]
            return kernels_for(values).coding.encode_stream(indices, values, lengths)

        data, count = attempt(*self._fast)
        if data is None and self._has_long:
            data, count = attempt(
                np.append(self._values.astype(object), 0), np.append(self._lengths, 0)
            )
        if data is None:
            symbol = items.item(count) if isinstance(items, np.ndarray) else items[count]
            raise ValueError(f"the symbol {symbol!r} at position {count} is not in the code")
        return Bits(data, count)

    @cached_property
    def _fast_decoding(self) -> tuple[Array, Array, Array, Array]:
        """The short words, and the tables for a peek at the next bits."""
        values, lengths = self._fast[0][self._short], self._fast[1][self._short]
        starts = values << (_FAST_BITS - lengths).astype(np.uint64)
        peeks = np.arange(2**_PEEK_BITS + 1, dtype=np.uint64) << np.uint64(_FAST_BITS - _PEEK_BITS)
        firsts = np.maximum(np.searchsorted(starts, peeks, side="right") - 1, 0)
        matches = peeks >> (_FAST_BITS - lengths[firsts]).astype(np.uint64) == values[firsts]
        decided = np.where(matches & (lengths[firsts] <= _PEEK_BITS), lengths[firsts], 0)
        return values, lengths, firsts.astype(np.uint32), decided[:-1].astype(np.uint8)

    def decode(self, bits: Any, into: type) -> Any:
        convert = self._converter(into)
        data, stop = read_bits(bits)
        return convert(self._find(BitSource(data.data, stop), 0, None, None)[0])

    def read(self, data: Any, start: Any, count: Any, until: Any, into: type) -> tuple[Any, int]:
        convert, start = self._converter(into), integer("start", start, 0)
        count = None if count is None else integer("count", count, 0)
        try:
            last = None if until is None else self._symbols.positions[until]
        except (KeyError, TypeError):
            raise ValueError(f"until must be a symbol of the code, not {until!r}") from None
        with open_source(data) as source:
            if start > source.stop:
                raise ValueError(f"start is bit {start}, past the data's end at bit {source.stop}")
            found, end = self._find(source, start, count, last)
        has_last = len(found) and found[-1] == last
        if not has_last and len(found) != count and (count, last) != (None, None):
            wanted = f"of the {count} wanted" if last is None else f"and before {until!r}"
            raise ValueError(f"the data ends at bit {end}, after {len(found)} symbols {wanted}")
        return convert(found), end

    def _find(
        self, source: BitSource, position: int, most: int | None, last: int | None
    ) -> tuple[Array, int]:
        """The symbols' positions, up to so many, the last or the data's end; and the next bit."""
        kind = np.uint8 if len(self._lengths) <= 256 else np.int32
        blocks, done = list[Array](), 0
        while position < source.stop and done != most:
            # Where the end is not known, the work past it is in proportion to that before.
            room = min(_BLOCK_SYMBOLS if last is None else 64 + done, _BLOCK_SYMBOLS)
            room = min(room, source.stop - position, room if most is None else most - done)
            bits = min(room * self._longest, _BLOCK_BITS + self._longest)
            window, skipped, stop = source.window(position, bits)
            found: Array = np.empty(room, kind)
            count, reached = self._decode_block(window, position - skipped, stop, found)
            if not count:
                raise ValueError(
                    f"the stream is cut off or damaged: no whole codeword starts at bit {position} "
                    f"of {source.stop}, after {done} symbols"
                )
            if last is not None and len(places := np.flatnonzero(found[:count] == last)):
                blocks.append(found[: places[0] + 1])
                position += int(self._lengths[blocks[-1]].sum(dtype=np.int64))
                break
            # A copy, or a short block would keep all its room.
            blocks.append(found[:count].copy())
            position, done = skipped + reached, done + count
        joined = blocks[0] if len(blocks) == 1 else np.concatenate([np.empty(0, kind), *blocks])
        return joined, position

    def _decode_block(self, data: Array, position: int, stop: int, found: Array) -> tuple[int, int]:
        count = 0
        if len(self._short):
            count, position = kernels.coding.decode_stream(
                data, position, stop, *self._fast_decoding, found
            )
        if self._has_long and count:
            found[:count] = self._short[found[:count]]
        elif self._has_long:
            values, some = (
                self._values.astype(object),
                found[: max(_SLOW_BLOCK_SYMBOLS, len(self._values))],
            )
            twin = kernels_for(values).coding
            count, position = twin.decode_stream(
                data, position, stop, values, self._lengths, None, None, some
            )
        return count, position
