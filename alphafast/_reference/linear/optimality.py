"""Tests a full tree for optimality without building another, a segment at a time.

A segment at depth d is a longest run of leaves that are at least that deep. Its nodes are its
leaves of depth d, and the packages of each deeper segment in it: the sums that pairing off its
nodes gives, lightest first. Its walls are the leaves beside it. A pair is two nodes with no leaf
between them.

The tree is optimal if no node would gain by trading levels with a wall or with a pair, for then
each level's pairs are Hu-Tucker's. At j levels below the highest leaf, only the 2^(j + 1) lightest
and heaviest packages can decide that. Each is found by one scan, and the others get a filler's
weight.
"""

import math
from collections import Counter

from ..._support.types import Array

# A weight, and whether it is a leaf's.
_Node = tuple[float, bool]


def widest_level(lengths: Array) -> int:
    """The most nodes at one depth, for feasible lengths. 0 if their tree is not full."""
    if lengths.max() >= len(lengths):
        return 0
    leaves, nodes, widest = Counter(lengths.tolist()), 0, 0
    for depth in range(int(lengths.max()), 0, -1):
        nodes = nodes // 2 + leaves[depth]
        if nodes % 2:
            return 0
        widest = max(widest, nodes)
    return widest if nodes == 2 else 0


def _holds_from_one_side(nodes: list[_Node], wall: float) -> bool:
    lightest, reachable = wall, math.inf
    for offset, (weight, is_leaf) in enumerate(nodes):
        if is_leaf and offset % 2 and weight > lightest:
            return False
        lightest = min(lightest, _plus(reachable, weight))
        reachable = weight if is_leaf else min(reachable, weight)
    return all(is_leaf or weight <= lightest for weight, is_leaf in nodes)


def _plus(bound: float, weight: float) -> float:
    # A large integer cannot be added to infinity.
    return bound if bound == math.inf else bound + weight


def _remove_lightest_pair(nodes: list[_Node]) -> float:
    pairs, partner = [], 0
    for j, (weight, is_leaf) in enumerate(nodes[1:], 1):
        pairs.append((nodes[partner][0] + weight, partner, j))
        partner = j if is_leaf or weight < nodes[partner][0] else partner
    total, i, j = min(pairs)
    del nodes[j], nodes[i]
    return total


def _remove_last_pair(nodes: list[_Node | None]) -> float:
    """The heaviest two that can be left while the rest pair off. None cuts the nodes into runs."""
    pairs, offset, partner = [], 0, None
    for j, node in enumerate(nodes):
        if node is None:
            offset, partner = 0, None
            continue
        weight, is_leaf = node
        if partner and (not is_leaf or offset % 2):
            pairs.append((partner[0] + weight, partner[1], j))
        if not (is_leaf and offset % 2) and (not partner or weight >= partner[0]):
            partner = weight, j
        offset += 1
    total, i, j = max(pairs)
    for place in j, i:
        # No pair may form across a leaf that is left for last.
        nodes[place : place + 1] = [None] if (node := nodes[place]) and node[1] else []
    return total


def _packages(nodes: list[_Node], exact: int) -> list[_Node]:
    count, rest = len(nodes) // 2, list(nodes)
    sums = [_remove_lightest_pair(rest) for _ in range(count if count <= 2 * exact else exact)]
    if len(sums) < count:
        runs: list[_Node | None] = list(nodes)
        heaviest = [_remove_last_pair(runs) for _ in range(exact)]
        sums += sums[-1:] * (count - 2 * exact) + heaviest[::-1]
    return [(total, False) for total in sums]


def tree_is_optimal(weights: Array, lengths: Array) -> bool:
    """For a full tree of two or more leaves."""
    above = int(lengths.min()) - 1
    # The open segments, from the level above the highest leaf down: each one's left wall and nodes.
    segments: list[tuple[float, list[_Node]]] = [(math.inf, [])]
    previous = math.inf
    for length, weight in [*zip(lengths.tolist(), weights.tolist()), (above, math.inf)]:
        while len(segments) > length - above + 1:
            wall, nodes = segments.pop()
            if not (
                _holds_from_one_side(nodes, wall) and _holds_from_one_side(nodes[::-1], weight)
            ):
                return False
            segments[-1][1].extend(_packages(nodes, 1 << min(len(segments), 31)))
        segments += [(previous, []) for _ in range(length - above + 1 - len(segments))]
        segments[-1][1].append((weight, True))
        previous = weight
    return _holds_from_one_side(segments[0][1][:-1], math.inf)
