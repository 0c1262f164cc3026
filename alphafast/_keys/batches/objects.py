"""Moves keys between users' containers and batches."""

import contextlib
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ..._backend import kernels
from ..._input.containers import columns
from ..._input.containers.frames import is_arrow_array, library_of_column, to_plain_list
from .batch import Batch
from .coding import Direction

# Fewer keys are done before a thread has started.
_LEAST_SHARED = 200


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
    """`skip_nulls` is for columns."""
    if not library_of_column(keys):
        return _pack_objects(keys, text)
    array = columns.to_arrow(keys) if columns.has_arrow() else columns.to_objects(keys)
    if isinstance(array, list):
        return _pack_objects(
            [key for key in array if key is not None] if skip_nulls else array, text
        )
    from . import arrow

    if skip_nulls and array.null_count == len(array):
        return _pack_objects([], text)
    if not (is_arrow_array(keys) or arrow.holds_keys(array.type, text)):
        return _pack_objects(keys, text)  # which names the first that is no key
    batch = arrow.pack_present(array, text)
    if batch.key_count < len(array) and not skip_nulls:
        position = np.argmin(array.is_valid())
        raise TypeError(f"the {'key' if text else 'data'} at position {position} is null")
    return batch


def _pack_objects(keys: Any, text: bool) -> Batch:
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


def map_to_list(direction: Direction, keys: Any, workers: int = 1) -> list[bytes]:
    if isinstance(keys, Iterator) or (type(keys) is np.ndarray and keys.ndim == 1):
        keys = to_plain_list(keys)
    if workers == 1 or (isinstance(keys, list | tuple) and len(keys) < _LEAST_SHARED):
        coder = direction.coder
        done = coder.decode_list(keys) if direction.decodes else coder.encode_list(keys)
        if done is not None:
            return done
    # This way takes any collection, and names the key that is at fault.
    return to_list(direction.run(pack(keys, not direction.decodes), workers))


def map_keys(direction: Direction, keys: Any, workers: int) -> Any:
    """The results, in the same kind of container as `keys`."""
    if isinstance(keys, np.ndarray):
        # Objects, since NumPy's fixed-width strings drop trailing NULs.
        return np.array(map_to_list(direction, keys, workers), object)
    if not isinstance(keys, list) and is_arrow_array(keys):
        from .arrow import map_arrow

        return map_arrow(direction, keys, workers)
    return map_to_list(direction, keys, workers)
