"""Codes whose lengths never fall."""

import numpy as np

from ..._backend import kernels_for
from ..._input.weights import normalise
from ..._support.public import public
from ..._support.types import PerSymbol
from .._shared import intervals
from .._shared.results import CodeResult, with_cost

_MOST_SYMBOLS = 20_000


@public
def monotonic(weights: PerSymbol) -> CodeResult:
    """The cheapest code in which no word is shorter than the one before it. O(n^2).

    Parameters
    ----------
    weights
        As for `optimal_code`, with at most 20,000 symbols.

    References
    ----------
    Abrahams for the problem. The algorithm is ours.

    Examples
    --------
    >>> code, value = monotonic([1, 2, 9])
    >>> code.lengths.tolist(), value
    ([1, 2, 2], 23)
    """
    problem = normalise(weights, copy=True)
    n, before = len(problem.integers), intervals.prefix_sums(problem.weights)
    intervals.require_size("monotonic", "n^2", n * n, _MOST_SYMBOLS**2, before)
    depths = np.empty(n, np.int32)
    kernels_for(before).variations.solve_monotonic(before[-1] - before[:-1], depths)
    return with_cost(problem, depths)
