"""The `SearchTree` class."""

from datetime import date, timedelta
from ipaddress import IPv4Address, IPv6Address
from typing import Any, Literal, TypeAlias, overload

import numpy as np

from .._columns.labels import has_labels, labels_of
from .._columns.read import to_array
from .._construct.limited import GivenLimit, check_limit
from .._construct.optimal import solve
from .._input.exact.statistics import average_length
from .._input.order.pairing import warn_if_reordered
from .._input.weights import normalise
from .._support.options import choice
from .._support.public import public
from .._support.threads import worker_count
from .._support.types import Array, Integer, Number, PerSymbol
from . import c_source
from .boundaries import Boundaries, check_comparable, read_boundaries
from .lookups import Lookup, make_lookup
from .points import NUMBERS, widest
from .reading import Stack, read

_One: TypeAlias = Number | date | timedelta | IPv4Address | IPv6Address | np.generic | str | None
# By the boundaries' type, the integers that it holds.
_EXACT_BELOW = {"d": 2**53, "l": 2**63, "q": 2**63}


@public
class SearchTree:
    """Range lookup fitted to the traffic.

    Parameters
    ----------
    boundaries
        Ascending real numbers, dates, datetimes, durations or IP addresses. Integers may have 128
        bits.
    weights
        The traffic to each range, so one more than there are boundaries. By default it is even.
    max_depth
        A limit on the comparisons of the binary tree, which `to_c` writes.
    side
        As for np.searchsorted: the side of a boundary that a value equal to it falls on.

    References
    ----------
    Hu and Tucker (1971) for the optimal tree; Bruno, De Prisco and Vaccaro, "Old and New Results on
    Alphabetic Codes", for codes as search procedures.

    Examples
    --------
    >>> tree = SearchTree([10, 20, 30], [1, 1, 2, 12])
    >>> tree.search([5, 20, 99]).tolist(), tree.expected_comparisons, tree.max_comparisons
    ([0, 2, 3], 1.375, 3)
    """

    def __init__(
        self,
        boundaries: Any,
        weights: PerSymbol | None = None,
        *,
        max_depth: GivenLimit = None,
        side: Literal["left", "right"] = "right",
    ) -> None:
        self._side: Any = choice("side", side, {"left": "left", "right": "right"})
        self._boundaries = read_boundaries(boundaries)
        count = len(self._boundaries.numbers)
        weights = np.ones(count + 1, np.int64) if weights is None else weights
        weights = _by_rows_beside(boundaries, weights)
        problem = normalise(weights, wide=True)
        warn_if_reordered(weights, problem.symbols)
        if len(problem.integers) != count + 1:
            raise ValueError(
                f"{count} boundaries need {count + 1} weights, not {len(problem.integers)}"
            )
        self._lengths = np.zeros(1, np.int32)
        if count or max_depth != 0:
            limit = check_limit(max_depth, count + 1, "max_depth")
            self._lengths = solve(problem, limit=limit) if count else self._lengths
        self._expected = average_length(problem.weights.values, self._lengths)
        # One for each type of value, built on first use.
        self._lookups: dict[Any, Lookup] = {}

    @classmethod
    def from_sample(
        cls,
        boundaries: Any,
        values: Any,
        *,
        max_depth: GivenLimit = None,
        side: Literal["left", "right"] = "right",
    ) -> "SearchTree":
        """The tree for traffic like these past lookups.

        `values` are counted by range to give the weights. The rest is as for `SearchTree`.

        >>> SearchTree.from_sample([10, 20, 30], [35, 99, 31, 5]).expected_comparisons
        1.25
        """
        even = SearchTree(boundaries, side=side)
        counts = np.bincount(np.ravel(even.search(values)), minlength=len(even._lengths))
        return cls(even._boundaries, counts, max_depth=max_depth, side=side)

    @property
    def expected_comparisons(self) -> float:
        """The mean number of comparisons in the optimal binary tree, under the given traffic.

        >>> SearchTree([10, 20], [1, 1, 6]).expected_comparisons
        1.25
        """
        return self._expected

    @property
    def max_comparisons(self) -> int:
        """The most comparisons that a lookup in that tree can take.

        >>> SearchTree([10, 20], [1, 1, 6]).max_comparisons
        2
        """
        return int(self._lengths.max())

    @overload
    def search(self, values: _One, *, workers: Integer = 1) -> np.intp: ...
    @overload
    def search(
        self, values: Any, *, workers: Integer = 1
    ) -> "np.ndarray[Any, np.dtype[np.intp]]": ...
    def search(self, values: Any, *, workers: Integer = 1) -> Any:
        """Each value's range, as from np.searchsorted, but with every comparison exact.

        A null, NaN or NaT is in the last range. Raises TypeError for values of another kind than
        the boundaries. A large array is shared among `workers` threads (-1 for every core).

        >>> SearchTree([10, 20, 30]).search([5, 20, 99]).tolist()
        [0, 2, 3]
        >>> SearchTree([10, 20, 30], side="left").search([5, 20, 99]).tolist()
        [0, 1, 3]
        """
        workers = 1 if workers == 1 and type(workers) is int else worker_count(workers)
        # One value gains nothing from the index. In these cases NumPy compares exactly.
        numbers, family, _, _ = self._boundaries
        if family == NUMBERS and (
            (type(values) is float and numbers.dtype.char == "d")
            or (type(values) is int and abs(values) < _EXACT_BELOW.get(numbers.dtype.char, 0))
        ):
            return numbers.searchsorted(values, self._side)
        return self._ranges(values, workers)[()]

    def _ranges(self, values: Any, workers: int) -> Array:
        points, last = read(values, "value", self._boundaries.family), len(self._lengths) - 1
        if isinstance(points, Stack):
            parts = [self._ranges(part, workers) for part in points.parts]
            if points.places is None:
                return np.stack(parts, points.axis)
            return np.concatenate(parts)[points.places]
        if not (last and points.numbers.size and check_comparable(self._boundaries, points)):
            return np.full(points.numbers.shape, last, np.intp)
        kind = widest(points.numbers.dtype), points.unit
        if kind not in self._lookups:
            self._lookups[kind] = make_lookup(self._boundaries, self._lengths, self._side, *kind)
        found = self._lookups[kind](points.numbers.ravel(), workers)
        if points.nulls is not None:
            np.putmask(found, points.nulls, last)
        return found.reshape(points.numbers.shape)

    def to_c(self, name: str) -> str:
        """The optimal binary tree as a C function that gives what `search` gives.

        `name` names the function. It must not be a keyword, nor a standard macro or function.

        >>> print(SearchTree([10, 20], [1, 1, 9]).to_c("bucket"))
        #include <stdint.h>
        ...
        int bucket(int64_t value) {
            if (!(value < INT64_C(20))) return 2;
            if (value < INT64_C(10)) return 0;
            return 1;
        }
        """
        return c_source.write(name, self._boundaries, self._lengths, self._side)

    def __getstate__(self) -> dict[str, Any]:
        state = {name: value for name, value in vars(self).items() if name != "_lookups"}
        return state | {"_boundaries": tuple(self._boundaries)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        # Commits f8f99a1 and 95aa0ad pickled the boundaries as an array.
        stored = state["_boundaries"]
        boundaries = Boundaries(*stored) if isinstance(stored, tuple) else read_boundaries(stored)
        state = _upgraded(state) if "_children" in state else state
        vars(self).update(state, _boundaries=boundaries, _lookups={})

    def __repr__(self) -> str:
        return (
            f"<SearchTree: {len(self._lengths)} ranges, expected_comparisons="
            f"{self._expected:.6g}, max_comparisons={self.max_comparisons}>"
        )


def _by_rows_beside(boundaries: Any, weights: Any) -> Any:
    """Columns of one frame pair row by row, with the boundaries lacking its first or last row."""
    rows = labels_of(weights)
    if rows is not None and (has_labels(boundaries, rows[:-1]) or has_labels(boundaries, rows[1:])):
        return to_array(weights)
    return weights


def _upgraded(state: dict[str, Any]) -> dict[str, Any]:
    """Commit f8f99a1 pickled each node's children, with the root first and ~i for range i."""
    children, count = state["_children"], len(state["_boundaries"])
    lengths, level, depth = np.zeros(count + 1, np.int32), children[:1].ravel(), 1
    while len(level):
        lengths[~level[level < 0]] = depth
        level, depth = children[level[level >= 0]].ravel(), depth + 1
    old = ("_children", "_nodes_by_type", "_order", "_worst")
    kept = {name: value for name, value in state.items() if name not in old}
    return kept | {"_lengths": lengths, "_side": "right"}
