"""Finds the ranges of values of one type."""

from collections.abc import Callable
from typing import Any

import numpy as np

from .._columns.times import Unit
from .._support.types import Array
from .boundaries import Boundaries
from .index import Index
from .points import NUMBERS, nearest_floats, to_objects
from .translation import Translation

# From a row of values, and a number of workers.
Lookup = Callable[[Array, int], Array]
_FLOATS, _OBJECTS = np.dtype(np.float64), np.dtype(object)


def make_lookup(
    boundaries: Boundaries, lengths: Array, side: Any, kind: "np.dtype[Any]", unit: Unit | None
) -> Lookup:
    if kind.kind != "O" and kind.itemsize <= 8:
        return Index(Translation(boundaries, kind, unit, side), lengths, side).search
    if kind.kind == "f" and boundaries.numbers.dtype.kind != "O":
        # A long double holds every other number of NumPy's.
        wide = boundaries.numbers.astype(kind)
        return lambda values, _: wide.searchsorted(values, side)

    exact = Translation(boundaries, _OBJECTS, unit, side)[:]
    rounded = Boundaries(nearest_floats(exact), NUMBERS, None, False)
    index = Index(Translation(rounded, _FLOATS, None, "right"), lengths, "right")

    def search_objects(values: Array, workers: int) -> Array:
        """The nearest floats decide, unless a value's is that of a boundary that is higher."""
        objects = values if kind.kind == "O" else to_objects(values)
        floats = nearest_floats(objects)
        found = index.search(floats, workers)
        ties = np.flatnonzero(rounded.numbers[found - 1] == floats)
        below, tied = exact[found[ties] - 1], objects[ties]
        wrong = ties[below > tied if side == "right" else below >= tied]
        found[wrong] = exact.searchsorted(objects[wrong], side)
        return found

    return search_objects
