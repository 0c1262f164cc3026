"""The stored form of a `RowCodec`. docs/formats.md describes it."""

import hashlib
import json
from typing import Any, NamedTuple

from ..._support.sealed import Format
from .. import storage
from ..automaton import PLAIN, Automaton
from ..base import check_tag
from .schema import MAX_COLUMNS, Column
from .types import type_named

FORMAT = Format("RowCodec", b"AFRC", 3)
# This version leaves the tag to the codec inside it, so that C need not read the text.
_INTERVALS = 3
# Those of version 1.
_FIRST_FAMILIES = {"bool", "int64", "uint64", "float64", "str", "bytes", "date", "datetime", "uuid"}
# Parsed JSON may take forty times the memory of its text.
_MOST_TEXT_BYTES = 1 << 25


class Parts(NamedTuple):
    columns: tuple[Column, ...]
    automaton: Automaton
    tag: int | None


def _describe(parts: Parts) -> tuple[int, bytes]:
    """The oldest version that can hold this codec, so that most releases can read it; the text."""
    fields = [[c.label, c.type.spelling, c.descending, c.nulls_last] for c in parts.columns]
    if parts.automaton.method == "intervals":
        return _INTERVALS, json.dumps(fields, separators=(",", ":")).encode()
    has_old_types = all(column.type.family in _FIRST_FAMILIES for column in parts.columns)
    is_old = has_old_types and parts.tag is None and parts.automaton is not PLAIN
    described = fields if is_old else {"columns": fields, "tag": parts.tag}
    return 1 if is_old else 2, json.dumps(described, separators=(",", ":")).encode()


def _inner_tag(parts: Parts) -> int | None:
    return parts.tag if parts.automaton.method == "intervals" else None


def _check_size(size: int) -> None:
    if size > _MOST_TEXT_BYTES:
        raise ValueError(f"the names and labels are over the limit of {_MOST_TEXT_BYTES:,} bytes")


def dump(parts: Parts) -> bytes:
    version, text = _describe(parts)
    _check_size(len(text))
    inner = b"" if parts.automaton is PLAIN else storage.dump(parts.automaton, _inner_tag(parts))
    return FORMAT.seal(version, len(text).to_bytes(4, "little") + text + inner)


def fingerprint(parts: Parts) -> str:
    inner = (
        "" if parts.automaton is PLAIN else storage.fingerprint(parts.automaton, _inner_tag(parts))
    )
    return hashlib.sha256(_describe(parts)[1] + inner.encode()).hexdigest()[:32]


def _columns_in(fields: Any) -> tuple[Column, ...]:
    columns = tuple(
        Column(label if isinstance(label, str) else i, type_named(name), bool(falling), bool(last))
        for i, (label, name, falling, last) in enumerate(fields)
    )
    labels = {column.label for column in columns}
    if not len(labels) == len(columns) <= MAX_COLUMNS or len(set(map(type, labels))) != 1:
        raise ValueError
    return columns


def parse(stored: bytes) -> Parts:
    version, content = FORMAT.unseal(stored, 4)
    end = 4 + int.from_bytes(content[:4], "little")
    _check_size(min(end, len(content)) - 4)
    try:
        described = json.loads(content[4:end])
        described = described if version == 2 else {"columns": described, "tag": None}
        columns, tag = _columns_in(described["columns"]), check_tag(described["tag"])
    except (ValueError, TypeError, KeyError, RecursionError):
        raise FORMAT.damaged("its columns are malformed") from None
    try:
        automaton, inner_tag = (
            (PLAIN, None) if end == len(content) else storage.parse(content[end:])
        )
    except ValueError as error:
        raise FORMAT.damaged(str(error)) from None
    parts = Parts(columns, automaton, inner_tag if version == _INTERVALS else tag)
    if inner_tag != _inner_tag(parts) or _describe(parts) != (version, content[4:end]):
        raise FORMAT.damaged("its columns are malformed")
    return parts
