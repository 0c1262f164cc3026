"""Arrow arrays as batches, with no Python object per key."""

from typing import Any

import numpy as np
import pyarrow as pa

from .batches import Batch, Transform

_SMALL = (pa.binary(), pa.string())
_LARGE = (pa.large_binary(), pa.large_string())


def _plain(keys: Any, text: bool) -> Any:
    """The same keys in a layout of offsets and bytes."""
    kind = keys.type.value_type if pa.types.is_dictionary(keys.type) else keys.type
    if not ("binary" in str(kind) or (text and "string" in str(kind))) or kind.num_fields:
        expected = "binary or string" if text else "binary"
        raise TypeError(f"expected an Arrow array of {expected} type, not {keys.type}")
    return keys if keys.type in _SMALL + _LARGE else keys.cast(pa.large_binary())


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


def pack_present(keys: Any) -> Batch:
    chunked = pa.chunked_array([keys]) if isinstance(keys, pa.Array) else keys
    return _batch(_plain(chunked, text=True).cast(pa.large_binary()).drop_null().combine_chunks())


def map_arrow(transform: Transform, keys: Any, text: bool) -> Any:
    keys = _plain(keys, text)
    chunks = keys.chunks if isinstance(keys, pa.ChunkedArray) else [keys]
    results, position = [], 0
    for chunk in chunks:
        batch, validity = _batch(chunk), None
        if chunk.null_count:
            present = chunk.is_valid().to_numpy(zero_copy_only=False)
            validity = pa.py_buffer(np.packbits(present, bitorder="little"))
            if np.diff(batch.offsets)[~present].any():
                # The bytes under a null may be anything.
                batch = _batch(chunk.fill_null(""))
        results.append((transform(batch, position), validity))
        position += len(chunk)

    large = keys.type in _LARGE or any(batch.offsets.itemsize == 8 for batch, _ in results)
    kind, width = (pa.large_binary(), np.int64) if large else (pa.binary(), np.int32)
    arrays = []
    for batch, validity in results:
        buffers = map(pa.py_buffer, (batch.offsets.astype(width, copy=False), batch.data))
        arrays.append(pa.Array.from_buffers(kind, batch.key_count, [validity, *buffers]))
    return pa.chunked_array(arrays, kind) if isinstance(keys, pa.ChunkedArray) else arrays[0]
