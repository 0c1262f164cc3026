"""Alphabetic trees with an arbitrary cost for each leaf at each depth."""

import math
from collections.abc import Mapping, Set
from typing import Any

import numpy as np

from ..._code import make_code
from ..._columns.labels import labels_of
from ..._columns.read import to_list
from ..._columns.recognise import is_series, refuse_table
from ..._input.exact.numbers import Weights, in_own_numbers, read_numbers
from ..._input.order.names import names_of
from ..._input.order.pairing import separate
from ..._input.order.symbols import symbols_or_positions
from ..._support.public import public
from ..._support.types import Array, PerSymbol
from .._shared import intervals
from .._shared.results import CodeResult

_MOST_STEPS = 300**4


@public
def general_cost(costs: PerSymbol) -> CodeResult:
    """The full tree with the least sum of f_i(length_i).

    O(n^3 D) for D usable lengths, with n^3 D at most 300^4.

    Parameters
    ----------
    costs
        For each symbol a callable f_i, or a row with `costs[i][length]` for each length from 0.
        A length that costs infinity, or is past the end of the rows, is forbidden.

    References
    ----------
    Fujiwara and Jacobs (2014).

    Examples
    --------
    >>> code, value = general_cost([lambda depth: depth**2] * 2 + [lambda depth: 9 * depth])
    >>> code.lengths.tolist(), value
    ([2, 2, 1], 17)
    """
    column, labels = separate(costs, None, "costs")
    rows = to_list(column, "costs")
    n = len(rows)
    if not n:
        raise ValueError("costs are empty; a code needs at least one symbol")
    own, forbidden = _read_costs(rows)
    depths = cheapest_depths(own.values, forbidden)
    lengths = np.maximum(depths, 1)
    total = sum(own.values[np.arange(n), lengths].tolist())
    value = total if isinstance(total, float) else in_own_numbers(total, own)
    return CodeResult(make_code(lengths, symbols_or_positions(labels, n, "costs"), None), value)


def cheapest_depths(costs: Array, forbidden: Array) -> list[int]:
    """For costs[i, depth]."""
    n, height = len(costs), costs.shape[1] - 1
    leaves, impossible, least_impossible = _comparable(costs, forbidden)
    _require_size(n, height, leaves)
    # tables[d] is for subtrees whose root is at depth d.
    tables = intervals.new_tables(leaves.T, impossible)
    for d in reversed(range(height)):
        most_size = max(1, min(n - d, 2 ** (height - d)))
        intervals.fill(tables[d : d + 2], [intervals.Rule(0, 1, 1)], most_size=most_size)
    if tables[int(n == 1), 0, n] >= least_impossible:
        raise ValueError("every tree has a forbidden length")
    return intervals.leaf_depths(
        n, lambda d, *at: intervals.best_split(tables[d + 1], tables[d + 1], *at)
    )


def _require_size(n: int, height: int, numbers: Array) -> None:
    intervals.require_size("general_cost", "n^3 x depth", n**3 * height, _MOST_STEPS, numbers)


def _read_costs(rows: list[Any]) -> tuple[Weights, Array]:
    """The finite costs, with 0 in the other cells, and a mask of those."""
    for position, row in enumerate(rows):
        if not callable(row) and (isinstance(row, Mapping | Set) or not hasattr(row, "__len__")):
            raise TypeError(f"the costs at position {position} must be a callable or a row")
        refuse_table(row, "a row of costs")
        if is_series(row) and labels_of(row).dtype.kind in "iu" and names_of(row):
            raise ValueError(f"the costs at position {position} must be indexed 0, 1, 2, ...")
    deepest = max(len(rows) - 1, 1)
    height = min(deepest, max(deepest if callable(row) else len(row) - 1 for row in rows))
    if height < 1:
        raise ValueError("rows of costs start at length 0, so they need at least two columns")
    _require_size(len(rows), height, np.empty(0))

    table = []
    for row in rows:
        cells = list(map(row, range(1, height + 1))) if callable(row) else list(row)[1 : height + 1]
        table.append([math.inf, *cells, *[math.inf] * (height - len(cells))])
    forbidden = np.array([[cell == math.inf for cell in row] for row in table], bool)
    finite = [[0 if cell == math.inf else cell for cell in row] for row in table]
    own = read_numbers(finite, None, rows=True)
    if own.values.dtype.kind == "f" and not np.isfinite(own.values).all():
        row, length = np.argwhere(~np.isfinite(own.values))[0]
        raise ValueError(
            f"the cost at position {row}, length {length} is {own.values[row, length]}"
        )
    return own, forbidden


def _comparable(values: Array, forbidden: Array) -> tuple[Array, Any, Any]:
    """The costs in a type that does not round or overflow their sums.

    With them come the cost of what is forbidden, and the least that a sum with that in it can be.
    """
    largest = max(abs(values.item(values.argmax())), abs(values.item(values.argmin())))
    if values.dtype.kind == "f":
        scale = 2.0**-16 if largest > 1e300 else 1.0
        return np.where(forbidden, math.inf, values * scale), math.inf, math.inf
    most = largest * len(values) + 1
    kind = np.int64 if most < 2**60 else object
    return np.where(forbidden, np.array(3 * most, kind), values.astype(kind)), 3 * most, most
