"""Arrow arrays as batches, with no Python object per key."""

from typing import Any

import numpy as np
import pyarrow as pa

from .batches import Batch, Transform

_SMALL = (pa.binary(), pa.string())
_LARGE = (pa.large_binary(), pa.large_string())
_BINARY = (pa.binary(), pa.large_binary(), pa.binary_view())
_TEXT = (pa.string(), pa.large_string(), pa.string_view())


def _plain_type(given: Any, text: bool) -> Any:
    """The layout of offsets and bytes that keys of this type are read in."""
    kind = given
    while isinstance(kind, pa.BaseExtensionType) or pa.types.is_dictionary(kind):
        kind = kind.value_type if pa.types.is_dictionary(kind) else kind.storage_type
    if not (kind in _BINARY or pa.types.is_fixed_size_binary(kind) or (text and kind in _TEXT)):
        expected = "binary or string" if text else "binary"
        raise TypeError(f"expected an Arrow array of {expected} type, not {given}")
    return given if given in _SMALL + _LARGE else pa.large_binary()


def _as_plain(chunk: Any, kind: Any) -> Any:
    if isinstance(chunk, pa.ExtensionArray):
        return _as_plain(chunk.storage, kind)
    if isinstance(chunk, pa.DictionaryArray):
        # The values first: Arrow cannot take from views, nor past 2 GB from small offsets.
        return _as_plain(chunk.dictionary, kind).take(chunk.indices)
    return chunk if chunk.type == kind else chunk.cast(kind)


def _chunks(keys: Any) -> list[Any]:
    return list(keys.chunks) if isinstance(keys, pa.ChunkedArray) else [keys]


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
    _plain_type(keys.type, text=True)
    chunks = [_as_plain(chunk, pa.large_binary()) for chunk in _chunks(keys)]
    return _batch(pa.chunked_array(chunks, pa.large_binary()).drop_null().combine_chunks())


def map_arrow(transform: Transform, keys: Any, text: bool) -> Any:
    plain, results, position = _plain_type(keys.type, text), [], 0
    for chunk in (_as_plain(given, plain) for given in _chunks(keys)):
        batch, validity = _batch(chunk), None
        if chunk.null_count:
            present = chunk.is_valid().to_numpy(zero_copy_only=False)
            validity = pa.py_buffer(np.packbits(present, bitorder="little"))
            if np.diff(batch.offsets)[~present].any():
                # The bytes under a null may be anything.
                batch = _batch(chunk.fill_null(""))
        results.append((transform(batch, position), validity))
        position += len(chunk)

    large = plain in _LARGE or any(batch.offsets.itemsize == 8 for batch, _ in results)
    kind, width = (pa.large_binary(), np.int64) if large else (pa.binary(), np.int32)
    arrays = []
    for batch, validity in results:
        buffers = map(pa.py_buffer, (batch.offsets.astype(width, copy=False), batch.data))
        arrays.append(pa.Array.from_buffers(kind, batch.key_count, [validity, *buffers]))
    return pa.chunked_array(arrays, kind) if isinstance(keys, pa.ChunkedArray) else arrays[0]
