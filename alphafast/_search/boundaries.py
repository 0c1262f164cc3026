"""Checks boundaries, and says which values may be compared with them."""

from collections.abc import Sequence
from ipaddress import IPv4Address, IPv6Address
from typing import Any, NamedTuple

import numpy as np

from .._columns.dask import computed
from .._columns.read import read as read_column
from .._columns.times import Unit
from .._support.types import Array
from .points import (
    ADDRESSES,
    ANY,
    LOCAL_TIMES,
    NUMBERS,
    ZONED_TIMES,
    Points,
    are_integers,
    time_type,
    widest,
)
from .reading import read


class Boundaries(NamedTuple):
    # Ascending: int64, uint64, float64, long doubles, or objects as in `Points`.
    numbers: Array
    family: str
    unit: Unit | None
    # NumPy compares an integer with a timedelta64 as so many of its unit, which its maker chose.
    takes_counts: bool


def read_boundaries(given: Any) -> Boundaries:
    """A copy, in the widest type of its kind."""
    if isinstance(given, Boundaries):
        return given
    points = read(given, "boundary")
    if not isinstance(points, Points) or points.numbers.ndim != 1:
        shape = f", not shape {points.numbers.shape}" if isinstance(points, Points) else ""
        raise ValueError(f"boundaries must have one dimension{shape}")
    numbers, family, unit, nulls = points
    missing = (numbers != numbers) | (False if nulls is None else nulls)
    if missing.any():
        raise ValueError(
            f"the boundary at position {np.argmax(missing)} is nan or NaT, null or masked"
        )
    falls = np.flatnonzero(numbers[1:] < numbers[:-1])
    if len(falls):
        i = int(falls[0]) + 1
        low, high = (_shown(points, k) for k in (i, i - 1))
        raise ValueError(f"boundaries must ascend, but {low} at position {i} follows {high}")
    # `to_c` must take any IPv6 address, however low the boundaries.
    kind = object if family == ADDRESSES[6] else np.int64 if numbers.dtype.kind in "mM" else None
    takes_counts = bool(unit) and family not in (LOCAL_TIMES, ZONED_TIMES) and _has_own_unit(given)
    boundaries = Boundaries(
        numbers.astype(kind or widest(numbers.dtype)), family, unit, takes_counts
    )
    if numbers.dtype.kind == "O" and are_integers(numbers):
        least, most = numbers[0], numbers[-1]
        if least < -(2**127) or most >= (2**127 if least < 0 else 2**128):
            raise ValueError("integer boundaries must fit in 128 bits, signed or unsigned")
    return boundaries


def _has_own_unit(durations: Any) -> bool:
    """Python's timedelta has none. An array or a column of a type for durations has."""
    if isinstance(durations, Sequence):
        return bool(durations) and isinstance(durations[0], np.timedelta64)
    column = read_column(computed(durations))
    return bool(column.unit) or isinstance(next(column.values.flat, None), np.timedelta64)


def _shown(points: Points, position: int) -> Any:
    number = points.numbers[position]
    if points.family in ADDRESSES.values():
        return (IPv4Address if points.family == ADDRESSES[4] else IPv6Address)(int(number))
    if points.unit and points.numbers.dtype.kind == "i":
        return number.astype(time_type(points.family, points.unit))
    return number


def check_comparable(boundaries: Boundaries, values: Points) -> bool:
    """False for values of another family that are all null.

    Bare numbers also go with quantities, and integers with addresses.
    """
    families = {boundaries.family, values.family}
    if len(families) == 1 or values.family == ANY:
        return len(families) == 1
    if NUMBERS in families:
        (other,), bare = families - {NUMBERS}, values if values.family == NUMBERS else boundaries
        is_counted = boundaries.takes_counts or other in ADDRESSES.values()
        if other.startswith(NUMBERS) or (is_counted and are_integers(bare.numbers)):
            return True
    if (values.numbers != values.numbers).all():
        return False
    raise TypeError(f"values must be {boundaries.family}, like the boundaries, not {values.family}")
