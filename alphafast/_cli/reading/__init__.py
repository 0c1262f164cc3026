"""Reads weight files as people save them. What cannot be settled from the file is an error.

Bytes become text in `decoding`; text becomes a `Grid` of cells in `json_grid` or `text_grid`, with
`delimiters` and `records`; and `columns` picks a `Column` from that, with `numerals`. `npy` reads
NumPy's files, and `model` holds the types.
"""

from collections import Counter

import numpy as np

from ..._code.stored import parse as parse_code
from ..._input.numbers import own_numbers
from .columns import read_grid
from .decoding import decode
from .json_grid import json_grid
from .model import LENGTHS, WEIGHTS, Column, Dialect, Role
from .npy import NPY_MAGIC, read_npy
from .text_grid import text_grid

__all__ = ["LENGTHS", "WEIGHTS", "Column", "Dialect", "Role", "count_characters", "read_column"]


def read_column(data: bytes, name: str, dialect: Dialect, role: Role) -> Column:
    if data.startswith(NPY_MAGIC):
        return Column(None, read_npy(data), [])
    text = decode(data, dialect.encoding)
    if text.startswith("{") and '"format":"alphafast-code"' in text:
        code = parse_code(text.encode())
        if role is WEIGHTS and code.weights is None:
            raise ValueError("this saved code has no weights")
        values = own_numbers(code.weights) if role is WEIGHTS and code.weights else code.lengths
        return Column(list(code.symbols.as_tuple), values, [])
    return read_grid(json_grid(text, name) or text_grid(text, dialect, role), dialect, role)


def count_characters(data: bytes, dialect: Dialect) -> Column:
    counts = Counter(decode(data, dialect.encoding))
    if not counts:
        raise ValueError("the file is empty")
    symbols = list(counts) if dialect.keep_order else sorted(counts)
    return Column(symbols, np.array([counts[symbol] for symbol in symbols]), [])
