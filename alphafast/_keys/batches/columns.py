"""Codes a pandas, polars or Arrow column into one of the same kind."""

from typing import Any

from ..._input.containers import columns
from ..._input.containers.frames import library_of_column
from .coding import Direction
from .objects import as_bytes


def arrow_keys(column: Any, text: bool) -> Any:
    """A column of any library as Arrow's, with its nulls."""
    if not library_of_column(column):
        raise columns.wrong_container(column, "column")
    pa, array = columns.load_arrow(), columns.to_arrow(column)
    if isinstance(array, list):
        keys = (
            key if key is None else as_bytes(key, text, f" at position {i}")
            for i, key in enumerate(array)
        )
        return pa.array(keys, pa.large_binary())
    # Files and data frames give a column with nothing in it a type of their choice.
    is_filler = pa.types.is_null(array.type) or pa.types.is_floating(array.type)
    is_blank = is_filler and array.null_count == len(array)
    return pa.nulls(len(array), pa.large_binary()) if is_blank else array


def map_column(direction: Direction, column: Any, workers: int, text_out: bool = False) -> Any:
    """The results, as the same kind of column, with its index, name and nulls."""

    def call(given: Any) -> Any:
        keys = arrow_keys(given, not direction.decodes)
        from .arrow import as_text, map_arrow

        results = map_arrow(direction, keys, workers)
        return columns.column_like(given, as_text(results) if text_out else results)

    return columns.call_for_dask(call, column)
