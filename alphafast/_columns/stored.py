"""Columns out of a file, whose types Arrow alone does not always tell."""

import json
from typing import Any

import numpy as np

from .arrow import kind_of, read_chunk
from .read import read
from .recognise import load


def pandas_notes(schema: Any, subject: str) -> list[Any]:
    """What pandas records of "columns", or of "index_columns": a name, or a range."""
    try:
        return list(json.loads(schema.metadata[b"pandas"])[subject])
    except (TypeError, KeyError, ValueError, RecursionError):
        return []


def spelt_out(array: Any) -> Any:
    return array.cast(array.type.value_type) if load().types.is_dictionary(array.type) else array


def size_of(chunk: Any) -> int:
    """Once it is spelt out."""
    if not load().types.is_dictionary(chunk.type) or kind_of(chunk.type) not in ("str", "bytes"):
        return int(chunk.nbytes)
    sizes = np.diff(read_chunk(chunk.dictionary, True).values)
    return int(sizes[np.asarray(chunk.indices.drop_null())].sum(dtype=np.int64))


def to_texts(given: Any) -> list[str | None]:
    """As people would write the values. Bytes that are not UTF-8 become lone surrogates."""
    pa, array = load(), spelt_out(given)
    try:
        # Python would round the first, and cannot hold every time.
        items = (array.cast(pa.string()) if array.type == pa.time64("ns") else array).to_pylist()
    except (ValueError, OverflowError, KeyError):
        items = array.cast(pa.string()).to_pylist()
    if kind_of(array.type) in ("bytes", "other"):
        items = [x.decode(errors="surrogateescape") if type(x) is bytes else x for x in items]
    return [None if x is None or x != x else str(x) for x in items]


def is_ordered(schema: Any, name: str) -> bool:
    """Whether this column was written from ordered categories."""
    notes = (each for each in pandas_notes(schema, "columns") if isinstance(each, dict))
    details = [each.get("metadata") for each in notes if each.get("field_name") == name]
    return any(isinstance(each, dict) and each.get("ordered") for each in details)


def with_periods_named(array: Any, field: Any) -> Any:
    """pandas stores its periods as their numbers."""
    notes = field.metadata or {}
    if freq := getattr(field.type, "freq", None):
        array = array.cast("int64")
    elif notes.get(b"ARROW:extension:name") == b"pandas.period":
        freq = json.loads(notes[b"ARROW:extension:metadata"])["freq"]
    else:
        return array
    numbers = np.asarray(array.fill_null(-(2**63)))
    periods = load("pandas", "periods need").PeriodIndex.from_ordinals(numbers, freq=freq)
    return load().array(list(map(str, periods)), mask=periods.isna())


def with_every_year(nanoseconds: Any, microseconds: Any) -> Any:
    """From two readings of the same times. Where the first has wrapped around, it is text."""
    fine, coarse = read(nanoseconds), read(microseconds)
    if (fine.values // 1000 == coarse.values).all():
        return nanoseconds
    rest = fine.values - coarse.values * 1000  # which wraps around alike
    if not rest.any():
        return microseconds
    texts = [
        f"{time}{more:03}".replace("T", " ")
        for time, more in zip(coarse.values.view("M8[us]"), rest)
    ]
    return load().array(texts, mask=fine.nulls)
