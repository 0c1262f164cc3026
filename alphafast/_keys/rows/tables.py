"""Between tables and packed rows, through Arrow, with no Python object per row."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from ..._backend import kernels
from ..._input.columns import to_arrow
from ..._support.threads import map_threads, slices
from ..._support.types import Array
from .. import arrow
from ..batches import Batch
from . import tuples
from .schema import Column
from .types import FIXED, FLOAT, TEXT, TIME, TYPES, UNSIGNED, Type, time_type

_PER_SECOND = {"s": 1, "ms": 1000, "us": 10**6, "ns": 10**9}
_MILLISECONDS_A_DAY = 86_400_000
_UUID_BYTES = 16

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
        return time_type(kind.unit == "ns", kind.tz is not None)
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
    if isinstance(columns[0].label, int):
        if len(table) != len(columns):
            raise ValueError(f"the table has {len(table)} columns, not {len(columns)}")
        return [_arrays(column, values) for column, (_, values) in zip(columns, table)]
    arrays = []
    for column in columns:
        found = [values for label, values in table if str(label) == column.label]
        if len(found) != 1:
            raise ValueError(f"the table has {len(found) or 'no'} columns named {column.label!r}")
        arrays.append(_arrays(column, found[0]))
    return arrays


def _arrays(column: Column, values: Any) -> Arrays:
    array, wanted = to_arrow(values), column.type
    if isinstance(array, list) or array.null_count == len(array):
        objects = array if isinstance(array, list) else [None] * len(array)
        return _of_items(wanted, [tuples.to_item(column, x, row) for row, x in enumerate(objects)])
    given = _type_of(array.type)
    if given is not None and given.kind < TEXT and array.type != arrow.value_type(array.type):
        array = array.cast(arrow.value_type(array.type))
    # A dictionary's nulls may be among its values.
    has_nulls = array.null_count or pa.types.is_dictionary(array.type)
    present = np.asarray(array.is_valid()) if has_nulls else None
    if given is None or not _converts(given, wanted):
        row = 0 if present is None else int(np.argmax(present))
        raise TypeError(
            f"{tuples.where(row, column.label)}: expected {wanted.name}, not {array.type}"
        )
    if wanted.kind < TEXT:
        return _numbers(column, array), None, present
    text, offsets = arrow.pack_all(array)
    if wanted.kind == FIXED:
        is_wrong = (np.diff(offsets) != _UUID_BYTES) & (True if present is None else present)
        _refuse_any(column, array, is_wrong, "is not the 16 bytes of a UUID")
    return offsets, text, present


def _converts(given: Type, wanted: Type) -> bool:
    if given.kind == wanted.kind == TIME:
        return given.is_zoned == wanted.is_zoned
    if given.name in ("int64", "uint64"):
        return wanted.name in ("int64", "uint64", "float64")
    return given is wanted or (given.name, wanted.name) == ("bytes", "uuid")


def _of_items(kind: Type, items: list[Any]) -> Arrays:
    present = np.array([item is not None for item in items], bool)
    if kind.kind < TEXT:
        return np.array([item or 0 for item in items], _number_type(kind)), None, present
    text, offsets = arrow.pack_all(pa.array(items, pa.large_binary()))
    return offsets, text, present


def _number_type(kind: Type) -> Any:
    return {FLOAT: np.float64, UNSIGNED: np.uint64}.get(kind.kind, np.int64)


def _refuse_any(column: Column, values: Any, is_wrong: Array, reason: str) -> None:
    if is_wrong.any():
        row = int(np.argmax(is_wrong))
        value = values[row] if isinstance(values, np.ndarray) else values[row].as_py()
        tuples.refuse(row, column, value, reason)


def _numbers(column: Column, array: Any) -> Array:
    wanted, kind = column.type, array.type
    if not pa.types.is_integer(kind):
        plain = (
            pa.float64()
            if wanted.kind == FLOAT
            else pa.int64()
            if kind.bit_width == 64
            else pa.int32()
        )
        array = array.cast(plain)
    numbers = shown = np.asarray(array.fill_null(0) if array.null_count else array)
    # A time is this many of the column's units, or that many times finer.
    coarser, finer = 1, _MILLISECONDS_A_DAY if pa.types.is_date64(kind) else 1
    if wanted.kind == TIME:
        ours, theirs = wanted.per_second, _PER_SECOND[kind.unit]
        coarser, finer, shown = (
            ours // theirs or 1,
            theirs // ours or 1,
            shown.view(f"M8[{kind.unit}]"),
        )
    if finer > 1:
        _refuse_any(column, shown, numbers % finer != 0, "is finer than the column's unit")
        numbers = numbers // finer
    if wanted.kind != FLOAT:
        limits = np.iinfo(numbers.dtype)
        least = numbers.dtype.type(max(-(-wanted.least // coarser), limits.min))
        most = numbers.dtype.type(min(wanted.most // coarser, limits.max))
        if (least, most) != (limits.min, limits.max):
            is_wrong = (numbers < least) | (numbers > most)
            _refuse_any(column, shown, is_wrong, f"is out of range for {wanted.name}")
    elif numbers.dtype.kind != "f":
        sizes = np.where(numbers < 0, -numbers.astype(np.uint64), numbers.astype(np.uint64))
        odd_parts = sizes // np.maximum(sizes & -sizes, np.uint64(1))
        _refuse_any(column, shown, odd_parts >> np.uint64(53) > 0, "is not exactly a float64")
    numbers = np.require(numbers, _number_type(wanted), ["C", "A"])
    return numbers * coarser if coarser > 1 else numbers


def _arrow_type(kind: Type) -> Any:
    if kind.kind == TIME:
        return pa.timestamp(
            "ns" if kind.per_second == 10**9 else "us", "UTC" if kind.is_zoned else None
        )
    return {"bool": pa.bool_(), "date": pa.date32()}.get(kind.name) or pa.type_for_alias(kind.name)


def unpack(
    packer: kernels.keys.RowPacker, columns: Sequence[Column], rows: Batch, workers: int
) -> list[Any]:
    """An Arrow array for each column."""

    def unpack_part(part: slice) -> list[Any]:
        offsets = rows.offsets[part.start : part.stop + 1].astype(np.int64, copy=False)
        count, room = len(offsets) - 1, int(offsets[-1] - offsets[0])
        arrays = [
            (
                np.zeros(count + (column.type.kind >= TEXT), np.int64),
                np.empty(room, np.uint8) if column.type.kind >= TEXT else None,
                np.empty(count, bool),
            )
            for column in columns
        ]
        if (done := packer.unpack_many(rows.data, offsets, arrays)) < count:
            raise ValueError(f"no row encodes to the bytes at position {part.start + done}")
        return [_to_arrow(column.type, *each) for column, each in zip(columns, arrays)]

    parts = map_threads(unpack_part, slices(rows.key_count, workers) or [slice(0, 0)], workers)
    joined = map(pa.chunked_array, zip(*parts))
    return [arrow.as_text(a) if c.type.name == "str" else a for c, a in zip(columns, joined)]


def _to_arrow(kind: Type, numbers: Array, text: Array | None, present: Array) -> Any:
    valid = None if present.all() else present
    if text is None:
        typed = (
            numbers.astype(np.int32) if kind.name == "date" else numbers.view(_number_type(kind))
        )
        return pa.array(typed, mask=None if valid is None else ~valid).cast(_arrow_type(kind))
    array = arrow.to_array(Batch(text[: numbers[-1]].copy(), numbers), valid)
    if kind.kind == FIXED:
        return pa.ExtensionArray.from_storage(pa.uuid(), array.cast(pa.binary(_UUID_BYTES)))
    return array
