"""The stored form of a model. docs/formats.md describes it."""

import struct
import zlib

import numpy as np

from .._support.sealed import Format
from . import model as m

_FORMAT = Format("KeyCodec", b"AFKC", 1)
_COUNT = struct.Struct("<I")


def dump(model: m.Model) -> bytes:
    body = zlib.compress(model.contexts.astype("<i8").tobytes() + model.lengths.tobytes())
    return _FORMAT.seal(1, _COUNT.pack(len(model.contexts)) + body)


def parse(stored: bytes) -> m.Model:
    _, content = _FORMAT.unseal(stored, _COUNT.size)
    (count,) = _COUNT.unpack_from(content)
    if not 1 <= count <= m.MAX_CONTEXTS:
        raise _FORMAT.damaged(f"it claims {count} contexts")

    size, inflater = count * (8 + m.ALPHABET), zlib.decompressobj()
    try:
        body = inflater.decompress(content[_COUNT.size :], size + 1)
    except zlib.error as error:
        raise _FORMAT.damaged(str(error)) from None
    if len(body) != size or not inflater.eof or inflater.unused_data:
        raise _FORMAT.damaged("its tables have the wrong size")
    model = m.Model(
        np.frombuffer(body, "<i8", count).astype(np.int64),
        np.frombuffer(body, np.uint8, offset=8 * count).reshape(count, m.ALPHABET),
    )
    if fault := m.find_fault(model):
        raise _FORMAT.damaged(fault)
    return model
