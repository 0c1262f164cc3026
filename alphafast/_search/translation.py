"""Boundaries in the values' own type, so that no value is ever converted.

A value is at or past a boundary exactly when it is at or past the boundary rounded up into its
type, and past it exactly when it is past the boundary rounded down.
"""

import math
from bisect import bisect_left, bisect_right
from fractions import Fraction
from typing import Any

import numpy as np

from .._columns.times import ATTOSECONDS, Unit, to_attoseconds, to_count
from .._support.types import Array
from .boundaries import Boundaries
from .points import nearest_floats, to_objects

_EXACT_IN_FLOATS = 2**53


class Translation:
    """Into float64, int64, uint64, a time, or objects. `unit` is that of values that are times.

    Every value is past the boundaries before `first`, and none reaches those from `last` on.
    """

    def __init__(
        self, boundaries: Boundaries, kind: "np.dtype[Any]", unit: Unit | None, side: str
    ) -> None:
        self.kind, self._rounds_up, numbers = kind, side == "right", boundaries.numbers
        self._units = (boundaries.unit, unit) if boundaries.unit and unit else None
        self.first, self.last = 0, len(numbers)
        if kind.kind in "iumM":
            limits = np.iinfo(np.uint64 if kind.kind == "u" else np.int64)
            ends = [limits.min + (kind.kind in "mM"), limits.max]  # the least is NaT
            least, most = (to_attoseconds(end, unit) if unit else end for end in ends)

            def exact(position: int) -> Any:
                number = to_objects(numbers[position : position + 1])[0]
                return to_attoseconds(number, self._units[0]) if self._units else number

            self.first = bisect_left(range(len(numbers)), least, key=exact)
            self.last = bisect_right(range(len(numbers)), most, key=exact)
        self._numbers = numbers[self.first : self.last]

    def __len__(self) -> int:
        return len(self._numbers)

    def __getitem__(self, part: slice) -> Array:
        """Of those from `first` to `last`."""
        numbers = self._numbers[part]
        if self.kind.kind == "f":
            return self._floats(numbers)
        if self._units:
            numbers = self._counts(numbers, *self._units)
        elif self.kind.kind == "O":
            numbers = to_objects(numbers)
        elif numbers.dtype.kind == "f":
            numbers = (np.ceil if self._rounds_up else np.floor)(numbers)
        elif numbers.dtype.kind == "O":
            numbers = np.array(
                list(map(math.ceil if self._rounds_up else math.floor, numbers)), object
            )
        return numbers.astype(np.int64 if self.kind.kind in "mM" else self.kind, copy=False)

    def _floats(self, numbers: Array) -> Array:
        are_small = numbers.dtype.kind in "iu" and _largest(numbers) <= _EXACT_IN_FLOATS
        if are_small or numbers.dtype == np.float64:
            return numbers.astype(np.float64, copy=False)
        exact = to_objects(numbers)
        nearest = nearest_floats(exact)
        is_short = exact > to_objects(nearest) if self._rounds_up else exact < to_objects(nearest)
        with np.errstate(all="ignore"):
            beyond = np.nextafter(nearest, math.inf if self._rounds_up else -math.inf)
        return np.where(is_short, beyond, nearest)

    def _counts(self, numbers: Array, source: Unit, target: Unit) -> Array:
        if source == target:
            return numbers
        up = int(self._rounds_up)
        if source[0] in ATTOSECONDS and target[0] in ATTOSECONDS and numbers.dtype.kind == "i":
            above, below = Fraction(
                to_attoseconds(1, source), to_attoseconds(1, target)
            ).as_integer_ratio()
            if max(_largest(numbers), 1) * above + below < 2**63:
                return np.asarray((numbers * above - up) // below + up)
        counts = [to_count(to_attoseconds(n, source) - up, target) + up for n in numbers.tolist()]
        return np.array(counts, object)


def _largest(ascending: Array) -> int:
    return max(abs(int(ascending[0])), abs(int(ascending[-1])))
