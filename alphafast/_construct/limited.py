"""Optimal lengths under a limit on the longest."""

from itertools import count
from typing import Literal, TypeAlias

from .._backend import kernels_for
from .._input.numbers import Weights
from .._input.statistics import exact_dot
from .._input.weights import to_integers
from .._support.options import integer
from .._support.types import TOTAL_BITS, Array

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
    """Replaces one problem's optimal `lengths` where they are deeper than asked for."""
    n, height = len(lengths), int(lengths.max())
    if height <= (least_height(n) if limit == "shortest" else limit):
        return
    rounds = height - 1 if limit == "shortest" else limit
    # A round's packages weigh up to `rounds` times the total.
    integers = to_integers(weights, bits=min(TOTAL_BITS, 64 - height.bit_length()))
    kernel = kernels_for(integers).optimal
    if n * rounds > kernel.MAX_TILES:
        raise ValueError(
            f"a length limit needs symbols x limit <= {kernel.MAX_TILES} here, "
            f"not {n} x {rounds}; use a lower limit, or none"
        )
    if limit != "shortest":
        kernel.solve_limited(integers, rounds, 0, lengths)
        return
    slack = int(integers.sum()) >> _FLOAT_TIE_BITS if weights.kind is float else 0
    enough = exact_dot(integers, lengths) + slack + 1
    shallower = lengths.copy()
    kernel.solve_limited(integers, rounds, enough, shallower)
    if exact_dot(integers, shallower) < enough:
        lengths[:] = shallower
