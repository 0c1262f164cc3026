"""The `SearchTree` class."""

from typing import Any

import numpy as np

from .._backend import kernels
from .._construct.limited import Limit, check_limit
from .._construct.optimal import solve
from .._input.frames import first_masked, has_rows, rows_of
from .._input.pairing import warn_if_reordered
from .._input.statistics import average_length
from .._input.weights import normalise
from .._support.public import public
from .._support.types import Array, PerSymbol

# The kernels compare in these types, which hold every narrower one of their kind.
_WIDEST = {"b": "i8", "i": "i8", "u": "u8", "f": "f8"}


@public
class SearchTree:
    """Range lookup with the fewest expected comparisons for the given traffic.

    `boundaries` are ascending integers or floats. `weights[i]` is the traffic to range i, where
    boundaries[i - 1] <= value < boundaries[i], so there is one more weight than boundaries.
    `max_depth` limits the comparisons of any one lookup.

    >>> tree = SearchTree([10, 20, 30], [1, 1, 2, 12])
    >>> tree.search([5, 20, 99]).tolist(), tree.expected_comparisons, tree.max_comparisons
    ([0, 2, 3], 1.375, 3)
    """

    def __init__(self, boundaries: Any, weights: PerSymbol, *, max_depth: Limit = None) -> None:
        self._boundaries = _read_boundaries(boundaries)
        weights = _by_rows_beside(boundaries, weights)
        count, problem = len(self._boundaries), normalise(weights, wide=True)
        warn_if_reordered(weights, problem.symbols)
        if len(problem.integers) != count + 1:
            raise ValueError(
                f"{count} boundaries need {count + 1} weights, not {len(problem.integers)}"
            )
        lengths = np.zeros(1, np.int32)
        if count or max_depth != 0:
            limit = check_limit(max_depth, count + 1, "max_depth")
            lengths = solve(problem, limit=limit) if count else lengths
        self._expected = average_length(problem.weights.values, lengths)
        self._worst = int(lengths.max())

        children, depths = np.empty((count, 2), np.int32), np.empty(count, np.int32)
        kernels.search.link_tree(lengths, children, depths)
        # Level by level, so that the busy nodes share cache lines.
        self._order = np.argsort(depths.astype(np.min_scalar_type(self._worst)), kind="stable")
        places = np.empty(count, np.int32)
        places[self._order] = np.arange(count)
        self._children = np.where(children < 0, children, places[children.clip(0)])[self._order]
        self._nodes_by_type: dict[str, Array] = {}

    @property
    def expected_comparisons(self) -> float:
        """The mean number of comparisons in a lookup, under the given traffic."""
        return self._expected

    @property
    def max_comparisons(self) -> int:
        """The most comparisons that a lookup can take."""
        return self._worst

    def search(self, values: Any) -> Any:
        """Each value's range: equal to np.searchsorted(boundaries, values, side="right")."""
        array = np.asarray(values)
        if array.dtype.kind not in "biufO":
            raise TypeError(f"values must be real numbers, not {array.dtype}")
        # As NumPy does, even where that rounds: int64 against uint64 compares as float64.
        common = np.promote_types(self._boundaries.dtype, array.dtype)
        if common.kind == "O" or common.itemsize > 8 or not len(self._boundaries):
            return np.searchsorted(self._boundaries, array, side="right")
        kind = _WIDEST[common.kind]
        found = np.empty(array.shape, np.intp)
        flat = np.require(array, kind, ["C", "A"]).reshape(-1)
        kernels.search.search_tree(self._nodes(kind), flat, found.reshape(-1))
        return found[()]

    def _nodes(self, kind: str) -> Array:
        if kind not in self._nodes_by_type:
            record = np.dtype([("boundary", kind), ("children", np.int32, (2,))], align=True)
            nodes = np.empty(len(self._order), record)
            nodes["boundary"], nodes["children"] = self._boundaries[self._order], self._children
            self._nodes_by_type[kind] = nodes
        return self._nodes_by_type[kind]

    def __getstate__(self) -> dict[str, Any]:
        # NumPy 1 cannot unpickle the nodes' record type on another architecture.
        return vars(self) | {"_nodes_by_type": {}}

    def __repr__(self) -> str:
        return (
            f"<SearchTree: {len(self._boundaries) + 1} ranges, "
            f"expected_comparisons={self._expected:.6g}, max_comparisons={self._worst}>"
        )


def _by_rows_beside(boundaries: Any, weights: Any) -> Any:
    """Columns of one frame pair row by row, with the boundaries lacking its first or last row."""
    rows = rows_of(weights)
    if rows is not None and (has_rows(boundaries, rows[:-1]) or has_rows(boundaries, rows[1:])):
        return weights.to_numpy()
    return weights


def _read_boundaries(boundaries: Any) -> Array:
    if (masked := first_masked(boundaries)) is not None:
        raise ValueError(f"the boundary at position {masked} is masked")
    array = np.array(boundaries)
    if array.dtype.kind not in "biuf":
        raise TypeError(f"boundaries must be floats or 64-bit integers, not {array.dtype}")
    if array.ndim != 1:
        raise ValueError(f"boundaries must have one dimension, not shape {array.shape}")
    if (array != array).any():
        raise ValueError(f"the boundary at position {np.argmax(array != array)} is nan")
    falls = np.flatnonzero(array[1:] < array[:-1])
    if len(falls):
        i = falls[0] + 1
        raise ValueError(
            f"boundaries must ascend, but {array[i]} at position {i} follows {array[i - 1]}"
        )
    return array
