"""Columns as NumPy arrays, with nothing lost.

`np.asarray` rounds the integers beside a null, and drops a time zone or a mask.
"""

import sys
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from ..._support.types import Array
from . import frames


class Unwrapped(NamedTuple):
    array: Array
    # Where this is set, the array holds anything. NaN, NaT and None need not be marked.
    nulls: Array | None = None
    # The NumPy type of the times that an array of integers counts.
    counted: str = ""
    # Whether times are instants, given in UTC.
    is_zoned: bool = False


def unwrap(column: Any) -> Unwrapped:
    if frames.is_pandas_array(column):
        return _of_pandas(column)
    library = frames.library_of_column(column)
    if library == "pandas":
        return _of_pandas(column.array)
    if library is not None:
        return _of_polars(column) if library == "polars" else _of_arrow(column)
    has_mask = frames.first_masked(column) is not None
    return Unwrapped(np.asarray(column), np.ma.getmaskarray(column) if has_mask else None)


def as_objects(items: Sequence[Any]) -> Array:
    """In one dimension, whatever they are."""
    return np.fromiter(items, object, len(items))


def _of_pandas(array: Any) -> Unwrapped:
    pandas, kind = sys.modules["pandas"], array.dtype
    if isinstance(kind, pandas.ArrowDtype):
        return _of_arrow(array.__arrow_array__())
    if isinstance(kind, pandas.DatetimeTZDtype):
        return Unwrapped(np.asarray(array.tz_convert(None)), is_zoned=True)
    if isinstance(kind, pandas.CategoricalDtype) and len(kind.categories):
        labels = unwrap(kind.categories)
        return labels._replace(array=labels.array[array.codes], nulls=array.codes < 0)
    if isinstance(kind, pandas.SparseDtype) and kind.subtype.kind in "iu":
        return Unwrapped(as_objects(list(array)))
    if type(array).__name__ in ("IntegerArray", "FloatingArray", "BooleanArray"):
        return Unwrapped(array.to_numpy(kind.numpy_dtype, na_value=0), array.isna())
    return Unwrapped(np.asarray(array))


def _of_polars(series: Any) -> Unwrapped:
    polars, kind = sys.modules["polars"], series.dtype
    if kind == polars.Array:
        inner = _of_polars(series.reshape((-1,)))
        array, nulls = (
            part if part is None else part.reshape(len(series), *kind.shape)
            for part in (inner.array, inner.nulls)
        )
        return inner._replace(array=np.asarray(array), nulls=nulls)
    counted = "M8[D]" if kind == polars.Date else ""
    if kind in (polars.Datetime, polars.Duration):
        counted = f"{'M' if kind == polars.Datetime else 'm'}8[{kind.time_unit}]"
    is_number = kind.is_integer() or kind.is_float() or kind == polars.Boolean
    if not (counted or is_number) or frames.is_wide_polars(series):
        return Unwrapped(as_objects(series.to_list()))
    numbers, nulls = series.to_physical(), None
    if series.null_count():
        numbers, nulls = numbers.fill_null(strategy="zero"), series.is_null().to_numpy()
    return Unwrapped(numbers.to_numpy(), nulls, counted, bool(getattr(kind, "time_zone", None)))


def _of_arrow(array: Any) -> Unwrapped:
    pa, kind = sys.modules["pyarrow"], array.type
    types, counted = pa.types, ""
    if (
        types.is_dictionary(kind)
        and types.is_primitive(kind.value_type)
        and kind.value_type != pa.null()
    ):
        return _of_arrow(array.cast(kind.value_type))
    if types.is_date(kind):
        counted = "M8[D]" if types.is_date32(kind) else "M8[ms]"
    elif types.is_timestamp(kind) or types.is_duration(kind):
        counted = f"{'M' if types.is_timestamp(kind) else 'm'}8[{kind.unit}]"
    if counted or types.is_boolean(kind):
        array = array.cast(pa.int64() if kind.bit_width == 64 else pa.int32())
    elif types.is_floating(kind):
        return Unwrapped(np.asarray(array))
    elif not types.is_integer(kind):
        return Unwrapped(as_objects(array.to_pylist()))
    nulls = np.asarray(array.is_null()) if array.null_count else None
    numbers = np.asarray(array if nulls is None else array.fill_null(0))
    return Unwrapped(numbers, nulls, counted, bool(getattr(kind, "tz", None)))
