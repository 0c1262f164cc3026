"""The frame of the JSON formats: a name, a version, the fields, and a checksum."""

import hashlib
import json
import math
from collections.abc import Callable, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, BinaryIO, NamedTuple, TypeVar

import numpy as np

from .._columns import scalars
from .._support.loading import read_within

T = TypeVar("T")
_NEWEST = 2
_MAX_NESTING = 32
_MOST_FILE_BYTES = 1 << 31


class JsonFormat(NamedTuple):
    name: str
    label: str

    def seal(self, content: dict[str, Any], symbols: Sequence[Any] | None = None) -> bytes:
        """In the first version that holds these symbols, so that older releases can load it."""
        fields = {"format": self.label, "version": 1, **content}
        if symbols is not None:
            try:
                fields["symbols"] = [to_json(symbol) for symbol in symbols]
            except TypeError:
                fields["version"] = 2
        if fields["version"] == 2:
            fields["symbols"] = [to_json(symbol, 2) for symbol in symbols or ()]
        return _canonical(fields | {"sha256": _checksum(fields)}) + b"\n"

    def read(self, file: BinaryIO) -> bytes:
        return read_within(file, _MOST_FILE_BYTES, self._check_block)

    def _check_block(self, block: bytes, offset: int) -> None:
        """JSON has no long run of NULs, even in UTF-32."""
        start = "" if offset else block[:4096].decode(json.detect_encoding(block), "replace")
        if start.lstrip()[:1] not in "{" or bytes(8) in block:
            raise ValueError(f"not a saved {self.name}, or a damaged one")

    def unseal(self, stored: bytes, build: Callable[[dict[str, Any]], T]) -> T:
        """`build` makes the object from the fields, and may raise whatever bad ones cause."""
        try:
            fields = json.loads(stored)
        except (ValueError, RecursionError) as error:
            raise ValueError(f"not a saved {self.name}, or a damaged one: {error}") from None
        if not isinstance(fields, dict) or fields.get("format") != self.label:
            raise ValueError(f"not a saved {self.name}")
        if fields.get("version") not in range(1, _NEWEST + 1):
            raise ValueError(
                f"the {self.name} has format version {fields.get('version')!r}, and this alphafast "
                f"reads up to version {_NEWEST}; a newer release is needed"
            )
        try:
            if fields.pop("sha256") != _checksum(fields):
                raise ValueError("its checksum does not match")
            return build(fields)
        except KeyError as error:
            reason = f"missing or unknown {error}"
        except (ValueError, TypeError, ArithmeticError, RecursionError) as error:
            reason = str(error)
        raise ValueError(f"the saved {self.name} is damaged: {reason}")


def _checksum(fields: dict[str, Any]) -> str:
    return hashlib.sha256(_canonical(fields)).hexdigest()


def _canonical(fields: dict[str, Any]) -> bytes:
    return json.dumps(fields, sort_keys=True, separators=(",", ":"), allow_nan=False).encode()


def to_json(value: Any, version: int = 1, depth: int = 0) -> Any:
    if isinstance(value, np.number | np.bool_) and not isinstance(value, np.timedelta64):
        value = value.item()
    if isinstance(value, int):
        # Past 2^53, many JSON tools would round it.
        return value if abs(value) <= 2**53 else {"int": hex(value)}
    if isinstance(value, float):
        return value if math.isfinite(value) else {"float": repr(value)}
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, bytes):
        return {"bytes": value.hex()}
    if isinstance(value, Decimal):
        return {"decimal": str(value)}
    if isinstance(value, Fraction):
        return {"fraction": [to_json(value.numerator), to_json(value.denominator)]}
    if isinstance(value, tuple) and depth < _MAX_NESTING:
        return [to_json(item, version, depth + 1) for item in value]
    if version > 1 and (found := scalars.take_apart(value)):
        return {found[0]: [to_json(part, version) for part in found[1]]}
    raise TypeError(f"a symbol of type {type(value).__name__} cannot be saved")


def symbols_in(fields: dict[str, Any]) -> list[Any]:
    return [from_json(symbol, fields["version"]) for symbol in fields["symbols"]]


def from_json(value: Any, version: int = 1, depth: int = 0) -> Any:
    if isinstance(value, list) and depth <= _MAX_NESTING:
        return tuple(from_json(item, version, depth + 1) for item in value)
    if not isinstance(value, dict):
        return value
    ((tag, content),) = value.items()
    if version > 1 and tag in scalars.KINDS and isinstance(content, list):
        return scalars.put_together(tag, from_json(content, version))
    if tag == "fraction":
        above, below = from_json(content, 1, depth)
        return Fraction(above, below)
    readers: dict[str, Any] = {"float": float, "bytes": bytes.fromhex, "decimal": Decimal}
    return int(content, 16) if tag == "int" else readers[tag](content)
