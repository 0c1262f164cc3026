"""Optimal alphabetic codes."""

from collections.abc import Iterable, Mapping
from typing import Any, Literal, overload

import numpy as np

from .._backend import optimal_kernels_for
from .._code import Code, make_code
from .._input.exact.numbers import Weights
from .._input.order.pairing import warn_if_reordered
from .._input.order.symbols import Symbols
from .._input.weights import Problem, normalise, read_plain, without_zeros
from .._support.options import choice, flag
from .._support.public import public
from .._support.threads import map_threads, slices, worker_count
from .._support.types import (
    Array,
    Int32Array,
    Integer,
    Misfit,
    PerSymbol,
    SymbolsLike,
    UsualKey,
    UsualSymbol,
)
from .limited import GivenLimit, apply_limit, check_limit, check_limit_for_used, limit_plain

Method = Literal[
    "auto", "garsia-wachs", "garsia-wachs-tree", "hu-tucker", "levels", "knuth", "gilbert-moore"
]
# Each method's kernel.
METHODS = {
    "auto": "solve_auto",
    "garsia-wachs": "solve_garsia_wachs",
    "garsia-wachs-tree": "solve_garsia_wachs_tree",
    "hu-tucker": "solve_hu_tucker",
    "levels": "solve_levels",
    "knuth": "solve_knuth",
    "gilbert-moore": "solve_gilbert_moore",
}
# The dynamic programmes have a limit on n.
_SIZE_LIMITS = {"knuth": "MAX_KNUTH", "gilbert-moore": "MAX_GILBERT_MOORE"}
_THREADED = ("auto", "garsia-wachs")
# These take no WIDE integers.
_NARROW = ("levels", *_SIZE_LIMITS)


@overload
def optimal_code(
    weights: Mapping[UsualKey, Any],
    *,
    symbols: None = ...,
    method: Method = ...,
    max_length: GivenLimit = ...,
    skip_zeros: bool = ...,
    workers: Integer = ...,
) -> Code[UsualKey]: ...
@overload
def optimal_code(
    weights: PerSymbol,
    *,
    symbols: Iterable[UsualSymbol],
    method: Method = ...,
    max_length: GivenLimit = ...,
    skip_zeros: bool = ...,
    workers: Integer = ...,
) -> Code[UsualSymbol]: ...
@overload
def optimal_code(
    weights: PerSymbol,
    *,
    symbols: SymbolsLike = ...,
    method: Method | Misfit = ...,
    max_length: GivenLimit | Misfit = ...,
    skip_zeros: bool = ...,
    workers: Integer = ...,
) -> Code: ...
@public  # type: ignore[misc]
def optimal_code(
    weights: PerSymbol,
    *,
    symbols: SymbolsLike = None,
    method: Method = "auto",
    max_length: GivenLimit = None,
    skip_zeros: bool = False,
    workers: Integer = 1,
) -> Code:
    """The alphabetic code with the least sum of weight x length.

    Parameters
    ----------
    weights
        Non-negative numbers. A mapping or a pandas Series is ordered by its sorted keys.
    symbols
        Labels for a sequence, or another order for a mapping.
    method
        "auto", "garsia-wachs", "garsia-wachs-tree", "hu-tucker", "levels", "knuth" or
        "gilbert-moore". All reach the same cost, but may choose differently among equally good
        codes.
    max_length
        A limit on the longest codeword, or "shortest" for the shallowest optimal code.
    skip_zeros
        Leaves the symbols of weight zero out of the code, so that they take no room.
    workers
        The number of threads that may share a large problem, with "auto" and "garsia-wachs"; -1
        for every core. The code is the same for any number.

    References
    ----------
    Gilbert and Moore (1959); Knuth (1971); Hu and Tucker (1971); Garsia and Wachs (1977);
    Larmore and Przytycka (1994) for the limit. "levels" is our own.

    Examples
    --------
    >>> dict(optimal_code({"a": 5, "b": 1, "c": 2}))
    {'a': '0', 'b': '10', 'c': '11'}
    """
    if type(workers) is not int or workers != 1:
        workers = worker_count(workers)
    if symbols is None and skip_zeros is False and (plain := read_plain(weights)):
        integers, values = plain
        own = Weights(
            values.copy() if values is weights else values, int if values is integers else float
        )
        lengths = _solve_plain(integers, values, method, max_length, False, workers)
        return make_code(lengths, Symbols(range(len(values))), own)
    problem = normalise(weights, symbols, copy=True, wide=True)
    if flag("skip_zeros", skip_zeros):
        used = problem.integers[np.flatnonzero(problem.weights.values)]
        problem = Problem(used, *without_zeros(problem.weights, problem.symbols))
    return make_code(solve(problem, method, max_length, workers), problem.symbols, problem.weights)


