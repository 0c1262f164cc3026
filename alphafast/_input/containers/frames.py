"""Recognises the objects of pandas, polars, Arrow and np.ma, and makes pandas frames.

Recognising imports nothing: a caller who holds such an object has already imported its library.
"""

import sys
from typing import Any

import numpy as np

from ..._support.types import Array


def _is_instance(value: object, library: str, *classes: str) -> bool:
    module = sys.modules.get(library)
    return module is not None and isinstance(value, tuple(getattr(module, c, ()) for c in classes))


def is_pandas_series(value: object) -> bool:
    return _is_instance(value, "pandas", "Series")


def is_pandas_array(value: object) -> bool:
    return _is_instance(value, "pandas.api.extensions", "ExtensionArray")


def is_arrow_array(value: object) -> bool:
    return _is_instance(value, "pyarrow", "Array", "ChunkedArray")


def chunks_of(array: Any) -> list[Any]:
    """Of an Arrow array, chunked or not."""
    return list(getattr(array, "chunks", [array]))


def library_of_column(value: object) -> str | None:
    if _is_instance(value, "pandas", "MultiIndex"):
        return None
    kinds = {
        "pandas": ("Series", "Index"),
        "polars": ("Series",),
        "pyarrow": ("Array", "ChunkedArray"),
    }
    return next((name for name in kinds if _is_instance(value, name, *kinds[name])), None)


def library_of_table(value: object) -> str | None:
    kinds = {
        "pandas": ("DataFrame",),
        "polars": ("DataFrame",),
        "pyarrow": ("Table", "RecordBatch"),
    }
    return next((name for name in kinds if _is_instance(value, name, *kinds[name])), None)


def is_missing(item: object) -> bool:
    """Whether this is the marker of pandas or np.ma for a missing item."""
    return type(item).__name__ in ("NAType", "NaTType", "MaskedConstant")


def first_masked(values: object) -> int | None:
    """The flat position of a masked array's first masked item."""
    mask = None if type(values) is np.ndarray else getattr(values, "_mask", None)
    return int(np.argmax(mask)) if mask is not None and np.any(mask) else None


def refuse_table(value: object, what: str) -> None:
    """Iterating over one gives its labels, its columns or its records, by its library's choice."""
    if library_of_table(value) or _is_instance(value, "dask.dataframe", "DataFrame"):
        raise TypeError(f"{what} cannot be a table; give one column, or its rows as lists")


def to_list(column: Any, what: str = "a sequence") -> list[Any]:
    """Python's own objects, where iterating would give Arrow's scalars."""
    if type(column) is not list:
        refuse_table(column, what)
    return list(column.to_pylist() if hasattr(column, "to_pylist") else column)


def to_plain_list(column: Any) -> list[Any]:
    """Likewise for NumPy's scalars."""
    return to_list(column.tolist() if isinstance(column, np.ndarray) else column)


def is_inexact_in_numpy(column: Any) -> bool:
    """Whether this is an Arrow or polars column whose items are best taken as Python's objects."""
    if is_arrow_array(column):
        types = sys.modules["pyarrow"].types
        return not (types.is_integer(column.type) or types.is_floating(column.type))
    return is_wide_polars(column)


def is_wide_polars(column: Any) -> bool:
    return _is_instance(column, "polars", "Series") and "128" in str(column.dtype)


def rows_of(column: Any) -> Any:
    """The index of a pandas Series, and None for anything else."""
    return column.index if is_pandas_series(column) else None


def has_rows(column: Any, rows: Any) -> bool:
    """Whether this is a Series with that index, as two columns of one frame are."""
    return rows is not None and is_pandas_series(column) and bool(column.index.equals(rows))


def lists_in_order(rows: Any, labels: Any) -> bool:
    if isinstance(labels, np.ndarray):
        return np.array_equal(rows, labels)
    return bool(rows.tolist() == list(labels))


def level_names(index: Any) -> tuple[Any, ...] | None:
    """Of a MultiIndex, if every level has one."""
    is_named = _is_instance(index, "pandas", "MultiIndex") and None not in index.names
    return tuple(index.names) if is_named else None


def levels_of(series: Any) -> list[Any]:
    """The labels at each level of the index. A missing one has no place in any order."""
    levels = [series.index.get_level_values(level) for level in range(series.index.nlevels)]
    for level in levels:
        if level.hasnans:
            position = int(np.argmax(level.isna()))
            raise ValueError(
                f"the symbol at position {position} is missing or nan, which has no order"
            )
    return levels


def category_ranks(level: Any) -> Array | None:
    """For an ordered categorical, the rank of each label."""
    return np.asarray(level.codes) if getattr(level, "ordered", False) else None


def declared_order(column: Any) -> list[Any] | None:
    """The labels of an ordered categorical, or of polars' Enum."""
    kind = getattr(column, "dtype", None)
    if _is_instance(kind, "polars", "Enum") or getattr(kind, "ordered", False):
        return to_list(kind.categories)  # type: ignore[union-attr]
    if _is_instance(kind, "pandas", "ArrowDtype"):
        column = column.array.__arrow_array__()
    if is_arrow_array(column) and getattr(column.type, "ordered", False):
        labels = (label for chunk in chunks_of(column) for label in chunk.dictionary.to_pylist())
        return [label for label in dict.fromkeys(labels) if label is not None]
    return None


def index_texts(series: Any) -> tuple[Any, ...] | None:
    """The labels of an index of strings or other objects, far sooner than by iterating."""
    index = series.index
    if index.nlevels > 1 or not (index.dtype == object or index.dtype.type is str):
        return None
    return tuple(index.to_numpy(object).tolist())


def to_frame(labels: Any, columns: dict[str, Any]) -> Any:
    """A pandas DataFrame, indexed by symbols that keep their types."""
    try:
        import pandas
    except ImportError as error:
        raise ImportError("to_pandas() needs pandas: pip install pandas") from error

    def index_of(items: Any) -> Any:
        is_mixed = isinstance(items, tuple) and len(set(map(type, items))) > 1
        return pandas.Index(items, object if is_mixed else None, copy=True, tupleize_cols=False)

    types = set(map(type, labels)) if isinstance(labels, tuple) else set()
    if types == {tuple} and len(set(map(len, labels)) - {0}) == 1 and () not in labels:
        index = pandas.MultiIndex.from_arrays([index_of(level) for level in zip(*labels)])
    else:
        index = index_of(labels).rename("symbol")
    return pandas.DataFrame(columns, index, copy=True)
