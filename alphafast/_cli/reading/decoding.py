"""Bytes to text, and the counts of its characters."""

import codecs
import re
from collections.abc import Callable

import numpy as np

from ..._input.exact.numbers import Weights
from ..._input.order.symbols import Symbols
from ..sources import refuse_binary
from .model import Column, Reading

# UTF-32's little-endian mark begins with UTF-16's, so it goes first.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Control characters, runs of letters that no Western word has, and characters in UTF-8.
_NOT_WESTERN = re.compile(
    rb"[\0-\x08\x0e-\x19\x81\x8d\x8f\x90\x9d]|[\xc0-\xff]{4}|[\xa1-\xaf][\xa1-\xbf]|[\xc2\xc3\xe2][\x80-\xbf]"
)
# Characters counted at a time: few enough to stay in the cache while NumPy widens them.
_BLOCK = 1 << 17


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if a byte-order mark says so."""
    return next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)


def decode(data: bytes, reading: Reading) -> str:
    stated = reading.dialect.encoding
    refuse_binary(data)
    encoding = stated or wide_encoding(data) or _unmarked_encoding(data)
    try:
        return data.decode(encoding).lstrip("\ufeff")
    except LookupError:
        raise ValueError(f"unknown --encoding {encoding!r}") from None
    except UnicodeDecodeError as error:
        if not stated and encoding == "utf-8" and not _NOT_WESTERN.search(data):
            reading.notes.append("not UTF-8, so read as Windows-1252; if not, give --encoding")
            return data.decode("cp1252")
        if encoding == "utf-8" and b"\0" in data:
            raise ValueError(
                "the file is binary, in an unknown format; export it as text"
            ) from None
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise ValueError(
            f"line {line}: byte 0x{data[error.start]:02x} is not valid {encoding}; name the "
            "file's code page, as in --encoding cp1251"
        ) from None


def _unmarked_encoding(data: bytes) -> str:
    # Digits and line ends in UTF-16 leave NULs in every other byte.
    even, odd = data[0:4096:2], data[1:4096:2]
    for high, low, encoding in ((odd, even, "utf-16-le"), (even, odd, "utf-16-be")):
        if len(data) % 2 == 0 and high.count(0) > max(len(high) / 3, 8 * low.count(0)):
            return encoding
    return "utf-8"


def count_characters(data: bytes, reading: Reading, advance: Callable[[int], None]) -> Column:
    text, counts, seen = decode(data, reading), np.zeros(0x110000, np.int64), list[str]()
    if not text:
        raise ValueError("the file is empty")
    for block in (text[start : start + _BLOCK] for start in range(0, len(text), _BLOCK)):
        encoding, kind = ("ascii", "u1") if block.isascii() else ("utf-32-le", "<i4")
        found = np.bincount(np.frombuffer(block.encode(encoding, "surrogatepass"), kind))
        new = np.flatnonzero((found > 0) & (counts[: len(found)] == 0))
        seen += sorted(map(chr, new.tolist()), key=block.index)
        counts[: len(found)] += found
        advance(len(block))
    symbols = tuple(seen if reading.dialect.keep_order else sorted(seen))
    return Column(Symbols(symbols), Weights(counts[list(map(ord, symbols))]))
