"""Reads weight files as people save them. Every cell is used, or left out with a note, or else
the file is refused with the option that settles it.

1. A source gives a `Table`: a header, a sample of rows, and a way to get them all. The sources are
   `text_table` (with `decoding`, `delimiters`, `records`, `margins` and `layouts`), `json_table`
   (with `python_literal`), `parquet` (with `parquet_file`) and `workbook` (with `binary`).
2. `columns` works out the `Form` from the sample.
3. `body` reads all the rows strictly by that form, with `numerals`.

`model` has what they hand to each other.
"""

import re

from ..._code import Code
from ..._input.weights import normalise
from ..sources import binary_format
from .binary import read_npy
from .body import read_body
from .decoding import decode
from .json_table import json_alone, json_among_text
from .model import WEIGHTS, Advance, Column, Dialect, Reading
from .parquet import parquet_table
from .text_table import text_table
from .workbook import UNSAVED, sheet_as_text

__all__ = ["WEIGHTS", "Dialect", "Reading", "read_column"]


def read_column(data: bytes, name: str, reading: Reading, advance: Advance) -> Column:
    kind = binary_format(data) or ""
    if "npy" in kind:
        return Column(None, normalise(read_npy(data)).weights)
    if "zip archive" in kind:
        return _read_workbook(data, reading, advance)
    if kind == "Parquet":
        table = parquet_table(data, reading.notes)
    else:
        # In pieces, since one wide character would widen a second copy of all the others.
        pieces = list(decode((data[i : i + 2**20] for i in range(0, len(data), 2**20)), reading))
        data = b""
        text = "".join(pieces)
        del pieces
        if (fence := re.match(r"```\w*(?=[\r\n])", text)) and text.rstrip().endswith("```"):
            text = text.rstrip()[fence.end() : -3]  # as pasted from Markdown
        if text.startswith("{") and '"format":"alphafast-code"' in text:
            code = Code.from_bytes(text.encode())
            values = code._weights if reading.role is WEIGHTS else normalise(code.lengths).weights
            if values is None:
                raise ValueError("this saved code has no weights")
            return Column(code._symbols, values)
        found = json_alone(text, name, reading.notes) or json_among_text(text, reading)
        table = found or text_table(text, reading)
        del text
    return read_body(table, reading, advance)


def _read_workbook(data: bytes, reading: Reading, advance: Advance) -> Column:
    title, text = sheet_as_text(data, reading)
    reading = reading._replace(dialect=reading.dialect._replace(quotes="csv"))
    try:
        table = text_table(text, reading, "\t")._replace(has_locale=False, has_quotes=False)
        column = read_body(table, reading, advance)
        for symbol in column.symbols.as_tuple if column.symbols and UNSAVED in text else ():
            if str(symbol).startswith(UNSAVED):
                raise ValueError(f"the symbol's {symbol[1:]}")
        return column
    except ValueError as error:
        raise ValueError(f"sheet {title!r}: {error}") from None
