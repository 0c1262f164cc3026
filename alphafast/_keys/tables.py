"""Compiles a model into the automaton that the kernels run. A state is a context's index.

words[state, symbol], uint64: byte offset of the next state's row << 32 | codeword << 8 | length.

peeks[state, next few bits], uint32: next state << 16 | byte << 8 | length, where these bits
decide a byte. Otherwise the low 8 bits are 0, and the rest are the candidates to search:
(last - first) << 16 | first << 8.
"""

import numpy as np

from .._backend import kernels
from .._support.types import Array
from . import model as m

_WORDS_BYTES = 8 * m.ALPHABET


def _peek_bits(states: int) -> int:
    # Many states need small tables to stay in the cache.
    return 10 if states <= 8 else 8 if states <= 300 else 6


def table_bytes(states: int) -> int:
    return states * (_WORDS_BYTES + (4 << _peek_bits(states)))


def most_states(budget: int) -> int:
    """Any number of states up to this has tables that fit the budget."""
    bound = min(m.MAX_CONTEXTS, budget // _WORDS_BYTES)
    return next((states for states in range(bound) if table_bytes(states + 1) > budget), bound)


def _transitions(contexts: Array) -> Array:
    following = np.zeros((len(contexts), m.ALPHABET), np.int64)
    orders, latest = m.order_of(contexts), m.last_symbols(contexts, 1)
    suffixes = np.searchsorted(contexts, m.without_first(contexts))
    prefixes = np.searchsorted(contexts, m.without_last(contexts))
    for order in range(orders.max() + 1):
        # A state goes where its suffix goes, unless it has an extension of its own.
        following[orders == order] = following[suffixes[orders == order]]
        longer = np.flatnonzero((orders == order + 1) & (latest != m.START))
        following[prefixes[longer], latest[longer]] = longer
    return following


def make_coder(model: m.Model) -> kernels.coding.KeyCoder:
    lengths, starts = model.lengths.astype(np.int64), m.codeword_starts(model.lengths)
    following = _transitions(model.contexts)
    words = following * _WORDS_BYTES << 32 | starts >> (m.MAX_BITS - lengths) << 8 | lengths

    states = np.arange(len(lengths), dtype=np.int64)[:, None]
    bits = _peek_bits(len(lengths))
    step = 1 << (m.MAX_BITS - bits)
    all_starts = (states << m.MAX_BITS | starts).ravel()
    lowest = states << m.MAX_BITS | np.arange(1 << bits) * step
    first = np.searchsorted(all_starts, lowest, side="right") - 1
    last = np.searchsorted(all_starts, lowest + step) - 1
    symbol = first % m.ALPHABET
    peeks = np.where(
        (first == last) & (symbol > 0),
        following.ravel()[first] << 16 | (symbol - 1) << 8 | lengths.ravel()[first],
        (last - first) << 16 | symbol << 8,
    )
    start = int(np.argmax(model.contexts == m.START))
    return kernels.coding.KeyCoder(words.view(np.uint64), peeks.astype(np.uint32), start)
