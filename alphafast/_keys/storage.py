"""The stored form of a `KeyCodec`: a method's header, then its body, compressed."""

import hashlib
import zlib
from types import ModuleType

from .._support.sealed import Format
from . import arithmetic, prefix
from .automaton import Automaton

_FORMAT = Format("KeyCodec", b"AFKC", 2)
_VERSIONS = {"prefix": 1, "arithmetic": 2}
_METHODS: dict[int, ModuleType] = {1: prefix, 2: arithmetic}


def dump(automaton: Automaton) -> bytes:
    header, body = automaton.stored()
    return _FORMAT.seal(_VERSIONS[automaton.method], header + zlib.compress(body))


def fingerprint(automaton: Automaton) -> str:
    """Of the body before compression, whose output differs between builds of zlib."""
    version = _VERSIONS[automaton.method].to_bytes(4, "little")
    return hashlib.sha256(version + b"".join(automaton.stored())).hexdigest()[:32]


def parse(stored: bytes) -> Automaton:
    version, content = _FORMAT.unseal(stored, 0)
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
        raise _FORMAT.damaged(str(error)) from None
    return automaton._replace(stored=lambda: (header, body))
