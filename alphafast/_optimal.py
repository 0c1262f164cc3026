"""Optimal alphabetic codes."""

import numpy as np

from ._backend import kernels_for
from ._code import Code, make_code
from ._options import choice
from ._threads import map_slices, worker_count
from ._types import Array, PerSymbol, SymbolsLike
from ._weights import Weights, normalise, to_integers

METHODS = {
    "auto": "auto",
    "garsia-wachs": "garsia_wachs",
    "hu-tucker": "hu_tucker",
    "knuth": "knuth",
    "gilbert-moore": "gilbert_moore",
}


def optimal_code(weights: PerSymbol, *, symbols: SymbolsLike = None, method: str = "auto") -> Code:
    problem = normalise(weights, symbols, copy=True)
    return make_code(solve(problem.integers, method), problem.symbols, problem.weights)


def optimal_lengths(weights: PerSymbol, *, method: str = "auto", workers: int = 1) -> Array:
    workers = worker_count(workers)
    return solve(normalise(weights, rows=True).integers, method, workers)


def solve(integers: Array, method: str = "auto", workers: int = 1) -> Array:
    if integers.ndim == 2 and integers.dtype.kind == "O":
        # Only the rows that need big integers should pay for them.
        return np.array([solve(to_integers(Weights(row)), method) for row in integers])
    kernel = getattr(kernels_for(integers), choice("method", method, METHODS))
    n = integers.shape[-1]
    if n > vars(kernel).get("MAX_SYMBOLS", n):
        raise ValueError(
            f"method={method!r} takes at most {kernel.MAX_SYMBOLS} symbols here, not {n}; "
            "method='auto' finds a code of the same cost"
        )
    lengths = np.empty(integers.shape, np.int32)
    if integers.ndim == 1:
        kernel.solve(integers, lengths)
    else:
        map_slices(lambda rows: kernel.solve(integers[rows], lengths[rows]), len(lengths), workers)
    return lengths
