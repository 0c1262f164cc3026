"""Checks a table's columns, and gives them to the packer as arrays."""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np
import pyarrow as pa

from ..._backend import kernels
from ..._input.containers.columns import to_arrow
from ..._input.containers.frames import chunks_of, library_of_column
from ..._input.order.names import positions_by_name
from ..._support.types import Array
from ..batches import arrow
from ..batches.batch import Batch
from . import decimals, tuples
from .schema import Column
from .types import (
    DECIMAL,
    FIXED,
    FLOAT,
    TEXT,
    TIME,
    TYPES,
    Type,
    decimal_type,
    time_type,
    type_named,
)
from .values import MOST_DIGITS, MOST_POWER

_PER_SECOND = {"s": 1, "ms": 1000, "us": 10**6, "ns": 10**9}
_MILLISECONDS_A_DAY = 86_400_000
_UUID_BYTES = 16
_NULL, _UNKNOWN = -1, -2
_TOO_LONG = "is too long for a table, whose durations have 64 bits"

# As the packer takes a column: its numbers, its text, and whether each row is present.
Arrays = tuple[Array, Array | None, Array | None]


def _type_of(given: Any) -> Type | None:
    kind = arrow.value_type(given)
    given = given.value_type if pa.types.is_dictionary(given) else given
    if getattr(given, "extension_name", "") == "arrow.uuid":
        return TYPES["uuid"]
    if getattr(given, "extension_name", "arrow.json") != "arrow.json":
        return None  # its storage may sort in another order
    if pa.types.is_timestamp(kind):
        return time_type("datetime", kind.unit == "ns", kind.tz is not None)
    if pa.types.is_time(kind) or pa.types.is_duration(kind):
        return time_type("time" if pa.types.is_time(kind) else "duration", kind.unit == "ns")
    if pa.types.is_decimal(kind):
        return decimal_type(kind.scale) if abs(kind.scale) < MOST_POWER - MOST_DIGITS else None
    tests = {
        "bool": pa.types.is_boolean,
        "uint64": pa.types.is_uint64,
        "int64": pa.types.is_integer,
        "float64": pa.types.is_floating,
        "date": pa.types.is_date,
        "str": arrow.is_text,
        "bytes": arrow.is_binary,
    }
    return next((TYPES[name] for name, test in tests.items() if test(kind)), None)


def infer_type(values: Any, label: Any) -> Type:
    array = to_arrow(values)
    if isinstance(array, list) or pa.types.is_null(array.type):
        return tuples.infer_type(array if isinstance(array, list) else [], label)
    if (found := _type_of(array.type)) is None:
        raise TypeError(f"column {label!r}: a column cannot hold {array.type}")
    return found


def arrays_of(table: list[tuple[Any, Any]], columns: Sequence[Column]) -> list[Arrays]:
    """A codec with names takes those columns; one without takes all, in order."""
    labels = [column.label for column in columns]
    positions: Sequence[int] = range(len(table))
    if isinstance(labels[0], str):
        positions = positions_by_name([name for name, _ in table], labels, "the table")
    elif len(table) != len(columns):
        raise ValueError(f"the table has {len(table)} columns, not {len(columns)}")
    return [_arrays(column, table[i][1]) for column, i in zip(columns, positions)]


def pack_rows(packer: kernels.keys.RowPacker, arrays: list[Arrays], start: int, stop: int) -> Batch:
    offsets = np.zeros(stop - start + 1, np.int64)
    return Batch(packer.pack_many(arrays, start, offsets[1:]), offsets)


def _arrays(column: Column, values: Any) -> Arrays:
    array, wanted = to_arrow(values), column.type
    if isinstance(array, list) or array.null_count == len(array):
        objects = array if isinstance(array, list) else [None] * len(array)
        return _of_items(column, [tuples.to_item(column, x, row) for row, x in enumerate(objects)])
    given = _type_of(array.type)
    is_number = given is not None and (given.kind < TEXT or given.kind == DECIMAL)
    if is_number and array.type != arrow.value_type(array.type):
        array = array.cast(arrow.value_type(array.type))
    present = np.asarray(array.is_valid()) if array.null_count else None
    if given is None or not _converts(given, wanted):
        row = 0 if present is None else int(np.argmax(present))
        is_widened = library_of_column(values) == "pandas" and values.dtype == np.float64
        advice = "; a null makes pandas turn integers into floats, unless their dtype is Int64"
        raise TypeError(
            f"{tuples.where(row, column.label)}: expected {wanted.name}, not {array.type}"
            + advice * (is_widened and present is not None and "int" in wanted.name)
        )
    if wanted.labels:
        return _ranks(column, array)
    if wanted.kind == DECIMAL:
        array = decimals.to_text(array) if given.kind == DECIMAL else array.cast(pa.large_string())
    if wanted.kind < TEXT:
        return _numbers(column, array), None, present
    text, offsets = arrow.pack_all(array)
    if wanted.kind == FIXED:
        is_wrong = (np.diff(offsets) != _UUID_BYTES) & (True if present is None else present)
        _refuse_any(column, array, is_wrong, "is not the 16 bytes of a UUID")
    return offsets, text, present


