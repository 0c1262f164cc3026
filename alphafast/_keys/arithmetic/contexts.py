"""Counts what follows each context of a sample.

A layout says where in a key each byte stands: at which position, say, or in which column of a row.
It is a table from a place and a byte to the next place, and keys start in place 0. A context is a
place and the last few bytes before it, with their places.
"""

from typing import NamedTuple

import numpy as np

from ..._support.types import Array
from ..automaton import ALPHABET
from ..batches.batch import Batch

NO_PLACES = np.zeros((1, 256), np.int64)
# A context seen once cannot show that it is of use. In a large sample, one must be seen once more
# for each this many bytes, or it would not be among the best anyway.
_BYTES_PER_SIGHTING = 400_000


def positions(count: int) -> Array:
    """The layout with a place for each position, up to the last, which takes all the rest."""
    return np.arange(1, count + 1).clip(0, count - 1)[:, None].repeat(256, axis=1)


class Level(NamedTuple):
    """The contexts of one length, and their pairs with the symbols that follow them.

    The first level is the root alone, the second has the places, and then each has a byte more.
    """

    # For each context. Without its oldest byte it is its parent, and without its latest its stem.
    # Both are in the level before. What stands for the start of a key has the stem -1.
    places: Array
    parents: Array
    stems: Array
    latest: Array
    # For each pair, ascending. Its parent's pair with the same symbol is in the level before.
    contexts: Array
    symbols: Array
    counts: Array
    parent_pairs: Array


def _symbols_and_places(keys: Batch, layout: Array) -> tuple[Array, Array, Array]:
    """Of all the keys, each followed by its end mark; and where each key starts."""
    offsets, sizes = keys.offsets.astype(np.intp), np.diff(keys.offsets).astype(np.intp)
    ends = offsets[1:] - offsets[0]
    symbols = np.insert(keys.data[offsets[0] : offsets[-1]].astype(np.intp) + 1, ends, 0)
    starts, places = ends - sizes + np.arange(len(sizes)), np.zeros(len(symbols), np.intp)
    at = starts if len(layout) > 1 else starts[:0]
    while len(at := at[symbols[at] > 0]):
        places[at + 1] = layout[places[at], symbols[at] - 1]
        at += 1
    return symbols, places, starts


def _tally(values: Array, bound: int) -> tuple[Array, Array, Array]:
    """The distinct values, each value's index among those, and their counts."""
    if bound > 4 * len(values):
        return np.unique(values, return_inverse=True, return_counts=True)
    counts = np.bincount(values, minlength=bound)
    distinct, index = np.flatnonzero(counts), np.empty(bound, np.intp)
    index[distinct] = np.arange(len(distinct))
    return distinct, index[values], counts[distinct]


def count_levels(keys: Batch, layout: Array, order: int) -> list[Level]:
    symbols, places, starts = _symbols_and_places(keys, layout)
    # For each position in the text, its context and its pair in the latest level that it reached.
    context_at, pair_at = np.zeros_like(symbols), np.zeros_like(symbols)
    at, contexts, levels = np.arange(len(symbols)), context_at, list[Level]()

    def add_level(places: Array, stems: Array, latest: Array, parents: Array) -> None:
        pairs, index, counts = _tally(contexts * ALPHABET + symbols[at], len(places) * ALPHABET)
        parent_pairs = np.empty(len(pairs), np.intp)
        parent_pairs[index] = pair_at[at]
        context_at[at], pair_at[at] = contexts, index
        owners, following = np.divmod(pairs, ALPHABET)
        levels.append(
            Level(places, parents, stems, latest, owners, following, counts, parent_pairs)
        )

    zeros = np.zeros(len(layout), np.intp)
    add_level(zeros[:1], zeros[:1], zeros[:1], zeros[:1])
    contexts = places
    add_level(np.arange(len(layout)), zeros, zeros, zeros)
    for length in range(1, order + 1):
        # A pair with a byte is a context of the next level, one position on.
        last = levels[-1]
        is_kept = (last.counts >= 2 + keys.size // _BYTES_PER_SIGHTING) & (last.symbols > 0)
        stems, latest = last.contexts[is_kept], last.symbols[is_kept] - 1
        at = at[is_kept[pair_at[at]]]
        at, contexts = at + 1, (is_kept.cumsum() - 1)[pair_at[at]]
        if length == 1 and len(layout) == 1:
            at, contexts = np.r_[at, starts], np.r_[contexts, np.full(len(starts), len(stems))]
            stems, latest = np.r_[stems, -1], np.r_[latest, 0]
        if not len(at):
            break
        parents = np.empty(len(stems), np.intp)
        parents[contexts] = context_at[at]
        add_level(last.places[parents], stems, latest, parents)
    return levels
