"""Any container of keys as a batch, and the results in the same kind of container."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._backend import kernels
from ..._columns.column import Column
from ..._columns.dask import call_on_partition
from ..._columns.read import read, read_chunks, to_plain_list
from ..._columns.recognise import is_arrow, is_column, load, wrong_container
from ..._columns.write import write
from .batch import Batch
from .coding import Direction
from .objects import pack_objects

# Fewer keys are done before a thread has started.
_LEAST_SHARED = 200


def check_column(given: Any) -> Any:
    if not is_column(given):
        raise wrong_container(given, "column")
    load()
    return given


def _as_keys(column: Column, text: bool) -> tuple[Batch, Any]:
    """Those that are present, and where the nulls are. `text` allows str."""
    if column.kind == "object":
        items = column.values.tolist()
        column = pack_objects([b"" if item is None else item for item in items], text)
        column = column._replace(nulls=np.array([item is None for item in items], bool))
    _, offsets, nulls, data = column[:4]
    if data is None or column.kind == "decimal" or (column.kind == "str" and not text):
        # Files and data frames give a column with nothing in it a type of their choice.
        if not column.is_blank:
            expected = "binary or string" if text else "binary"
            raise TypeError(f"expected a column of {expected} type, not {column.type_name}")
        data, offsets = np.empty(0, np.uint8), np.zeros(column.size + 1, np.int64)
    if nulls is None or not nulls.any():
        return Batch(data, offsets), None
    return Batch(data, offsets[np.r_[True, ~nulls]]), nulls


def pack(keys: Any, text: bool, skip_nulls: bool = False) -> Batch:
    """`skip_nulls` is for columns."""
    column = read(keys, packed=True) if is_column(keys) else pack_objects(keys, text)
    batch, nulls = _as_keys(column, text)
    if nulls is not None and not skip_nulls:
        raise TypeError(f"the {'key' if text else 'data'} at position {np.argmax(nulls)} is null")
    return batch


def map_to_list(direction: Direction, keys: Any, workers: int = 1) -> list[bytes]:
    if isinstance(keys, Iterator) or (type(keys) is np.ndarray and keys.ndim == 1):
        keys = to_plain_list(keys)
    if workers == 1 or (isinstance(keys, list | tuple) and len(keys) < _LEAST_SHARED):
        coder = direction.coder
        done = (
            coder.decode_list(keys, direction.check)
            if direction.decodes
            else coder.encode_list(keys)
        )
        if done is not None:
            return done
    # This way takes any collection, and names the key that is at fault.
    data, offsets = direction.run(pack(keys, not direction.decodes), workers)
    return kernels.coding.split_bytes(data, offsets.astype(np.int64, copy=False))


def map_keys(direction: Direction, keys: Any, workers: int) -> Any:
    """NumPy's and Arrow's arrays give their own kind, and all else a list."""
    if isinstance(keys, np.ndarray):
        # Objects, since NumPy's fixed-width strings drop trailing NULs.
        return np.array(map_to_list(direction, keys, workers), object)
    return (map_column if is_arrow(keys) else map_to_list)(direction, keys, workers)


def map_column(direction: Direction, column: Any, workers: int, text_out: bool = False) -> Any:
    """The results, as the same kind of column, with its index, name and nulls."""

    def call(given: Any) -> Any:
        parts, start = [], 0
        for chunk in read_chunks(check_column(given), packed=True):
            (batch, nulls), stop = _as_keys(chunk, not direction.decodes), start + chunk.size
            positions = range(start, stop) if nulls is None else start + np.flatnonzero(~nulls)
            results, start = direction.run(batch, workers, positions), stop
            parts.append(results.as_column("str" if text_out else "bytes", nulls))
        return write(parts, given)

    return call_on_partition(call, column)
