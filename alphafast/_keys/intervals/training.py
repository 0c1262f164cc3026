"""Fits tables to a sample of keys. All of it is in integers, so every platform gives one result.

Like k-means, it alternates: cut each table to suit the suffixes that visit it, then link each entry
to the table that suits the suffixes that follow it. It starts from one table, and doubles them.

While it runs, table 0 has an interval for each byte, and keys start in table 1. A suffix is known
by its rank among all the sample's, so an interval is a run of ranks.
"""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..._backend import kernels
from ..._support.types import Array
from ..automaton import Automaton, start_first
from ..batches.batch import Batch
from ..sampling import thinned
from . import cutting, words
from .cutting import BYTE, INTERVALS, RANK_BITS, RANKS, Worth
from .growth import with_escape
from .model import MAX_TABLES, TABLE_BYTES, Model, compile_model

MAX_SAMPLE_BYTES = 1 << RANK_BITS
_LITERAL, _START = 0, 1
_BYTES_A_TABLE = 400
# After the last doubling.
_LAST_ROUNDS = 4
# A table sees too few suffixes to judge by. So each entry borrows some of its interval's, whichever
# tables they visit, and passes on what follows them.
_BORROWED = 24
_WEIGHT, _BORROWED_WEIGHT = 8, 2
_LEAST_PRICE = _WEIGHT * BYTE // 2
_UNSEEN = -2


class _Sample(NamedTuple):
    offsets: Array
    ranks: Array  # by place
    # By rank.
    words: Array
    places: Array
    lefts: Array


class _Tables(NamedTuple):
    """They have any number of entries."""

    starts: Array  # by table
    # By entry.
    tables: Array
    bounds: Array
    lengths: Array
    firsts: Array  # ranks
    stops: Array


def _read(keys: Batch) -> _Sample:
    offsets = (keys.offsets - keys.offsets[0]).astype(np.int64)
    lefts = offsets[1:].repeat(np.diff(offsets).astype(np.intp)) - np.arange(keys.size)
    suffixes = words.of_suffixes(keys, lefts)
    places, ranks = np.argsort(suffixes, kind="stable"), np.empty(keys.size, np.int32)
    ranks[places] = np.arange(keys.size)
    # Past 15, no two prefixes finish a key.
    lefts = lefts[places].clip(0, 15).astype(np.uint8)
    return _Sample(offsets, ranks, suffixes[places], places.astype(np.int32), lefts)


def _visit_keys(tables: Array, ranks: Array, are_real: bool) -> Array:
    return np.asarray((tables.astype(np.int32) << RANK_BITS) + ranks << 1 | are_real)


def _cut(sample: _Sample, visits: Array, prices: list[int], worth: Worth, last: bool) -> _Tables:
    """Updates the prices."""
    table, word, items = cutting.items_of(sample.words, visits, (_WEIGHT, _BORROWED_WEIGHT))
    choices, every = np.empty(len(word), np.uint8), np.arange(_START, len(prices) + 1)
    for t, (a, b) in enumerate(pairwise(np.searchsorted(table, every).tolist()), _START):
        prices[t] = cutting.fit(items[a:b], choices[a:b], prices[t], worth, last)
    table, bounds = cutting.bounds_of(table, word, items[:, 1], choices)
    each = [words.EACH_BYTE]
    each += [np.unique(np.r_[words.LEAST, bounds[table == t]]) for t in every[:-1]]
    if last:
        each = _filled(sample, each)
    sizes, bounds = list(map(len, each)), np.concatenate(each)
    starts, firsts = np.cumsum([0, *sizes]), np.searchsorted(sample.words, bounds)
    stops = np.roll(firsts, -1)
    stops[starts[1:] - 1] = len(sample.words)
    tables, lengths = np.arange(len(each)).repeat(sizes), words.prefix_lengths(bounds)
    return _Tables(starts.astype(np.int32), tables, bounds, lengths, firsts.astype(np.int32), stops)


