"""Dynamic programmes over intervals of leaves, a size at a time.

table[start, size] is the best value for the `size` leaves from `start` on. A table has n + 1 rows
and columns, and its caller fills in size 1.
"""

from typing import Any

import numpy as np
from numpy.lib.stride_tricks import as_strided

from ..._support.types import Array

# Where a rule may cut an interval: anywhere, after its first leaf, before its last, or nowhere. The
# last kind cuts anywhere, and takes the higher side instead of the sum.
_ANY_CUT, _FIRST_CUT, _LAST_CUT, _NO_CUT, _HIGHER_SIDE = range(5)


def sides_of_cuts(left: Array, right: Array, size: int) -> tuple[Array, Array]:
    """Their cells [start, k - 1] are left[start, k] and right[start + k, size - k]."""
    row, item = right.strides
    shape = (len(right) - size, size - 1)
    rest = as_strided(right[1:, size - 1 :], shape, (row, row - item), writeable=False)
    return left[: shape[0], 1:size], rest


def nearest_least(values: Array, aim: float) -> int:
    """The place, from 1, of the least value. Ties go to the one nearest to `aim`."""
    best = np.flatnonzero(~(values.min(keepdims=True) < values)) + 1
    return int(best[np.argmin(abs(best - aim))])


def fill_by_rules(
    tables: Array, weights: Array, rules: Array, factor: float, most_size: int
) -> None:
    """Lowers each interval of up to `most_size` leaves by each rule in turn.

    A rule is a row (target, left, right, cuts, times, squares). It offers to tables[target] the
    least sum of tables[left] before a cut and tables[right] after it, or with no cut tables[left]
    alone. Floats are multiplied by `factor`. Then `times` the interval's weight is added, or else
    its square.
    """
    n, totals = len(weights), weights
    cut_places = {_FIRST_CUT: slice(1), _LAST_CUT: slice(-1, None)}
    for size in range(2, min(n, most_size) + 1):
        totals = totals[1:] + weights[: n - size + 1]
        for target, left, right, cuts, times, squares in rules.tolist():
            values: Any = tables[left, :-size, size]
            if cuts != _NO_CUT:
                a, b = sides_of_cuts(tables[left], tables[right], size)
                join, ks = (
                    np.maximum if cuts == _HIGHER_SIDE else np.add,
                    cut_places.get(cuts, slice(None)),
                )
                values = join(a[:, ks], b[:, ks]).min(axis=1)
            with np.errstate(under="ignore"):
                values = (factor * values if tables.dtype.kind == "f" else values) + (
                    totals if squares else times
                ) * totals
            tables[target, :-size, size] = np.minimum(tables[target, :-size, size], values)


def fill_by_monotone_cuts(table: Array, right: Array, begins: Array, ends: Array) -> None:
    """Knuth's speed-up: an interval is cut between where its two longest subintervals are.

    Leaves i to j weigh ends[j] - begins[i]. Right subtrees take their values from `right`.
    """
    n = len(table) - 1
    cuts = np.arange(1, n + 1)
    for size in range(2, n + 1):
        starts = np.arange(n - size + 1)
        low, high = cuts[:-1], np.minimum(cuts[1:], starts + size - 1)
        counts = high - low + 1
        firsts = counts.cumsum() - counts
        start = starts.repeat(counts)
        cut = np.arange(len(start)) + (low - firsts).repeat(counts)
        sums = table[start, cut - start] + right[cut, size - cut + start]
        least = np.minimum.reduceat(sums, firsts)
        cuts = np.minimum.reduceat(np.where(sums == least[start], cut, n), firsts)
        table[:-size, size] = least + ends[size - 1 :] - begins[: len(starts)]


def best_split(left: Array, right: Array, size: int, start: int, share: float) -> int:
    """The size of the best left part. Ties go to the one nearest to `share` of the whole."""
    a, b = sides_of_cuts(left, right, size)
    return nearest_least(a[start] + b[start], share * size)
