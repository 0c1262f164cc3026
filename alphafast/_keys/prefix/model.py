"""What defines a codec: its contexts, and the codeword lengths in each.

A context is the last few symbols before a position, as a number with 9 bits a symbol and the
latest lowest. Byte b is the symbol b + 1, and START stands before a key's first byte. The empty
context is 0. A position is coded in the longest context that the model has for it.
"""

from typing import NamedTuple

import numpy as np

from ..._support.types import Array

SYMBOL_BITS = 9
START = 257
MAX_ORDER = 4
MAX_BITS = 24


class Model(NamedTuple):
    # Ascending int64. With each context come those that lack its first or its last symbol.
    contexts: Array
    # uint8, contexts x ALPHABET: the leaf depths of full trees.
    lengths: Array


def order_of(contexts: Array) -> Array:
    firsts = 1 << SYMBOL_BITS * np.arange(MAX_ORDER + 1, dtype=np.int64)
    return np.searchsorted(firsts, contexts, side="right").astype(np.int64, copy=False)


def last_symbols(contexts: Array, count: int | Array) -> Array:
    return contexts & ((1 << SYMBOL_BITS * count) - 1)


def without_first(contexts: Array) -> Array:
    return last_symbols(contexts, np.maximum(order_of(contexts) - 1, 0))


def without_last(contexts: Array) -> Array:
    return contexts >> SYMBOL_BITS


def _spans(lengths: Array) -> Array:
    return np.asarray(1 << (MAX_BITS - lengths.astype(np.int64)))


def codeword_starts(lengths: Array) -> Array:
    """Each codeword, padded with zeros to MAX_BITS."""
    spans = _spans(lengths)
    return np.asarray(spans.cumsum(axis=1) - spans)


def find_fault(model: Model) -> str | None:
    """Checks everything that the tables and the kernels rely on."""
    contexts, lengths = model
    if contexts[0] != 0 or (contexts[1:] <= contexts[:-1]).any():
        return "its contexts are not ascending from the empty one"
    orders = order_of(contexts)
    latest = last_symbols(contexts[1:], 1)
    # Since every prefix is present, checking each context's latest symbol checks them all.
    if orders.max() > MAX_ORDER or ((latest < 1) | (latest > START - (orders[1:] > 1))).any():
        return "a context is malformed"
    if not np.isin([without_first(contexts), without_last(contexts)], contexts).all():
        return "a context lacks its shorter ones"
    if lengths.min() < 1 or lengths.max() > MAX_BITS:
        return "a codeword length is out of range"
    starts, spans = codeword_starts(lengths), _spans(lengths)
    if (starts & (spans - 1)).any() or (starts[:, -1] + spans[:, -1] != 1 << MAX_BITS).any():
        return "a context's lengths do not form a full tree"
    return None
