"""Fits an arithmetic model to the counts of a sample."""

from itertools import pairwise

import numpy as np

from ..._support.types import Array
from ..automaton import ALPHABET, MAX_STATES, most_states_within
from . import model as m
from .contexts import Level
from .smoothing import blend
from .tables import column_firsts, table_bytes

# Steps of a stored root to one of a count's. More would only make the file larger.
_STEPS = 2
_LARGEST_ROOT = 1000
# If new bytes are likelier than this, they get more than the least share, at the price of a column.
_LIKELY_NOVELTY = 0.005
# What is left to the sample in a place that is all room.
_LEAST_LEFT = 1e-4


def gains_of(levels: list[Level]) -> list[Array]:
    """The bits that each context would save over its parent.

    Each occurrence is predicted from all the others, so a context gains nothing by memorising.
    """
    gains, shorter = [], np.full(1, 1 / ALPHABET)
    for level in levels:
        inherited = shorter[level.parent_pairs]
        shorter = blend(level, level.counts, inherited, inherited).with_others
        saved = level.counts * np.log2(shorter / inherited)
        gains.append(np.bincount(level.contexts, saved, len(level.places)))
    return gains


def _most_states(budget: int, columns: int) -> int:
    return most_states_within(budget, lambda states: table_bytes(states, columns))


def fits(layout: Array, budget: int) -> bool:
    """Whether the budget has room for these places, whatever the sample."""
    return len(layout) < _most_states(budget, ALPHABET)


def fit(
    levels: list[Level],
    gains: list[Array],
    least_gain: float,
    layout: Array,
    budget: int,
    room: Array | None,
) -> m.Model | None:
    """None if the budget lacks room for the layout's places."""
    root, place_jumps = levels[0], _place_jumps(layout)
    is_open = np.count_nonzero(root.counts == 1) + 1 > _LIKELY_NOVELTY * root.counts.sum()
    if room is not None and not is_open:
        # Room needs a column for every byte, which is not worth the loss of any context.
        useful = sum(map(np.count_nonzero, _choose(levels, gains, least_gain, MAX_STATES)))
        is_open = useful <= _most_states(budget, ALPHABET)
    alphabet = np.arange(ALPHABET) if is_open else root.symbols
    columns = len(column_firsts(alphabet, place_jumps)) - 1
    most = _most_states(budget, columns)
    if most <= len(layout):
        return None
    levels = _pruned(levels, _choose(levels, gains, least_gain, most))
    bases = np.cumsum([0, *(len(level.places) for level in levels)])
    parents = np.concatenate([[0], *(base + each.parents for base, each in zip(bases, levels[1:]))])

    start, jumps = 1, [place_jumps]
    for level, stem_base, base in zip(levels[2:], bases[1:], bases[2:]):
        start = int(base + level.stems.argmin()) if level.stems[-1] < 0 else start
        (own,) = np.nonzero(level.stems >= 0)
        latest = level.latest[own]
        jumps.append(m.Jumps(stem_base + level.stems[own], latest, latest, base + own))
    all_jumps = _overlaid(jumps)
    kept, weights = _weights(levels, bases, alphabet)
    after_one_byte = exact = _after_one_byte(start, parents, all_jumps)
    if room is not None:
        room = room * np.isin(np.arange(1, ALPHABET), alphabet)
        weights = _with_room(kept, weights, levels, room)
        exact = np.r_[exact, 1 + np.flatnonzero(room.any(axis=1))]
    kept, weights = _rounded(kept, weights, exact, after_one_byte)
    return m.Model(len(levels) - 2, start, parents.astype(np.int64), kept, weights, all_jumps)


def _choose(levels: list[Level], gains: list[Array], least_gain: float, most: int) -> list[Array]:
    """A mask of the most useful contexts, with the shorter ones that they need."""
    ranks = [gain.copy() for gain in gains]
    for level, rank, shorter in reversed([*zip(levels[2:], ranks[2:], ranks[1:])]):
        useful = np.flatnonzero(rank >= least_gain)
        for needed in (level.parents, level.stems.clip(0)):
            np.maximum.at(shorter, needed[useful], rank[useful])
    ranks[0][:] = ranks[1][:] = np.inf
    joined = np.concatenate(ranks)
    (useful,) = np.nonzero(joined >= least_gain)
    # The stable sort puts a context before the longer ones that tie with it.
    chosen = np.zeros(len(joined), bool)
    chosen[useful[np.argsort(-joined[useful], kind="stable")[:most]]] = True
    return np.split(chosen, np.cumsum(list(map(len, ranks)))[:-1])


def _pruned(levels: list[Level], chosen: list[Array]) -> list[Level]:
    kept, context_index, pair_index = [], np.zeros(1, np.intp), np.zeros(1, np.intp)
    for level, mask in zip(levels, chosen):
        if not mask.any():
            break
        pairs, index = mask[level.contexts], mask.cumsum() - 1
        kept.append(
            Level(
                level.places[mask],
                context_index[level.parents[mask]],
                np.r_[context_index, -1][level.stems[mask]],
                level.latest[mask],
                index[level.contexts[pairs]],
                level.symbols[pairs],
                level.counts[pairs],
                pair_index[level.parent_pairs[pairs]],
            )
        )
        context_index, pair_index = index, pairs.cumsum() - 1
    return kept


