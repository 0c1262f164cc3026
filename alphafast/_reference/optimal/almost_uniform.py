"""Weights within a factor of two of each other.

Some optimal tree then has its leaves on two levels, and the deeper level holds the lightest of
the pairs that Garsia-Wachs would form from the leaves.
"""

import math


def applies(weights: list[int]) -> bool:
    return max(weights) <= 2 * min(weights)


def solve_row(weights: list[int]) -> list[int]:
    n = len(weights)
    stack: list[int] = []
    pairs = []
    for leaf, upcoming in enumerate([*weights, math.inf]):
        while len(stack) >= 2 and weights[stack[-2]] < upcoming:
            pairs.append((stack.pop(), stack.pop()))
        stack.append(leaf)
    pairs.sort(key=lambda pair: weights[pair[0]] + weights[pair[1]])

    height = (n - 1).bit_length()
    lengths = [height - 1] * n
    for right, left in pairs[: n - (1 << (height - 1))]:
        lengths[left] = lengths[right] = height
    return lengths
