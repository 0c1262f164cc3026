"""Hu-Tucker with one priority queue for each gap between unmerged leaves.

Two nodes are joinable when they lie in or border on the same gap. A gap's lightest pair that
beats those of both neighbouring gaps would be merged by the textbook's global rule too (least
sum, then leftmost), whatever happens elsewhere first. So a cursor walks downhill to such a gap.
"""

import heapq

from ..._support.types import Array
from ..support.rows import solve_rows
from .zero_runs import folding_zeros

# (weight, position)
_Node = tuple[int, int]


class _Gap:
    def __init__(self, left: _Node, right: _Node) -> None:
        self.left, self.right = left, right
        self.merged: list[_Node] = []
        self.find_pair()

    def find_pair(self) -> None:
        # A heap's two least items are among its first three.
        self.pair = sorted([self.left, self.right, *self.merged[:3]])[:2]
        self.least_sum = self.pair[0][0] + self.pair[1][0]

    def absorb(self, other: "_Gap") -> None:
        smaller, self.merged = sorted((self.merged, other.merged), key=len)
        for node in smaller:
            heapq.heappush(self.merged, node)


def combine(weights: list[int]) -> list[tuple[int, int]]:
    """The first phase: the places of each pair that is merged. The sum takes the left one."""
    n, wall = len(weights), sum(weights) + 1
    leaves = [(wall, -1), *zip(weights, range(n)), (wall, n)]
    before: list[_Gap] = []
    after = [_Gap(leaves[i], leaves[i + 1]) for i in reversed(range(n + 1))]
    gap = after.pop()
    merges = []
    for _ in range(n - 1):
        while before and before[-1].least_sum <= gap.least_sum:
            after.append(gap)
            gap = before.pop()
        while after and after[-1].least_sum < gap.least_sum:
            before.append(gap)
            gap = after.pop()

        for node in gap.pair:
            if node == gap.left:
                gap.left = before[-1].left
                gap.absorb(before.pop())
            elif node == gap.right:
                gap.right = after[-1].right
                gap.absorb(after.pop())
            else:
                heapq.heappop(gap.merged)
        left, right = sorted(position for _, position in gap.pair)
        merges.append((left, right))
        heapq.heappush(gap.merged, (gap.least_sum, left))
        gap.find_pair()
    return merges


def _solve_row(weights: list[int]) -> list[int]:
    lengths = [0] * len(weights)
    for left, right in reversed(combine(weights)):
        lengths[left] = lengths[right] = lengths[left] + 1
    return lengths


def solve_hu_tucker(weights: Array, lengths: Array, skip_zeros: bool = False) -> None:
    solve_rows(folding_zeros(_solve_row), weights, lengths, skip_zeros)
