"""The cheapest code whose lengths never fall: O(n^2).

The tree is built level by level. With `left` symbols to place and `spare` free nodes on this level,
either the next symbol takes a node, or all the nodes split and every symbol left goes deeper.
"""

import math

from ..._support.types import Array


def solve_monotonic(after: Array, lengths: Array) -> None:
    """after[i] is the weight of the symbols from i on."""
    n, costs, deepens = len(lengths), [math.inf], [bytearray()]
    for left, weight in enumerate(reversed(after.tolist()), 1):
        costs.append(0)
        deepens.append(bytearray(left + 1))
        for spare in range(left - 1, 0, -1):
            placed, deeper = costs[spare - 1], weight + costs[min(2 * spare, left)]
            costs[spare], deepens[left][spare] = min(placed, deeper), deeper < placed
    depth, spare = 0, 1
    for left in range(n, 0, -1):
        while deepens[left][spare]:
            depth, spare = depth + 1, min(2 * spare, left)
        lengths[n - left] = depth
        spare -= 1
