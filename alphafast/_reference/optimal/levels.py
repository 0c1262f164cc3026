"""The level sweep: Hu-Tucker's merges, found by taking the nodes in order of weight.

A pool is the stretch between two unmerged leaves. A leaf touches two pools, and a sum lies in one.
A node that is taken waits in its pools, unless another already waits in one of them. Then the two
are each other's lightest partners, since all nodes still to come are at least as heavy, and merge.

Of equal weights the oldest goes first: the leaves from the right, then the sums as they were made.
So of two sums in a pool, the first ends at least as deep, and the lengths are those of a tree.
"""

import heapq

from ..._support.types import Array
from ..structures.parents import leaf_depths
from ..support.rows import solve_rows


def solve_row(weights: list[int]) -> list[int]:
    # Nodes are numbered by age, so here the leaves run backwards. Leaf i lies between gaps i, i +
    # 1.
    n = len(weights)
    queue = sorted(zip(weights[::-1], range(n)))
    gaps, parents = [[leaf, leaf + 1] for leaf in range(n)], [0] * (2 * n - 1)
    leaders, waiting = list(range(n + 1)), dict[int, tuple[int, int]]()

    def pool_of(gap: int) -> int:
        while leaders[gap] != gap:
            leaders[gap] = leaders[leaders[gap]]
            gap = leaders[gap]
        return gap

    while len(gaps) < 2 * n - 1:
        weight, node = heapq.heappop(queue)
        pools = list(map(pool_of, gaps[node]))
        rivals = sorted(waiting[pool] for pool in pools if pool in waiting)
        if not rivals:
            waiting.update(dict.fromkeys(pools, (weight, node)))
            continue
        (partners_weight, partner), joined = rivals[0], pools[0]
        for pool in [*pools, *map(pool_of, gaps[partner])]:
            leaders[pool] = joined
            waiting.pop(pool, None)
        if len(rivals) == 2:
            waiting[joined] = rivals[1]
        parents[node] = parents[partner] = len(gaps)
        heapq.heappush(queue, (weight + partners_weight, len(gaps)))
        gaps.append([joined])
    return leaf_depths(parents)[::-1]


def solve_levels(weights: Array, lengths: Array, skip_zeros: bool = False) -> None:
    solve_rows(solve_row, weights, lengths, skip_zeros)
