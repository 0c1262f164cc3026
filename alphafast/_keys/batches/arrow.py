"""Arrow arrays as batches, with no Python object per key."""

from typing import Any

import numpy as np
import pyarrow as pa

from ..._input.containers.frames import chunks_of
from ..._support.types import Array
from .batch import Batch
from .coding import Direction

_SMALL = (pa.binary(), pa.string())
_LARGE = (pa.large_binary(), pa.large_string())
_BINARY = (pa.binary(), pa.large_binary(), pa.binary_view())
_TEXT = (pa.string(), pa.large_string(), pa.string_view())


def value_type(kind: Any) -> Any:
    while isinstance(kind, pa.BaseExtensionType) or pa.types.is_dictionary(kind):
        kind = kind.value_type if pa.types.is_dictionary(kind) else kind.storage_type
    return kind


def is_text(kind: Any) -> bool:
    return value_type(kind) in _TEXT


def is_binary(kind: Any) -> bool:
    return value_type(kind) in _BINARY or pa.types.is_fixed_size_binary(value_type(kind))


def holds_keys(kind: Any, text: bool) -> bool:
    return is_binary(kind) or (text and is_text(kind))


def _plain_type(given: Any, text: bool) -> Any:
    """The layout of offsets and bytes that keys of this type are read in."""
    if not holds_keys(given, text):
        expected = "binary or string" if text else "binary"
        raise TypeError(f"expected a column of {expected} type, not {given}")
    return given if given in _SMALL + _LARGE else pa.large_binary()


def _as_plain(chunk: Any, kind: Any) -> Any:
    if isinstance(chunk, pa.ExtensionArray):
        return _as_plain(chunk.storage, kind)
    if isinstance(chunk, pa.DictionaryArray):
        # The values first: Arrow cannot take from views, nor past 2 GB from small offsets.
        return _as_plain(chunk.dictionary, kind).take(chunk.indices)
    return chunk if chunk.type == kind else chunk.cast(kind)


def _batch(array: Any) -> Batch:
    width = np.dtype(np.int64 if array.type in _LARGE else np.int32)
    if not len(array):
        return Batch(np.empty(0, np.uint8), np.zeros(1, width))
    _, offset_buffer, data_buffer = array.buffers()
    offsets = np.frombuffer(offset_buffer, width, len(array) + 1, array.offset * width.itemsize)
    data = np.frombuffer(data_buffer or b"", np.uint8)
    # Arrow does not check arrays that come from foreign buffers or files.
    if offsets[0] < 0 or offsets[-1] > len(data) or (offsets[1:] < offsets[:-1]).any():
        raise ValueError("the Arrow array's offsets are damaged")
    return Batch(data, np.require(offsets, requirements=["A"]))


def pack_present(keys: Any, text: bool) -> Batch:
    _plain_type(keys.type, text)
    return _batch(_joined(keys).drop_null())


def pack_all(keys: Any) -> Batch:
    """A null is an empty key."""
    joined = _joined(keys)
    return _batch(joined.fill_null(b"") if joined.null_count else joined)


def _joined(keys: Any) -> Any:
    chunks = [_as_plain(chunk, pa.large_binary()) for chunk in chunks_of(keys)]
    if len(chunks) == 1:
        return chunks[0]
    return pa.chunked_array(chunks, pa.large_binary()).combine_chunks()


def to_array(batch: Batch, present: Array | None = None) -> Any:
    kind = pa.large_binary() if batch.offsets.itemsize == 8 else pa.binary()
    validity = None if present is None else pa.py_buffer(np.packbits(present, bitorder="little"))
    buffers = [validity, pa.py_buffer(batch.offsets), pa.py_buffer(batch.data)]
    return pa.Array.from_buffers(kind, batch.key_count, buffers)


def as_text(keys: Any) -> Any:
    try:
        return keys.cast(pa.large_string() if keys.type in _LARGE else pa.string())
    except pa.ArrowInvalid:
        for position, key in enumerate(keys.to_pylist()):
            if key and key.decode(errors="ignore").encode() != key:
                raise ValueError(f"the text at position {position} is not UTF-8") from None
        raise


def map_arrow(direction: Direction, keys: Any, workers: int) -> Any:
    plain, results, position = _plain_type(keys.type, not direction.decodes), [], 0
    for chunk in (_as_plain(given, plain) for given in chunks_of(keys)):
        batch, present = _batch(chunk), None
        if chunk.null_count:
            present = chunk.is_valid().to_numpy(zero_copy_only=False)
            # The bytes under a null may be anything. The empty key stands in for it.
            empty = direction.coder.encode(b"") if direction.decodes else b""
            if empty or np.diff(batch.offsets)[~present].any():
                batch = _batch(chunk.fill_null(empty))
        results.append((direction.run(batch, workers, position), present))
        position += len(chunk)

    large = plain in _LARGE or any(batch.offsets.itemsize == 8 for batch, _ in results)
    kind, width = (pa.large_binary(), np.int64) if large else (pa.binary(), np.int32)
    arrays = [
        to_array(Batch(data, offsets.astype(width, copy=False)), present)
        for (data, offsets), present in results
    ]
    return pa.chunked_array(arrays, kind) if isinstance(keys, pa.ChunkedArray) else arrays[0]
