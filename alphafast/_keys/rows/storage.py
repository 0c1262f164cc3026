"""The stored form of a `RowCodec`. docs/formats.md describes it."""

import hashlib
import json
from collections.abc import Sequence

from ..._support.sealed import Format
from .. import storage
from ..automaton import Automaton
from .schema import MAX_COLUMNS, Column
from .types import TYPES

_FORMAT = Format("RowCodec", b"AFRC", 1)


def _describe(columns: Sequence[Column]) -> bytes:
    fields = [[c.label, c.type.name, c.descending, c.nulls_last] for c in columns]
    return json.dumps(fields, separators=(",", ":")).encode()


def dump(columns: Sequence[Column], automaton: Automaton) -> bytes:
    text = _describe(columns)
    return _FORMAT.seal(1, len(text).to_bytes(4, "little") + text + storage.dump(automaton))


def fingerprint(columns: Sequence[Column], automaton: Automaton) -> str:
    content = _describe(columns) + storage.fingerprint(automaton).encode()
    return hashlib.sha256(content).hexdigest()[:32]


def parse(stored: bytes) -> tuple[tuple[Column, ...], Automaton]:
    _, content = _FORMAT.unseal(stored, 4)
    end = 4 + int.from_bytes(content[:4], "little")
    try:
        fields = json.loads(content[4:end])
        columns = tuple(
            Column(label if isinstance(label, str) else i, TYPES[name], bool(falling), bool(last))
            for i, (label, name, falling, last) in enumerate(fields)
        )
    except (ValueError, TypeError, KeyError, RecursionError):
        columns = ()
    labels = {column.label for column in columns}
    is_sound = len(labels) == len(columns) <= MAX_COLUMNS and len(set(map(type, labels))) == 1
    if not is_sound or _describe(columns) != content[4:end]:
        raise _FORMAT.damaged("its columns are malformed")
    try:
        return columns, storage.parse(content[end:])[0]
    except ValueError as error:
        raise _FORMAT.damaged(str(error)) from None
