"""Unpacks rows into columns."""

from collections.abc import Sequence

import numpy as np

from ..._backend import kernels
from ..._columns.column import Column as Values
from ..._support.threads import map_threads, slices
from ..._support.types import Array
from ..batches.batch import Batch
from .schema import Column
from .types import DECIMAL, TEXT, Type


def unpack(
    packer: kernels.keys.RowPacker, columns: Sequence[Column], rows: Batch, workers: int
) -> list[tuple[Values, ...]]:
    """Each column, in parts."""

    def unpack_part(part: slice) -> list[Values]:
        offsets = rows.offsets[part.start : part.stop + 1].astype(np.int64, copy=False)
        count, size = len(offsets) - 1, int(offsets[-1] - offsets[0])
        arrays = [blank_column(column.type, size, count) for column in columns]
        if (done := packer.unpack_many(rows.data, offsets, arrays)) < count:
            where = f"position {part.start + done}"
            if packer.unpack(rows.data[offsets[done] : offsets[done + 1]].tobytes()):
                raise ValueError(f"the row at {where} has a duration that is too long for a table")
            raise ValueError(f"no row encodes to the bytes at {where}")
        return [_described(column.type, *each) for column, each in zip(columns, arrays)]

    parts = slices(rows.key_count, workers) or [slice(0, 0)]
    return list(zip(*map_threads(unpack_part, parts, workers)))


def blank_column(kind: Type, size: int, count: int) -> tuple[Array, Array | None, Array]:
    """For the packer to fill from so many rows, of this size in all."""
    has_text, room = kind.kind >= TEXT, 2 * size + 16 * count if kind.kind == DECIMAL else size
    text = np.empty(room, np.uint8) if has_text else None
    return np.zeros(count + has_text, np.int64), text, np.empty(count, bool)


def _described(kind: Type, numbers: Array, text: Array | None, present: Array) -> Values:
    values, nulls = numbers.view(kind.number_type), None if present.all() else ~present
    data = None if text is None else text[: numbers[-1]].copy()
    unit = {10**6: "us", 10**9: "ns"}.get(kind.per_second, "")
    return Values(kind.family, values, nulls, data, unit, kind.is_zoned, kind.places, kind.labels)
