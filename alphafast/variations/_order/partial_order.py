"""Codes whose symbols are only partly ordered."""

import heapq
from collections.abc import Iterable, Mapping, Set
from itertools import pairwise
from typing import Any, Literal

import numpy as np

from ..._construct.optimal import solve
from ..._input.exact.statistics import exact_dot
from ..._input.weights import Problem, normalise
from ..._support.options import choice
from ..._support.public import public
from ..._support.types import PerSymbol
from .._shared import subsets
from .._shared.results import PartialOrderResult, rearranged, with_cost

_MOST_EXACT = 15


@public
def partial_order(
    weights: PerSymbol,
    before: Iterable[tuple[Any, Any]],
    *,
    method: Literal["auto", "optimal", "greedy"] = "auto",
) -> PartialOrderResult:
    """The cheapest code in any order that puts a before b, for each pair (a, b) in `before`.

    `code.symbols` is the order found, and `exact` tells whether the code is proven optimal.

    Parameters
    ----------
    weights
        As for `optimal_code`.
    before
        Pairs of symbols, with no cycle. The symbols of a plain sequence are its positions.
    method
        "optimal" takes O(3^n), for at most 15 symbols. "greedy" keeps like weights together as far
        as the pairs allow, in O(n log n), and is within one bit a symbol of the optimum. "auto"
        picks by size.

    References
    ----------
    Lipman and Abrahams for the problem; Kosaraju, Przytycka and Borgstrom for the bound. The
    algorithms are ours.

    Examples
    --------
    >>> code, value, exact = partial_order({"a": 1, "b": 9, "c": 1}, [("a", "c")])
    >>> dict(code), value, exact
    ({'a': '00', 'c': '01', 'b': '1'}, 13, True)
    """
    choice("method", method, dict.fromkeys(["auto", "optimal", "greedy"]))
    problem = normalise(weights, copy=True)
    n, later = len(problem.integers), _read_pairs(before, problem)
    if method == "optimal" and n > _MOST_EXACT:
        raise ValueError(
            f"method='optimal' takes at most {_MOST_EXACT} symbols, not {n}; use 'auto'"
        )
    values = problem.weights.values.tolist()
    order = _sweep(values, later, 1)
    if len(order) < n:
        cycle = " before ".join(repr(problem.symbols[i]) for i in _find_cycle(later, set(order)))
        raise ValueError(f"the pairs have a cycle: {cycle}")

    if method != "greedy" and n <= _MOST_EXACT:
        earlier = [0] * n
        for a in order:
            for b in later[a]:
                earlier[b] |= earlier[a] | 1 << a
        order, depths = subsets.leaves_of(subsets.cheapest_tree(problem.weights, earlier, True))
        return PartialOrderResult(*with_cost(rearranged(problem, order), depths), True)

    is_total = all(b in later[a] for a, b in pairwise(order))
    tries = [rearranged(problem, each) for each in (order, _sweep(values, later, -1))]
    solved = [(each, solve(Problem.of(each.integers))) for each in tries]
    # Compared as integers, since the rounding of a float cost differs between machines.
    best, lengths = min(solved, key=lambda pair: exact_dot(pair[0].integers, pair[1]))
    exact = is_total or subsets.matches_huffman(best.integers, lengths)
    return PartialOrderResult(*with_cost(best, lengths), exact)


def _read_pairs(before: Iterable[tuple[Any, Any]], problem: Problem) -> list[list[int]]:
    """The positions that must come after each."""
    later: list[list[int]] = [[] for _ in range(len(problem.integers))]
    pairs = before.tolist() if isinstance(before, np.ndarray) else subsets.listed(before, "before")
    for number, pair in enumerate(pairs):
        try:
            if isinstance(pair, Set | Mapping):
                raise TypeError
            a, b = pair
        except (TypeError, ValueError) as error:
            raise type(error)(f"item {number} of before must be a pair, not {pair!r}") from None
        first, second = (subsets.position_of(each, problem, f"pair {number}") for each in (a, b))
        later[first].append(second)
    return later


def _sweep(weights: list[Any], later: list[list[int]], direction: int) -> list[int]:
    """An order that rises for as long as the pairs allow, then falls, and so on.

    It leaves out the symbols that wait on a cycle.
    """
    waiting = [0] * len(weights)
    for b in (b for each in later for b in each):
        waiting[b] += 1
    order, behind = [], [i for i, count in enumerate(waiting) if not count]
    while behind:
        ahead, behind = sorted((direction * weights[i], i) for i in behind), []
        while ahead:
            reached, a = heapq.heappop(ahead)
            order.append(a)
            for b in later[a]:
                waiting[b] -= 1
                if not waiting[b] and direction * weights[b] >= reached:
                    heapq.heappush(ahead, (direction * weights[b], b))
                elif not waiting[b]:
                    behind.append(b)
        direction = -direction
    return order


def _find_cycle(later: list[list[int]], placed: set[int]) -> list[int]:
    """Each symbol that could not be placed waits on another, so walking back must go round."""
    waits_on = {b: a for a, each in enumerate(later) if a not in placed for b in each}
    path, symbol = dict[int, int](), next(iter(waits_on))
    while symbol not in path:
        path[symbol], symbol = len(path), waits_on[symbol]
    return [symbol, *reversed(list(path)[path[symbol] :])]
