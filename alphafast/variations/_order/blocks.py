"""Codes whose symbols are ordered only from block to block."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from ..._columns.read import to_list
from ..._columns.recognise import is_series
from ..._construct.optimal import solve
from ..._input.weights import Problem, normalise
from ..._support.public import public
from ..._support.types import Array, PerSymbol
from .._shared import intervals, subsets
from .._shared.results import CodeResult, rearranged, with_cost

_MOST_CELLS = 2**26
_CELLS_AT_A_TIME = 2**18


@public
def blocks(blocks: Iterable[PerSymbol]) -> CodeResult:
    """The cheapest code that keeps the blocks in order, with any order inside each.

    `code.symbols` is the order found. In some optimum each block's weights rise and then fall, so
    it tries the 2^(size - 1) such orders of each block but the first and the last. The number of
    combinations, times n, may be at most 2^26.

    Parameters
    ----------
    blocks
        Each is a mapping or a sequence of weights. The symbols of a sequence are its positions,
        counted through all the blocks.

    References
    ----------
    Barkan and Kaplan (2002) for the problem. The algorithm is ours.

    Examples
    --------
    >>> code, value = blocks([[1], [10, 2, 10], [1]])
    >>> code.symbols, value
    ((0, 2, 1, 3, 4), 51)
    """
    problem, sizes = _read_blocks(blocks)
    integers = np.diff(intervals.prefix_sums(problem.weights))
    ends = np.cumsum(sizes).tolist()
    ascending = [
        e - s + np.argsort(integers[e - s : e], kind="stable") for s, e in zip(sizes, ends)
    ]
    free, n = sum(size - 1 for size in sizes[1:-1]), len(integers)
    if free and (free > 26 or n << free > _MOST_CELLS):
        raise ValueError(
            f"blocks needs orders x n <= 2^26, not 2^{free} x {n}; partial_order has no such limit"
        )

    best, step = None, max(1, _CELLS_AT_A_TIME // n)
    intervals.warn_of_memory(min(step, 1 << free) * n, integers.sum())
    for first in range(0, 1 << free, step):
        orders = _orders(ascending, np.arange(first, min(first + step, 1 << free)))
        lengths = solve(Problem.of(integers[orders]))
        costs = (integers[orders] * lengths).sum(axis=1)
        row = int(costs.argmin())
        if best is None or costs[row] < best[0]:
            best = costs[row], orders[row], lengths[row]
    assert best is not None
    return with_cost(rearranged(problem, best[1]), best[2])


def _read_blocks(given: Iterable[PerSymbol]) -> tuple[Problem, list[int]]:
    weights, symbols, sizes = list[Any](), list[Any](), []
    for number, block in enumerate(subsets.listed(given, "blocks")):
        keyed: Any = block
        if isinstance(block, Mapping) or is_series(block):
            pairs = list(keyed.items())
        elif isinstance(block, Iterable) and not isinstance(block, str | bytes | set):
            pairs = list(enumerate(to_list(block, f"block {number}"), len(weights)))
        else:
            raise TypeError(f"block {number} must be a sequence or a mapping, not {block!r}")
        symbols += (symbol for symbol, _ in pairs)
        weights += (weight for _, weight in pairs)
        sizes += [len(pairs)] * bool(pairs)
    return normalise(weights, symbols), sizes


def _orders(ascending: list[Array], choices: Array) -> Array:
    """A row for each choice, whose bits put inner blocks' symbols before or after the peak."""
    parts = []
    for number, block in enumerate(ascending):
        if number in (0, len(ascending) - 1) or len(block) == 1:
            parts.append(np.tile(block if number else block[::-1], (len(choices), 1)))
        else:
            ranks = np.arange(len(block))
            goes_right = choices[:, None] >> ranks & 1
            parts.append(block[np.argsort(np.where(goes_right, 2 * ranks[-1] - ranks, ranks))])
            choices = choices >> (len(block) - 1)
    return np.hstack(parts)
