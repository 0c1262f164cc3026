"""Parquet as a table."""

import json
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._input.containers.frames import declared_order
from ..._support.types import Array
from .binary import optional
from .model import MISSING, SAMPLE_ROWS, Block, Table
from .parquet_file import MeasuredFile

_BLOCK_ROWS = 1 << 16


def _flat(values: Any) -> Any:
    """With a dictionary spelled out. None for lists, structs and maps."""
    pa = optional("pyarrow", "Parquet")
    if pa.types.is_nested(getattr(values.type, "storage_type", values.type)):
        return None
    return values.cast(values.type.value_type) if pa.types.is_dictionary(values.type) else values


def _texts(stored: Any) -> list[str]:
    pa = optional("pyarrow", "Parquet")
    if (values := _flat(stored)) is None:
        return [f"({stored.type})"] * len(stored)
    if values.type == pa.time64("ns"):  # which Python would round
        values = values.cast(pa.string())
    try:
        items = values.to_pylist()
    except (ValueError, OverflowError, KeyError):  # times that Python's types cannot hold
        items = values.cast(pa.string()).to_pylist()
    return [
        MISSING
        if x is None or x != x
        else x.decode(errors="replace")
        if isinstance(x, bytes)
        else str(x)
        for x in items
    ]


def parquet_table(data: bytes) -> Table:
    pa, file = optional("pyarrow", "Parquet"), MeasuredFile(data)
    header, samples = file.schema.names, list(map(_texts, file.first_rows(SAMPLE_ROWS)))
    columns: dict[int, Any] = {}
    labels, is_named = [], False
    for level in _index_levels(file.schema):
        if isinstance(level, str) and level in header:
            labels.append(header.index(level))
            is_named = is_named or not level.startswith("__index_level_")
        elif (found := _range_in(level, file.rows)) is not None:
            labels.append(len(header))
            is_named = is_named or level.get("name") is not None
            numbers = np.arange(found.start, found.stop, found.step, dtype=np.int64)
            columns[len(header)] = pa.chunked_array([numbers])
            header.append(str(level.get("name") or "index"))
            samples.append(list(map(str, found[:SAMPLE_ROWS])))
    used = set[int | None](range(len(header)))

    def blocks() -> Iterator[Block]:
        columns.update({i: file.read(i) for i in range(len(file.schema)) if i in used})
        for start in range(0, file.rows, _BLOCK_ROWS):
            # The sample of a column that is not used stands for it, to be noted as left out.
            parts = [
                _texts(columns[i].slice(start, _BLOCK_ROWS)) if i in used else samples[i]
                for i in range(len(header))
            ]
            yield range(start + 1, min(start + _BLOCK_ROWS, file.rows) + 1), parts

    return Table(
        header,
        list(map(list, zip(*samples))),
        blocks(),
        labels=labels if len(labels) < len(header) else (),
        are_labels_named=is_named,
        ranks_in=lambda i: _ranks(columns[i], header[i]),
        keep_only=used.intersection_update,
    )


def _index_levels(schema: Any) -> list[Any]:
    """As pandas records them: a column's name, or a range that has no column."""
    try:
        return list(json.loads(schema.metadata[b"pandas"])["index_columns"])
    except (TypeError, KeyError, ValueError, RecursionError):
        return []


def _range_in(level: Any, rows: int) -> range | None:
    """None for the index that rows have when nobody gave them one, and for one that is stale."""
    try:
        found = range(level["start"], level["stop"], level["step"])
        is_usable = len(found) == rows and max(abs(found.start), abs(found.stop)) < 2**63
    except (TypeError, KeyError, ValueError, OverflowError):
        return None
    return found if is_usable and (found != range(rows) or level.get("name")) else None


def _ranks(stored: Any, name: str) -> Array | None:
    """Text would not sort times, nor labels that have an order of their own."""
    pa, compute = optional("pyarrow", "Parquet"), optional("pyarrow.compute", "Parquet")
    order = declared_order(stored)
    if (column := _flat(stored)) is None:
        raise ValueError(f"column {name!r} holds {stored.type}, not symbols; give --symbol-column")
    if column.type in (pa.binary(), pa.large_binary()) or pa.types.is_fixed_size_binary(
        column.type
    ):
        try:
            column.cast(pa.large_binary()).cast(pa.large_string())
        except pa.ArrowInvalid:
            raise ValueError(f"column {name!r} is not UTF-8 text; give --symbol-column") from None
    if order is not None:
        return np.asarray(compute.index_in(column, pa.array(order, column.type)))
    if pa.types.is_floating(column.type):
        column = column.cast(pa.float64())
    if pa.types.is_temporal(column.type) or pa.types.is_floating(column.type):
        return np.asarray(compute.rank(column.combine_chunks()))
    return None
