"""The stored form of a `Code`. docs/formats.md describes it."""

import hashlib
import json
import math
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ._code import Code, make_code
from ._numbers import Weights
from ._symbols import Symbols
from ._weights import normalise

_FORMAT = "alphafast-code"
_VERSION = 1
_KINDS = {kind.__name__: kind for kind in (int, float, Fraction, Decimal)}
_MAX_NESTING = 32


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


def dump(code: Code) -> bytes:
    fields: dict[str, Any] = {"format": _FORMAT, "version": _VERSION}
    fields["lengths"] = code.lengths.tolist()
    if code.arity > 2:
        fields["arity"] = code.arity
    if code._stated_values is not None:
        fields["codewords"] = code.codewords()
    labels = code._symbols.labels
    if not (isinstance(labels, range) and labels == range(len(code))):
        fields["symbols"] = [_to_json(symbol) for symbol in code.symbols]
    if code._weights is not None:
        fields["weights"] = {
            "type": code._weights.kind.__name__,
            "values": [_to_json(value) for value in code._weights.values.tolist()],
            "denominator": _to_json(code._weights.denominator),
        }
    return _canonical(fields | {"sha256": hashlib.sha256(_canonical(fields)).hexdigest()}) + b"\n"


def parse(stored: bytes) -> Code:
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


def _build(fields: dict[str, Any]) -> Code:
    symbols = [_from_json(item) for item in fields["symbols"]] if "symbols" in fields else None
    code = Code.from_lengths(list(fields["lengths"]), symbols=symbols, arity=fields.get("arity", 2))
    if "codewords" in fields:
        code = Code.from_codewords(list(fields["codewords"]), symbols=symbols)
        if code.lengths.tolist() != fields["lengths"]:
            raise ValueError("its lengths and codewords disagree")
    weights = _build_weights(fields["weights"], code._symbols) if "weights" in fields else None
    return make_code(code._lengths, code._symbols, weights, code._stated_values, code.arity)


def _build_weights(stored: dict[str, Any], symbols: Symbols) -> Weights:
    kind, denominator = _KINDS[stored["type"]], _from_json(stored["denominator"])
    values = normalise([_from_json(value) for value in stored["values"]], symbols).weights
    if type(denominator) is not int or denominator < 1 or values.denominator != 1:
        raise ValueError("its weights have a bad denominator")
    return Weights(values.values, kind, denominator)
