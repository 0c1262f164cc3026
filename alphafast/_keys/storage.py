"""The stored form of a model. docs/formats.md describes it."""

import struct
import zlib

import numpy as np

from . import model as m

_MAGIC = b"AFKC"
_VERSION = 1
_HEADER = struct.Struct("<4sII")
_CHECKSUM_BYTES = 4


def _checksum(content: bytes) -> bytes:
    return zlib.crc32(content).to_bytes(_CHECKSUM_BYTES, "little")


def dump(model: m.Model) -> bytes:
    body = zlib.compress(model.contexts.astype("<i8").tobytes() + model.lengths.tobytes())
    content = _HEADER.pack(_MAGIC, _VERSION, len(model.contexts)) + body
    return content + _checksum(content)


def parse(stored: bytes) -> m.Model:
    if not stored.startswith(_MAGIC):
        raise ValueError("not a saved KeyCodec")
    if len(stored) < _HEADER.size + _CHECKSUM_BYTES:
        raise _damaged("it is cut off")
    content = stored[:-_CHECKSUM_BYTES]
    if _checksum(content) != stored[-_CHECKSUM_BYTES:]:
        raise _damaged("its checksum does not match")
    _, version, count = _HEADER.unpack_from(content)
    if version != _VERSION:
        raise ValueError(
            f"the KeyCodec has format version {version}, and this alphafast reads version "
            f"{_VERSION}; a newer release is needed"
        )
    if not 1 <= count <= m.MAX_CONTEXTS:
        raise _damaged(f"it claims {count} contexts")

    size, inflater = count * (8 + m.ALPHABET), zlib.decompressobj()
    try:
        body = inflater.decompress(content[_HEADER.size :], size + 1)
    except zlib.error as error:
        raise _damaged(str(error)) from None
    if len(body) != size or not inflater.eof or inflater.unused_data:
        raise _damaged("its tables have the wrong size")
    model = m.Model(
        np.frombuffer(body, "<i8", count).astype(np.int64),
        np.frombuffer(body, np.uint8, offset=8 * count).reshape(count, m.ALPHABET),
    )
    if fault := m.find_fault(model):
        raise _damaged(fault)
    return model


def _damaged(reason: str) -> ValueError:
    return ValueError(f"the saved KeyCodec is damaged: {reason}")
