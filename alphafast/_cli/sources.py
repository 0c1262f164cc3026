"""Input files: what kind they are, and reading them within limits."""

import gzip
import re
import zlib
from collections.abc import Iterable, Iterator
from itertools import chain
from typing import BinaryIO, cast

from .._support.files import naming
from .limits import MAX_BYTES, MAX_LINE_BYTES, check_limit

_BLOCK_BYTES = 1 << 20
_SNIFFED_BYTES = 16

# No line of text starts like any of these.
_FORMATS = {
    "gzip": rb"\x1f\x8b\x08",
    "Parquet": rb"PAR1[\x00-\x1f]",
    "NumPy's .npy": rb"\x93NUMPY",
    "a zip archive or a spreadsheet": rb"PK\x03\x04",
    "an .xls spreadsheet or another Office file": rb"\xd0\xcf\x11\xe0",
    "Arrow or Feather": rb"ARROW1\x00|FEA1\x00",
    "ORC": rb"ORC[\x00-\x08\x11]|ORC\n[\x00-\x08\x0b-\x1f]",
    "Avro": rb"Obj\x01",
    "HDF5": rb"\x89HDF",
    "an SQLite database": rb"SQLite format 3\x00",
    "a pickle": rb"\x80[\x04\x05]\x95|\x80[\x02\x03][c\]}(]",
    "bzip2": rb"BZh[1-9]1AY&SY",
    "xz": rb"\xfd7zXZ",
    "Zstandard": rb"\x28\xb5\x2f\xfd",
    "LZ4": rb"\x04\x22\x4d\x18",
    "a 7z archive": rb"7z\xbc\xaf",
    "PDF": rb"%PDF-\d\.\d",
    "an image": rb"\x89PNG|\xff\xd8\xff[\xdb\xe0\xe1]",
    "a saved KeyCodec": rb"AFKC[\x01-\x08]\x00",
}


def binary_format(start: bytes) -> str | None:
    return next((name for name, magic in _FORMATS.items() if re.match(magic, start)), None)


def refuse_binary(start: bytes) -> None:
    if name := binary_format(start):
        raise ValueError(f"the file is {name}, not text; unpack or export it first")


class _Rejoined:
    """A stream whose first bytes have been read, as a whole again. A pipe cannot be rewound."""

    def __init__(self, start: bytes, rest: BinaryIO) -> None:
        self._start, self._rest = start, rest

    def read(self, size: int) -> bytes:
        if not self._start:
            return self._rest.read(size)
        given, self._start = self._start[:size], self._start[size:]
        return given


def unpacked(file: BinaryIO) -> Iterator[bytes]:
    """The content in blocks, of a gzip file too."""
    name = str(getattr(file, "name", "the input"))

    def read(source: BinaryIO, size: int) -> bytes:
        with naming(name):
            return source.read(size)

    start = read(file, _SNIFFED_BYTES)
    if binary_format(start) == "gzip":
        file, start = (
            cast(BinaryIO, gzip.GzipFile(fileobj=cast(BinaryIO, _Rejoined(start, file)))),
            b"",
        )
    try:
        while block := start + read(file, _BLOCK_BYTES):
            start = b""
            yield block
    except (gzip.BadGzipFile, EOFError, zlib.error) as error:
        raise ValueError(f"the gzip file is damaged or cut off: {error}") from None


def _within(blocks: Iterable[bytes], limit: int, ends: bytes) -> Iterator[bytes]:
    """Passes the blocks on, until a line is too long. Each of `ends` ends a line."""
    size = lines = 0
    for block in blocks:
        firsts = [place for place in map(block.find, ends) if place >= 0]
        longest = size + min(firsts, default=len(block))
        check_limit(longest, limit, "bytes", f"line {lines + 1}: longer")
        size = len(block) - 1 - max(map(block.rfind, ends)) + (0 if firsts else size)
        lines += block.count(b"\n")
        yield block


def weight_blocks(file: BinaryIO) -> Iterator[bytes]:
    """The content of a weight file, as long as it is within the limits."""
    blocks, size = unpacked(file), 0
    first = next(blocks, b"")
    blocks, is_text = chain([first], blocks), not binary_format(first)
    # JSON is often one line.
    if is_text and not re.match(rb"(\xef\xbb\xbf)?\s*[\[{]", first):
        blocks = _within(blocks, MAX_LINE_BYTES, b"\n\r")
    for block in blocks:
        size += len(block)
        check_limit(size, MAX_BYTES, "bytes")
        yield block


def blocks_of_lines(file: BinaryIO) -> Iterator[bytes]:
    """Whole lines, a megabyte or so at a time."""
    pending = list[bytes]()
    for block in _within(unpacked(file), MAX_LINE_BYTES, b"\n"):
        if not pending:
            refuse_binary(block)
        if end := block.rfind(b"\n") + 1:
            yield b"".join([*pending, block[:end]])
            pending = []
        pending.append(block[end:])
    if any(pending):
        yield b"".join(pending)
