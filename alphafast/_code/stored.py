"""The stored form of a `Code`. docs/formats.md describes it."""

import hashlib
import json
import math
from decimal import Decimal
from fractions import Fraction
from typing import Any, BinaryIO

import numpy as np

from .._input.exact.numbers import Weights
from .._input.order.symbols import Symbols, distinct, symbols_or_positions
from .._input.weights import normalise
from .._support.loading import read_within
from .._support.options import integer
from .codewords import read_codewords, spell_all
from .digits import MAX_ARITY
from .lengths import read_lengths, require_feasible
from .parts import Parts

_FORMAT = "alphafast-code"
_VERSION = 1
_KINDS = {kind.__name__: kind for kind in (int, float, Fraction, Decimal)}
_MAX_NESTING = 32
_MOST_FILE_BYTES = 1 << 31


def _canonical(fields: dict[str, Any]) -> bytes:
    return json.dumps(fields, sort_keys=True, separators=(",", ":"), allow_nan=False).encode()


def _to_json(value: Any, depth: int = 0) -> Any:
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
        return {"fraction": [_to_json(value.numerator), _to_json(value.denominator)]}
    if isinstance(value, tuple) and depth < _MAX_NESTING:
        return [_to_json(item, depth + 1) for item in value]
    raise TypeError(f"a symbol of type {type(value).__name__} cannot be saved")


def _from_json(value: Any, depth: int = 0) -> Any:
    if isinstance(value, list) and depth <= _MAX_NESTING:
        return tuple(_from_json(item, depth + 1) for item in value)
    if not isinstance(value, dict):
        return value
    ((tag, content),) = value.items()
    if tag == "fraction":
        above, below = _from_json(content, depth)
        return Fraction(above, below)
    readers: dict[str, Any] = {"float": float, "bytes": bytes.fromhex, "decimal": Decimal}
    return int(content, 16) if tag == "int" else readers[tag](content)


def dump(parts: Parts) -> bytes:
    lengths, symbols, weights, stated_values, arity = parts
    fields: dict[str, Any] = {"format": _FORMAT, "version": _VERSION, "lengths": lengths.tolist()}
    if arity > 2:
        fields["arity"] = arity
    if stated_values is not None:
        fields["codewords"] = spell_all(stated_values, lengths)
    if not (isinstance(symbols.labels, range) and symbols.labels == range(len(lengths))):
        fields["symbols"] = [_to_json(symbol) for symbol in symbols.as_tuple]
    if weights is not None:
        fields["weights"] = {
            "type": weights.kind.__name__,
            "values": [_to_json(value) for value in weights.values.tolist()],
            "denominator": _to_json(weights.denominator),
        }
    return _canonical(fields | {"sha256": hashlib.sha256(_canonical(fields)).hexdigest()}) + b"\n"


def read(file: BinaryIO) -> bytes:
    return read_within(file, _MOST_FILE_BYTES, _check_block)


def _check_block(block: bytes, offset: int) -> None:
    """JSON has no long run of NULs, even in UTF-32."""
    start = "{" if offset else block[:4096].decode(json.detect_encoding(block), "replace").lstrip()
    if start[:1] not in "{" or bytes(8) in block:
        raise ValueError("not a saved Code, or a damaged one")


def parse(stored: bytes) -> Parts:
    try:
        fields = json.loads(stored)
    except (ValueError, RecursionError) as error:
        raise ValueError(f"not a saved Code, or a damaged one: {error}") from None
    if not isinstance(fields, dict) or fields.get("format") != _FORMAT:
        raise ValueError("not a saved Code")
    if fields.get("version") != _VERSION:
        raise ValueError(
            f"the Code has format version {fields.get('version')!r}, and this alphafast reads "
            f"version {_VERSION}; a newer release is needed"
        )
    try:
        if fields.pop("sha256") != hashlib.sha256(_canonical(fields)).hexdigest():
            raise ValueError("its checksum does not match")
        return _build(fields)
    except KeyError as error:
        raise ValueError(f"the saved Code is damaged: missing or unknown {error}") from None
    except (ValueError, TypeError, ArithmeticError, RecursionError) as error:
        raise ValueError(f"the saved Code is damaged: {error}") from None


def _build(fields: dict[str, Any]) -> Parts:
    labels = distinct(map(_from_json, fields["symbols"])) if "symbols" in fields else None
    lengths = read_lengths(list(fields["lengths"]), labels)
    arity, values = integer("arity", fields.get("arity", 2), 2, MAX_ARITY), None
    require_feasible(lengths, labels, arity)
    symbols = symbols_or_positions(labels, len(lengths), "codewords")
    if "codewords" in fields:
        values, stated_lengths = read_codewords(list(fields["codewords"]), labels)
        if stated_lengths.tolist() != fields["lengths"]:
            raise ValueError("its lengths and codewords disagree")
        arity = 2
    weights = _build_weights(fields["weights"], symbols) if "weights" in fields else None
    return Parts(lengths, symbols, weights, values, arity)


def _build_weights(stored: dict[str, Any], symbols: Symbols) -> Weights:
    kind, denominator = _KINDS[stored["type"]], _from_json(stored["denominator"])
    values = normalise([_from_json(value) for value in stored["values"]], symbols).weights
    if type(denominator) is not int or denominator < 1 or values.denominator != 1:
        raise ValueError("its weights have a bad denominator")
    return Weights(values.values, kind, denominator)
