"""Boundaries or values as exact numbers, with what those numbers mean."""

import math
import operator
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from .._backend import kernels
from .._columns.column import as_objects
from .._columns.times import MONTHS, Unit
from .._support.types import Array

# The families. Points compare only within one; `boundaries.check_comparable` has the exceptions.
NUMBERS = "real numbers"
LOCAL_TIMES = "datetime64 or other times with no zone"
ZONED_TIMES = "times with a zone"
DURATIONS = "timedelta64 or other durations"
CALENDAR_DURATIONS = "durations in months or years"
ADDRESSES = {4: "IPv4 addresses", 6: "IPv6 addresses"}
# Of points that are all null, or none at all.
ANY = ""

# These hold every narrower type of their kind.
_WIDEST = {"b": np.dtype("i8"), "i": np.dtype("i8"), "u": np.dtype("u8"), "f": np.dtype("f8")}


class Points(NamedTuple):
    # Of any NumPy type of number or time, or else objects: int, float, Fraction and Decimal.
    numbers: Array
    family: str
    # Times are counts of this.
    unit: Unit | None = None
    # In any shape of the same size. NaN and NaT need not be marked.
    nulls: Array | None = None


def widest(kind: "np.dtype[Any]") -> "np.dtype[Any]":
    native = kind.newbyteorder("=")
    return native if kind.itemsize > 8 else _WIDEST.get(kind.kind, native)


def time_family(kind: "np.dtype[Any]", is_zoned: bool = False) -> tuple[str, Unit | None]:
    """With the unit. A timedelta64 that has none is a bare number, and a datetime64 is NaT."""
    unit = np.datetime_data(kind)
    if unit[0] == "generic":
        return NUMBERS if kind.kind == "m" else ANY, None
    if kind.kind == "M":
        return ZONED_TIMES if is_zoned else LOCAL_TIMES, unit
    return CALENDAR_DURATIONS if unit[0] in MONTHS else DURATIONS, unit


def time_type(family: str, unit: Unit) -> "np.dtype[Any]":
    letter = "M" if family in (LOCAL_TIMES, ZONED_TIMES) else "m"
    return np.dtype(f"{letter}8[{unit[1]}{unit[0]}]")


def are_integers(numbers: Array) -> bool:
    kind = numbers.dtype.kind
    return kind in "biu" or (kind == "O" and set(map(type, numbers.flat)) == {int})


def number_family(given: Any) -> str:
    """A quantity of unyt, pint or astropy keeps its unit, so that metres are not kilometres."""
    unit = getattr(given, "units", None)
    name = str(getattr(given, "unit", None) or "" if unit is None else unit)
    return NUMBERS if name in ("", "dimensionless") else f"{NUMBERS} in {name}"


def to_objects(numbers: Array) -> Array:
    """Python's own, which compare exactly."""
    if numbers.dtype.kind == "f" and numbers.itemsize > 8:
        return np.asarray(np.frompyfunc(from_long_double, 1, 1)(numbers))
    return numbers.astype(object)


def from_long_double(number: Any) -> Any:
    return Fraction(*number.as_integer_ratio()) if np.isfinite(number) else float(number)


def nearest_floats(objects: Array) -> Array:
    """Rounding keeps their order, though it may make some equal."""
    try:
        return objects.astype(np.float64)
    except OverflowError:
        return np.array(list(map(_nearest_float, objects)))


def _nearest_float(number: Any) -> float:
    try:
        return float(number)
    except OverflowError:
        return math.inf if number > 0 else -math.inf


def narrowest(numbers: list[Any], types: set[type]) -> Array:
    """Objects of these types, as int64, uint64 or float64 where that changes none of them."""
    if (packed := kernels.weights.pack_numbers(numbers)) is not None:
        return packed
    objects = as_objects(numbers)
    if types == {int}:
        is_unsigned = 0 <= numbers[-1] < 2**64 and min(numbers) >= 0 and max(numbers) < 2**64
        return objects.astype(np.uint64) if is_unsigned else objects
    floats = nearest_floats(objects)
    is_exact = types <= {int, float} and not (abs(floats) >= 2.0**53).any()
    return floats if is_exact or all(map(operator.eq, floats.tolist(), numbers)) else objects
