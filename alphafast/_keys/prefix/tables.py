"""Compiles a model into the automaton that the kernels run. A state is a context's index, except
that the start changes places with context 0.

cells, uint64: codeword << 32 | length << 24 | the next state's row. A byte's cell is at its
state's row XOR the byte.

peeks[state, next few bits], uint32, where these bits decide a byte: that byte << 24 | a second
<< 16 | the state after them << 4 | whether there is a second << 3 | the bits that they take. With
many states there is no room for a second byte, and with few, the last field has a bit more.
Otherwise the low 8 bits are 0, and the rest are the bytes to search: first << 24 | how many more
<< 8.
"""

from functools import partial
from typing import Any

import numpy as np

from ..._support.types import Array
from ..automaton import ALPHABET, Automaton, most_states_within, start_first
from . import model as m
from .storage import dump

_ROW_BYTES = 8 * 256


def _peek_bits(states: Any) -> Any:
    # Many states need small tables to stay in the cache.
    return 6 + 2 * (states <= 300) + 2 * (states <= 8)


def table_bytes(states: Any) -> Any:
    return states * (_ROW_BYTES + (4 << _peek_bits(states)))


def most_states(budget: int) -> int:
    return most_states_within(budget, table_bytes)


def _transitions(contexts: Array) -> Array:
    following = np.zeros((len(contexts), ALPHABET), np.int64)
    orders, latest = m.order_of(contexts), m.last_symbols(contexts, 1)
    suffixes = np.searchsorted(contexts, m.without_first(contexts))
    prefixes = np.searchsorted(contexts, m.without_last(contexts))
    for order in range(orders.max() + 1):
        # A state goes where its suffix goes, unless it has an extension of its own.
        following[orders == order] = following[suffixes[orders == order]]
        longer = np.flatnonzero((orders == order + 1) & (latest != m.START))
        following[prefixes[longer], latest[longer]] = longer
    return following


def row_of(states: Array) -> Array:
    # Unshuffled, the letters of every row would compete for the same few sets of the cache.
    return states << 8 | (states << 2 & 0xF8)


def _peeks(starts: Array, lengths: Array, following: Array) -> Array:
    states, bits = np.arange(len(lengths), dtype=np.int64)[:, None], _peek_bits(len(lengths))
    step, windows = 1 << (m.MAX_BITS - bits), np.arange(1 << bits)
    all_starts = (states << m.MAX_BITS | starts).ravel()
    lowest = states << m.MAX_BITS | windows * step
    first = np.searchsorted(all_starts, lowest, side="right") - 1
    last = np.searchsorted(all_starts, lowest + step) - 1
    byte, last_byte = ((each % ALPHABET - 1).clip(0) for each in (first, last))
    is_decided = (first == last) & (first % ALPHABET > 0)
    length, after = lengths.ravel()[first], following.ravel()[first]

    second = after, (windows << length) % (1 << bits)
    is_pair = is_decided[second] & (length + length[second] <= bits) & (len(lengths) <= 1 << 12)
    shift = int(bits).bit_length()
    single = after << shift + 1 | length
    pair = byte[second] << 16 | 1 << shift | single[second] + length
    decided = np.where(is_pair, pair, single)
    peeks = byte << 24 | np.where(is_decided, decided, (last_byte - byte) << 8)
    return np.asarray(peeks, np.uint32)


def _tables(model: m.Model) -> tuple[Array, Array]:
    swap = start_first(len(model.contexts), int(np.argmax(model.contexts == m.START)))
    lengths, starts = model.lengths[swap].astype(np.int64), m.codeword_starts(model.lengths[swap])
    following = swap[_transitions(model.contexts)[swap]]
    entries = starts >> (m.MAX_BITS - lengths) << 32 | lengths << 24 | row_of(following)
    cells = np.empty(256 * len(lengths), np.uint64)
    cells[row_of(np.arange(len(lengths)))[:, None] ^ np.arange(256)] = entries[:, 1:]
    return cells, _peeks(starts, lengths, following)


def compile_model(model: m.Model) -> Automaton:
    order, nbytes = int(m.order_of(model.contexts[-1:])[0]), table_bytes(len(model.contexts))
    return Automaton("prefix", order, nbytes, _tables(model), partial(dump, model))
