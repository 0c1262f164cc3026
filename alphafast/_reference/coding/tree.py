"""The tree of the leftmost codewords, without its one-child nodes."""

from itertools import pairwise

from ..._support.types import Array


def link_tree(lengths: Array, longest: int, left: Array, right: Array) -> None:
    """Fills in each inner node's children. `right` starts with one more item, the root.

    The lengths must be feasible. `longest` is their greatest, by which the kernel chooses its way.
    """
    # The latest word's ones: each one's place, and the node at which the word goes right.
    ones, right[0] = [(0, -1)], ~0
    for i, neighbours in enumerate(pairwise(lengths.tolist())):
        place, left[i] = min(neighbours), ~i
        while ones[-1][0] >= place:
            cleared, left[i] = ones.pop()
            place -= cleared == place
        right[1 + ones[-1][1]], right[1 + i] = i, ~(i + 1)
        ones.append((place, i))
