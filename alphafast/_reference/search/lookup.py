"""Searches a flat tree of `<` tests. A child is a node's index, or ~i for leaf i."""

import numpy as np

from ..._support.types import Array


def link_tree(lengths: Array, children: Array, depths: Array) -> None:
    """Fills in the two children and the depth of node i, which parts leaves i and i + 1."""
    waiting: list[int] = []  # for a right child
    for i, depth in enumerate(lengths.tolist()):
        subtree = ~i
        while waiting and depths[waiting[-1]] == depth - 1:
            children[waiting[-1], 1] = subtree
            subtree, depth = waiting.pop(), depth - 1
        if i < len(depths):
            children[i, 0], depths[i] = subtree, depth - 1
            waiting.append(i)


def search_tree(nodes: Array, values: Array, found: Array) -> None:
    """Walks each value down from node 0. Nodes are records of `boundary` and `children`."""
    queries, at = np.arange(len(values)), np.zeros(len(values), np.int32)
    while len(queries):
        # Written so that NaN goes right, where NumPy sorts it.
        right = ~(values[queries] < nodes["boundary"][at])
        at = nodes["children"][at, right.astype(np.intp)]
        found[queries] = ~at
        queries, at = queries[at >= 0], at[at >= 0]
