"""Ranking alphabetic trees by cost."""

import heapq
import math
from functools import cache
from itertools import count
from typing import Any

import numpy as np

from ..._input.weights import normalise
from ..._support.options import integer
from ..._support.public import public
from ..._support.types import Integer, PerSymbol
from .._shared import intervals
from .._shared.results import CodeResult, with_cost

_MOST_SYMBOLS = 2000
_MOST_LEAVES = 5 * 10**6

_Interval = tuple[int, int]


@public
def k_best(weights: PerSymbol, k: Integer) -> list[CodeResult]:
    """The k cheapest distinct full trees, in order; all of them if there are fewer.

    O(n^2 + k n^2 log n).

    Parameters
    ----------
    weights
        As for `optimal_code`, with at most 2,000 symbols.
    k
        The number of trees: at least 1, with k n at most 5e6.

    References
    ----------
    Anily and Hassin (1989) for the problem.

    Examples
    --------
    >>> [(code.lengths.tolist(), value) for code, value in k_best([1, 2, 3], 5)]
    [([2, 2, 1], 9), ([1, 2, 2], 11)]
    """
    k, problem = integer("k", k, 1), normalise(weights, copy=True)
    n, before = len(problem.integers), intervals.prefix_sums(problem.weights)
    intervals.require_size("k_best", "n^2", n * n, _MOST_SYMBOLS**2, before)
    leaves = min(k, math.comb(2 * n - 2, n - 1) // n) * n
    intervals.require_size("k_best", "k x n", leaves, _MOST_LEAVES, np.empty(0))
    # The table, and for each node of each tree a queued cost and the sums of its splits.
    intervals.warn_of_memory(n * n // 2 + leaves + min(leaves * n, n**3 // 6), before[-1] * n)
    table = intervals.monotone_table(before[:-1], before[1:])

    @cache
    def ranked_splits(size: int, start: int) -> tuple[Any, Any]:
        sums = intervals.split_sums(table, table, size, start)
        order = np.lexsort((abs(2 * np.arange(1, size) - size), sums))
        return order + 1, sums[order]

    def walk(ranks: dict[_Interval, int]) -> tuple[list[int], list[_Interval]]:
        """The leaf depths, and the inner nodes in preorder."""
        nodes = []

        def left_size(depth: int, size: int, start: int) -> int:
            nodes.append((size, start))
            return int(ranked_splits(size, start)[0][ranks.get((size, start), 0)])

        return intervals.leaf_depths(n, left_size), nodes

    # A tree is the ranks of its splits that are not the best. Each tree follows from exactly one
    # that is no dearer, by raising the last such rank in preorder, or a later one from 0.
    results: list[CodeResult] = []
    serial = count()
    queue: list[tuple[int, int, dict[_Interval, int], Any, int]] = [(0, next(serial), {}, None, 0)]
    while queue and len(results) < k:
        excess, _, ranks, raised, place = heapq.heappop(queue)
        ranks = ranks | {raised: ranks.get(raised, 0) + 1}
        depths, nodes = walk(ranks)
        results.append(with_cost(problem, depths))
        for later, node in enumerate(nodes[place:], place):
            rank, sums = ranks.get(node, 0), ranked_splits(*node)[1]
            if rank + 1 < len(sums):
                dearer = excess + int(sums[rank + 1] - sums[rank])
                heapq.heappush(queue, (dearer, next(serial), ranks, node, later))
    # Float costs that tie may round either way.
    return sorted(results, key=lambda result: result.value)
