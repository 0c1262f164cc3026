"""Checks boundaries and values, and finds the type to compare them in."""

import datetime
import math
import sys
from collections.abc import Iterator, Mapping, Set
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from .._input.containers import frames
from .._input.order.symbols import is_integer
from .._support.types import Array

# These hold every narrower type of their kind.
_WIDEST = {"b": np.dtype("i8"), "i": np.dtype("i8"), "u": np.dtype("u8"), "f": np.dtype("f8")}
_TIMES = {"M": (datetime.date, np.datetime64), "m": (datetime.timedelta, np.timedelta64)}


def as_array(numbers: Any) -> Array:
    """As NumPy would, except that integers never become floats."""
    if frames.is_wide_polars(numbers):
        numbers = np.array([np.nan if n is None else n for n in frames.to_list(numbers)], object)
    elif isinstance(numbers, Iterator):
        numbers = list(numbers)
    elif isinstance(numbers, Set | Mapping):
        raise TypeError(f"expected a sequence or an array, not a {type(numbers).__name__}")
    array = np.asarray(numbers)
    if array.dtype.kind != "f":
        return array
    # A column of integers arrives as floats if it has nulls.
    has_nulls = "int" in str(getattr(numbers, "dtype", getattr(numbers, "type", ""))).lower()
    if has_nulls or isinstance(numbers, list | tuple | range):
        with np.errstate(invalid="ignore"):
            may_be_rounded = (array >= 2.0**53).any() or (array <= -(2.0**53)).any()
        if may_be_rounded and has_nulls:
            exact = np.array(frames.to_list(numbers), object)
            exact[np.isnan(array)] = np.nan
            return exact
        if may_be_rounded and all(map(is_integer, (exact := np.array(numbers, object)).flat)):
            return exact
    return array


def narrowest(integers: Array) -> Array:
    """Objects that are all integers, as int64, uint64 or Python's own."""
    items = list(map(int, integers.flat))
    low, high = min(items, default=0), max(items, default=0)
    kind = "i8" if -(2**63) <= low <= high < 2**63 else "u8" if 0 <= low <= high < 2**64 else "O"
    return np.array(items, kind).reshape(integers.shape)


def read_boundaries(boundaries: Any) -> Array:
    """A copy, in the widest type of its kind."""
    if (masked := frames.first_masked(boundaries)) is not None:
        raise ValueError(f"the boundary at position {masked} is masked")
    array = as_array(boundaries)
    if array.ndim != 1:
        raise ValueError(f"boundaries must have one dimension, not shape {array.shape}")
    if array.dtype.kind == "O":
        array = _from_objects(array)
    elif array.dtype.kind not in "biufmM":
        raise TypeError(f"boundaries must be numbers or times, not {array.dtype}")
    else:
        array = array.astype(widest(array.dtype))
    if (array != array).any():
        raise ValueError(f"the boundary at position {np.argmax(array != array)} is nan or NaT")
    falls = np.flatnonzero(array[1:] < array[:-1])
    if len(falls):
        i = falls[0] + 1
        raise ValueError(
            f"boundaries must ascend, but {array[i]} at position {i} follows {array[i - 1]}"
        )
    return array


def _from_objects(array: Array) -> Array:
    for kind, types in _TIMES.items():
        if len(array) and all(
            isinstance(x, types) and not getattr(x, "tzinfo", None) for x in array
        ):
            return _as_times(array, kind)
    if not all(map(is_integer, array)):
        return _as_floats(array)
    array = narrowest(array)
    low, high = int(array.min(initial=0)), int(array.max(initial=0))
    if low < -(2**127) or high >= (2**127 if low < 0 else 2**128):
        raise ValueError("integer boundaries must fit in 128 bits, signed or unsigned")
    return array


def _as_floats(array: Array) -> Array:
    """Objects such as Decimals, if no rounding moves one."""
    if not all(isinstance(item, Real | Decimal) for item in array):
        raise TypeError("boundaries must be all numbers, or all times with no time zone")
    for i, item in enumerate(array):
        if item == item and (math.inf > abs(item) > sys.float_info.max or float(item) != item):
            raise ValueError(
                f"the boundary at position {i} is not exactly a float; "
                "give all integers, or all floats"
            )
    return array.astype(np.float64)


def _as_times(array: Array, kind: str) -> Array:
    """NumPy would read pandas' times as datetime's, without their nanoseconds."""
    if array.dtype.kind == "O":
        if kind == "M" and any(isinstance(x, Real) and x == x for x in array.flat):
            raise TypeError("values must be datetime64, not numbers")
        items = [x if not hasattr(x, "asm8") else x.asm8 if x == x else None for x in array.flat]
        array = np.array(items, object).reshape(array.shape)
    return array.astype(f"{kind}8")


def widest(kind: "np.dtype[Any]") -> "np.dtype[Any]":
    native = kind.newbyteorder("=")
    return native if kind.itemsize > 8 else _WIDEST.get(kind.kind, native)


def read_values(values: Any, boundaries: Array) -> "tuple[Array, np.dtype[Any]]":
    """The values, and the type to compare them in: NumPy's choice, unless both are integers."""
    array, kind = as_array(values), boundaries.dtype.kind
    if kind in "mM" and (array.dtype.kind in "OU" or not array.size):
        array = _as_times(array, kind) if array.size else array.astype(boundaries.dtype)
    elif array.dtype.kind == "O" and all(issubclass(t, int) for t in set(map(type, array.flat))):
        array = narrowest(array)
    if array.dtype.kind not in {"M": "M", "m": "mbi"}.get(
        kind, "biufO" if len(boundaries) else "biufOmM"
    ):
        wanted = boundaries.dtype.name.partition("[")[0] if kind in "mM" else "real numbers"
        raise TypeError(f"values must be {wanted}, not {array.dtype}")
    if not len(boundaries) or (kind in "iuO" and array.dtype.kind in "biu"):
        return array, widest(array.dtype)
    return array, widest(np.promote_types(boundaries.dtype, array.dtype))
