"""Sequences of a code's symbols as bit streams."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

import numpy as np

from .._backend import kernels, kernels_for
from .._input.order.symbols import Symbols
from .._support.types import Array
from .bits import Bits, read_bits
from .stream_symbols import StreamSymbols

# The compiled kernels hold a codeword and the rest of a byte in one machine word. Longer words
# are rare even in a code that has them, and go to the twins.
_FAST_BITS = 56
_PEEK_BITS = 12
_BLOCK_SYMBOLS = 1 << 20
_SLOW_BLOCK_SYMBOLS = 1 << 12


class StreamCoder:
    """The tables for one code."""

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

    def encode(self, stream: Iterable[Any]) -> Bits:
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
        convert = self._symbols.converter(into)
        data, stop = read_bits(bits)
        found = np.empty(
            min(stop, _BLOCK_SYMBOLS), np.uint8 if len(self._lengths) <= 256 else np.int32
        )
        blocks, position = [found[:0]], 0
        while position < stop:
            count, position = self._decode_block(data, position, stop, found)
            if not count:
                raise ValueError(
                    f"the stream is cut off or damaged: no whole codeword starts at bit {position} "
                    f"of {stop}, after {sum(map(len, blocks))} symbols"
                )
            blocks.append(found[:count].copy())
        return convert(np.concatenate(blocks))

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
