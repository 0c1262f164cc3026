"""The textbook's Garsia-Wachs, ties included, on a balanced tree: O(n log n) on every input.

The textbook merges the lightest neighbours, the rightmost on ties, and moves their sum right past
all lighter nodes. Merging the rightmost locally minimal pair instead gives the same tree (Knuth,
volume 3, section 6.2.2). The list is held mirrored, so leaves join at its end and sums move left.
"""

import math

from ..._support.types import Array
from ..structures.block_tree import BlockTree, Entry
from ..structures.parents import leaf_depths
from ..support.rows import solve_rows
from .zero_runs import folding_zeros


def _solve_row(weights: list[int]) -> list[int]:
    n = node = len(weights)
    work, parents = BlockTree([Entry(math.inf, -1)] * 2), [0] * (2 * n - 1)
    for leaf in range(n - 1, -2, -1):
        work.insert(0, Entry(weights[leaf] if leaf >= 0 else sum(weights), leaf))
        # Entries that may end a locally minimal pair. All else is 2-descending.
        pending = [0]
        while pending:
            place = pending[-1]
            if work[place].weight < work[place + 2].weight:
                pending.pop()
                continue
            right, left = work.pop(place + 1), work.pop(place + 1)
            parents[left.node] = parents[right.node] = node
            stop = work.search_left(place + 1, left.weight + right.weight)
            assert stop is not None
            work.insert(stop, Entry(left.weight + right.weight, node))
            pending.append(stop)
            node += 1
    return leaf_depths(parents)


def solve_garsia_wachs_tree(weights: Array, lengths: Array, skip_zeros: bool = False) -> None:
    solve_rows(folding_zeros(_solve_row), weights, lengths, skip_zeros)
