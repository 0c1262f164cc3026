"""Dynamic programming over intervals of leaves, a diagonal at a time.

table[size, start] holds the best value for the `size` leaves from `start` on.
"""

from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from .._input.numbers import Weights
from .._input.weights import to_integers
from .._support.types import Array

State = TypeVar("State")

# How much slower a step is with Python's integers than with machine words.
_BIG_NUMBER_COST = 50


def require_size(
    function: str,
    measure: str,
    amount: int,
    limit: int,
    numbers: Array,
    instead: str = "optimal_code has no such limit",
) -> None:
    big = numbers.dtype.kind == "O"
    limit //= _BIG_NUMBER_COST if big else 1
    if amount > limit:
        raise ValueError(
            f"{function} needs {measure} <= {limit:,}{' with numbers this large' if big else ''}, "
            f"not {amount:,}; {instead}"
        )


def prefix_sums(weights: Weights) -> Array:
    """Of integer weights, with room to add up any two trees' costs."""
    n = len(weights.values)
    bits = 60 - n.bit_length()
    integers = to_integers(weights, bits=bits)
    # Where there is room, zeros get a weight too small to outweigh any real difference in cost.
    # Of the optimal trees, that picks one which keeps them shallow.
    unit = 1 if weights.values.dtype.kind == "f" else n * int((integers == 0).sum()) + 1
    if integers.dtype.kind == "O" or (int(integers.sum()) * unit + n) >> bits == 0:
        integers = np.maximum(integers * unit, 1)
    return np.concatenate([np.zeros(1, integers.dtype), integers.cumsum()])


def new_table(leaves: Array, impossible: Any = 0) -> Array:
    table = np.full((len(leaves) + 1, len(leaves) + 1), impossible, leaves.dtype)
    table[1, :-1] = leaves
    return table


def weighted_table(before: Array) -> Array:
    """Leaves cost nothing, and all else more than any tree can. Cell [0, 0] keeps that value."""
    return new_table(np.zeros(len(before) - 1, before.dtype), before[-1] * len(before) + 1)


def best_sums(left: Array, right: Array, size: int) -> Array:
    """For each start, the least left[k, start] + right[size - k, start + k] over 0 < k < size."""
    width = len(left)
    starts = width - size
    # Reading rows that are one cell short shears the table, so that both terms are slices.
    sheared = right.ravel()[size + width - 1 : size * width].reshape(size - 1, width - 1)
    return np.asarray((left[1:size, :starts] + sheared[::-1, :starts]).min(axis=0))


def split_sums(left: Array, right: Array, size: int, start: int) -> Array:
    """The sums for one interval, for k = 1, 2, ..."""
    k = np.arange(1, size)
    return np.asarray(left[k, start] + right[size - k, start + k])


def best_split(left: Array, right: Array, size: int, start: int, share: float = 0.5) -> int:
    """Ties go to the split nearest to `share` of the size, so runs of zeros come out balanced."""
    sums = split_sums(left, right, size, start)
    best = np.flatnonzero(sums == sums.min()) + 1
    return int(best[np.argmin(abs(best - share * size))])


def fill_by_monotone_roots(table: Array, right: Array, weights_of: Callable[[int], Array]) -> None:
    """Knuth's speed-up: an interval splits between where its two longest subintervals do."""
    n = len(table) - 1
    cuts = np.arange(1, n + 1)
    for size in range(2, n + 1):
        starts = np.arange(n - size + 1)
        low, high = cuts[:-1], np.minimum(cuts[1:], starts + size - 1)
        counts = high - low + 1
        firsts = counts.cumsum() - counts
        start = starts.repeat(counts)
        cut = np.arange(len(start)) + (low - firsts).repeat(counts)
        sums = table[cut - start, start] + right[size - cut + start, cut]
        least = np.minimum.reduceat(sums, firsts)
        cuts = np.minimum.reduceat(np.where(sums == least[start], cut, n), firsts)
        table[size, : len(starts)] = least + weights_of(size)


def leaf_states(
    n: int, root: State, split: Callable[[State, int, int], tuple[int, State, State]]
) -> list[State]:
    """Walks down a tree in preorder, and gives the state at each leaf.

    split(state, size, start) gives the size of the left subtree, and both subtrees' states.
    """
    leaves, pending = [], [(root, n, 0)]
    while pending:
        state, size, start = pending.pop()
        if size == 1:
            leaves.append(state)
        else:
            k, left, right = split(state, size, start)
            pending += (right, size - k, start + k), (left, k, start)
    return leaves


def leaf_depths(n: int, left_size: Callable[[int, int, int], int]) -> list[int]:
    """For a binary tree given by left_size(depth, size, start)."""
    return leaf_states(n, 0, lambda depth, *at: (left_size(depth, *at), depth + 1, depth + 1))
