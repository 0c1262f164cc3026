"""Checks a table's columns, and gives them to the packer as arrays."""

import contextlib
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

import numpy as np

from ..._backend import kernels
from ..._columns.column import Column as Values
from ..._columns.column import of_bytes
from ..._columns.decimals import MOST_DIGITS, of_integers
from ..._columns.read import read, read_coded
from ..._columns.recognise import load
from ..._columns.times import ATTOSECONDS
from ..._input.order.names import positions_by_name
from ..._support.types import Array
from ..batches.batch import Batch
from . import tuples
from .schema import Column
from .types import DECIMAL, FIXED, FLOAT, TEXT, Type, decimal_type, time_type, type_named
from .values import MOST_POWER

_UUID_BYTES = 16
_TOO_LONG = "is too long for a table, whose durations have 64 bits"

# As the packer takes a column: its numbers, its text, and whether each row is present.
Arrays = tuple[Array, Array | None, Array | None]


def _type_of(values: Values) -> Type | None:
    kind = values.kind
    if kind in ("datetime", "time", "duration"):
        return time_type(kind, values.unit == "ns", values.is_zoned)
    if kind == "decimal":
        return decimal_type(values.scale) if abs(values.scale) < MOST_POWER - MOST_DIGITS else None
    if kind in ("object", "other"):
        return None
    return type_named("uint64" if values.values.dtype == np.uint64 else kind)


def infer_type(given: Any, label: Any) -> Type:
    values = read(given, packed=True)
    if values.kind == "object" or (values.kind == "other" and values.is_blank):
        return tuples.infer_type(values.values if values.kind == "object" else [], label)
    if (found := _type_of(values)) is None:
        raise TypeError(f"column {label!r}: a column cannot hold {values.type_name}")
    return found


def arrays_of(table: list[tuple[Any, Any]], columns: Sequence[Column]) -> list[Arrays]:
    """A codec with names takes those columns; one without takes all, in order."""
    load()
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


def _arrays(column: Column, given: Any) -> Arrays:
    wanted = column.type
    values = read_coded(given) if wanted.labels else read(given, packed=True)
    if values.kind == "object" or values.is_blank:
        objects = values.values if values.kind == "object" else [None] * values.size
        return _of_items(column, [tuples.to_item(column, x, row) for row, x in enumerate(objects)])
    present = None if values.nulls is None or not values.nulls.any() else ~values.nulls
    if not _converts(_type_of(values), wanted):
        row = 0 if present is None else int(np.argmax(present))
        is_widened = values.type_name == "float64" and present is not None and "int" in wanted.name
        advice = "; a null makes pandas turn integers into floats, unless their dtype is Int64"
        found = f"expected {wanted.name}, not {values.type_name}{advice * is_widened}"
        raise TypeError(f"{tuples.where(row, column.label)}: {found}")
    if wanted.kind < TEXT:
        numbers = _ranks(column, values) if wanted.labels else _numbers(column, values)
        return np.require(numbers, wanted.number_type, ["C", "A"]), None, present
    if wanted.kind == DECIMAL and values.kind == "int":
        values = read(of_integers(values.values), packed=True)
    if wanted.kind == FIXED:
        is_wrong = np.diff(values.values) != _UUID_BYTES
        _refuse_any(column, values, is_wrong, "is not the 16 bytes of a UUID")
    return values.values.astype(np.int64, copy=False), values.data, present


def _converts(given: Type | None, wanted: Type) -> bool:
    family = type_named(wanted.usual).family if wanted.labels else wanted.family
    if given is None or given.family in ("int64", "uint64"):
        return given is not None and family in ("int64", "uint64", "float64", "decimal")
    is_same = (given.family, given.is_zoned) == (family, wanted.is_zoned)
    return is_same or (given.family, family) == ("bytes", "uuid")


def _ranks(column: Column, values: Values) -> Array:
    """Of labels. Each distinct value is looked up once."""
    ranks = np.full(len(values.categories or ()), -1)
    for i, label in enumerate(values.categories or ()):
        with contextlib.suppress(ValueError):
            ranks[i] = column.type.to_item(label)
    numbers: Array = ranks[values.values]
    _refuse_any(column, values, numbers < 0, "is not one of the column's labels")
    return numbers


def _of_items(column: Column, items: list[Any]) -> Arrays:
    kind, present = column.type, np.array([item is not None for item in items], bool)
    if kind.family == "duration":
        for row in (row for row, item in enumerate(items) if abs(item or 0) >> 63):
            tuples.refuse(row, column, kind.from_item(items[row]), _TOO_LONG)
    if kind.kind < TEXT:
        return np.array([item or 0 for item in items], kind.number_type), None, present
    texts = of_bytes([item or b"" for item in items])
    return texts.values, texts.data, present


def _refuse_any(column: Column, values: Values, is_wrong: Array, reason: str) -> None:
    if (is_wrong := is_wrong if values.nulls is None else is_wrong & ~values.nulls).any():
        row = int(np.argmax(is_wrong))
        tuples.refuse(row, column, values.item(row), reason)


def _numbers(column: Column, values: Values) -> Array:
    wanted, numbers = column.type, values.values
    if values.unit:
        unit = ATTOSECONDS["D"] if wanted.name == "date" else ATTOSECONDS["s"] // wanted.per_second
        counts = numbers.astype(np.int64, copy=False)
        return _scaled(column, values, counts, Fraction(ATTOSECONDS[values.unit], unit))
    if values.kind != "int":
        return numbers
    if wanted.kind != FLOAT:
        return _scaled(column, values, numbers, Fraction(1))
    sizes = np.where(numbers < 0, -numbers.astype(np.uint64), numbers.astype(np.uint64))
    odd_parts = sizes // np.maximum(sizes & -sizes, np.uint64(1))
    _refuse_any(column, values, odd_parts >> np.uint64(53) > 0, "is not exactly a float64")
    return numbers


def _scaled(column: Column, values: Values, integers: Array, factor: Fraction) -> Array:
    """Times the factor, which must leave them whole and in the column's range."""
    wanted, limits = column.type, np.iinfo(integers.dtype)
    if factor.denominator > 1:
        is_finer = integers % factor.denominator != 0
        _refuse_any(column, values, is_finer, "is finer than the column's unit")
        integers = integers // factor.denominator
    held, own = np.iinfo(wanted.number_type), integers.dtype.type
    least = max(-(-max(wanted.least, held.min) // factor.numerator), limits.min)
    most = min(min(wanted.most, held.max) // factor.numerator, limits.max)
    if (least, most) != (limits.min, limits.max):
        is_outside = (integers < own(least)) | (integers > own(most))
        _refuse_any(column, values, is_outside, f"is out of range for {wanted.name}")
    return integers * factor.numerator if factor.numerator > 1 else integers
