"""A code as lines of output."""

import csv
import json
from collections.abc import Callable, Iterable, Iterator
from types import SimpleNamespace
from typing import Any

from .._code import Code
from .._code.stored import dump
from .._input.numbers import own_numbers
from .._support.text import align_columns, show_number, show_symbol
from .reading.model import CSV_HEADER

# A spreadsheet would run a cell that starts with one of these, and would drop a leading '.
_UNSAFE_STARTS = tuple("=+-@\t\r'")


def _weights(code: Code) -> Iterable[Any]:
    assert code._weights is not None
    return own_numbers(code._weights)


def _table(code: Code) -> Iterator[str]:
    columns = (
        map(show_symbol, code.symbols),
        map(show_number, _weights(code)),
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
    def number(value: Any) -> str:
        text = repr(value) if isinstance(value, float) else show_number(value)
        return json.dumps(text) if "/" in text or text == "inf" else text

    fields = {
        "symbols": json.dumps(code.symbols, default=repr),
        "weights": f"[{', '.join(map(number, _weights(code)))}]",
        "lengths": json.dumps(code.lengths.tolist()),
        "codewords": json.dumps(code.codewords()),
        "cost": number(code.cost),
        "average_length": number(code.average_length),
        "entropy": number(code.entropy),
    }
    yield "{\n" + ",\n".join(f'  "{name}": {text}' for name, text in fields.items()) + "\n}"


def _csv(code: Code) -> Iterator[str]:
    # writerow returns what `write` does, which makes the writer a formatter of rows.
    sink = SimpleNamespace(write=lambda line: line[:-2])
    plain, quoting = csv.writer(sink), csv.writer(sink, quoting=csv.QUOTE_ALL)
    yield plain.writerow(CSV_HEADER)
    for symbol, weight, word in zip(code.symbols, _weights(code), code.codewords()):
        text = str(symbol)
        if isinstance(symbol, str) and (
            text.startswith(_UNSAFE_STARTS) or text.lstrip()[:1] == "="
        ):
            text = "'" + text
        # Python 3.10's csv module cannot write a NUL.
        text = text.replace("\0", "\\0")
        writer = plain if text.strip() == text and text[:1] not in ("", "#") else quoting
        exact = repr(weight) if isinstance(weight, float) else show_number(weight)
        yield writer.writerow([text, exact, len(word), word])


FORMATS: dict[str, Callable[[Code], Iterable[str]]] = {
    "table": _table,
    "json": _json,
    "csv": _csv,
    "dot": lambda code: [code.to_dot().rstrip()],
    "svg": lambda code: [code.to_svg().rstrip()],
    "code": lambda code: [dump(code._parts).decode().rstrip()],
}
