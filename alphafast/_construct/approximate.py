"""`approximate_code`, and the linear-time constructions.

Each of those takes two or more positive weights and their total.
"""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import partial
from typing import Any, Literal, overload

import numpy as np

from .._backend import kernels_for
from .._code import Code, make_code
from .._code.codewords import compact, leftmost_values, value_type
from .._input.exact.numbers import Weights
from .._input.weights import Problem, normalise, to_integers
from .._support.options import choice, integer, positive
from .._support.public import public
from .._support.types import (
    TOTAL_BITS,
    Array,
    Integer,
    Misfit,
    PerSymbol,
    SymbolsLike,
    UsualKey,
    UsualSymbol,
)
from . import near_optimal
from .limited import check_limit
from .optimal import solve
from .zero_runs import open_runs, run_starts

Method = Literal[
    "bddv", "yeung", "horibe", "dagan", "gilbert-moore", "levcopoulos", "farina", "gupta", "laber"
]
# Lengths, and the codewords' values where they are not the leftmost ones.
_Words = tuple[Array, Array | None]

# Together, the zeros stand in as less than 2^-32 of the total weight.
_ZERO_SHARE_BITS = 32


def yeung_lengths(integers: Array, total: int) -> tuple[Array, bool]:
    """Also tells whether the weights are dyadic."""
    lengths = np.empty(len(integers), np.int32)
    return lengths, kernels_for(integers).linear.yeung_lengths(integers, total, lengths)


def _yeung(integers: Array, total: int) -> _Words:
    return yeung_lengths(integers, total)[0], None


def _bddv(integers: Array, total: int) -> _Words:
    # The dummy symbols between neighbours only take up room, and dyadic weights have none.
    lengths, dyadic = yeung_lengths(integers, total)
    return compact(lengths, leftmost_values(lengths, spaced=not dyadic)), None


def _gilbert_moore(integers: Array, total: int) -> tuple[Array, Array]:
    lengths = np.empty(len(integers), np.int32)
    values = np.empty(len(integers), value_type(total.bit_length() + 1))
    kernels_for(integers).linear.midpoint_words(integers, total, lengths, values)
    return lengths, values


def _dagan(integers: Array, total: int) -> _Words:
    # Weightless dummies move no midpoint, so pruning them leaves just the compacted tree.
    return compact(*_gilbert_moore(integers, total)), None


def _horibe(integers: Array, total: int) -> _Words:
    lengths = np.empty(len(integers), np.int32)
    kernels_for(integers).linear.horibe_lengths(integers, lengths)
    return lengths, None


METHODS: dict[str, Callable[[Array, int], _Words]] = {
    "bddv": _bddv,
    "yeung": _yeung,
    "horibe": _horibe,
    "dagan": _dagan,
    "gilbert-moore": _gilbert_moore,
}


# Each with the option that it takes, if any.
NEAR_OPTIMAL = {
    "levcopoulos": "epsilon",
    "farina": "",
    "gupta": "max_length",
    "laber": "max_length",
}


@overload
def approximate_code(
    weights: Mapping[UsualKey, Any],
    *,
    symbols: None = ...,
    method: Method = ...,
    epsilon: float | None = ...,
    max_length: Integer | None = ...,
) -> Code[UsualKey]: ...
@overload
def approximate_code(
    weights: PerSymbol,
    *,
    symbols: Iterable[UsualSymbol],
    method: Method = ...,
    epsilon: float | None = ...,
    max_length: Integer | None = ...,
) -> Code[UsualSymbol]: ...
@overload
def approximate_code(
    weights: PerSymbol,
    *,
    symbols: SymbolsLike = ...,
    method: Method | Misfit = ...,
    epsilon: float | None = ...,
    max_length: Integer | None = ...,
) -> Code: ...
@public  # type: ignore[misc]
def approximate_code(
    weights: PerSymbol,
    *,
    symbols: SymbolsLike = None,
    method: Method = "bddv",
    epsilon: float | None = None,
    max_length: Integer | None = None,
) -> Code:
    """A code that is provably near the best, by one of the survey's quick constructions.

    Parameters
    ----------
    weights, symbols
        As for `optimal_code`.
    method
        "bddv", "yeung", "horibe", "dagan" and "gilbert-moore" take linear time, and each meets the
        function of the same name in `alphafast.bounds`. They build a run of zero weights as one
        very light symbol, and open it into a balanced subtree.
        "levcopoulos" costs at most 1 + epsilon times the optimum, in linear time.
        "farina" costs 1 + O(1 / sqrt(log n)) times the optimum, and is balanced below some depth.
        "gupta" is within 2 bits of the best code under `max_length`, and "laber" within 1 bit of
        the best prefix code under it.
    epsilon
        For "levcopoulos"; 0.1 by default. Under about 4 / log2(n), the result is simply optimal.
    max_length
        For "gupta" and "laber", which need it.

    References
    ----------
    Bruno, De Prisco, De Santis and Vaccaro; Yeung; Horibe; Dagan et al.; Gilbert and Moore. The
    last four guarantees are those of Levcopoulos, Lingas and Sack; Fariña et al.; Gupta, Prabhakar
    and Boyd; and Laber, Milidiú and Pessoa, but the details of those constructions are ours.

    Examples
    --------
    >>> approximate_code([1, 2, 1], method="gilbert-moore").codewords()
    ['001', '10', '111']
    """
    takes = choice("method", method, dict.fromkeys(METHODS, "") | NEAR_OPTIMAL)
    for name, value in (("epsilon", epsilon), ("max_length", max_length)):
        if value is not None and name != takes:
            raise ValueError(f"{name} is not an option of the method {method!r}")
    if takes == "max_length" and max_length is None:
        raise ValueError(f"max_length is needed by the method {method!r}")
    epsilon = 0.1 if epsilon is None else float(min(positive("epsilon", epsilon), Fraction(4)))
    problem = normalise(weights, symbols, copy=True, wide=method in ("farina", "laber"))
    n, values = len(problem.integers), None
    limit = 0 if max_length is None else integer("max_length", max_length)
    check_limit(None if max_length is None else limit, n)

    if n == 1:
        lengths = np.ones(1, np.int32)
    elif method == "farina":
        lengths = near_optimal.farina(problem)
    elif takes == "max_length":
        lengths = (near_optimal.gupta if method == "gupta" else near_optimal.laber)(problem, limit)
    elif method != "levcopoulos":
        lengths, values = _construct(METHODS[method], problem.integers)
    elif near_optimal.fuses_nothing(n, epsilon):
        lengths = solve(Problem.of(problem.integers))
    else:
        fuse = partial(near_optimal.levcopoulos, epsilon=epsilon)
        lengths, _ = _construct(lambda *given: (fuse(*given), None), problem.integers)
    return make_code(lengths, problem.symbols, problem.weights, values)


def _construct(construct: Callable[[Array, int], _Words], integers: Array) -> _Words:
    if np.count_nonzero(integers) == len(integers):
        return construct(integers, int(integers.sum()))
    starts = run_starts(integers)
    if len(starts) == 1:
        roots, values = np.zeros(1, np.int32), None
    else:
        bits = min(_ZERO_SHARE_BITS + 1 + len(starts).bit_length(), TOTAL_BITS - 1)
        shift = max(0, bits - int(integers.sum()).bit_length())
        folded = to_integers(Weights(np.maximum(integers[starts] << shift, 1)))
        roots, values = construct(folded, int(folded.sum()))
    return open_runs(starts, len(integers), roots, values)
