"""The index that pandas keeps beside a column's values."""

from typing import Any

import numpy as np

from .dask import computed
from .recognise import ROWS, is_series, recognise


def labels_of(column: Any) -> Any:
    """The index of a Series, and None for anything else."""
    return column.index if is_series(column) else None


def without_labels(given: Any) -> tuple[Any, Any]:
    """Dask's and xarray's columns go by position. With any labels that a Series would go by."""
    library, index = recognise(given)[0], None
    if library == "xarray" and given.ndim == 1:
        index = given.indexes.get(given.dims[0])
    elif library == "dask" and is_series(given := computed(given)):
        given, index = given.array, given.index
    # Dask numbers each partition of a file from 0.
    if index is None or not index.is_unique or np.array_equal(index, np.arange(len(index))):
        return given, None
    return given, index


def is_ascending(index: Any) -> bool:
    return bool(index.is_monotonic_increasing)


def has_labels(column: Any, labels: Any) -> bool:
    """Whether this is a Series with that index, as two columns of one frame are."""
    return labels is not None and is_series(column) and bool(column.index.equals(labels))


def lists_in_order(index: Any, labels: Any) -> bool:
    if isinstance(labels, np.ndarray):
        return np.array_equal(index, labels)
    return bool(index.tolist() == list(labels))


def level_names(rows: Any) -> tuple[Any, ...] | None:
    """Of a MultiIndex, if every level has one."""
    return tuple(rows.names) if recognise(rows)[1] == ROWS and None not in rows.names else None


def levels_of(index: Any) -> list[Any]:
    """A column for each. A missing label has no place in any order."""
    levels = list(map(index.get_level_values, range(index.nlevels)))
    for level in (level for level in levels if level.hasnans):
        position = np.argmax(level.isna())
        raise ValueError(f"the symbol at position {position} is missing or nan, which has no order")
    return levels
