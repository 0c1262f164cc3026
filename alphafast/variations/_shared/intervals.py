"""Dynamic programming over intervals of leaves.

table[start, size] holds the best value for the `size` leaves from `start` on.
"""

import sys
import warnings
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

import numpy as np

from ..._backend import kernels_for
from ..._input.exact.numbers import Weights
from ..._input.weights import to_integers
from ..._reference.variations.intervals import nearest_least, sides_of_cuts
from ..._support.types import Array

State = TypeVar("State")

# How much slower a step is with Python's integers than with machine words.
_BIG_NUMBER_COST = 50
# The limits count cells, however long their integers. Those may take this much with no warning.
_QUIET_BYTES = 5 * 10**8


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


def warn_of_memory(count: int, largest: object) -> None:
    """Before holding up to `count` numbers. It does not refuse, since releases have not."""
    if (
        type(largest) is int
        and largest >> 64
        and (need := count * sys.getsizeof(largest)) > _QUIET_BYTES
    ):
        warnings.warn(
            f"integers of {largest.bit_length():,} bits may take {need / 1e9:.1f} GB here; "
            "round the weights, or give floats",
            stacklevel=2,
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


ANY_CUT, FIRST_CUT, LAST_CUT, NO_CUT, HIGHER_SIDE = range(5)


class Rule(NamedTuple):
    """Offers to one table the least sum of two others around a cut, plus `times` the weight.

    With HIGHER_SIDE, the higher of the two stands for their sum. `squares` adds the weight's
    square.
    """

    target: int
    left: int
    right: int
    cuts: int = ANY_CUT
    times: int = 0
    squares: bool = False


def new_tables(leaves: Array, impossible: Any) -> Array:
    """One table for each row of `leaves`."""
    count, n = leaves.shape
    warn_of_memory((count + 1) * n * n // 2, impossible)
    tables = np.full((count, n + 1, n + 1), impossible, leaves.dtype)
    tables[:, :-1, 1] = leaves
    return tables


def weighted_tables(before: Array, count: int) -> Array:
    """Leaves cost nothing, and all else more than any tree can."""
    return new_tables(
        np.zeros((count, len(before) - 1), before.dtype), before[-1] * len(before) + 1
    )


def fill(
    tables: Array,
    rules: Sequence[Rule],
    weights: Array | None = None,
    factor: float = 1,
    most_size: int | None = None,
) -> None:
    """In O(n^3). The rules apply in their order, to each interval of two or more leaves."""
    n = tables.shape[-1] - 1
    weights = np.zeros(n, tables.dtype) if weights is None else weights
    kernel = kernels_for(tables).variations.fill_by_rules
    kernel(tables, weights, np.array(rules, np.int32), factor, min(n, most_size or n))


def fill_by_calls(table: Array, join: Callable[[Array, Array], Any]) -> None:
    """Likewise for a table of objects. `join` takes two arrays of them."""
    for size in range(2, len(table)):
        table[:-size, size] = join(*sides_of_cuts(table, table, size)).min(axis=1)


def monotone_table(begins: Array, ends: Array, right: Array | None = None) -> Array:
    """In O(n^2), where leaves i to j weigh ends[j] - begins[i].

    Right subtrees take their costs from `right`, if it is given.
    """
    table = np.zeros((len(begins) + 1, len(begins) + 1), begins.dtype)
    kernel = kernels_for(table).variations.fill_by_monotone_cuts
    kernel(table, table if right is None else right, begins.copy(), ends.copy())
    return table


def monotone_splits(begins: Array, ends: Array) -> Callable[[int, int], int]:
    """`best_split` of `monotone_table`, as a function of (size, start), to be asked in preorder.

    A table of long integers is large and slow, so their leading bits decide wherever they can.
    """
    n = len(begins)
    if begins.dtype.kind != "O":
        table = monotone_table(begins, ends)
        return lambda size, start: best_split(table, table, size, start)
    shift = max(0, ends[-1].bit_length() + n.bit_length() - 60)
    rough = monotone_table((begins >> shift).astype(np.int64), (ends >> shift).astype(np.int64))
    first, exact = 0, rough[:0]

    def split(size: int, start: int) -> int:
        nonlocal first, exact
        if start + size >= first + len(exact):
            sums = split_sums(rough, rough, size, start)
            # Each inner node's weight is off by under 1, so each sum is by under `size`.
            if np.count_nonzero(sums < sums.min() + 2 * size) == 1:
                return int(sums.argmin()) + 1
            first, part = start, slice(start, start + size)
            warn_of_memory(size * size // 2, (ends[part][-1] - begins[start]) * size)
            exact = monotone_table(begins[part], ends[part])
        return best_split(exact, exact, size, start - first)

    return split


def split_sums(left: Array, right: Array, size: int, start: int) -> Array:
    """The sums for one interval, with 1, 2, ... leaves on the left."""
    k = np.arange(1, size)
    return np.asarray(left[start, 1:size] + right[start + k, size - k])


def best_split(left: Array, right: Array, size: int, start: int, share: float = 0.5) -> int:
    """Ties go to the split nearest to `share` of the size, so runs of zeros come out balanced."""
    return int(kernels_for(left).variations.best_split(left, right, size, start, share))


def joined_depths(table: Array, join: Callable[[Array, Array], Any]) -> list[int]:
    """Of the tree that gives a table's last value, where `join` stands for the sum."""

    def left_size(depth: int, size: int, start: int) -> int:
        left, right = sides_of_cuts(table, table, size)
        return nearest_least(join(left[start], right[start]), size / 2)

    return leaf_depths(len(table) - 1, left_size)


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
