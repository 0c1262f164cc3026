"""Moves keys between users' containers and batches."""

import contextlib
from collections.abc import Iterable
from typing import Any

import numpy as np

from .._backend import kernels
from .._input import columns
from .._input.frames import is_arrow_array, library_of_column
from .batches import Batch, Transform


def as_bytes(key: Any, text: bool, where: str = "") -> bytes:
    """`text` allows a str, as UTF-8."""
    if text and isinstance(key, str):
        try:
            return key.encode()
        except UnicodeEncodeError as error:
            raise ValueError(f"the key{where} has no UTF-8 form: {error}") from None
    if isinstance(key, bytes | bytearray | memoryview):
        return bytes(key)
    expected = f"the key{where} must be bytes or str" if text else f"the data{where} must be bytes"
    raise TypeError(f"{expected}, not {type(key).__name__}")


def pack(keys: Any, text: bool, skip_nulls: bool = False) -> Batch:
    if library_of_column(keys) and not columns.has_arrow():
        keys = [key for key in columns.to_objects(keys) if key is not None] if skip_nulls else keys
    elif library_of_column(keys):
        from . import arrow

        array = columns.to_arrow(keys)
        if isinstance(array, list):
            keys = [key for key in array if key is not None] if skip_nulls else keys
        elif skip_nulls and array.null_count == len(array):
            keys = []
        elif is_arrow_array(keys) or arrow.holds_keys(array.type, text):
            batch = arrow.pack_present(array, text)
            if skip_nulls or batch.key_count == len(array):
                return batch
            position = np.argmin(array.is_valid())
            raise TypeError(f"the {'key' if text else 'data'} at position {position} is null")
    if isinstance(keys, str | bytes | bytearray | memoryview) or not isinstance(keys, Iterable):
        raise TypeError(f"expected a collection of keys, not one {type(keys).__name__}")
    if len(shape := getattr(keys, "shape", [0])) != 1:
        raise ValueError(f"an array of keys must have one dimension, not shape {shape}")
    items = _as_bytes_list(keys.tolist() if isinstance(keys, np.ndarray) else list(keys), text)
    offsets = np.zeros(len(items) + 1, np.int64)
    np.fromiter(map(len, items), np.int64, len(items)).cumsum(out=offsets[1:])
    return Batch(np.frombuffer(b"".join(items), np.uint8), offsets)


def _as_bytes_list(items: list[Any], text: bool) -> list[bytes]:
    types = set(map(type, items))
    if types == {bytes}:
        return items
    if text and types == {str}:
        with contextlib.suppress(UnicodeEncodeError):
            return list(map(str.encode, items))
    return [as_bytes(item, text, f" at position {i}") for i, item in enumerate(items)]


def to_list(batch: Batch) -> list[bytes]:
    return kernels.coding.split_bytes(batch.data, batch.offsets.astype(np.int64, copy=False))


def map_keys(transform: Transform, keys: Any, text: bool) -> Any:
    """The results, in the same kind of container as `keys`."""
    if is_arrow_array(keys):
        from .arrow import map_arrow

        return map_arrow(transform, keys, text)
    results = to_list(transform(pack(keys, text), 0))
    # Objects, since NumPy's fixed-width strings drop trailing NULs.
    return np.array(results, object) if isinstance(keys, np.ndarray) else results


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
    is_blank = array.null_count == len(array) and (
        pa.types.is_null(array.type) or pa.types.is_floating(array.type)
    )
    return pa.nulls(len(array), pa.large_binary()) if is_blank else array


def map_column(transform: Transform, column: Any, text_in: bool, text_out: bool) -> Any:
    """The results, as the same kind of column, with its index, name and nulls."""

    def call(given: Any) -> Any:
        keys = arrow_keys(given, text_in)
        from .arrow import as_text, map_arrow

        results = map_arrow(transform, keys, text_in)
        return columns.column_like(given, as_text(results) if text_out else results)

    return columns.call_for_dask(call, column)
