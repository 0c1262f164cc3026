"""Alphabetic trees whose inner nodes cost their heaviest leaf."""

import numpy as np

from ..._backend import kernels
from ..._construct.zero_runs import open_runs, run_starts
from ..._input.exact.statistics import cost
from ..._input.weights import normalise
from ..._support.public import public
from ..._support.types import PerSymbol
from .._shared.results import CodeResult, code_of


@public
def max_sum(weights: PerSymbol) -> CodeResult:
    """The tree with the least sum, over inner nodes, of the heaviest leaf below. O(n).

    One symbol makes a tree with no inner node, so its value is 0.

    Parameters
    ----------
    weights
        As for `optimal_code`.

    References
    ----------
    Bruno, De Prisco and Vaccaro, "Old and New Results on Alphabetic Codes", for the problem.

    Examples
    --------
    >>> code, value = max_sum([6, 2, 4])
    >>> code.lengths.tolist(), value
    ([1, 2, 2], 10)
    """
    problem = normalise(weights, copy=True)
    values, starts = problem.weights.values, run_starts(problem.integers)
    kept = abs(values[starts])
    # Only the order matters, and the bits of floats sort as the floats do.
    big = kept.dtype.kind == "O"
    keys = np.unique(kept, return_inverse=True)[1].astype(np.int64) if big else kept.view(np.int64)
    depths, charges = np.empty(len(keys), np.int32), np.zeros(len(keys), np.int32)
    kernels.variations.solve_max_sum(keys, depths, charges)
    if len(starts) < len(values):
        depths = open_runs(starts, len(values), depths)[0]
    return CodeResult(
        code_of(problem, depths), cost(problem.weights._replace(values=kept), charges)
    )
