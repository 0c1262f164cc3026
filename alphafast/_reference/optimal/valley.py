"""Weights that fall and then rise, monotone ones included: Huffman's lengths, in O(n).

Those lengths rise and then fall, so they are alphabetic as they stand.
"""

import heapq
from collections import deque

from ..._support.types import Array
from ..structures.parents import leaf_depths
from ..support.rows import solve_rows


def _find_floor(weights: list[int]) -> int:
    """Where the falling side ends and the rising side starts."""
    n = len(weights)
    return next((i for i in range(1, n) if weights[i - 1] < weights[i]), n)


def applies(weights: list[int]) -> bool:
    return all(weights[i - 1] <= weights[i] for i in range(_find_floor(weights), len(weights)))


def solve_row(weights: list[int]) -> list[int]:
    n, floor = len(weights), _find_floor(weights)
    heaviest_first = heapq.merge(
        range(floor), reversed(range(floor, n)), key=weights.__getitem__, reverse=True
    )
    leaves = deque((weights[i], i) for i in reversed(list(heaviest_first)))
    sums: deque[tuple[int, int]] = deque()
    parents = [0] * (2 * n - 1)
    for node in range(n, 2 * n - 1):
        total = 0
        for _ in range(2):
            queue = leaves if leaves and (not sums or leaves[0][0] <= sums[0][0]) else sums
            weight, child = queue.popleft()
            parents[child] = node
            total += weight
        sums.append((total, node))
    return leaf_depths(parents)


def solve_valley(weights: Array, lengths: Array) -> None:
    solve_rows(solve_row, weights, lengths)
