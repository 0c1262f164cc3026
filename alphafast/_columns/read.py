"""Turns any column into a `Column`, and copies nothing that it need not.

`np.asarray` would round the integers beside a null, and drop a time zone or a mask. Numbers and
times are read with no need of pyarrow.
"""

from importlib.util import find_spec
from typing import Any

import numpy as np

from .._support.types import Array
from . import arrow
from .column import NUMBER_KINDS, TIME_KINDS, Column, as_objects, joined
from .recognise import (
    COLUMN,
    LAZY_TABLE,
    STREAM,
    TABLE,
    first_masked,
    load,
    recognise,
    refuse_table,
)

_NUMPY_KINDS = dict(zip("biufMm", ["bool", "int", "int", "float", "datetime", "duration"]))


def has_arrow() -> bool:
    return find_spec("pyarrow") is not None


def read(given: Any, packed: bool = False) -> Column:
    """`packed` marks every null, counts times, and leaves text and decimals in one buffer.

    Without it, all but numbers and times come as objects.
    """
    return joined(read_chunks(given, packed))


def read_chunks(given: Any, packed: bool) -> list[Column]:
    library, shape, _ = recognise(given)
    if shape != COLUMN:
        has_mask = first_masked(given) is not None
        return [_of_numpy(np.asarray(given), np.ma.getmaskarray(given) if has_mask else None)]
    if (array := _held_by_arrow(given)) is None:
        column = (_of_polars if library == "polars" else _of_pandas)(given, packed)
        if column is not None:
            return [column._replace(type_name=str(given.dtype))]
        if not packed or (array := _to_arrow(given)) is None:
            return [Column("object", _objects(given, packed), type_name=str(given.dtype))]
    return [arrow.read_chunk(chunk, packed) for chunk in arrow.chunks_of(array)]


def read_coded(given: Any) -> Column:
    """Packed, and with `categories` unless it holds objects or what cannot be a label."""
    array = _to_arrow(given)
    is_coded = array is not None and arrow.kind_of(array.type) in (*NUMBER_KINDS, "str")
    return arrow.read_coded(array) if is_coded else read(given, True)


def _of_numpy(array: Array, nulls: Array | None = None) -> Column:
    unit, times = np.datetime_data(array.dtype) if array.dtype.kind in "mM" else ("", 1)
    unit = unit if times == 1 else f"{times}{unit}"
    return Column(_NUMPY_KINDS.get(array.dtype.kind, "object"), array, nulls, unit=unit)


def _of_pandas(given: Any, packed: bool) -> Column | None:
    pandas, array, kind = load("pandas"), getattr(given, "array", given), given.dtype
    if isinstance(kind, pandas.CategoricalDtype):
        if not len(kind.categories) or (labels := _of_pandas(kind.categories, packed)) is None:
            return None
        return labels._replace(values=labels.values[array.codes], nulls=array.codes < 0)
    if type(array).__name__ in ("IntegerArray", "FloatingArray", "BooleanArray"):
        return _of_numpy(array.to_numpy(kind.numpy_dtype, na_value=0), array.isna())
    is_zoned = isinstance(kind, pandas.DatetimeTZDtype)
    is_numpys = isinstance(kind, np.dtype) or type(array).__name__ == "NumpyExtensionArray"
    if not (is_zoned or kind.kind == "f" or (is_numpys and kind.kind in "biumM")):
        return None
    values = np.asarray(array.tz_convert(None) if is_zoned else array)
    column = _of_numpy(values)._replace(is_zoned=is_zoned)
    if not packed or values.dtype.kind in "biu":
        return column
    if values.itemsize > 8 or not values.dtype.isnative:
        return None
    # In NumPy's types, NaN and NaT are all that pandas has for a null.
    counts = values.view(np.int64) if column.unit else values
    return column._replace(values=counts, nulls=np.isnan(values))


def _of_polars(series: Any, packed: bool) -> Column | None:
    kind, name = series.dtype, series.dtype.base_type().__name__.lower()
    if name == "array" and not packed:
        inner, shape = read(series.reshape((-1,))), (len(series), *kind.shape)
        nulls = None if inner.nulls is None else inner.nulls.reshape(shape)
        return inner._replace(values=inner.values.reshape(shape), nulls=nulls)
    is_number = name == "boolean" or kind.is_float() or kind.is_integer()
    if "128" in name or not (is_number or name in TIME_KINDS):
        return None
    numbers, nulls = series.to_physical(), None
    if series.null_count():
        numbers, nulls = numbers.fill_null(strategy="zero"), series.is_null().to_numpy()
    if name not in TIME_KINDS:
        return _of_numpy(numbers.to_numpy(), nulls)
    unit, is_zoned = getattr(kind, "time_unit", "D"), bool(getattr(kind, "time_zone", None))
    return Column(name, numbers.to_numpy(), nulls, unit=unit, is_zoned=is_zoned)


