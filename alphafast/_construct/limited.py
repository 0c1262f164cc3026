"""Optimal lengths under a limit on the longest."""

from itertools import count
from typing import Literal, TypeAlias

import numpy as np

from .._backend import kernels, optimal_kernels_for
from .._code.lengths import MAX_LENGTH
from .._input.exact.numbers import Weights
from .._input.weights import to_integers
from .._support.options import integer
from .._support.types import WIDE_TOTAL_BITS, Array, Integer

Limit: TypeAlias = int | Literal["shortest"] | None
GivenLimit: TypeAlias = Integer | Limit

# Float costs this close, as a share of the total weight, count as equal.
FLOAT_TIE_BITS = 40


def least_height(n: int, arity: int = 2) -> int:
    return next(height for height in count(1) if arity**height >= n)


def check_limit(limit: GivenLimit, n: int, name: str = "max_length", arity: int = 2) -> Limit:
    if type(limit) is int and limit >= ((n - 1).bit_length() or 1):
        return limit  # the usual case, which small problems must get past quickly
    if isinstance(limit, str) and limit != "shortest":
        raise ValueError(f"{name} must be an integer or 'shortest', not {limit!r}")
    if limit is None or isinstance(limit, str):
        return limit
    limit = integer(name, limit)
    if limit < (least := least_height(n, arity)):
        raise ValueError(
            f"{name}={limit} is too small for {n} symbols; the least possible is {least}"
        )
    return limit


def check_limit_for_used(limit: GivenLimit, values: Array) -> Limit:
    """`check_limit` where only the positive weights get codewords."""
    n = values.shape[-1]
    if limit is None or isinstance(limit, str) or integer("max_length", limit) >= least_height(n):
        return check_limit(limit, n)
    counts = np.count_nonzero(values.reshape(-1, n), axis=1)
    row = int(counts.argmax())
    try:
        return check_limit(limit, int(counts[row]))
    except ValueError as error:
        where = f"row {row}" if values.ndim == 2 else "counting only positive weights"
        raise ValueError(f"{error} ({where})") from None


def apply_limit(weights: Weights, lengths: Array, limit: int | Literal["shortest"]) -> None:
    """Replaces each row's optimal `lengths` where they are deeper than asked for."""
    if weights.values.dtype.kind != "O" and limit_plain(weights.values, lengths, limit):
        return
    n = lengths.shape[-1]
    values, lengths = weights.values.reshape(-1, n), lengths.reshape(-1, n)
    deep = lengths.max(axis=1) > (_rounds(limit) or least_height(int((lengths > 0).sum(1).min())))
    if deep.any():
        rows = slice(None) if deep.all() else deep
        some = lengths[rows]
        _limit_heavy_rows(weights._replace(values=values[rows]), some, limit)
        lengths[rows] = some


def limit_plain(values: Array, lengths: Array, limit: int | Literal["shortest"]) -> bool:
    """`apply_limit` for int64 or float64. False if it left a row whose sums need more bits."""
    if values.dtype.kind == "f":
        kernels.optimal.solve_limited_floats(values, _rounds(limit), FLOAT_TIE_BITS, lengths)
        return True
    return kernels.optimal.solve_limited(values, _rounds(limit), 0, lengths)


def _rounds(limit: int | Literal["shortest"]) -> int:
    """The limit as kernels take it."""
    return 0 if isinstance(limit, str) else limit if limit < MAX_LENGTH else MAX_LENGTH


def _limit_heavy_rows(weights: Weights, lengths: Array, limit: int | Literal["shortest"]) -> None:
    """Tries two words a weight, and Python's integers where the kernel finds that too few."""
    tie_bits = FLOAT_TIE_BITS * (weights.kind is float)
    integers, lowered = to_integers(weights, None, 0, WIDE_TOTAL_BITS), lengths.copy()
    if integers.dtype.kind != "O" and optimal_kernels_for(integers).solve_limited(
        integers, _rounds(limit), tie_bits, lowered
    ):
        lengths[:] = lowered
    elif len(lengths) > 1:
        # Only the rows that need big integers should pay for them.
        for row, target in zip(weights.values[:, None], lengths[:, None]):
            _limit_heavy_rows(weights._replace(values=row), target, limit)
    else:
        big = weights.values.astype(object)
        optimal_kernels_for(big).solve_limited(big, _rounds(limit), tie_bits, lengths)
