"""Alphabetic trees with exponential costs."""

import math
from decimal import Decimal
from numbers import Real
from typing import Literal

import numpy as np

from ..._backend import kernels
from ..._input.exact.numbers import Weights
from ..._input.weights import normalise
from ..._support.options import choice
from ..._support.public import public
from ..._support.types import Array, GivenNumber, PerSymbol
from .._shared import intervals
from .._shared.results import CodeResult, code_of
from . import baer

# Within this range no sum on the way to the optimum leaves the range of a double.
_MOST_BASE = 1e6
_LEAST_SHARE = 1e-300
_METHODS = {"optimal": None, "huffman": baer.huffman_lengths, "linear": baer.shannon_lengths}


@public
def exponential(
    weights: PerSymbol,
    base: GivenNumber,
    *,
    method: Literal["optimal", "huffman", "linear"] = "optimal",
) -> CodeResult:
    """The code with the least log_base(sum of weight x base^length), to double precision.

    Parameters
    ----------
    weights
        As for `optimal_code`.
    base
        From 1e-6 to 1e6, and not 1.
    method
        "optimal" takes O(n log n) for a base above 1. Below 1 it takes O(n^3), for at most 2,000
        symbols.
        The quick ones need a base under 1. "huffman" takes O(n log n), and its value is at most the
        optimum + 1. "linear" needs a base over 1/2, and its value is under the Renyi entropy of
        order 1 / (1 + log2(base)), plus 2, plus log_base of the weights' total.

    References
    ----------
    Hu, Kleitman and Tamaki (1979) for a base above 1; Baer (2010) for one below. The quick methods
    are Baer's, in our reading of them.

    Examples
    --------
    >>> code, value = exponential([4, 1, 1, 2], 2)
    >>> code.lengths.tolist(), value
    ([2, 2, 2, 2], 5.0)
    """
    quick = choice("method", method, _METHODS)
    if not isinstance(base, Real | Decimal):
        raise TypeError(f"base must be a real number, not {base!r}")
    if base != base or not 1 / _MOST_BASE <= base <= _MOST_BASE or float(base) == 1:
        raise ValueError(f"base must be from 1e-6 to 1e6 and not 1, but is {base}")
    a, problem = float(base), normalise(weights, copy=True)
    shares, log_scale = _shares(problem.weights)
    n = len(shares)
    if quick and (a > 1 or (method == "linear" and a <= 0.5)):
        lowest = "1/2" if method == "linear" else "0"
        raise ValueError(f"method={method!r} needs a base between {lowest} and 1, not {base}")
    if quick:
        lengths = baer.alphabetic_lengths(quick, shares, a)
    elif a > 1:
        lengths = np.ones(n, np.int32)
        if n > 1:
            kernels.variations.solve_exponential(shares, a, lengths)
    else:
        intervals.require_size("exponential with a base under 1", "n^3", n**3, 2000**3, shares)
        lengths = np.array(_depths_by_dp(shares, a))
    code = code_of(problem, lengths)

    # In logarithms, since base^length alone can overflow.
    with np.errstate(divide="ignore", under="ignore"):
        terms = np.log2(shares) + code.lengths * math.log2(a)
        top = terms.max() if shares.any() else 0.0
        total = top + np.log2(np.exp2(terms - top).sum())
    return CodeResult(code, float((total + log_scale) / math.log2(a)))


def _shares(weights: Weights) -> tuple[Array, float]:
    """The weights as floats of at most 1, and the log2 of what they were divided by."""
    values = weights.values
    with np.errstate(under="ignore"):
        if values.dtype.kind == "O":
            exponent = values.max().bit_length()
            shares = (values / (1 << exponent)).astype(np.float64)
        else:
            exponent = math.frexp(values.max())[1]
            shares = np.ldexp(values, -exponent)
    shares = np.where(values > 0, np.maximum(shares, _LEAST_SHARE), 0.0)
    return shares, exponent - math.log2(weights.denominator)


def _depths_by_dp(shares: Array, a: float) -> list[int]:
    # The logarithm falls, so the sum must be greatest: negate it.
    tables = intervals.new_tables(-shares[None], 0)
    intervals.fill(tables, [intervals.Rule(0, 0, 0)], factor=a)
    (table,) = tables
    return intervals.leaf_depths(
        len(shares), lambda _, *at: intervals.best_split(table, table, *at)
    )
