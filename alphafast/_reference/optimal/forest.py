"""The cheapest forest of k trees: Hu-Tucker's first phase, without its k - 1 heaviest merges."""

from ..._support.types import Array
from ..structures.binary_fraction import BinaryFraction
from ..support.rows import each_row
from .hu_tucker import combine


def solve_forest(weights: Array, trees: int, lengths: Array, is_last: Array) -> None:
    """Gives each leaf's depth, and marks the last leaf of each tree.

    It takes more leaves than trees, and no two zeros in a row.
    """
    ((nodes, _),) = each_row(weights, lengths)
    merges, sums = combine(nodes), []
    for left, right in merges:
        nodes[left] += nodes[right]
        sums.append(nodes[left])
    kept = set(sorted(range(len(sums)), key=sums.__getitem__)[: len(nodes) - trees])
    depths = [0] * len(nodes)
    for i, (left, right) in reversed(list(enumerate(merges))):
        depths[left] = depths[right] = depths[left] + (i in kept)
    lengths[:], filled = depths, BinaryFraction()
    for i, depth in enumerate(depths):
        is_last[i] = filled.add_unit(depth) == 0
        if is_last[i]:
            filled = BinaryFraction()
