"""A code as lines of output."""

import json
import math
import re
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from itertools import islice, repeat
from typing import Any

import numpy as np

from .._code import Code
from .._code.codewords import spell_all
from .._input.exact.numbers import own_numbers
from .._support.text import align_columns, show_number, show_symbol
from .reading.model import CSV_HEADER

# By OWASP's list, a spreadsheet would run a cell that starts like this. It would drop a leading '.
_FORMULA = r"\s*[-=+@＝＋－＠]"
_UNSAFE_START = re.compile(rf"['\t\r\n]|{_FORMULA}")
# Quotes also keep a formula inside its cell where the spreadsheet parts cells at another mark.
_NEEDS_QUOTES = re.compile(rf'[,"\r\n]|[;|\t]{_FORMULA}')
_ALL_ORDINARY = re.compile(r"(?:\w[\w ./-]*(?<! )\n)*")
_BLOCK_ROWS = 1 << 12


def _weights(code: Code, show_float: Callable[[float], str] = repr) -> Iterator[str]:
    """As `show_number` spells them, but without making a Decimal of each."""
    assert code._weights is not None
    values, kind, denominator = code._weights
    twos = (denominator & -denominator).bit_length() - 1
    places = max(twos, round(math.log(denominator >> twos, 5))) if kind is Decimal else 0
    factor = 10**places // denominator
    for block in np.split(values, range(_BLOCK_ROWS, len(values), _BLOCK_ROWS)):
        if kind is float or kind is Fraction or int(block.max()) * factor >= 10**999:
            numbers = own_numbers(code._weights._replace(values=block))
            yield from map(show_float if kind is float else show_number, numbers)
        elif places:
            scaled = map(str, block.tolist() if factor == 1 else block.astype(object) * factor)
            yield from [
                f"{digits[:-places]}.{digits[-places:]}".rstrip("0").rstrip(".")
                for digits in map(str.zfill, scaled, repeat(places + 1))
            ]
        else:
            yield from map(str, block.tolist())


def _table(code: Code) -> Iterator[str]:
    columns = (
        map(show_symbol, code.symbols),
        _weights(code, show_number),
        map(str, code.lengths.tolist()),
        code.codewords(),
    )
    yield from align_columns([CSV_HEADER, *zip(*columns)], left=(0, 3))
    yield ""
    yield f"symbols         {len(code)}"
    yield f"cost            {show_number(code.cost or 0)}"
    yield f"average length  {code.average_length:.6f} bits"
    yield f"entropy         {code.entropy:.6f} bits"
    yield f"max length      {code.max_length}"


def _json(code: Code) -> Iterator[str]:
    # Written piece by piece, since json.dumps would round or refuse exact numbers.
    def as_json(text: str) -> str:
        return json.dumps(text) if "/" in text or text == "inf" else text

    def number(value: Any) -> str:
        return as_json(repr(value) if isinstance(value, float) else show_number(value))

    def as_text(symbol: object) -> str:
        return repr(symbol) if isinstance(symbol, Decimal | Fraction) else str(symbol)

    fields = {
        "symbols": json.dumps(code.symbols, default=as_text),
        "weights": f"[{', '.join(map(as_json, _weights(code)))}]",
        "lengths": json.dumps(code.lengths.tolist()),
        "codewords": json.dumps(code.codewords()),
        "cost": number(code.cost),
        "average_length": number(code.average_length),
        "entropy": number(code.entropy),
    }
    yield "{\n" + ",\n".join(f'  "{name}": {text}' for name, text in fields.items()) + "\n}"


def _guarded_row(symbol: object, rest: str) -> str:
    text = str(symbol)
    if text.isalnum():
        return f"{text},{rest}"
    if not isinstance(symbol, int | float | Decimal | Fraction) and _UNSAFE_START.match(text):
        text = "'" + text
    text = text.replace("\0", "\\0")  # which many programs cannot read
    quoted = '"' + text.replace('"', '""') + '"'
    if text.strip() != text or text[:1] in ("", "#"):
        return ",".join([quoted, *(f'"{cell}"' for cell in rest.split(","))])
    return f"{quoted if _NEEDS_QUOTES.search(text) else text},{rest}"


def _csv(code: Code) -> Iterator[str]:
    yield ",".join(CSV_HEADER)
    weights, length_texts = _weights(code), list(map(str, range(code.max_length + 1)))
    for start in range(0, len(code), _BLOCK_ROWS):
        rows = slice(start, start + _BLOCK_ROWS)
        symbols, lengths = code.symbols[rows], code.lengths[rows]
        texts = list(map(str, symbols))
        rest = (
            islice(weights, len(texts)),
            map(length_texts.__getitem__, lengths.tolist()),
            spell_all(code._values[rows], lengths),
        )
        joined = "\n".join([*texts, ""])
        if joined.count("\n") == len(texts) and _ALL_ORDINARY.fullmatch(joined):
            yield from map(",".join, zip(texts, *rest))
        else:
            yield from map(_guarded_row, symbols, map(",".join, zip(*rest)))


def c_lines(code: Code, name: str = "code") -> list[str]:
    return [code.to_c(name).rstrip()]


FORMATS: dict[str, Callable[[Code], Iterable[str]]] = {
    "table": _table,
    "json": _json,
    "csv": _csv,
    "dot": lambda code: [code.to_dot().rstrip()],
    "svg": lambda code: [code.to_svg().rstrip()],
    "code": lambda code: [code.to_bytes().decode().rstrip()],
    "c": c_lines,
}
