"""The tables of the dynamic programmes."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import accumulate
from typing import Any, Literal

from .._input.exact.numbers import in_own_numbers
from .._input.order.pairing import warn_if_reordered
from .._input.searches import read_searches
from .._reference.optimal import gilbert_moore, knuth
from .._reference.structures.triangle import fill_tables
from .._support.options import choice
from .._support.public import public
from .._support.text import align_columns, show_number
from .._support.types import PerSymbol, Value
from ._input import MAX_SYMBOLS, as_printed, exact_weights

METHODS = {"knuth": knuth.splits, "gilbert-moore": gilbert_moore.splits}


@public
@dataclass(frozen=True, repr=False)
class Tables:
    """Each is keyed by (i, j): symbols i to j, counted from 1 as in the literature.

    >>> tables([3, 1, 1]).roots
    {(1, 2): 1, (1, 3): 1, (2, 3): 2}
    """

    costs: dict[tuple[int, int], Value]
    # The last symbol of the left subtree, or in a search tree the top key; the least one on ties.
    roots: dict[tuple[int, int], int]
    # The first and the last root that the method tries.
    intervals: dict[tuple[int, int], tuple[int, int]]

    def __repr__(self) -> str:
        return "\n\n".join(
            [
                self._grid("costs", {at: show_number(cost) for at, cost in self.costs.items()}),
                self._grid("roots", {at: str(root) for at, root in self.roots.items()}),
                self._grid(
                    "search intervals", {at: f"{a}-{b}" for at, (a, b) in self.intervals.items()}
                ),
            ]
        )

    def _grid(self, title: str, cells: Mapping[tuple[int, int], str]) -> str:
        places = range(1, max(self.costs)[0] + 1)
        rows = [[str(i), *(cells.get((i, j), "") for j in places)] for i in places]
        return "\n".join([title, *align_columns([["i\\j", *map(str, places)], *rows])])


@public
def tables(weights: PerSymbol, *, method: Literal["knuth", "gilbert-moore"] = "knuth") -> Tables:
    """The costs, roots and search intervals of a dynamic programme.

    Parameters
    ----------
    weights
        As for `optimal_code`, with at most 300 symbols.
    method
        "gilbert-moore" tries every root. "knuth" tries only those between the roots of the two
        intervals that are one symbol shorter.

    References
    ----------
    Gilbert and Moore (1959); Knuth.

    Examples
    --------
    >>> result = tables([3, 1, 1])
    >>> result.costs[1, 3], result.roots[1, 3], result.intervals[1, 3]
    (7, 1, (1, 2))
    """
    splits = choice("method", method, METHODS)
    own, symbols = exact_weights(weights)
    warn_if_reordered(weights, symbols)
    costs, roots = fill_tables(own.values.tolist(), splits)
    result = Tables({}, {}, {})
    for i in range(len(symbols)):
        for j in range(i, len(symbols)):
            result.costs[i + 1, j + 1] = in_own_numbers(costs[i][j], own)
            if i < j:
                tried = splits(roots, i, j)
                result.roots[i + 1, j + 1] = roots[i][j] + 1
                result.intervals[i + 1, j + 1] = (tried[0] + 1, tried[-1] + 1)
    return result


@public
def search_tree(hits: PerSymbol, misses: PerSymbol | None = None) -> Tables:
    """Knuth's tables for `variations.search_tree`. A root is the key at the top of a subtree.

    costs[i, j] is for keys i to j and the misses around them, and counts comparisons. Cormen et al.
    add the weight of those misses.

    Parameters
    ----------
    hits, misses
        As for `variations.search_tree`, with at most 300 keys.

    References
    ----------
    Knuth (1971).

    Examples
    --------
    >>> result = search_tree([15, 10, 5, 10, 20], [5, 10, 5, 5, 5, 10])
    >>> result.costs[1, 5], result.roots[1, 5], result.intervals[1, 5]
    (235, 2, (2, 4))
    """
    given, keys = read_searches(hits, misses, MAX_SYMBOLS)
    own, n, result = as_printed(given), len(keys), Tables({}, {}, {})
    before, costs, roots = [0, *accumulate(own.values.tolist())], dict[Any, int](), result.roots
    for size in range(n):
        for i, j in zip(range(1, n + 1), range(1 + size, n + 1)):
            first, last = result.intervals[i, j] = (
                (roots[i, j - 1], roots[i + 1, j]) if size else (i, i)
            )
            sides, roots[i, j] = min(
                (costs.get((i, k - 1), 0) + costs.get((k + 1, j), 0), k)
                for k in range(first, last + 1)
            )
            costs[i, j] = sides + before[2 * j + 1] - before[2 * i - 2]
            result.costs[i, j] = in_own_numbers(costs[i, j], own)
    return result
