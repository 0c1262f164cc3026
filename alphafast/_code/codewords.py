"""Codewords as numbers: uint64 up to 64 bits, Python integers beyond."""

from itertools import pairwise
from typing import Any

import numpy as np

from .._backend import kernels_for
from .._columns.read import to_list
from .._input.order.symbols import Symbols, name_position
from .._support.types import Array

# Codewords spelled at a time: few enough to stay in the cache.
_BLOCK = 1 << 12


def value_type(max_length: int) -> Any:
    return np.uint64 if max_length <= 64 else object


def leftmost_values(lengths: Array, spaced: bool = False) -> Array:
    values = np.empty(len(lengths), value_type(lengths.max()))
    kernels_for(values).coding.leftmost_values(lengths, values, spaced)
    return values


def compact(lengths: Array, values: Array) -> Array:
    """Shortens `lengths`, in place, by the one-child nodes. A lone symbol keeps one bit."""
    if len(lengths) > 1:
        kernels_for(values).coding.compact_lengths(lengths, values)
    else:
        lengths[0] = 1
    return lengths


def spell(value: int, length: int) -> str:
    return format(value, "b").zfill(length)


def spell_all(values: Array, lengths: Array) -> list[str]:
    if values.dtype.kind == "O" or len(values) < 32:
        return list(map(spell, values.tolist(), lengths.tolist()))
    words: list[str] = []
    for rows in (slice(start, start + _BLOCK) for start in range(0, len(values), _BLOCK)):
        # A table of characters, with NULs after each word, is a NumPy array of strings.
        sizes, width = lengths[rows], int(lengths[rows].max())
        starts = (values[rows] << (64 - sizes).astype(np.uint64)).astype(">u8").view(np.uint8)
        digits = np.unpackbits(starts.reshape(-1, 8), axis=1, count=width) + np.uint8(ord("0"))
        digits *= np.arange(width, dtype=np.int32) < sizes[:, None]
        words += digits.astype(np.uint32).view(f"U{width}").ravel().tolist()
    return words


def read_codewords(column: Any, symbols: Symbols | None) -> tuple[Array, Array]:
    """The values and lengths of words that must form an alphabetic code."""
    words = [
        word.to01() if hasattr(word, "to01") else word for word in to_list(column, "codewords")
    ]
    if not words:
        raise ValueError("codewords are empty; a code needs at least one symbol")
    for position, word in enumerate(words):
        previous = words[position - 1] if position else None
        if not isinstance(word, str):
            where = name_position(position, symbols)
            raise TypeError(f"the codeword at {where} must be a str, not {word!r}")
        if not word or word.strip("01"):
            fault = "is not a non-empty string of 0s and 1s"
        elif previous and (word.startswith(previous) or previous.startswith(word)):
            fault = f"and its predecessor {previous!r} are not prefix-free"
        elif previous and word < previous:
            fault = f"sorts before its predecessor {previous!r}"
        else:
            continue
        raise ValueError(f"the codeword {word!r} at {name_position(position, symbols)} {fault}")
    lengths = np.array([len(word) for word in words], np.int32)
    return np.array([int(word, 2) for word in words], value_type(max(map(len, words)))), lengths


class LongWords:
    """Spells any one of the leftmost codewords, from O(n) memory however long they are.

    A word's one-bits are those of an earlier word, and one more after them.
    """

    def __init__(self, lengths: Array) -> None:
        self._lengths, self._last_one, self._earlier = lengths, [0], [0]
        for neighbours in pairwise(lengths.tolist()):
            word, place = len(self._earlier) - 1, min(neighbours)
            while self._last_one[word] >= place:
                place -= self._last_one[word] == place
                word = self._earlier[word]
            self._last_one.append(place)
            self._earlier.append(word)

    def spell(self, word: int) -> str:
        bits = bytearray(b"0") * int(self._lengths[word])
        while word:
            bits[self._last_one[word] - 1] = ord("1")
            word = self._earlier[word]
        return bits.decode()
