"""The costliest arrangement of given weights."""

import numpy as np

from ..._construct.limited import GivenLimit
from ..._construct.optimal import solve
from ..._input.exact.statistics import cost
from ..._input.weights import normalise
from ..._support.public import public
from ..._support.types import PerSymbol
from .._shared.results import OrderResult, rearranged


@public
def worst_order(weights: PerSymbol, *, max_length: GivenLimit = None) -> OrderResult:
    """The order of the symbols whose optimal code costs most, and that cost. O(n log n).

    It is lightest, heaviest, second lightest, second heaviest, ...

    Parameters
    ----------
    weights
        As for `optimal_code`. The symbols of a plain sequence are its positions.
    max_length
        A limit on the codes' longest codeword. The order is the same: we have checked this on small
        cases only. "shortest" changes no cost, and so gives what None does.

    References
    ----------
    Kleitman and Saks (1981); Yung-chin (1985) for the limit.

    Examples
    --------
    >>> worst_order([1, 2, 9])
    OrderResult(order=[0, 2, 1], value=22)
    """
    problem = normalise(weights, wide=True)
    ascending = np.argsort(problem.weights.values, kind="stable")
    order = np.column_stack([ascending, ascending[::-1]]).ravel()[: len(ascending)]
    worst = rearranged(problem, order)
    lengths = solve(worst, limit=max_length)
    return OrderResult(list(worst.symbols.as_tuple), cost(worst.weights, lengths))
