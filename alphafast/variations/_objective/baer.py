"""Baer's quick codes for exponential cost with a base under 1: a prefix code, made alphabetic."""

import math
from collections.abc import Callable

import numpy as np

from ..._construct.near_optimal import place
from ..._construct.zero_runs import open_runs, run_starts
from ..._reference.structures.parents import leaf_depths
from ..._support.types import Array

# Keeps a length that is a whole number from being rounded up by the error of a logarithm.
_ROUNDING = 1e-9


def shannon_lengths(shares: Array, base: float) -> Array:
    with np.errstate(divide="ignore", under="ignore"):
        logs = np.log2(shares / shares.max()) / (1 + math.log2(base))
        lengths = np.ceil(math.log2(np.exp2(logs).sum()) - logs - _ROUNDING)
    return np.asarray(lengths.clip(1, len(shares)), np.int64)


def huffman_lengths(shares: Array, base: float) -> Array:
    """Two queues are enough: a sum is no lighter than the one before, unless that is used up."""
    order, n = np.argsort(shares, kind="stable"), len(shares)
    weights, parents = [*shares[order].tolist(), *[math.inf] * n], [0] * (2 * n - 1)
    leaf, merged = 0, n
    for node in range(n, 2 * n - 1):
        total = 0.0
        for _ in range(2):
            if leaf < n and weights[leaf] <= weights[merged]:
                child, leaf = leaf, leaf + 1
            else:
                child, merged = merged, merged + 1
            parents[child], total = node, total + weights[child]
        weights[node] = base * total
    lengths = np.empty(n, np.int64)
    lengths[order] = leaf_depths(parents)
    return lengths


def alphabetic_lengths(
    prefix_lengths: Callable[[Array, float], Array], shares: Array, base: float
) -> Array:
    kept = run_starts(shares)
    roots = np.zeros(1, np.int32)
    if len(kept) > 1:
        roots = place(_raise_minima(prefix_lengths(shares[kept], base), shares[kept]))
    return open_runs(kept, len(shares), roots)[0]


def _raise_minima(lengths: Array, shares: Array) -> Array:
    """Adds 1 at each inner local minimum. Where that is a run, its two lightest get it."""
    starts = np.flatnonzero(np.r_[True, lengths[1:] != lengths[:-1]])
    levels, sizes = lengths[starts], np.diff(np.r_[starts, len(lengths)])
    is_minimum = np.zeros(len(starts), bool)
    is_minimum[1:-1] = (levels[1:-1] < levels[:-2]) & (levels[1:-1] < levels[2:])
    waiting = np.where(is_minimum.repeat(sizes), shares, math.inf)
    for _ in range(2):
        lightest = np.minimum.reduceat(waiting, starts).repeat(sizes)
        places = np.where((waiting == lightest) & (waiting < math.inf), np.arange(len(shares)), -1)
        chosen = np.maximum.reduceat(places, starts)
        lengths[chosen[chosen >= 0]] += 1
        waiting[chosen[chosen >= 0]] = math.inf
    return lengths
