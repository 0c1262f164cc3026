"""Codes for symbols that queue for a channel."""

import math
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..._input.weights import normalise
from ..._support.options import positive
from ..._support.public import public
from ..._support.types import Array, GivenNumber, PerSymbol
from .._shared.results import CodeResult, code_of
from .general_cost import cheapest_depths

_MOST_SYMBOLS = 100


class _Point(NamedTuple):
    """A code, with the weighted sums of its lengths and of their squares."""

    x: int
    y: int
    lengths: list[int]


@public
def minimum_delay(weights: PerSymbol, rate: GivenNumber) -> CodeResult:
    """The code with the least mean time, in bits, from a symbol's arrival to its last bit.

    Symbols arrive at random, and queue. With x the mean length and y the mean square, the delay is
    x + rate y / (2 (1 - rate x)). That is exact unless given floats. The best code is a corner of
    the convex hull of all codes' (x, y), and each corner takes O(n^4) to find.

    Parameters
    ----------
    weights
        As for `optimal_code`, with at most 100 symbols.
    rate
        The mean arrivals in each bit's time. It must be under 1 over the least average length.

    References
    ----------
    Larmore (1989) for the problem. The algorithm is ours.

    Examples
    --------
    >>> code, value = minimum_delay([15, 8, 7, 7], 0.25)
    >>> code.lengths.tolist(), value
    ([2, 2, 2, 2], 3.0)
    """
    exact_rate, problem = positive("rate", rate, or_zero=True), normalise(weights, copy=True)
    if (n := len(problem.integers)) > _MOST_SYMBOLS:
        raise ValueError(f"minimum_delay takes at most {_MOST_SYMBOLS} symbols, not {n}")
    integers = problem.integers.astype(object) if problem.integers.any() else np.ones(n, object)
    total, is_float = sum(integers), problem.weights.kind is float

    def delay(x: int, y: int) -> Fraction | float:
        idle = total - exact_rate * x
        return Fraction(x, total) + exact_rate * y / (2 * idle) if idle > 0 else math.inf

    shortest, evenest = _corner(integers, 1, 0, is_float), _corner(integers, 0, 1, is_float)
    if exact_rate * shortest.x >= total:
        raise ValueError(
            f"at rate={rate} the queue grows without end: the best code needs "
            f"{shortest.x / total:.6g} bits a symbol, so the rate must be under 1 over that"
        )
    best, edges = min(shortest, evenest, key=lambda p: delay(p.x, p.y)), [(shortest, evenest)]
    while edges:
        left, right = edges.pop()
        a, b = left.y - right.y, right.x - left.x
        # No code between the two has a smaller x than the one, or a smaller y than the other.
        if a > 0 and b > 0 and delay(left.x, right.y) < delay(best.x, best.y):
            found = _corner(integers, a // math.gcd(a, b), b // math.gcd(a, b), is_float)
            if a * found.x + b * found.y < a * left.x + b * left.y:
                best = min(best, found, key=lambda p: delay(p.x, p.y))
                edges += (left, found), (found, right)
    value = delay(best.x, best.y)
    is_rounded = is_float or isinstance(rate, float | np.floating)
    return CodeResult(code_of(problem, best.lengths), float(value) if is_rounded else value)


def _corner(integers: Array, a: int, b: int, in_floats: bool) -> _Point:
    """The code with the least a x + b y."""
    depths = np.arange(max(len(integers), 2)).astype(object)
    costs = np.outer(integers, a * depths + b * depths**2)
    if in_floats:
        costs = (costs / costs.max()).astype(np.float64)
    lengths = [max(depth, 1) for depth in cheapest_depths(costs, np.zeros(costs.shape, bool))]
    each = integers * np.array(lengths, object)
    return _Point(sum(each), sum(each * np.array(lengths, object)), lengths)
