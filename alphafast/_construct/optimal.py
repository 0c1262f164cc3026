"""Optimal alphabetic codes."""

import numpy as np

from .._backend import kernels_for
from .._code import Code, make_code
from .._input.numbers import Weights
from .._input.weights import Problem, normalise, to_integers
from .._support.options import choice
from .._support.public import public
from .._support.threads import map_threads, slices, worker_count
from .._support.types import Array, PerSymbol, SymbolsLike
from .limited import Limit, apply_limit, check_limit

# Each method's kernel.
METHODS = {
    "auto": "solve_auto",
    "garsia-wachs": "solve_garsia_wachs",
    "hu-tucker": "solve_hu_tucker",
    "knuth": "solve_knuth",
    "gilbert-moore": "solve_gilbert_moore",
}
_SIZE_LIMITS = {"knuth": "MAX_KNUTH", "gilbert-moore": "MAX_GILBERT_MOORE"}


@public
def optimal_code(
    weights: PerSymbol,
    *,
    symbols: SymbolsLike = None,
    method: str = "auto",
    max_length: Limit = None,
) -> Code:
    """The alphabetic code with the least sum of weight x length.

    Parameters
    ----------
    weights
        Non-negative numbers. A mapping or a pandas Series is ordered by its sorted keys.
    symbols
        Labels for a sequence, or another order for a mapping.
    method
        "auto", "garsia-wachs", "hu-tucker", "knuth" or "gilbert-moore". All reach the same
        cost, but may choose differently among equally good codes.
    max_length
        A limit on the longest codeword, or "shortest" for the shallowest optimal code.

    References
    ----------
    Gilbert and Moore (1959); Knuth (1971); Hu and Tucker (1971); Garsia and Wachs (1977);
    Larmore and Przytycka (1994) for the limit.

    Examples
    --------
    >>> dict(optimal_code({"a": 5, "b": 1, "c": 2}))
    {'a': '0', 'b': '10', 'c': '11'}
    """
    problem = normalise(weights, symbols, copy=True)
    return make_code(solve(problem, method, max_length), problem.symbols, problem.weights)


@public
def optimal_lengths(
    weights: PerSymbol, *, method: str = "auto", max_length: Limit = None, workers: int = 1
) -> Array:
    """The lengths of `optimal_code`, as an int32 array.

    Two-dimensional weights are one problem per row, solved on `workers` threads (-1 for every
    core).

    >>> optimal_lengths([[8, 4, 2, 1], [1, 1, 1, 1]]).tolist()
    [[1, 2, 3, 3], [2, 2, 2, 2]]
    """
    return solve(normalise(weights, rows=True), method, max_length, worker_count(workers))


def solve(problem: Problem, method: str = "auto", limit: Limit = None, workers: int = 1) -> Array:
    integers, weights, _ = problem
    limit = check_limit(limit, integers.shape[-1])
    lengths = np.empty(integers.shape, np.int32)
    if integers.ndim == 1:
        _solve_unlimited(integers, method, lengths)
        if limit is not None:
            apply_limit(weights, lengths, limit)
        return lengths

    def solve_rows(rows: slice) -> None:
        _solve_unlimited(integers[rows], method, lengths[rows])
        if limit is not None:
            deep = lengths[rows].max(axis=1) > (0 if limit == "shortest" else min(limit, 2**31 - 1))
            for row in rows.start + np.flatnonzero(deep):
                apply_limit(weights._replace(values=weights.values[row]), lengths[row], limit)

    map_threads(solve_rows, slices(len(lengths), workers), workers)
    return lengths


def _solve_unlimited(integers: Array, method: str, lengths: Array) -> None:
    if integers.ndim == 2 and integers.dtype.kind == "O":
        # Only the rows that need big integers should pay for them.
        for row, target in zip(integers, lengths):
            _solve_unlimited(to_integers(Weights(row)), method, target)
        return
    kernels, name = kernels_for(integers).optimal, choice("method", method, METHODS)
    n = integers.shape[-1]
    if method in _SIZE_LIMITS and n > (most := getattr(kernels, _SIZE_LIMITS[method])):
        raise ValueError(
            f"method={method!r} takes at most {most} symbols here, not {n}; "
            "method='auto' finds a code of the same cost"
        )
    getattr(kernels, name)(integers, lengths)
