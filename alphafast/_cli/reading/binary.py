"""NumPy's .npy, Parquet and .xlsx."""

import csv
import io
import warnings
from importlib import import_module
from tokenize import TokenError
from typing import Any

import numpy as np

from ..._support.types import Array
from .model import Table, table_of


def read_npy(data: bytes) -> Array:
    try:
        array: Array = np.load(io.BytesIO(data), allow_pickle=False)
    except (ValueError, EOFError, MemoryError, OverflowError, SyntaxError, TokenError) as error:
        raise ValueError(f"not a usable .npy file: {error}") from None
    # A single row or column may have been saved with two dimensions.
    return np.atleast_1d(array.squeeze())


def _optional(module: str, kind: str) -> Any:
    try:
        return import_module(module)
    except ImportError:
        raise ValueError(
            f"the file is {kind}; save it as CSV, or pip install {module.split('.')[0]}"
        ) from None


def _cell(value: object) -> str:
    return "" if value is None else value.decode() if isinstance(value, bytes) else str(value)


def parquet_table(data: bytes) -> Table:
    parquet = _optional("pyarrow.parquet", "Parquet")
    try:
        table = parquet.ParquetFile(io.BytesIO(data)).read(use_threads=False)
        columns = [map(_cell, column.to_pylist()) for column in table.columns]
        return table_of(table.column_names, list(map(list, zip(*columns))))
    except (ValueError, OSError, NotImplementedError) as error:
        raise ValueError(f"not a usable Parquet file: {error}") from None


def sheet_as_text(data: bytes, notes: list[str]) -> str:
    """The first sheet that has cells, parted by tabs, so that titles are found as in text."""
    openpyxl, texts = _optional("openpyxl", "a zip archive or a spreadsheet"), dict[str, str]()
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # about styles, which are not read
            for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True):
                sheet.reset_dimensions()  # some programs state them wrongly
                text = io.StringIO()
                csv.writer(text, delimiter="\t").writerows(sheet.values)
                texts |= {sheet.title: text.getvalue()} if text.getvalue().strip('\t\r\n"') else {}
    except Exception as error:  # openpyxl has no one type for a bad file
        raise ValueError(f"a zip archive, but no usable .xlsx ({error}); save it as CSV") from None
    if len(texts) > 1:
        notes.append(f"left out all sheets but {next(iter(texts))!r}")
    return next(iter(texts.values()), "")
