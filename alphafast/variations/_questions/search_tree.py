"""Optimal binary search trees, with keys in the inner nodes."""

import numpy as np

from ..._input.exact.statistics import cost
from ..._input.searches import read_searches
from ..._support.public import public
from ..._support.types import PerSymbol
from .._shared import intervals
from .._shared.results import BinarySearchTree, TreeResult

_MOST_KEYS = 10_000

# A node's depth, its parent, and the list that holds the parent's link to it.
_State = tuple[int, int, list[int]]


@public
def search_tree(hits: PerSymbol, misses: PerSymbol | None = None) -> TreeResult:
    """The binary search tree that makes the fewest three-way comparisons. O(n^2).

    The value counts comparisons. Cormen et al. count one more for each miss, so their value is
    higher by sum(misses).

    Parameters
    ----------
    hits
        hits[i] weighs the searches for key i. Given as weights are to `optimal_code`, with at most
        10,000 keys.
    misses
        misses[i] weighs the searches that fall between keys i - 1 and i, so there is one more miss
        than hits. By default every search finds its key.

    References
    ----------
    Knuth (1971).

    Examples
    --------
    >>> tree, value = search_tree({"a": 1, "b": 1, "c": 9})
    >>> tree.keys[tree.root], tree.depths, value
    ('c', (1, 2, 0), 14)
    """
    weights, keys = read_searches(hits, misses, _MOST_KEYS)
    n = len(keys)
    before = intervals.prefix_sums(weights)
    intervals.require_size("search_tree", "n^2", n * n, _MOST_KEYS**2, before)

    # The misses are the leaves, and an interval of them holds the keys in between.
    best_split = intervals.monotone_splits(before[::2], before[1::2])
    root, left, right, depths = [0], [-1] * n, [-1] * n, [0] * n

    def split(state: _State, size: int, start: int) -> tuple[int, _State, _State]:
        depth, parent, links = state
        k = best_split(size, start)
        key = links[parent] = start + k - 1
        depths[key] = depth
        return k, (depth + 1, key, left), (depth + 1, key, right)

    comparisons = np.empty(2 * n + 1, np.int32)
    comparisons[::2] = [leaf[0] for leaf in intervals.leaf_states(n + 1, (0, 0, root), split)]
    comparisons[1::2] = np.add(depths, 1)
    tree = BinarySearchTree(keys.as_tuple, root[0], tuple(left), tuple(right), tuple(depths))
    return TreeResult(tree, cost(weights, comparisons))
