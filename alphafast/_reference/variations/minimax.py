"""The tree with the least max(level + depth), for integer levels: O(n).

It packs each leaf as far left as its level allows, which is Yeung's condition in base `arity`.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..._support.types import Array


@dataclass
class _Group:
    """Siblings-to-be of one level. Levels fall along the stack."""

    level: float
    count: int
    first_leaf: int


def solve_minimax(levels: Array, arity: int, lengths: Array) -> None:
    stack = [_Group(math.inf, 0, 0)]
    steps = [0] * (len(levels) + 1)  # in depth, from one leaf to the next
    for i, level in enumerate([*levels.tolist(), 2**62]):
        while stack[-1].level < level or stack[-1].count == arity:
            group = stack.pop()
            steps[group.first_leaf] += group.count > 1
            steps[i] -= group.count > 1
            raised = group.level + 1 if group.count == arity else min(level, stack[-1].level)
            _add(stack, raised, group.first_leaf)
        _add(stack, level, i)
    lengths[:] = np.cumsum(steps[:-1])


def _add(stack: list[_Group], level: float, first_leaf: int) -> None:
    if stack[-1].level != level:
        stack.append(_Group(level, 0, first_leaf))
    stack[-1].count += 1