def _held_by_arrow(given: Any) -> Any:
    library = recognise(given)[0]
    if library == "pandas" and type(given.dtype).__name__ == "ArrowDtype":
        return getattr(given, "array", given).__arrow_array__()
    return given if library == "pyarrow" else None


def _to_arrow(given: Any) -> Any:
    """None for Python's objects, whose types Arrow would guess and convert without a word."""
    if (array := _held_by_arrow(given)) is not None or not has_arrow():
        return array
    if recognise(given)[0] == "polars":
        return None if str(given.dtype) in ("Object", "Int128", "UInt128") else given.to_arrow()
    pa, infer = load(), load("pandas").api.types.infer_dtype
    values = given.dtype.categories if given.dtype.name == "category" else given
    is_text = values.dtype == object and infer(values) in ("string", "bytes")
    # Arrow would also cut NumPy's fixed-width bytes at their first NUL.
    if is_text or not (isinstance(values.dtype, np.dtype) and values.dtype.kind in "OSUV"):
        try:
            return pa.array(getattr(given, "array", given), from_pandas=True)
        except (UnicodeError, pa.ArrowException, TypeError):
            pass
    return None


def _objects(given: Any, mark_nulls: bool) -> Array:
    if recognise(given)[0] == "polars":
        return as_objects(given.to_list())
    is_held = isinstance(given.dtype, np.dtype) or given.dtype.type is str
    items = np.asarray(given, object) if is_held else as_objects(list(given))
    return np.where(given.isna(), np.array(None), items) if mark_nulls else items


def to_array(given: Any) -> Array:
    """Numbers, masked where there is a null, or else objects."""
    if (column := read(given)).unit:
        return as_objects(to_list(given))
    _, values, nulls = column[:3]
    return values if nulls is None or not nulls.any() else np.ma.array(values, mask=nulls)


def to_list(column: Any, what: str = "a sequence") -> list[Any]:
    """Python's own objects, where iterating would give Arrow's scalars."""
    if type(column) is not list:
        refuse_table(column, what)
        # polars would drop the nanoseconds.
        is_fine = getattr(getattr(column, "dtype", None), "time_unit", "") == "ns"
        if is_fine and (column.to_physical() % 1000 != 0).any() and has_arrow():
            column = column.to_arrow()
    return list(column.to_pylist() if hasattr(column, "to_pylist") else column)


def to_plain_list(column: Any) -> list[Any]:
    """Likewise for NumPy's scalars."""
    return to_list(column.tolist() if isinstance(column, np.ndarray) else column)


def declared_order(given: Any) -> Column | None:
    """For ordered categories, those and each row's rank among them."""
    if getattr(getattr(given, "dtype", None), "ordered", False):
        codes, labels = getattr(given, "array", given).codes, to_list(given.dtype.categories)
        return Column("other", np.asarray(codes), categories=labels)
    if type(getattr(given, "dtype", None)).__name__ == "Enum":
        codes = given.to_physical().fill_null(0).to_numpy()
        return Column("other", codes, categories=to_list(given.dtype.categories))
    array = _held_by_arrow(given)
    return arrow.read_coded(array) if array and getattr(array.type, "ordered", False) else None


def labels_in(kind: Any) -> Any:
    """Of a categorical type. polars' has the whole process's, and sorts as text does."""
    is_pooled = type(kind).__module__.startswith("polars") and type(kind).__name__ == "Categorical"
    labels = str if is_pooled else getattr(kind, "categories", None)
    return kind if labels is None or isinstance(kind, type) else labels


def columns_of(table: Any) -> list[tuple[Any, Any]] | None:
    """The labels and columns of a table, a stream or a column of structs. None for all else."""
    library, shape, _ = recognise(table)
    if shape == STREAM:
        return columns_of(table.read_all())
    if (library, shape) == ("polars", COLUMN) and hasattr(table.dtype, "fields"):
        return columns_of(table.struct.unnest())
    if (library, shape) == ("pyarrow", COLUMN) and load().types.is_struct(table.type):
        return list(zip((field.name for field in table.type), table.flatten()))
    if shape != TABLE:
        return None
    if library == "pyarrow":
        return list(zip(table.column_names, table.columns))
    return list(table.items() if library == "pandas" else zip(table.columns, table))


def names_in(table: Any) -> list[Any]:
    """Its columns' labels, or none if it is no table."""
    library, shape, _ = recognise(table)
    if library != "pyarrow" and shape in (TABLE, LAZY_TABLE):
        return list(table.columns)
    return [name for name, _ in columns_of(table) or ()] if shape in (TABLE, COLUMN) else []