def _filled(sample: _Sample, each: list[Array]) -> list[Array]:
    """Spare codes go to the commonest bytes that have none."""
    counts = np.diff(np.searchsorted(sample.words, np.r_[words.EACH_BYTE, words.TOP]))
    # A byte's interval ends where the next byte's starts.
    spare = words.EACH_BYTE[np.argsort(-np.maximum(counts, np.r_[0, counts[:-1]]), kind="stable")]
    return [np.union1d(own, spare[~np.isin(spare, own)][: INTERVALS - len(own)]) for own in each]


def _borrow(tables: _Tables) -> tuple[Array, Array]:
    """Entries, and ranks that are evenly spaced in each."""
    sizes, entries = (
        (tables.stops - tables.firsts).astype(np.int64),
        np.arange(len(tables.stops), dtype=np.int32),
    )
    counts = np.minimum(sizes, _BORROWED)
    strides = (sizes << 16) // np.maximum(counts, 1)
    # Not the same ranks for each table.
    origins = (tables.firsts.astype(np.int64) << 16) + strides * (entries * 37 % 64) // 64
    origins -= strides * (counts.cumsum() - counts)
    counts = counts.astype(np.intp)
    ranks = origins.repeat(counts) + strides.repeat(counts) * np.arange(counts.sum()) >> 16
    return entries.repeat(counts), ranks


def _follow(sample: _Sample, tables: _Tables, entries: Array, ranks: Array) -> tuple[Array, Array]:
    """The suffixes that are left, where those are others."""
    pairs = np.array([entries, ranks], np.int32)
    count = kernels.keys.follow_intervals(
        sample.ranks, sample.places, sample.lefts, tables.lengths, pairs
    )
    return pairs[0, :count], pairs[1, :count]


def _gains(tables: _Tables, size: int, worth: Worth) -> tuple[Array, Array]:
    """What each table gets from a suffix beyond a miss, by row; and each rank's row."""
    is_edge = np.zeros(size + 1, bool)
    is_edge[tables.firsts], is_edge[size] = True, True
    rows = is_edge.cumsum(dtype=np.int32) - 1
    gains = np.where(tables.lengths, BYTE * tables.lengths.astype(np.int64) - worth.miss, 0)
    spread = gains.astype(np.uint8).repeat(rows[tables.stops] - rows[tables.firsts])
    return np.ascontiguousarray(spread.reshape(len(tables.starts) - 1, -1).T), rows


def _link(sample: _Sample, tables: _Tables, worth: Worth, *followers: tuple[Array, Array]) -> Array:
    """Each entry's best table. With no followers, as after an empty prefix, it is the literal."""
    gains, rows = _gains(tables, len(sample.ranks), worth)
    scores = np.zeros((len(tables.bounds), gains.shape[1]), np.int32)
    for (entries, ranks), weight in zip(followers, (_WEIGHT, _BORROWED_WEIGHT, _BORROWED_WEIGHT)):
        kernels.keys.score_links(
            scores, gains, rows, sample.lefts, entries, ranks, weight, worth.miss, worth.bonus
        )
    scores[:, _LITERAL] = 0
    return np.asarray(scores.argmax(axis=1), np.uint8)


