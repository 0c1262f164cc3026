"""Reads weight files as people save them. Every cell is used, or left out with a note, or else
the file is refused with the option that settles it.

1. A source gives a `Table`: a header, a sample of rows, and a way to get all the rows. The sources
   are `text_table` (with `decoding`, `delimiters` and `records`), `json_table` (with
   `python_literal`) and `binary`.
2. `columns` works out the `Form` from the sample.
3. `body` reads all the rows strictly by that form, with `numerals`.
"""

import re
from collections.abc import Callable

from ..._code import Code
from ..._input.weights import normalise
from ..sources import binary_format
from . import binary
from .body import read_body
from .columns import find_form, upright
from .decoding import count_characters, decode
from .json_table import json_table
from .model import LENGTHS, WEIGHTS, Column, Dialect, Reading, Role
from .numerals import read_typed
from .text_table import text_table

__all__ = [
    "LENGTHS",
    "WEIGHTS",
    "Column",
    "Dialect",
    "Reading",
    "Role",
    "count_characters",
    "read_column",
    "read_typed",
]


def read_column(data: bytes, name: str, reading: Reading, advance: Callable[[int], None]) -> Column:
    kind = binary_format(data) or ""
    if "npy" in kind:
        return Column(None, normalise(binary.read_npy(data)).weights)
    if kind == "Parquet":
        table = binary.parquet_table(data)
    elif "zip archive" in kind:
        table = text_table(binary.sheet_as_text(data, reading.notes), reading, "\t")._replace(
            has_locale=False
        )
    else:
        text = decode(data, reading)
        del data  # a large file should not be held twice
        if fenced := re.fullmatch(r"```\w*(\r?\n.*\n)```\s*", text, re.S):
            text = fenced[1]  # as pasted from Markdown
        if text.startswith("{") and '"format":"alphafast-code"' in text:
            code = Code.from_bytes(text.encode())
            values = code._weights if reading.role is WEIGHTS else normalise(code.lengths).weights
            if values is None:
                raise ValueError("this saved code has no weights")
            return Column(code._symbols, values)
        table = json_table(text, name, reading.notes) or text_table(text, reading)
        del text
    table = upright(table, reading)
    return read_body(table, find_form(table, reading), reading, advance)
