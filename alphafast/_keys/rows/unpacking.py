"""Unpacks rows into Arrow's columns."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa

from ..._backend import kernels
from ..._support.threads import map_threads, slices
from ..._support.types import Array
from ..batches import arrow
from ..batches.batch import Batch
from . import decimals
from .schema import Column
from .types import DECIMAL, FIXED, TEXT, TIME, Type


def unpack(
    packer: kernels.keys.RowPacker, columns: Sequence[Column], rows: Batch, workers: int
) -> list[Any]:
    """An Arrow array for each column, or a list for decimals that no Arrow type holds."""

    def unpack_part(part: slice) -> list[Any]:
        offsets = rows.offsets[part.start : part.stop + 1].astype(np.int64, copy=False)
        count, size = len(offsets) - 1, int(offsets[-1] - offsets[0])
        arrays = [_blank_column(column.type, size, count) for column in columns]
        if (done := packer.unpack_many(rows.data, offsets, arrays)) < count:
            where = f"position {part.start + done}"
            if packer.unpack(rows.data[offsets[done] : offsets[done + 1]].tobytes()):
                raise ValueError(f"the row at {where} has a duration that is too long for a table")
            raise ValueError(f"no row encodes to the bytes at {where}")
        return [_to_arrow(column.type, *each) for column, each in zip(columns, arrays)]

    parts = map_threads(unpack_part, slices(rows.key_count, workers) or [slice(0, 0)], workers)
    joined = map(pa.chunked_array, zip(*parts))
    return [_finished(column.type, array) for column, array in zip(columns, joined)]


def _blank_column(kind: Type, size: int, count: int) -> tuple[Array, Array | None, Array]:
    """For the packer to fill from so many rows, of this size in all."""
    has_text, room = kind.kind >= TEXT, 2 * size + 16 * count if kind.kind == DECIMAL else size
    text = np.empty(room, np.uint8) if has_text else None
    return np.zeros(count + has_text, np.int64), text, np.empty(count, bool)


def _finished(kind: Type, array: Any) -> Any:
    if kind.kind == DECIMAL:
        return decimals.from_text(arrow.as_text(array), kind.places)
    return arrow.as_text(array) if kind.name == "str" else array


def _to_arrow(kind: Type, numbers: Array, text: Array | None, present: Array) -> Any:
    valid = None if present.all() else present
    if text is not None:
        array = arrow.to_array(Batch(text[: numbers[-1]].copy(), numbers), valid)
        if kind.kind != FIXED:
            return array
        return pa.ExtensionArray.from_storage(pa.uuid(), array.cast(pa.uuid().storage_type))
    array = pa.array(numbers.view(kind.number_type), mask=None if valid is None else ~valid)
    if kind.kind == TIME:
        unit = "ns" if kind.per_second == 10**9 else "us"
        if kind.family == "datetime":
            return array.cast(pa.timestamp(unit, "UTC" if kind.is_zoned else None))
        return array.cast(pa.time64(unit) if kind.family == "time" else pa.duration(unit))
    if kind.labels:
        labels = pa.array(kind.labels)
        return pa.DictionaryArray.from_arrays(array.cast(pa.int32()), labels, ordered=True)
    if kind.name == "date":
        return array.cast(pa.int32()).cast(pa.date32())
    return array.cast(pa.bool_()) if kind.name == "bool" else array
