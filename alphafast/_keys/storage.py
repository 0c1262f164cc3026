"""The stored form of a `KeyCodec`: a method's header, then its body, compressed."""

import hashlib
import zlib
from types import ModuleType

from .._support.sealed import Format
from . import arithmetic, prefix
from .automaton import Automaton

FORMAT = Format("KeyCodec", b"AFKC", 3)
_VERSIONS = {"prefix": 1, "arithmetic": 2}
_METHODS: dict[int, ModuleType] = {1: prefix, 2: arithmetic}
# This version puts the tag and the method's own version before the header.
_TAGGED = 3


def _parts(automaton: Automaton, tag: int | None) -> tuple[int, bytes, bytes]:
    version, (header, body) = _VERSIONS[automaton.method], automaton.stored()
    return (
        (version, header, body) if tag is None else (_TAGGED, bytes([tag, version]) + header, body)
    )


def dump(automaton: Automaton, tag: int | None = None) -> bytes:
    version, header, body = _parts(automaton, tag)
    return FORMAT.seal(version, header + zlib.compress(body))


def fingerprint(automaton: Automaton, tag: int | None = None) -> str:
    """Of the body before compression, whose output differs between builds of zlib."""
    version, header, body = _parts(automaton, tag)
    return hashlib.sha256(version.to_bytes(4, "little") + header + body).hexdigest()[:32]


def parse(stored: bytes) -> tuple[Automaton, int | None]:
    """The automaton and the tag."""
    (version, content), tag = FORMAT.unseal(stored, 2), None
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
