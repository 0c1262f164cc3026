"""The stored form of a `KeyCodec`: a method's header, then its body."""

import hashlib
import struct
import zlib
from types import ModuleType

from .._support.sealed import Format
from . import arithmetic, intervals, prefix
from .automaton import Automaton

FORMAT = Format("KeyCodec", b"AFKC", 4)
_VERSIONS = {"prefix": 1, "arithmetic": 2}
_METHODS: dict[int, ModuleType] = {1: prefix, 2: arithmetic}
# This version puts the tag and the method's own version before the header.
_TAGGED = 3
# This one has the tag in its header, and is not compressed, so that C can use it in place.
_INTERVALS, _INTERVALS_HEADER, _NO_TAG = 4, struct.Struct("<2I"), 256


def _parts(automaton: Automaton, tag: int | None) -> tuple[int, bytes, bytes]:
    header, body = automaton.stored()
    if automaton.method == "intervals":
        return _INTERVALS, header + (_NO_TAG if tag is None else tag).to_bytes(4, "little"), body
    version = _VERSIONS[automaton.method]
    return (
        (version, header, body) if tag is None else (_TAGGED, bytes([tag, version]) + header, body)
    )


def dump(automaton: Automaton, tag: int | None = None) -> bytes:
    version, header, body = _parts(automaton, tag)
    return FORMAT.seal(version, header + (body if version == _INTERVALS else zlib.compress(body)))


def fingerprint(automaton: Automaton, tag: int | None = None) -> str:
    """Of the body before compression, whose output differs between builds of zlib."""
    version, header, body = _parts(automaton, tag)
    return hashlib.sha256(version.to_bytes(4, "little") + header + body).hexdigest()[:32]


def _parse_intervals(content: bytes) -> tuple[Automaton, int | None]:
    header, body = content[: _INTERVALS_HEADER.size], content[_INTERVALS_HEADER.size :]
    tables, tag = _INTERVALS_HEADER.unpack(header) if body else (0, 0)
    if len(body) != tables * intervals.STORED_TABLE_BYTES + 8:
        raise FORMAT.damaged("its tables have the wrong size")
    if tag > _NO_TAG:
        raise FORMAT.damaged("its tag is no byte")
    return intervals.of_stored(body), None if tag == _NO_TAG else tag


def parse(stored: bytes) -> tuple[Automaton, int | None]:
    """The automaton and the tag."""
    (version, content), tag = FORMAT.unseal(stored, 2), None
    if version == _INTERVALS:
        return _parse_intervals(content)
    if version == _TAGGED:
        tag, version, content = content[0], content[1], content[2:]
    if version not in _METHODS:
        raise FORMAT.damaged("it has no known method")
    method, inflater = _METHODS[version], zlib.decompressobj()
    header, packed = content[: method.HEADER.size], content[method.HEADER.size :]
    try:
        if not packed:
            raise ValueError("it is cut off")
        size = method.body_size(header)
        body = inflater.decompress(packed, size + 1)
        if len(body) != size or not inflater.eof or inflater.unused_data:
            raise ValueError("its tables have the wrong size")
        automaton: Automaton = method.compile_model(method.parse(header, body))
    except (ValueError, zlib.error) as error:
        raise FORMAT.damaged(str(error)) from None
    return automaton._replace(stored=lambda: (header, body)), tag
