"""The frame of the binary formats: four letters, a version, the content, and a checksum."""

import struct
import zlib
from typing import BinaryIO, NamedTuple

from .loading import read_within

_HEADER = struct.Struct("<4sI")
_CHECKSUM_BYTES = 4
# The largest codec that the formats allow is under half of this.
_MOST_FILE_BYTES = 1 << 28


def _checksum(data: bytes) -> bytes:
    return zlib.crc32(data).to_bytes(_CHECKSUM_BYTES, "little")


class Format(NamedTuple):
    name: str
    magic: bytes
    newest: int

    def seal(self, version: int, content: bytes) -> bytes:
        framed = _HEADER.pack(self.magic, version) + content
        return framed + _checksum(framed)

    def read(self, file: BinaryIO) -> bytes:
        return read_within(file, _MOST_FILE_BYTES, self._check_start)

    def _check_start(self, block: bytes, offset: int = 0) -> None:
        if not offset and not block.startswith(self.magic):
            raise ValueError(f"not a saved {self.name}")

    def unseal(self, stored: bytes, least_content: int) -> tuple[int, bytes]:
        """The version and the content."""
        self._check_start(stored)
        if len(stored) < _HEADER.size + _CHECKSUM_BYTES:
            raise self.damaged("it is cut off")
        framed = stored[:-_CHECKSUM_BYTES]
        if _checksum(framed) != stored[-_CHECKSUM_BYTES:]:
            raise self.damaged("its checksum does not match")
        version = _HEADER.unpack_from(framed)[1]
        if not 1 <= version <= self.newest:
            raise ValueError(
                f"the {self.name} has format version {version}, and this alphafast reads up to "
                f"version {self.newest}; a newer release is needed"
            )
        if len(framed) < _HEADER.size + least_content:
            raise self.damaged("it is cut off")
        return version, framed[_HEADER.size :]

    def damaged(self, reason: str) -> ValueError:
        return ValueError(f"the saved {self.name} is damaged: {reason}")
