"""Alphabetic minimax trees."""

from bisect import bisect_left
from typing import Any

import numpy as np

from ..._backend import kernels
from ..._code import make_code
from ..._code.digits import MAX_ARITY
from ..._input.exact.numbers import Weights, in_own_numbers
from ..._input.weights import normalise, read_signed
from ..._support.options import integer
from ..._support.public import public
from ..._support.types import Array, Integer, PerSymbol
from .._shared.results import CodeResult


@public
def minimax(weights: PerSymbol, *, arity: Integer = 2, multiplicative: bool = False) -> CodeResult:
    """The code with the least max(weight + length), where weights may be negative.

    O(n) for integers without `multiplicative`, else O(n log n).

    Parameters
    ----------
    weights
        As for `optimal_code`, but they may be negative unless `multiplicative` is set.
    arity
        The most children that a node may have.
    multiplicative
        Whether to find the least max(weight x 2^length) instead.

    References
    ----------
    Kirkpatrick and Klawe (1985); Coppersmith, Klawe and Pippenger (1986) for nodes of at most
    `arity` children.

    Examples
    --------
    >>> code, value = minimax([3, -1, 0, 2])
    >>> code.lengths.tolist(), value
    ([1, 3, 3, 2], 4)
    """
    arity = integer("arity", arity, 2, MAX_ARITY)
    if multiplicative:
        _, own, symbols = normalise(weights, copy=True)
        levels, fractions = _exponents_and_mantissas(own.values)
    else:
        own, symbols = read_signed(weights)
        levels, fractions = _floors_and_fractions(own)
    lengths = _solve(levels, fractions, arity)

    totals = levels + lengths
    highest = np.flatnonzero(totals == totals.max())
    worst = highest[np.argmax(fractions[highest])]
    value = _objective(own, own.values.item(worst), int(lengths[worst]), multiplicative)
    return CodeResult(
        make_code(lengths, symbols, own if multiplicative else None, None, arity), value
    )


def _solve(levels: Array, fractions: Array, arity: int) -> Array:
    lengths = np.empty(len(levels), np.int32)

    def height_rounding_up_above(threshold: Any) -> int:
        rounded = levels + (fractions > threshold)
        kernels.variations.solve_minimax(rounded, arity, lengths)
        return int((rounded + lengths).max())

    # The optimum is the height with all rounded down, plus the least fraction that keeps it so.
    thresholds: Any = np.unique(fractions) if fractions.any() else fractions[:1]
    least = height_rounding_up_above(thresholds[-1])
    if len(thresholds) > 1:
        first = bisect_left(thresholds, True, key=lambda t: height_rounding_up_above(t) == least)
        height_rounding_up_above(thresholds[first])
    return np.maximum(lengths, 1)


def _near_the_top(levels: Array) -> Array:
    """As int64 below 0. No leaf is n deep, so levels further down than that are all alike."""
    top, n = levels.max(), len(levels)
    if levels.dtype.kind == "i":
        return np.asarray(np.maximum(levels, max(int(top) - n - 1, -(2**63))) - top)
    with np.errstate(over="ignore"):
        return np.asarray(np.maximum(levels - top, -n - 1), np.int64)


def _floors_and_fractions(weights: Weights) -> tuple[Array, Array]:
    values, unit = weights.values, weights.denominator
    return _near_the_top(values // unit), values % unit


def _exponents_and_mantissas(values: Array) -> tuple[Array, Array]:
    if values.dtype.kind == "f" or (values.dtype.kind == "i" and values.max() < 2**53):
        mantissas, exponents = np.frexp(values)
    else:
        exponents = np.array([value.bit_length() for value in values.tolist()])
        mantissas = values.astype(object) << (exponents.max() - exponents).astype(object)
    return _near_the_top(np.where(values > 0, exponents.astype(np.int64), -(2**61))), mantissas


def _objective(weights: Weights, value: Any, length: int, multiplicative: bool) -> Any:
    if not isinstance(value, float):
        total = value << length if multiplicative else value + length * weights.denominator
        return in_own_numbers(total, weights)
    with np.errstate(over="ignore"):
        return float(np.ldexp(value, length)) if multiplicative else value + length
