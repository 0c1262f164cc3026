"""Parquet as a table. A few bytes can stand for any number of values, so it is measured first."""

import io
import json
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from ..._input.containers.frames import declared_order
from ..._support.types import Array
from ..sources import MAX_BYTES, MAX_ROWS, over_limit
from .binary import optional
from .model import MISSING, SAMPLE_ROWS, Block, Table

# These stay in Arrow's arrays, at up to 16 bytes each.
MAX_VALUES = 1 << 26
_BLOCK_ROWS = 1 << 16


class _Texts(Sequence[str]):
    """A column's cells, made when they are asked for. Most columns are only glanced at."""

    def __init__(self, values: Any) -> None:
        self._values = values

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, row: Any) -> Any:
        return _texts(self._values.slice(row, 1))[0]

    def __iter__(self) -> Iterator[str]:
        yield from _texts(self._values[:1])
        yield from _texts(self._values[1:])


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
    pa = optional("pyarrow", "Parquet")
    table = _read(data)
    header, columns = table.column_names, table.columns
    labels, is_named = [], False
    for level in _index_levels(table):
        if isinstance(level, str) and level in header:
            labels.append(header.index(level))
            is_named = is_named or not level.startswith("__index_level_")
        elif (found := _range_in(level, len(table))) is not None:
            labels.append(len(header))
            is_named = is_named or level.get("name") is not None
            header.append(str(level.get("name") or "index"))
            columns.append(pa.chunked_array([pa.array(found, pa.int64())]))

    def blocks() -> Iterator[Block]:
        for start in range(0, len(table), _BLOCK_ROWS):
            parts = [_Texts(column.slice(start, _BLOCK_ROWS)) for column in columns]
            yield range(start + 1, start + len(parts[0]) + 1), parts

    sample = list(map(list, zip(*(_texts(column[:SAMPLE_ROWS]) for column in columns))))
    return Table(
        header,
        sample,
        blocks(),
        labels=labels if len(labels) < len(columns) else (),
        are_labels_named=is_named,
        ranks_in=lambda i: _ranks(columns[i], header[i]),
    )


def _read(data: bytes) -> Any:
    pa, parquet = optional("pyarrow", "Parquet"), optional("pyarrow.parquet", "Parquet")
    try:
        metadata = parquet.read_metadata(io.BytesIO(data))
        groups = list(map(metadata.row_group, range(metadata.num_row_groups)))
        chunks = [group.column(i) for group in groups for i in range(group.num_columns)]
        sizes = [
            ("rows", MAX_ROWS, max(metadata.num_rows, sum(group.num_rows for group in groups))),
            ("values", MAX_VALUES, sum(abs(chunk.num_values) for chunk in chunks)),
            ("bytes", MAX_BYTES, sum(abs(chunk.total_uncompressed_size) for chunk in chunks)),
            ("bytes", MAX_BYTES, _fixed_bytes(metadata)),
        ]
        if all(size <= limit for _, limit, size in sizes):
            table = _read_as_dictionaries(data, chunks)
            table.validate(full=True)
            sizes.append(("bytes", MAX_BYTES, sum(map(_text_bytes, table.columns))))
    except MemoryError:
        raise over_limit("bytes", MAX_BYTES) from None
    except (ValueError, OSError, pa.ArrowException) as error:
        raise ValueError(f"not a usable Parquet file: {error}") from None
    for what, limit, size in sizes:
        if size > limit:
            raise over_limit(what, limit)
    return table


def _read_as_dictionaries(data: bytes, chunks: list[Any]) -> Any:
    """Text that repeats stays short that way."""
    pa, parquet = optional("pyarrow", "Parquet"), optional("pyarrow.parquet", "Parquet")
    # Asking would lose a categorical's order, and deltas cannot be read so.
    stored = parquet.ParquetFile(io.BytesIO(data)).schema_arrow
    as_stored = {field.name for field in stored if pa.types.is_dictionary(field.type)}
    as_stored |= {c.path_in_schema for c in chunks if "DELTA" in "".join(c.encodings)}
    paths = sorted({chunk.path_in_schema for chunk in chunks} - as_stored)
    return parquet.ParquetFile(io.BytesIO(data), read_dictionary=paths).read(use_threads=False)


def _fixed_bytes(metadata: Any) -> int:
    widths = (max(metadata.schema.column(i).length, 0) for i in range(metadata.num_columns))
    return int(sum(widths) * metadata.num_rows)


def _text_bytes(column: Any) -> int:
    pa, compute = optional("pyarrow", "Parquet"), optional("pyarrow.compute", "Parquet")
    texts = pa.string(), pa.binary(), pa.large_string(), pa.large_binary()
    if column.type in texts:
        return int(column.nbytes)
    if not (pa.types.is_dictionary(column.type) and column.type.value_type in texts):
        return 0
    sizes = (compute.binary_length(c.dictionary).take(c.indices) for c in column.chunks)
    return sum(compute.sum(each).as_py() or 0 for each in sizes)


def _index_levels(table: Any) -> list[Any]:
    """As pandas records them: a column's name, or a range that has no column."""
    try:
        return list(json.loads(table.schema.metadata[b"pandas"])["index_columns"])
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
