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
from .schema import Column
from .types import FIXED, TEXT, TIME, Type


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
    if text is not None:
        array = arrow.to_array(Batch(text[: numbers[-1]].copy(), numbers), valid)
        if kind.kind != FIXED:
            return array
        return pa.ExtensionArray.from_storage(pa.uuid(), array.cast(pa.uuid().storage_type))
    array = pa.array(numbers.view(kind.number_type), mask=None if valid is None else ~valid)
    if kind.kind == TIME:
        unit = "ns" if kind.per_second == 10**9 else "us"
        return array.cast(pa.timestamp(unit, "UTC" if kind.is_zoned else None))
    if kind.name == "date":
        return array.cast(pa.int32()).cast(pa.date32())
    return array.cast(pa.bool_()) if kind.name == "bool" else array
