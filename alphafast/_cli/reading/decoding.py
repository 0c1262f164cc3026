"""Bytes to text, and the counts of its characters."""

import codecs
import re
from collections.abc import Iterable, Iterator
from itertools import chain, repeat

import numpy as np

from ..._input.exact.numbers import Weights
from ..._input.order.symbols import Symbols
from ..sources import refuse_binary
from .model import Advance, Column, Reading

# Control characters, runs of letters that no Western word has, and characters in UTF-8.
_NOT_WESTERN = re.compile(
    rb"[\0-\x08\x0e-\x19\x81\x8d\x8f\x90\x9d]|[\xc0-\xff]{4}|[\xa1-\xaf][\xa1-\xbf]|[\xc2\xc3\xe2][\x80-\xbf]"
)
_CONTROLS = [*range(9), *range(0x0E, 0x1A)]
# Characters counted at a time: few enough to stay in the cache while NumPy widens them.
_BLOCK = 1 << 17


def wide_encoding(data: bytes) -> str | None:
    """UTF-16 or UTF-32, if a byte-order mark says so."""
    # UTF-32's little-endian mark begins with UTF-16's, so it goes first.
    names = "utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"
    return next((name for name in names if data.startswith("\ufeff".encode(name))), None)


def decode(blocks: Iterable[bytes], reading: Reading) -> Iterator[str]:
    """A block at a time, without any byte-order mark."""
    rest, stated = iter(blocks), reading.dialect.encoding
    first = next(rest, b"")
    refuse_binary(first)
    encoding = _stated_encoding(stated, first) if stated else _likely_encoding(first)
    decoder = codecs.getincrementaldecoder(encoding)()
    # So far, it is plain text that Windows-1252 would read alike.
    may_be_western, is_western = not stated and encoding == "utf-8", False
    lines, has_begun = 1, False
    for block, is_last in chain(zip(chain([first], rest), repeat(False)), [(b"", True)]):
        try:
            if is_western and (foreign := _NOT_WESTERN.search(block)):
                raise UnicodeDecodeError(encoding, block, *foreign.span(), "")
            text = decoder.decode(block, is_last)
        except UnicodeDecodeError as error:
            if not may_be_western or _NOT_WESTERN.search(error.object):
                raise _undecodable(error, encoding, lines) from None
            reading.notes.append("not UTF-8, so read as Windows-1252; if not, give --encoding")
            decoder, may_be_western = codecs.getincrementaldecoder("cp1252")(), False
            text, is_western = decoder.decode(error.object), True
        if may_be_western:
            may_be_western = text.isascii() and not any(map(block.__contains__, _CONTROLS))
        text = text if has_begun else text.lstrip("\ufeff")
        lines, has_begun = lines + text.count("\n"), has_begun or bool(text)
        yield text


def _stated_encoding(name: str, start: bytes) -> str:
    try:
        "".encode(name)  # which also refuses codecs that are not for text
    except LookupError:
        raise ValueError(f"unknown --encoding {name!r}") from None
    if (usual := codecs.lookup(name).name) not in ("utf-16", "utf-32"):
        return name
    return f"{usual}-be" if wide_encoding(start) == f"{usual}-be" else f"{usual}-le"


def _undecodable(error: UnicodeDecodeError, encoding: str, first_line: int) -> ValueError:
    data = error.object
    if encoding == "utf-8" and b"\0" in data:
        return ValueError("the file is binary, in an unknown format; export it as text")
    line = first_line + data[: error.start].decode(encoding, "replace").count("\n")
    return ValueError(
        f"line {line}: byte 0x{data[error.start]:02x} is not valid {encoding}; name the "
        "file's code page, as in --encoding cp1251"
    )


def _likely_encoding(data: bytes) -> str:
    # Digits and line ends in UTF-16 leave NULs in every other byte.
    even, odd = data[0:4096:2].count(0), data[1:4096:2].count(0)
    is_wide = len(data) % 2 == 0 and max(even, odd) > max(len(data[:4096]) / 6, 8 * min(even, odd))
    return wide_encoding(data) or (f"utf-16-{'le' if odd > even else 'be'}" if is_wide else "utf-8")


def count_characters(blocks: Iterable[bytes], reading: Reading, advance: Advance) -> Column:
    counts, seen, texts = np.zeros(0x110000, np.int64), list[str](), decode(blocks, reading)
    for block in (text[at : at + _BLOCK] for text in texts for at in range(0, len(text), _BLOCK)):
        encoding, kind = ("ascii", "u1") if block.isascii() else ("utf-32-le", "<i4")
        found = np.bincount(np.frombuffer(block.encode(encoding, "surrogatepass"), kind))
        new = np.flatnonzero((found > 0) & (counts[: len(found)] == 0))
        seen += sorted(map(chr, new.tolist()), key=block.index)
        counts[: len(found)] += found
        advance(len(block))
    if not seen:
        raise ValueError("the file is empty")
    symbols = tuple(seen if reading.dialect.keep_order else sorted(seen))
    return Column(Symbols(symbols), Weights(counts[list(map(ord, symbols))]))
