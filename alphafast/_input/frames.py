"""Recognises the objects of pandas, polars, Arrow and np.ma, without importing any of them.

A caller who holds such an object has already imported its library.
"""

import sys
from typing import Any

import numpy as np

from .._support.types import Array


def _is_instance(value: object, library: str, *classes: str) -> bool:
    module = sys.modules.get(library)
    return module is not None and isinstance(value, tuple(getattr(module, c, ()) for c in classes))


def is_pandas_series(value: object) -> bool:
    return _is_instance(value, "pandas", "Series")


def is_arrow_array(value: object) -> bool:
    return _is_instance(value, "pyarrow", "Array", "ChunkedArray")


def is_missing(item: object) -> bool:
    """Whether this is the marker of pandas or np.ma for a missing item."""
    return type(item).__name__ in ("NAType", "MaskedConstant")


def first_masked(values: object) -> int | None:
    """The flat position of a masked array's first masked item."""
    mask = None if type(values) is np.ndarray else getattr(values, "_mask", None)
    return int(np.argmax(mask)) if mask is not None and np.any(mask) else None


def to_list(column: Any) -> list[Any]:
    """Python's own objects, where iterating would give Arrow's scalars."""
    return list(column.to_pylist() if hasattr(column, "to_pylist") else column)


def category_ranks(keyed: Any) -> Array | None:
    """For a Series whose index is an ordered categorical, the rank of each label."""
    index: Any = getattr(keyed, "index", None)
    return np.asarray(index.codes) if getattr(index, "ordered", False) else None


def index_texts(series: Any) -> tuple[Any, ...] | None:
    """The labels of an index of strings or other objects, far sooner than by iterating."""
    index = series.index
    if index.nlevels > 1 or not (index.dtype == object or index.dtype.type is str):
        return None
    return tuple(index.to_numpy(object).tolist())