def _split(links: Array, entries: Array, traits: Array, prices: list[int], most: int) -> Array:
    """Gives the busiest tables twins, among those that are new or idle. Updates the prices.

    A twin takes the half of the traffic whose followers have the greater traits.
    """
    loads = np.bincount(entries, minlength=len(links)).astype(np.int64)
    totals = np.r_[0, traits.cumsum(dtype=np.int64)][np.r_[0, loads.cumsum()]]
    order = np.lexsort((np.diff(totals) * 64 // np.maximum(loads, 1), links))
    passed, ordered = np.r_[0, loads[order].cumsum()], links[order]
    prices += [_LEAST_PRICE] * min(len(prices) - _START, most - len(prices))
    edges = passed[np.searchsorted(ordered, np.arange(len(prices) + 1))]
    is_later = passed[:-1] + passed[1:] > (edges[:-1] + edges[1:])[ordered]
    traffic = np.diff(edges)
    busy = [t for t in np.argsort(-traffic, kind="stable").tolist() if traffic[t] and t != _LITERAL]
    idle = [t for t in range(_START + 1, len(prices)) if not traffic[t]]
    twins, split = np.arange(len(prices)), links.copy()
    for table, twin in zip(busy, idle):
        twins[table] = twin
        prices[table] = prices[twin] = max(prices[table] * 3 // 5, _LEAST_PRICE)
    split[order[is_later]] = twins[ordered[is_later]]
    return split


def _followers(sample: _Sample, tables: _Tables, visits: Array) -> tuple[Array, Array]:
    edges = np.searchsorted(visits, _visit_keys(tables.tables, tables.firsts, False))
    entries = np.arange(len(edges), dtype=np.int32).repeat(np.diff(np.r_[edges, len(visits)]))
    return _follow(sample, tables, entries, visits >> 1 & RANKS)


def _visit(sample: _Sample, tables: _Tables, links: Array) -> tuple[Array, Array]:
    """Encodes the sample. For each code, the entry before it, or -1, and its rank."""
    before = np.full(len(sample.ranks), _UNSEEN, np.int32)
    kernels.keys.visit_intervals(
        sample.ranks, sample.offsets, tables.starts, tables.firsts, tables.lengths, links, before
    )
    ranks = np.flatnonzero(before != _UNSEEN)
    return before[ranks], ranks.astype(np.int32)


def _finish(tables: _Tables, links: Array) -> Model:
    order = start_first(len(tables.starts) - 1, _START)
    parts = tables.bounds, tables.lengths, order[links].astype(np.uint8)
    return Model(*(part.reshape(len(order), -1)[order].ravel() for part in parts))


def train(keys: Batch, budget: int, later: Batch | None = None) -> Automaton:
    """It sees to it that keys like the `later` ones do not grow."""
    if keys.size > MAX_SAMPLE_BYTES:
        keys = thinned(keys, MAX_SAMPLE_BYTES * 15 // 16)
        keys = Batch(keys.data, keys.offsets[keys.offsets <= MAX_SAMPLE_BYTES])
    most = min(budget // TABLE_BYTES, MAX_TABLES)
    if later is None or most < 2:
        return compile_model(_fit(keys, most))
    return compile_model(with_escape(_fit(keys, most - 1), keys, later))


def _fit(keys: Batch, most_tables: int) -> Model:
    if not keys.size or most_tables < 2:
        return Model(words.EACH_BYTE, np.ones(256, np.uint8), np.zeros(256, np.uint8))
    sample, most = _read(keys), min(2 + keys.size // _BYTES_A_TABLE, most_tables)
    # At first, any suffix may visit.
    real = _visit_keys(np.full(keys.size, _START), np.arange(keys.size, dtype=np.int32), False)
    borrowed, prices = real[:0], [0, _WEIGHT * BYTE * (1 + keys.size // 2000)]
    rate, rounds, splits_by_left = 2 * BYTE, _LAST_ROUNDS, True
    while True:
        rounds -= len(prices) == most
        worth = Worth(BYTE - rate, rate // 2, _LEAST_PRICE)
        tables = _cut(sample, np.sort(np.r_[real, borrowed]), prices, worth, not rounds)
        own, passed = _followers(sample, tables, real), _followers(sample, tables, borrowed)
        lent = _follow(sample, tables, *_borrow(tables))
        links = _link(sample, tables, worth, own, passed, lent)
        if not rounds:
            return _finish(tables, links)

        before, ranks = _visit(sample, tables, links)
        if rounds > 1:
            traits = sample.lefts[own[1]] if splits_by_left else own[1]
            links = _split(links, own[0], traits, prices, most)
        # The literal's codes are not counted, so this needs a cap.
        rate = min(BYTE * keys.size // len(ranks), BYTE * words.LONGEST)
        splits_by_left = not splits_by_left
        real = np.sort(_visit_keys(np.r_[links, _START][before], ranks, True))
        is_used = tables.tables == _LITERAL
        is_used[own[0]] = is_used[passed[0]] = True
        kept = (is_used & (links != _LITERAL))[lent[0]]
        borrowed = np.sort(_visit_keys(links[lent[0][kept]], lent[1][kept], False))
