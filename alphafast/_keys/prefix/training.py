"""Fits a model to sample keys."""

from collections.abc import Iterable, Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._construct.optimal import optimal_lengths
from ..._support.types import Array
from ..automaton import ALPHABET, Automaton
from ..batches.batch import Batch
from ..sampling import Candidate
from . import model as m
from .tables import compile_model, most_states

_LEAST_GAIN_BITS = 2.0
# Keeps nearly every unlimited code within MAX_BITS.
_PROBABILITY_FLOOR = 2.0**-20
# Pseudo-counts, for each distinct symbol of a context, that go to its shorter context.
_BACK_OFF = 1.0


class _Counts(NamedTuple):
    """How often each symbol follows each history: the longest context that a position has."""

    histories: Array
    symbols: Array
    counts: Array


def train(keys: Batch, order: int, budget: int) -> Automaton:
    counts = _count(keys)
    return compile_model(_fit(counts, _choose(*_gains(counts), order, most_states(budget))))


def candidates(keys: Batch, orders: Iterable[int], budget: int) -> Iterator[Candidate]:
    counts = _count(keys)
    contexts, gains = _gains(counts)
    for order in orders:
        model = _fit(counts, _choose(contexts, gains, order, most_states(budget)))
        yield compile_model(model), partial(train, order=order, budget=budget)


def _count(keys: Batch) -> _Counts:
    symbols = keys.data[keys.offsets[0] : keys.offsets[-1]].astype(np.int64) + 1
    places = keys.places()
    grams = symbols.copy()
    for back in range(1, m.MAX_ORDER + 1):
        earlier = np.where(places >= back, np.roll(symbols, back), (places == back - 1) * m.START)
        grams |= earlier << m.SYMBOL_BITS * back
    grams, counts = np.unique(grams, return_counts=True)
    return _Counts(m.without_last(grams), m.last_symbols(grams, 1), counts)


def _expected_bits(probabilities: Array) -> Array:
    # A symbol with others on both sides needs two bits, however likely it is.
    return np.asarray(np.maximum(0.3 - np.log2(probabilities), 2.0))


def _gains(sample: _Counts) -> tuple[Array, Array]:
    """Every context, ascending, and the bits that it would save over its shorter one.

    Each occurrence is predicted from all the others, so a context gains nothing by memorising.
    """
    histories, symbols, counts = sample
    shorter = np.full(len(counts), 1 / 256)
    all_contexts, all_gains = [np.zeros(1, np.int64)], [np.array([np.inf])]
    for order in range(m.MAX_ORDER + 1):
        reach = m.order_of(histories) >= order
        histories, symbols, counts, shorter = (
            column[reach] for column in (histories, symbols, counts, shorter)
        )
        grams = m.last_symbols(histories, order) << m.SYMBOL_BITS | symbols
        pairs, pair_of = np.unique(grams, return_inverse=True)
        contexts, context_of = np.unique(m.without_last(pairs), return_inverse=True)
        seen = np.bincount(pair_of, counts)
        others = np.bincount(context_of, seen)[context_of] - 1
        escape = _BACK_OFF * np.maximum(np.bincount(context_of)[context_of] - (seen == 1), 1)
        longer = ((seen - 1)[pair_of] + escape[pair_of] * shorter) / (others + escape)[pair_of]
        if order:
            saved = counts * (_expected_bits(shorter) - _expected_bits(longer))
            all_contexts.append(contexts)
            all_gains.append(np.bincount(context_of[pair_of], saved))
        shorter = longer
    return np.concatenate(all_contexts), np.concatenate(all_gains)


def _choose(contexts: Array, gains: Array, order: int, most: int) -> Array:
    """The most useful contexts of up to `order` symbols, with the shorter ones that they need."""
    orders = m.order_of(contexts)
    priority = np.where(orders <= order, gains, 0)
    for longest in range(order, 0, -1):
        these = orders == longest
        for shorten in (m.without_first, m.without_last):
            needed = np.searchsorted(contexts, shorten(contexts[these]))
            np.maximum.at(priority, needed, priority[these])
    # The stable sort puts a context before the longer ones that tie with it.
    ranked = np.argsort(-priority, kind="stable")[:most]
    return contexts[np.sort(ranked[priority[ranked] >= _LEAST_GAIN_BITS])]


def _fit(sample: _Counts, contexts: Array) -> m.Model:
    orders = m.order_of(contexts)
    suffixes = np.searchsorted(contexts, m.without_first(contexts))
    states = np.zeros(len(sample.counts), np.int64)
    for order in range(1, orders.max() + 1):
        wanted = m.last_symbols(sample.histories, order)
        found = np.searchsorted(contexts, wanted) % len(contexts)
        states = np.where(contexts[found] == wanted, found, states)
    shape = (len(contexts), ALPHABET)
    cells = (states * ALPHABET + sample.symbols).astype(np.intp, copy=False)
    flat = np.bincount(cells, sample.counts, shape[0] * shape[1])
    own = flat.reshape(shape).astype(np.float64)

    # A context codes only what no longer one claims. It also learns, once for each longer
    # context, which symbols occur there (as in Kneser-Ney smoothing).
    for order in range(orders.max(), 0, -1):
        longer = np.flatnonzero(orders == order)
        rows, symbols = np.nonzero(own[longer])
        np.add.at(own, (suffixes[longer[rows]], symbols), 1)
    probabilities = np.full(shape, 1 / 256)
    # The end mark is never written, so its length costs nothing.
    probabilities[:, 0] = 0
    for order in range(orders.max() + 1):
        these = orders == order
        counts = own[these]
        escape = _BACK_OFF * np.maximum(np.count_nonzero(counts, axis=1), 1)[:, None]
        counts += escape * probabilities[suffixes[these]]
        probabilities[these] = counts / counts.sum(axis=1, keepdims=True)
    weights = ((probabilities + _PROBABILITY_FLOOR) * 2.0**30).astype(np.int64)
    return m.Model(contexts, optimal_lengths(weights, max_length=m.MAX_BITS).astype(np.uint8))
