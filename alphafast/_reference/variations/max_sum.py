"""The tree with the least sum of its inner nodes' heaviest leaves: O(n).

A subtree that is lighter than both neighbours joins the lighter of them. No tree can make its
heaviest leaf lose to anything lighter.
"""

import math
from typing import NamedTuple

import numpy as np

from ..._support.types import Array


class _Subtree(NamedTuple):
    weight: float
    height: int
    first_leaf: int
    heaviest_leaf: int


def solve_max_sum(weights: Array, lengths: Array, charges: Array) -> None:
    """Adds to `charges[i]` the number of inner nodes whose heaviest leaf is i."""
    stack = [_Subtree(math.inf, 0, 0, 0)] * 2
    steps = [0] * (len(weights) + 1)  # in depth, from one leaf to the next
    for i, upcoming in enumerate([*weights.tolist(), math.inf]):
        # Among equal weights the lower subtree counts as lighter, which keeps plateaus shallow.
        while len(stack) > 3 and (stack[-2][:2] <= stack[-1][:2] or stack[-2].weight < upcoming):
            right, left = stack.pop(), stack.pop()
            heavier = right if right.weight > left.weight else left
            height = max(left.height, right.height) + 1
            stack.append(_Subtree(heavier.weight, height, left.first_leaf, heavier.heaviest_leaf))
            charges[heavier.heaviest_leaf] += 1
            steps[left.first_leaf] += 1
            steps[i] -= 1
        stack.append(_Subtree(upcoming, 0, i, i))
    lengths[:] = np.cumsum(steps[:-1])