def _converts(given: Type, wanted: Type) -> bool:
    family = type_named(wanted.usual).family if wanted.labels else wanted.family
    if given.family in ("int64", "uint64"):
        return family in ("int64", "uint64", "float64", "decimal")
    is_same = (given.family, given.is_zoned) == (family, wanted.is_zoned)
    return is_same or (given.family, family) == ("bytes", "uuid")


def _ranks(column: Column, array: Any) -> Arrays:
    """Of labels. Each distinct value is looked up once."""
    parts = []
    for chunk in chunks_of(array):
        if not pa.types.is_dictionary(chunk.type):
            chunk = chunk.cast(pa.large_string() if column.type.usual is str else chunk.type)
            chunk = chunk.dictionary_encode()
        ranks = np.full(len(chunk.dictionary) + 1, _NULL)
        for i, label in enumerate(chunk.dictionary.to_pylist()):
            try:
                ranks[i] = _NULL if label is None else column.type.to_item(label)
            except ValueError:
                ranks[i] = _UNKNOWN
        parts.append(ranks[np.asarray(chunk.indices.cast(pa.int64()).fill_null(-1))])
    numbers = np.concatenate(parts).astype(np.int64, copy=False)
    _refuse_any(column, array, numbers == _UNKNOWN, "is not one of the column's labels")
    return numbers, None, numbers != _NULL


def _of_items(column: Column, items: list[Any]) -> Arrays:
    kind, present = column.type, np.array([item is not None for item in items], bool)
    if kind.family == "duration":
        for row in (row for row, item in enumerate(items) if abs(item or 0) >> 63):
            tuples.refuse(row, column, kind.from_item(items[row]), _TOO_LONG)
    if kind.kind < TEXT:
        return np.array([item or 0 for item in items], kind.number_type), None, present
    text, offsets = arrow.pack_all(pa.array(items, pa.large_binary()))
    return offsets, text, present


def _refuse_any(column: Column, values: Any, is_wrong: Array, reason: str) -> None:
    if is_wrong.any():
        row = int(np.argmax(is_wrong))
        value = values[row] if isinstance(values, np.ndarray) else values[row].as_py()
        tuples.refuse(row, column, value, reason)


def _numbers(column: Column, array: Any) -> Array:
    wanted, kind = column.type, array.type
    if pa.types.is_floating(kind):
        array = array.cast(pa.float64())
    elif not pa.types.is_integer(kind):
        array = array.cast(pa.int64() if kind.bit_width == 64 else pa.int32())
    numbers = np.asarray(array.fill_null(0) if array.null_count else array)
    if wanted.kind == TIME:
        units = Fraction(wanted.per_second, _PER_SECOND[kind.unit])
        numbers, letter = numbers.astype(np.int64, copy=False), "Mm"[wanted.family != "datetime"]
        numbers = _scaled(column, numbers, units, numbers.view(f"{letter}8[{kind.unit}]"))
    elif wanted.kind != FLOAT:
        units = Fraction(1, _MILLISECONDS_A_DAY if pa.types.is_date64(kind) else 1)
        shown = numbers
        if pa.types.is_date(kind):
            shown = numbers.astype("M8[ms]" if pa.types.is_date64(kind) else "M8[D]")
        numbers = _scaled(column, numbers, units, shown)
    elif numbers.dtype.kind != "f":
        sizes = np.where(numbers < 0, -numbers.astype(np.uint64), numbers.astype(np.uint64))
        odd_parts = sizes // np.maximum(sizes & -sizes, np.uint64(1))
        _refuse_any(column, numbers, odd_parts >> np.uint64(53) > 0, "is not exactly a float64")
    return np.require(numbers, wanted.number_type, ["C", "A"])


def _scaled(column: Column, integers: Array, factor: Fraction, shown: Array) -> Array:
    """Times the factor, which must leave them whole and in the column's range."""
    wanted, limits = column.type, np.iinfo(integers.dtype)
    if factor.denominator > 1:
        is_finer = integers % factor.denominator != 0
        _refuse_any(column, shown, is_finer, "is finer than the column's unit")
        integers = integers // factor.denominator
    held = np.iinfo(wanted.number_type)
    least = max(-(-max(wanted.least, held.min) // factor.numerator), limits.min)
    most = min(min(wanted.most, held.max) // factor.numerator, limits.max)
    if (least, most) != (limits.min, limits.max):
        is_outside = (integers < integers.dtype.type(least)) | (
            integers > integers.dtype.type(most)
        )
        _refuse_any(column, shown, is_outside, f"is out of range for {wanted.name}")
    return integers * factor.numerator if factor.numerator > 1 else integers
