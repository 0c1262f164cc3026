"""Garsia-Wachs in one left-to-right scan: O(n log n) on every input."""

import math

from ..._support.types import Array
from ..structures.parents import leaf_depths
from ..structures.work_list import WorkList
from ..support.rows import solve_rows


def solve_row(weights: list[int], base: float = 1) -> list[int]:
    """A merged node weighs `base` times the sum of its children."""
    n = len(weights)
    work = WorkList()
    parents = [0] * (2 * n - 1)
    node = n
    for leaf, upcoming in enumerate([*weights, math.inf]):
        for left, right in work.take_pairs(upcoming):
            parents[left[1]] = parents[right[1]] = node
            work.insert((base * (left[0] + right[0]), node))
            node += 1
        work.append((upcoming, leaf))
    return leaf_depths(parents)


def solve_garsia_wachs(
    weights: Array, lengths: Array, skip_zeros: bool = False, workers: int = 1
) -> None:
    """Writes the optimal lengths for each row of `weights` to the same row of `lengths`.

    The compiled kernel may share a row among `workers` threads.
    """
    solve_rows(solve_row, weights, lengths, skip_zeros)
