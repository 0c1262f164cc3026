"""Codes for asking "is it this symbol?", rather than "which symbol is it?"."""

from fractions import Fraction

import numpy as np

from ..._input.exact.statistics import probabilities
from ..._input.weights import normalise
from ..._support.options import flag
from ..._support.public import public
from ..._support.types import PerSymbol
from .._shared import intervals
from .._shared.intervals import HIGHER_SIDE, Rule
from .._shared.results import CodeResult, code_of

_MOST_SYMBOLS = 2000


@public
def identification(weights: PerSymbol, *, worst: bool = False) -> CodeResult:
    """The code that tells in the fewest bits whether the source's symbol is a given one. O(n^3).

    The source's word is read until it leaves the given symbol's, or ends. The value is the expected
    number of bits read: a Fraction, or for float weights a float. That measure is our own.

    Parameters
    ----------
    weights
        As for `optimal_code`, with at most 2,000 symbols.
    worst
        Whether the given symbol is the one that takes longest. Otherwise it too is drawn from the
        weights.

    References
    ----------
    Ahlswede and Cai for prefix codes. Bruno, De Prisco and Vaccaro list the alphabetic case as
    open. The algorithm is our own.

    Examples
    --------
    >>> code, value = identification([1, 1, 1, 1])
    >>> code.codewords(), value
    (['00', '01', '10', '11'], Fraction(3, 2))
    """
    worst, problem = flag("worst", worst), normalise(weights, copy=True)
    values, n = problem.weights.values, len(problem.integers)
    is_float = values.dtype.kind == "f"
    shares = probabilities(values) if is_float else problem.integers + (not values.any())
    # Each inner node adds its share of this, or the square of that share.
    whole = 1 if is_float else int(shares.sum()) ** (1 if worst else 2)
    shares = shares.astype(object) if whole * (n + 1) >> 61 else shares
    intervals.require_size("identification", "n^3", n**3, _MOST_SYMBOLS**3, shares)
    tables = intervals.new_tables(np.zeros((1, n), shares.dtype), whole * (n + 1))
    rule = Rule(0, 0, 0, HIGHER_SIDE, times=1) if worst else Rule(0, 0, 0, squares=True)
    intervals.fill(tables, [rule], shares)
    code = code_of(problem, intervals.joined_depths(tables[0], np.maximum if worst else np.add))
    bits = Fraction(tables.item(0, 0, n) if n > 1 else whole) / whole
    return CodeResult(code, float(bits) if problem.weights.kind is float else bits)
