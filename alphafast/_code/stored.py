"""The stored form of a `Code`. docs/formats.md describes it."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

from .._input.exact.numbers import Weights
from .._input.order.symbols import Symbols, distinct, symbols_or_positions
from .._input.weights import normalise
from .._support.options import integer
from .codewords import read_codewords, spell_all
from .digits import MAX_ARITY
from .lengths import read_lengths, require_feasible
from .parts import Parts
from .sealed_json import JsonFormat, from_json, symbols_in, to_json

FORMAT = JsonFormat("Code", "alphafast-code")
_KINDS = {kind.__name__: kind for kind in (int, float, Fraction, Decimal)}


def dump(parts: Parts) -> bytes:
    lengths, symbols, weights, stated_values, arity = parts
    fields: dict[str, Any] = {"lengths": lengths.tolist()}
    if arity > 2:
        fields["arity"] = arity
    if stated_values is not None:
        fields["codewords"] = spell_all(stated_values, lengths)
    if weights is not None:
        fields["weights"] = {
            "type": weights.kind.__name__,
            "values": [to_json(value) for value in weights.values.tolist()],
            "denominator": to_json(weights.denominator),
        }
    are_positions = isinstance(symbols.labels, range) and symbols.labels == range(len(lengths))
    return FORMAT.seal(fields, None if are_positions else symbols.as_tuple)


def parse(stored: bytes) -> Parts:
    return FORMAT.unseal(stored, _build)


def _build(fields: dict[str, Any]) -> Parts:
    labels = distinct(symbols_in(fields)) if "symbols" in fields else None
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
    kind, denominator = _KINDS[stored["type"]], from_json(stored["denominator"])
    values = normalise([from_json(value) for value in stored["values"]], symbols).weights
    if type(denominator) is not int or denominator < 1 or values.denominator != 1:
        raise ValueError("its weights have a bad denominator")
    return Weights(values.values, kind, denominator)
