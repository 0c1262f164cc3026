"""Horibe's weight balancing, with Fredman's search from the nearer end: O(n)."""

from bisect import bisect_left
from itertools import accumulate, pairwise

from ..._support.types import Array
from ..support.rows import solve_rows


def _search_from_the_ends(items: list[int], target: int, low: int, high: int) -> int:
    """bisect_left, in time logarithmic in the answer's distance from the nearer end."""
    step = 1
    while low + step < high - step:
        if items[low + step] >= target:
            return bisect_left(items, target, low, low + step)
        if items[high - step] < target:
            return bisect_left(items, target, high - step, high)
        step *= 2
    return bisect_left(items, target, low, high)


def _solve_row(weights: list[int]) -> list[int]:
    before = [0, *accumulate(weights)]
    # Doubled. A symbol goes left when its centre is left of the interval's.
    centres = [a + b for a, b in pairwise(before)]
    lengths = []
    subtrees = [(0, len(weights), 0)]
    while subtrees:
        start, end, depth = subtrees.pop()
        if end - start == 1:
            lengths.append(depth)
        else:
            k = _search_from_the_ends(centres, before[start] + before[end], start + 1, end - 1)
            subtrees += (k, end, depth + 1), (start, k, depth + 1)
    return lengths


def horibe_lengths(weights: Array, lengths: Array) -> None:
    """Takes positive weights."""
    solve_rows(_solve_row, weights, lengths)
