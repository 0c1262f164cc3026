"""Turns the columns and tables of pandas and polars into Arrow's, and results back."""

import inspect
import sys
from collections.abc import Callable
from importlib.util import find_spec
from typing import Any

import numpy as np

from .frames import chunks_of, library_of_column, library_of_table, to_list


def wrong_container(value: object, wanted: str) -> TypeError:
    library = type(value).__module__.partition(".")[0].removesuffix("_expr")  # as older Dask has
    name = type(value).__name__
    hint = {"dask": "; use its map_partitions", "polars": "; use map_batches, or collect it"}
    is_lazy = library == "dask" or name in ("LazyFrame", "Expr")
    found = f"{library}'s {name}{hint.get(library, '')}" if is_lazy else name
    return TypeError(f"expected a pandas, polars or Arrow {wanted}, not {found}")


def has_arrow() -> bool:
    return find_spec("pyarrow") is not None


def load_arrow() -> Any:
    try:
        import pyarrow
    except ImportError as error:
        raise ImportError("columns and tables need pyarrow: pip install pyarrow") from error
    return pyarrow


def to_arrow(column: Any) -> Any:
    """An Arrow array, or else a list with None for what is missing.

    Lists are for Python objects, whose types Arrow would guess and convert without a word.
    """
    pa, library = load_arrow(), library_of_column(column)
    if library == "pyarrow":
        return _with_plain_nulls(column)
    if library == "polars":
        is_foreign = str(column.dtype) in ("Object", "Int128", "UInt128")
        return column.to_list() if is_foreign else column.to_arrow()
    pandas = sys.modules["pandas"]
    values = column.dtype.categories if column.dtype.name == "category" else column
    is_text = values.dtype == object and pandas.api.types.infer_dtype(values) in ("string", "bytes")
    # Arrow would also cut NumPy's fixed-width bytes at their first NUL.
    if is_text or not (isinstance(values.dtype, np.dtype) and values.dtype.kind in "OSUV"):
        try:
            return _with_plain_nulls(pa.array(column.array, from_pandas=True))
        except (UnicodeError, pa.ArrowException, TypeError):
            pass
    return to_objects(column)


def _with_plain_nulls(array: Any) -> Any:
    """Before version 26, Arrow overlooks nulls among a dictionary's values.

    It also miscounts the nulls of a dictionary of nothing, and crashes on looking for them.
    """
    pa = load_arrow()
    if not pa.types.is_dictionary(array.type):
        return array
    if pa.types.is_null(array.type.value_type):
        return pa.nulls(len(array))
    if any(chunk.dictionary.null_count for chunk in chunks_of(array)):
        chunks = list(map(_with_null_indices, chunks_of(array)))
        array = pa.chunked_array(chunks) if isinstance(array, pa.ChunkedArray) else chunks[0]
    return pa.nulls(len(array)) if array.null_count == len(array) > 0 else array


def _with_null_indices(chunk: Any) -> Any:
    import pyarrow.compute

    indices = pyarrow.compute.if_else(
        chunk.dictionary.is_valid().take(chunk.indices), chunk.indices, None
    )
    return type(chunk).from_arrays(indices, chunk.dictionary, ordered=chunk.type.ordered)


def to_objects(column: Any) -> list[Any]:
    if library_of_column(column) == "polars":
        return list(column.to_list())
    return [None if absent else item for item, absent in zip(column.tolist(), column.isna())]


def column_like(model: Any, array: Any) -> Any:
    """With the model's name and index."""
    library = library_of_column(model)
    if library == "pyarrow":
        return array
    if library == "polars":
        return sys.modules["polars"].from_arrow(array).alias(model.name)
    pandas, values = sys.modules["pandas"], _pandas_array(array)
    if isinstance(model, pandas.Index):
        return pandas.Index(values, name=model.name)
    return pandas.Series(values, model.index, name=model.name, copy=False)


def _pandas_array(array: Any) -> Any:
    """Arrow's types keep nulls and every digit, and are the same for each partition."""
    pandas, pa = sys.modules["pandas"], load_arrow()
    if isinstance(array, list):
        return np.array(array, object)
    if pa.types.is_dictionary(array.type):
        return array.to_pandas().array
    if array.type in (pa.string(), pa.large_string()):
        usual = pandas.Series([""]).dtype
        return (pandas.StringDtype("pyarrow") if usual.name == "object" else usual).__from_arrow__(
            array
        )
    wide = array.cast(pa.large_binary()) if array.type == pa.binary() else array
    return pandas.arrays.ArrowExtensionArray(wide)


def columns_of(table: Any) -> list[tuple[Any, Any]] | None:
    """The labels and columns of a table, or of a column of structs. None for anything else."""
    library = library_of_table(table)
    if library == "pandas":
        return list(table.items())
    if library == "polars":
        return [(column.name, column) for column in table]
    if library == "pyarrow":
        return list(zip(table.column_names, table.columns))
    if library_of_column(table) == "polars" and hasattr(table.dtype, "fields"):
        return columns_of(table.struct.unnest())
    return None


def column_for(table: Any, array: Any, name: str) -> Any:
    """A column to go with this table."""
    library = library_of_table(table) or library_of_column(table)
    if library == "pandas":
        return sys.modules["pandas"].Series(
            _pandas_array(array), table.index, name=name, copy=False
        )
    return sys.modules["polars"].from_arrow(array).alias(name) if library == "polars" else array


def table_for(column: Any, labels: list[Any], arrays: list[Any]) -> Any:
    """A table to go with this column. An array may be a list of Python's objects."""
    library = library_of_column(column)
    if library == "pandas":
        index = getattr(column, "index", None)
        named = dict(zip(labels, map(_pandas_array, arrays)))
        return sys.modules["pandas"].DataFrame(named, index, copy=False)
    names = list(map(str, labels))
    if library == "polars":
        return sys.modules["polars"].DataFrame(dict(zip(names, map(_polars_series, arrays))))
    for name in (name for name, array in zip(names, arrays) if isinstance(array, list)):
        raise ValueError(f"column {name!r}: no one Arrow type holds all its values")
    return load_arrow().table(arrays, names)


def _polars_series(array: Any) -> Any:
    polars, pa = sys.modules["polars"], load_arrow()
    if isinstance(array, list) or pa.types.is_decimal256(array.type):
        return polars.Series(to_list(array), dtype=polars.Object)
    if isinstance(array.type, pa.BaseExtensionType) and not hasattr(polars, "Extension"):
        array = array.cast(array.type.storage_type)
    if not pa.types.is_dictionary(array.type):
        return polars.from_arrow(array)
    series, labels = polars.from_arrow(array.cast(array.type.value_type)), array.chunk(0).dictionary
    return series.cast(polars.Enum(labels.to_pylist())) if labels.type == pa.string() else series


def call_for_dask(call: Callable[[Any], Any], argument: Any) -> Any:
    """Dask learns a result's type by a call on made-up values, which no codec could decode.

    It documents no way for a function to know that call: `partition_info` is None in it, as in any
    call from outside Dask, and real rows may equal the made-up ones. So this looks for Dask's own
    function on the stack. If that is renamed, Dask reports the error, and `meta=` avoids it.
    """
    try:
        return call(argument)
    except (TypeError, ValueError):
        frame = inspect.currentframe()
        while frame := frame and frame.f_back:
            is_dask = frame.f_globals.get("__name__", "").startswith(("dask.", "dask_expr."))
            if is_dask and frame.f_code.co_name.lstrip("_") == "emulate":
                return call(argument.iloc[:0])
        raise
