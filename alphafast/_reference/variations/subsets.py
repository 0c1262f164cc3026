"""The cheapest tree over a set of leaves, by dynamic programming over its subsets as bit masks."""

from collections.abc import Iterator
from functools import cache

from ..._support.types import Array


def solve_subsets(weights: Array, masks: Array, ordered: bool, lefts: Array) -> None:
    """Sets lefts[subset] to the leaves of its left subtree, at least for each node of the tree.

    If `ordered`, masks[i] holds all the leaves that must come before leaf i. Otherwise each mask
    is a split: the leaves that it sends left. Every two leaves must be parted by some split.
    """
    leaves, given = weights.tolist(), masks.tolist()

    @cache
    def earlier(subset: int) -> int:
        last = subset.bit_length() - 1
        return subset and given[last] | earlier(subset ^ 1 << last)

    def choices(subset: int) -> Iterator[int]:
        if not ordered:
            yield from (subset & mask for mask in given if 0 < subset & mask < subset)
        left = (subset - 1) & subset
        while ordered and left:
            if not earlier(left) & (subset ^ left):
                yield left
            left = (left - 1) & subset

    @cache
    def cost(subset: int) -> int:
        if subset & (subset - 1) == 0:
            return 0
        left = lefts[subset] = min(
            choices(subset), key=lambda part: cost(part) + cost(subset ^ part)
        )
        weight: int = sum(weight for i, weight in enumerate(leaves) if subset >> i & 1)
        return weight + cost(left) + cost(subset ^ left)

    cost((1 << len(leaves)) - 1)
