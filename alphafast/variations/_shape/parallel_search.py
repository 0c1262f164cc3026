"""Searching several parts of a list at once."""

from itertools import pairwise

import numpy as np

from ..._backend import optimal_kernels_for
from ..._code import make_code
from ..._construct.zero_runs import open_runs, run_starts
from ..._input.exact.statistics import cost
from ..._input.order.symbols import Symbols
from ..._input.weights import normalise
from ..._support.options import integer
from ..._support.public import public
from ..._support.types import Integer, PerSymbol
from .._shared.results import ForestResult


@public
def parallel_search(weights: PerSymbol, parts: Integer) -> ForestResult:
    """The cheapest way to cut the symbols into `parts` runs, each with a code of its own.

    The value is the sum of the codes' costs, except that a part of one symbol needs no search and
    costs nothing. O(n log n).

    Parameters
    ----------
    weights
        As for `optimal_code`.
    parts
        The number of runs, from 1 to the number of symbols.

    References
    ----------
    Abrahams for the problem. The algorithm is ours: it stops Hu-Tucker's first phase early.

    Examples
    --------
    >>> codes, value = parallel_search({"a": 9, "b": 1, "c": 2, "d": 3}, 2)
    >>> [dict(code) for code in codes], value
    ([{'a': '0'}, {'b': '00', 'c': '01', 'd': '1'}], 9)
    """
    integers, own, symbols = normalise(weights, copy=True, wide=True)
    n, kept = len(integers), run_starts(own.values)
    parts = integer("parts", parts, 1, n)
    if parts < len(kept):
        roots, is_last = np.empty(len(kept), np.int32), np.empty(len(kept), bool)
        optimal_kernels_for(integers).solve_forest(integers[kept], parts, roots, is_last)
        starts = kept[np.roll(is_last, 1)]
    else:
        # Every weight can be alone, and the parts left over take zeros.
        is_start = np.isin(np.arange(n), kept)
        is_start[np.flatnonzero(~is_start)[: parts - len(kept)]] = True
        starts = kept = np.flatnonzero(is_start)
        roots = np.zeros(parts, np.int32)
    depths = open_runs(kept, n, roots)[0].astype(np.int32)
    lengths = np.maximum(depths, 1)
    codes = [
        make_code(lengths[a:b], Symbols(symbols.labels[a:b]), own._replace(values=own.values[a:b]))
        for a, b in pairwise([*starts.tolist(), n])
    ]
    return ForestResult(codes, cost(own, depths))
