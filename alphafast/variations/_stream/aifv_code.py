"""Encoding and decoding with an alphabetic AIFV code.

Each tree stands for an interval that its output, read as a binary fraction, stays in. "F" has all
of [0, 1); the output of "L2" never starts with 2 zeros, nor that of "R2" with 2 ones, and so on. A
symbol's cell is its next tree's interval, scaled into its word's. Cells ascend with the symbols.
"""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, overload

import numpy as np

from ..._code import Bits
from ..._code.bit_text import to_bits, to_text
from ..._code.stream_symbols import StreamSymbols
from ..._columns.read import to_plain_list
from ..._input.order.symbols import Symbols
from ..._support.files import PathLike, write_atomically
from ..._support.loading import load
from ..._support.options import integer, stored_bytes
from ..._support.public import public
from ..._support.types import Array, Integer
from . import aifv_storage
from .aifv_storage import FORMAT, Tree

# What ends a stream, so that it lies inside the last tree's interval whatever follows.
END_MARKS = {"F": "", "L": "1", "R": "0"}


@public
@dataclass(frozen=True, repr=False)
class AIFVCode:
    """Several code trees, of which each symbol's word names the next. Get one from `aifv`.

    >>> aifv([9, 1]).code
    <AIFVCode: 2 symbols, 3 trees>
    """

    symbols: tuple[Any, ...]
    _trees: tuple[tuple[str, Tree], ...]

    @property
    def trees(self) -> dict[str, dict[Any, tuple[str, str]]]:
        """By name, starting with "F": each symbol's word, which may be empty, and its next tree.

        >>> aifv({"a": 9, "b": 1}).code.trees["F"]
        {'a': ('', 'R2'), 'b': ('11', 'F')}
        """
        return {name: dict(tree) for name, tree in self._by_symbol.items()}

    @cached_property
    def _by_symbol(self) -> dict[str, dict[Any, tuple[str, str]]]:
        return {name: dict(zip(self.symbols, tree)) for name, tree in self._trees}

    @cached_property
    def _stream_symbols(self) -> StreamSymbols:
        return StreamSymbols(Symbols(self.symbols))

    @cached_property
    def _cell_starts(self) -> tuple[dict[str, list[str]], int]:
        """With the number of bits that decides a cell."""
        starts = {name: [_lowest(*entry) for entry in tree] for name, tree in self._trees}
        return starts, max(len(start) for each in starts.values() for start in each)

    def encode(self, symbols: Iterable[Any]) -> Bits:
        """For streams of one length, the results sort as they do, and are prefix-free.

        >>> code = aifv({"a": 9, "b": 1}).code
        >>> code.encode("a" * 20).nbits
        10
        """
        trees, name, words = self._by_symbol, "F", list[str]()
        try:
            for symbol in to_plain_list(symbols):
                word, name = trees[name][symbol]
                words.append(word)
        except KeyError as error:
            raise ValueError(
                f"the symbol {error} at position {len(words)} is not in the code"
            ) from None
        return to_bits("".join(words) + END_MARKS[name[0]])

    @overload
    def decode(self, bits: Any, count: Integer) -> list[Any]: ...
    @overload
    def decode(self, bits: Any, count: Integer, *, into: type[list[Any]]) -> list[Any]: ...
    @overload
    def decode(self, bits: Any, count: Integer, *, into: type[bytes]) -> bytes: ...
    @overload
    def decode(self, bits: Any, count: Integer, *, into: type[str]) -> str: ...
    @overload
    def decode(self, bits: Any, count: Integer, *, into: type[Array]) -> Array: ...
    def decode(self, bits: Any, count: Integer, *, into: type = list) -> Any:
        """The `count` symbols in `Bits` or a bitarray.

        `count` must be the number encoded. The bits do not tell it, since a word may be empty.
        `into` is as for `Code.decode`.

        >>> code = aifv({"a": 9, "b": 1}).code
        >>> code.decode(code.encode("aab"), 3, into=str)
        'aab'
        """
        convert = self._stream_symbols.converter(into)
        text, count, trees = to_text(bits), integer("count", count, 0), dict(self._trees)
        lows, reach = self._cell_starts
        padded, at, name, found = text + "0" * reach, 0, "F", list[int]()
        for _ in range(count):
            position = bisect_right(lows[name], padded[at : at + reach]) - 1
            word, name = trees[name][position]
            if position < 0 or not text.startswith(word, at):
                raise ValueError(
                    f"the stream is cut off or damaged: no codeword starts at bit {at} of "
                    f"{len(text)}, after {len(found)} symbols"
                )
            found.append(position)
            at += len(word)
        if text[at:] != END_MARKS[name[0]]:
            raise ValueError(f"the stream is damaged, or does not hold exactly {count} symbols")
        return convert(np.array(found, np.uint8 if len(self.symbols) <= 256 else np.int32))

    def to_bytes(self) -> bytes:
        """The symbols and the trees, as JSON that every later release can load.

        >>> aifv([9, 1]).code.to_bytes()
        b'{"format":"alphafast-aifv",...}\\n'
        """
        return aifv_storage.dump((self.symbols, self._trees))

    @staticmethod
    def from_bytes(b: bytes | bytearray | memoryview) -> "AIFVCode":
        """The inverse of `to_bytes`. Raises ValueError for damaged or newer data.

        >>> AIFVCode.from_bytes(aifv([9, 1]).code.to_bytes())
        <AIFVCode: 2 symbols, 3 trees>
        """
        return AIFVCode(*FORMAT.unseal(stored_bytes(b), aifv_storage.build))

    def save(self, path: PathLike) -> None:
        """Writes `to_bytes()` atomically.

        >>> aifv([9, 1]).code.save("aifv.json")
        """
        with write_atomically(path) as file:
            file.write(self.to_bytes())

    @staticmethod
    def load(path: PathLike) -> "AIFVCode":
        """Reads what `save` wrote.

        >>> aifv([9, 1]).code.save("aifv.json")
        >>> AIFVCode.load("aifv.json") == aifv([9, 1]).code
        True
        """
        return load(path, lambda file: AIFVCode.from_bytes(FORMAT.read(file)))

    def __getstate__(self) -> dict[str, Any]:
        return {"symbols": self.symbols, "_trees": self._trees}

    def __repr__(self) -> str:
        return f"<AIFVCode: {len(self.symbols)} symbols, {len(self._trees)} trees>"


def _lowest(word: str, following: str) -> str:
    """The start of a cell."""
    return word + "1".zfill(int(following[1:])) if following[0] == "L" else word
