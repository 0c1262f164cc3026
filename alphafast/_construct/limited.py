"""Optimal lengths under a limit on the longest."""

from itertools import count
from typing import Literal, TypeAlias

import numpy as np

from .._backend import optimal_kernels_for
from .._code.lengths import MAX_LENGTH
from .._input.numbers import Weights
from .._input.weights import to_integers
from .._support.options import integer
from .._support.types import TOTAL_BITS, WIDE_TOTAL_BITS, Array

Limit: TypeAlias = int | Literal["shortest"] | None

# Float costs this close, as a share of the total weight, count as equal.
_FLOAT_TIE_BITS = 40


def least_height(n: int, arity: int = 2) -> int:
    return next(height for height in count(1) if arity**height >= n)


def check_limit(limit: Limit, n: int, name: str = "max_length", arity: int = 2) -> Limit:
    if isinstance(limit, str) and limit != "shortest":
        raise ValueError(f"{name} must be an integer or 'shortest', not {limit!r}")
    if limit is None or limit == "shortest":
        return limit
    limit = integer(name, limit)
    if limit < (least := least_height(n, arity)):
        raise ValueError(
            f"{name}={limit} is too small for {n} symbols; the least possible is {least}"
        )
    return limit


def apply_limit(weights: Weights, lengths: Array, limit: int | Literal["shortest"]) -> None:
    """Replaces each row's optimal `lengths` where they are deeper than asked for."""
    n = lengths.shape[-1]
    values, lengths = weights.values.reshape(-1, n), lengths.reshape(-1, n)
    heights = lengths.max(axis=1)
    deep = heights > (least_height(n) if limit == "shortest" else min(limit, MAX_LENGTH))
    # No sum exceeds the total times the least height. Floats are scaled to leave room for the
    # greatest, which decides how they round, and so must stay as it is.
    room = np.frexp(heights if values.dtype.kind == "f" else least_height(n))[1] * deep
    for spare_bits in set(room.tolist()) - {0}:
        chosen = room == spare_bits
        rows = slice(None) if chosen.all() else chosen
        some = lengths[rows]
        _replace_rows(weights._replace(values=values[rows]), spare_bits, limit, some)
        lengths[rows] = some


def _replace_rows(
    weights: Weights, spare_bits: int, limit: int | Literal["shortest"], lengths: Array
) -> None:
    bits, wide_bits = min(TOTAL_BITS, 64 - spare_bits), min(WIDE_TOTAL_BITS, 127 - spare_bits)
    integers = to_integers(weights, None, bits, wide_bits)
    if integers.dtype.kind == "O" and len(integers) > 1:
        # Only the rows that need big integers should pay for them.
        for row, target in zip(integers[:, None], lengths[:, None]):
            _replace_rows(weights._replace(values=row), spare_bits, limit, target)
        return
    rounds, tie_bits = (
        0 if limit == "shortest" else limit,
        _FLOAT_TIE_BITS * (weights.kind is float),
    )
    optimal_kernels_for(integers).solve_limited(integers, rounds, tie_bits, lengths)
