"""The costliest arrangement of given weights."""

import numpy as np

from .._construct.optimal import solve
from .._input.statistics import cost
from .._input.weights import Problem, normalise
from .._support.public import public
from .._support.types import PerSymbol
from ._results import OrderResult


@public
def worst_order(weights: PerSymbol) -> OrderResult:
    """The order of the symbols whose optimal code costs most, and that cost. O(n log n).

    It is lightest, heaviest, second lightest, second heaviest, ... (Kleitman and Saks, 1981).
    The symbols of a plain sequence are its positions.

    >>> worst_order([1, 2, 9])
    OrderResult(order=[0, 2, 1], value=22)
    """
    integers, own, symbols = normalise(weights, wide=True)
    ascending = np.argsort(own.values, kind="stable")
    order = np.column_stack([ascending, ascending[::-1]]).ravel()[: len(ascending)]
    arranged = own._replace(values=own.values[order])
    lengths = solve(Problem(integers[order], arranged, symbols))
    return OrderResult([symbols.as_tuple[i] for i in order.tolist()], cost(arranged, lengths))