@public
def optimal_lengths(
    weights: PerSymbol,
    *,
    method: Method = "auto",
    max_length: GivenLimit = None,
    skip_zeros: bool = False,
    workers: Integer = 1,
) -> Int32Array:
    """The lengths of `optimal_code`, as an int32 array.

    Parameters
    ----------
    weights
        As for `optimal_code`. Two-dimensional weights are one problem per row.
    method, max_length
        As for `optimal_code`.
    skip_zeros
        Gives each weight of zero length 0, so that it takes no room.
    workers
        As for `optimal_code`. With any method, the threads share the rows.

    References
    ----------
    Gilbert and Moore (1959); Knuth; Hu and Tucker (1971); Garsia and Wachs; Larmore and Przytycka
    for the limit.

    Examples
    --------
    >>> optimal_lengths([[8, 4, 2, 1], [1, 1, 1, 1]]).tolist()
    [[1, 2, 3, 3], [2, 2, 2, 2]]
    >>> optimal_lengths([[8, 0, 2, 1], [0, 5, 0, 0]], skip_zeros=True).tolist()
    [[1, 0, 2, 2], [0, 1, 0, 0]]
    """
    if skip_zeros is not False:
        skip_zeros = flag("skip_zeros", skip_zeros)
    if type(workers) is not int or workers != 1:
        workers = worker_count(workers)
    if plain := read_plain(weights):
        return _solve_plain(plain[0], plain[1], method, max_length, skip_zeros, workers)
    problem = normalise(weights, rows=True, wide=True)
    warn_if_reordered(weights, problem.symbols)
    return solve(problem, method, max_length, workers, skip_zeros)


def solve(
    problem: Problem,
    method: str = "auto",
    limit: GivenLimit = None,
    workers: int = 1,
    skip_zeros: bool = False,
) -> Array:
    integers, weights, _ = problem
    n = integers.shape[-1]
    limit = check_limit_for_used(limit, weights.values) if skip_zeros else check_limit(limit, n)
    if integers.dtype.kind == "V" and isinstance(method, str) and method in _NARROW:
        integers = weights.values.astype(object)
    lengths = np.empty(integers.shape, np.int32)
    per_row = max(workers // (lengths.size // n or 1), 1)

    def solve_rows(rows: slice) -> None:
        _solve_unlimited(integers[rows], method, lengths[rows], skip_zeros, per_row)
        if limit is not None:
            apply_limit(weights._replace(values=weights.values[rows]), lengths[rows], limit)

    if integers.ndim == 1:
        solve_rows(slice(None))
    else:
        map_threads(solve_rows, slices(len(lengths), workers), workers)
    return lengths


def _solve_plain(
    integers: Array, values: Array, method: str, limit: GivenLimit, skip_zeros: bool, workers: int
) -> Array:
    if limit is not None:
        limit = (
            check_limit_for_used(limit, values) if skip_zeros else check_limit(limit, len(values))
        )
    lengths = np.empty(len(integers), np.int32)
    _run_kernel(integers, method, lengths, skip_zeros, workers)
    if limit is not None and not limit_plain(values, lengths, limit):
        apply_limit(Weights(values), lengths, limit)
    return lengths


def _solve_unlimited(
    integers: Array, method: str, lengths: Array, skip_zeros: bool, workers: int
) -> None:
    if integers.ndim == 2 and integers.dtype.kind == "O":
        # Only the rows that need big integers should pay for them.
        for row, target in zip(integers, lengths):
            target[:] = solve(Problem.of(row), method, skip_zeros=skip_zeros)
    else:
        _run_kernel(integers, method, lengths, skip_zeros, workers)


def _run_kernel(
    integers: Array, method: str, lengths: Array, skip_zeros: bool, workers: int
) -> None:
    kernels, name = optimal_kernels_for(integers), choice("method", method, METHODS)
    if method in _SIZE_LIMITS:
        n = np.max(np.count_nonzero(integers, axis=-1)) if skip_zeros else integers.shape[-1]
        if n > (most := getattr(kernels, _SIZE_LIMITS[method])):
            raise ValueError(
                f"method={method!r} takes at most {most} symbols here, not {n}; "
                "method='auto' finds a code of the same cost"
            )
    if workers > 1 and method in _THREADED:
        getattr(kernels, name)(integers, lengths, skip_zeros, min(workers, integers.shape[-1]))
    else:
        getattr(kernels, name)(integers, lengths, skip_zeros)
