"""Optimal binary search trees, with keys in the inner nodes."""

import numpy as np

from ..._input.exact.numbers import own_numbers
from ..._input.exact.statistics import cost
from ..._input.order.pairing import warn_if_reordered
from ..._input.weights import Problem, normalise
from ..._support.public import public
from ..._support.types import PerSymbol
from .._shared import intervals
from .._shared.results import BinarySearchTree, TreeResult

_MOST_KEYS = 10_000

# A node's depth, its parent, and the list that holds the parent's link to it.
_State = tuple[int, int, list[int]]


@public
def search_tree(hits: PerSymbol, misses: PerSymbol) -> TreeResult:
    """The binary search tree that makes the fewest three-way comparisons. O(n^2).

    Parameters
    ----------
    hits
        hits[i] weighs the searches for key i. Given as weights are to `optimal_code`, with at most
        10,000 keys.
    misses
        misses[i] weighs the searches that fall between keys i - 1 and i, so there is one more miss
        than hits.

    References
    ----------
    Knuth (1971).

    Examples
    --------
    >>> tree, value = search_tree({"a": 1, "b": 1, "c": 9}, [0, 0, 0, 0])
    >>> tree.keys[tree.root], tree.depths, value
    ('c', (1, 2, 0), 14)
    """
    _, on_keys, keys = _normalise("hits", hits)
    (_, between, gaps), n = _normalise("misses", misses), len(keys)
    warn_if_reordered(misses, gaps)
    if len(between.values) != n + 1:
        raise ValueError(f"{n} hits need {n + 1} misses, not {len(between.values)}")
    intervals.require_size("search_tree", "n^2", n * n, _MOST_KEYS**2, np.empty(0))
    interleaved = [0] * (2 * n + 1)
    interleaved[::2], interleaved[1::2] = own_numbers(between), own_numbers(on_keys)
    weights = normalise(interleaved).weights
    before = intervals.prefix_sums(weights)
    intervals.require_size("search_tree", "n^2", n * n, _MOST_KEYS**2, before)

    # The misses are the leaves, and an interval of them holds the keys in between.
    table = intervals.monotone_table(before[::2], before[1::2])
    root, left, right, depths = [0], [-1] * n, [-1] * n, [0] * n

    def split(state: _State, size: int, start: int) -> tuple[int, _State, _State]:
        depth, parent, links = state
        k = intervals.best_split(table, table, size, start)
        key = links[parent] = start + k - 1
        depths[key] = depth
        return k, (depth + 1, key, left), (depth + 1, key, right)

    comparisons = np.empty(2 * n + 1, np.int32)
    comparisons[::2] = [leaf[0] for leaf in intervals.leaf_states(n + 1, (0, 0, root), split)]
    comparisons[1::2] = np.add(depths, 1)
    tree = BinarySearchTree(keys.as_tuple, root[0], tuple(left), tuple(right), tuple(depths))
    return TreeResult(tree, cost(weights, comparisons))


def _normalise(name: str, weights: PerSymbol) -> Problem:
    try:
        return normalise(weights)
    except (TypeError, ValueError) as error:
        raise type(error)(f"{name}: {error}") from None