def _runs(states: Array, targets: Array) -> m.Jumps:
    """The jumps that give these states a row of targets each."""
    rows, firsts = np.nonzero(np.diff(targets, prepend=-1))
    return m.Jumps(states[rows], firsts, (np.roll(firsts, -1) - 1) % 256, targets[rows, firsts])


def _place_jumps(layout: Array) -> m.Jumps:
    return _runs(np.arange(len(layout)) + 1, layout + 1)


def _overlaid(jumps: list[m.Jumps]) -> m.Jumps:
    """All in one list. The places' own jumps give way to the next, which are to contexts."""
    places, extensions = jumps[0], jumps[1:2]
    targets = places.targets.repeat(places.lasts - places.firsts + 1).reshape(-1, 256)
    for states, latest, _, longer in extensions:
        targets[states - 1, latest] = longer
    parts = zip(_runs(np.arange(len(targets)) + 1, targets), *jumps[2:])
    return m.Jumps(*(np.concatenate(part).astype(np.int64) for part in parts))


def _after_one_byte(start: int, parents: Array, jumps: m.Jumps) -> Array:
    following = np.zeros(256, np.intp)
    for state in (parents[start], start):
        for _, first, last, target in zip(*(part[jumps.states == state] for part in jumps)):
            following[first : last + 1] = target
    return np.unique(following)


def _weights(levels: list[Level], bases: Array, alphabet: Array) -> tuple[Array, m.Weights]:
    """What each state gives its parent and its symbols, in counts, with no roots taken yet."""
    # A context codes only what no longer one claims. It also learns, once for each longer
    # context, which symbols occur there (as in Kneser-Ney smoothing).
    counts = [
        level.counts - np.bincount(longer.parent_pairs, longer.counts - 1, len(level.counts))
        for level, longer in pairwise(levels)
    ] + [levels[-1].counts]
    kept, own = [], []
    with_all = with_others = np.full(1, 1 / len(alphabet))
    for level, count in zip(levels, counts):
        inherited = with_all[level.parent_pairs]
        # Only a symbol that is seen once would be missing from the parent's counts without it.
        by_others = np.where(count == 1, with_others[level.parent_pairs], inherited)
        own_part, kept_part, with_all, with_others = blend(level, count, inherited, by_others)
        kept.append(kept_part)
        own.append(own_part)
    # The root's parent is even, and is folded into it.
    even = np.full(len(alphabet), kept[0][0] / len(alphabet))
    even[np.searchsorted(alphabet, levels[0].symbols)] += own[0]
    kept[0], own[0] = np.zeros(1), even * max(1, 100 / even.min())
    states = [0 * alphabet, *(base + level.contexts for base, level in zip(bases[1:], levels[1:]))]
    symbols = [alphabet, *(level.symbols for level in levels[1:])]
    return np.concatenate(kept), m.Weights(*map(np.concatenate, (states, symbols, own)))


def _with_room(kept: Array, weights: m.Weights, levels: list[Level], room: Array) -> m.Weights:
    """Each state sets aside its place's room. A context inherits some with its parent's share."""
    places = np.concatenate([[-1], *(level.places for level in levels[1:])])
    totals = np.bincount(weights.states, weights.roots, len(kept))
    totals[1 : 1 + len(room)] += kept[1 : 1 + len(room)]
    cells, amounts = [weights.states * ALPHABET + weights.symbols], [weights.roots]
    for place in np.flatnonzero(room.any(axis=1)):
        states, (bytes_,) = np.flatnonzero(places == place), np.nonzero(room[place])
        odds = room[place, bytes_] / max(1 - room[place].sum(), _LEAST_LEFT)
        cells.append((states[:, None] * ALPHABET + bytes_ + 1).ravel())
        amounts.append(np.outer(totals[states], odds).ravel())
    distinct, index = np.unique(np.concatenate(cells), return_inverse=True)
    return m.Weights(*np.divmod(distinct, ALPHABET), np.bincount(index, np.concatenate(amounts)))


def _rounded(
    kept: Array, weights: m.Weights, exact: Array, after_one_byte: Array
) -> tuple[Array, m.Weights]:
    """As the roots that are stored. The `exact` states have the finest."""
    states, symbols, own = weights
    totals = kept + np.bincount(states, own, len(kept))
    scales = np.minimum(_STEPS, _LARGEST_ROOT / np.sqrt(totals))
    scales[exact] = _LARGEST_ROOT / np.sqrt(totals[exact])
    kept_roots = np.ceil(np.sqrt(kept) * scales - 0.5).clip(kept > 0).astype(np.int64)
    roots = np.rint(np.sqrt(own) * scales[states]).astype(np.int64)

    # The end mark's least share, with room for rounding.
    least = np.full(len(after_one_byte), _LARGEST_ROOT // 15)
    cells = np.r_[states.astype(np.int64) * ALPHABET + symbols, after_one_byte * ALPHABET]
    roots = np.r_[roots, least]
    order = np.lexsort((-roots, cells))
    order = order[(np.diff(cells[order], prepend=-1) > 0) & (roots[order] > 0)]
    return kept_roots, m.Weights(cells[order] // ALPHABET, cells[order] % ALPHABET, roots[order])
