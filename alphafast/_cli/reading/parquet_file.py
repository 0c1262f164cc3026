"""Reads Parquet within the limits, a column at a time. A few bytes can stand for any number."""

import io
import re
from collections.abc import Iterator
from functools import partial
from typing import Any

from ..._columns.arrow import kind_of
from ..._columns.recognise import load
from ..._columns.stored import is_ordered, size_of, spelt_out, with_every_year, with_periods_named
from ..limits import MAX_BYTES, MAX_CELLS, MAX_ROWS, check_limit
from .binary import damage_named

_MOST_SAMPLE_BYTES = 1 << 24
_SAMPLE_BATCH = 4
_DAMAGED = "not a usable Parquet file: {}"
_RAW = re.compile("Interval|UUID|BSON|Geo")


class MeasuredFile:
    def __init__(self, data: bytes) -> None:
        parquet, self._pa = load("pyarrow.parquet", "save the Parquet as CSV, or get"), load()
        self._bytes = self._values = 0
        with damage_named(_DAMAGED):
            plain = parquet.ParquetFile(io.BytesIO(data))
            groups = list(map(plain.metadata.row_group, range(plain.num_row_groups)))
            self.rows: int = sum(group.num_rows for group in groups)
            check_limit(max(self.rows, plain.metadata.num_rows), MAX_ROWS, "rows")
            self._chunks = [group.column(i) for group in groups for i in range(group.num_columns)]
            # Text that repeats stays short as a dictionary. But asking for one would lose a
            # categorical's order, and deltas cannot be read so.
            as_stored = {f.name for f in plain.schema_arrow if self._pa.types.is_dictionary(f.type)}
            as_stored |= {c.path_in_schema for c in self._chunks if "DELTA" in "".join(c.encodings)}
            paths = sorted({chunk.path_in_schema for chunk in self._chunks} - as_stored)
            # Buffering starts threads, which abort the process if it ends while they hold the data.
            opened = partial(parquet.ParquetFile, read_dictionary=paths, pre_buffer=False)
            self._file = opened(io.BytesIO(data))
            # The old timestamps have nanoseconds and every year, and Arrow's only one of the two.
            self._in_microseconds = opened(io.BytesIO(data), coerce_int96_timestamp_unit="us")
            self.schema = self._file.schema_arrow
        # Arrow gives these as the bytes that they are stored in.
        raw = {c.path: str(c.logical_type) for c in plain.schema if _RAW.match(str(c.logical_type))}
        # What they hold instead of symbols or numbers. Each is given as a range of its rows.
        self.unread = dict[int, str]()
        for i, (name, kind) in enumerate(zip(self.schema.names, self.schema.types)):
            is_nested = self._pa.types.is_nested(getattr(kind, "storage_type", kind))
            if is_nested or (name in raw and kind_of(kind) != "uuid"):
                self.unread[i] = raw.get(name, str(kind))

    def first_rows(self, most: int) -> list[Any]:
        """Each column's, or fewer if they are long."""
        flat = [name for i, name in enumerate(self.schema.names) if i not in self.unread]
        batches, rows, size = [], 0, 0
        with damage_named(_DAMAGED):
            # A page is unpacked whole, and each column's first may be as large as its chunk.
            for chunk in self._chunks[: self._file.metadata.num_columns]:
                check_limit(abs(chunk.total_uncompressed_size), MAX_BYTES, "bytes in a column")
            names = flat if len(flat) < len(self.schema) else None
            for batch in self._file.iter_batches(_SAMPLE_BATCH, columns=names, use_threads=False):
                batch.validate(full=True)
                batches.append(list(map(spelt_out, batch.columns)))
                rows, size = rows + len(batch), size + sum(each.nbytes for each in batches[-1])
                if rows >= most or size > _MOST_SAMPLE_BYTES:
                    break
        read, width = map(self._pa.chunked_array, zip(*batches)), len(self.schema) if batches else 0
        return [range(rows) if i in self.unread else next(read) for i in range(width)]

    def read(self, index: int) -> Any:
        field = self.schema.field(index)
        if index in self.unread:
            return range(self.rows)
        chunks = [chunk for chunk in self._chunks if chunk.path_in_schema == field.name]
        sizes = [abs(chunk.total_uncompressed_size) for chunk in chunks]
        self._values += self.rows
        check_limit(self._values, MAX_CELLS, "values")
        check_limit(self._bytes + sum(sizes), MAX_BYTES, "bytes")
        parts = []
        with damage_named(_DAMAGED):
            for part in self._parts(index, max(sizes, default=0)):
                part.validate(full=True)
                self._bytes += size_of(part)
                check_limit(self._bytes, MAX_BYTES, "bytes")
                parts.append(part)
            if sum(map(len, parts)) != self.rows:
                raise ValueError(f"column {field.name!r} does not have {self.rows} rows")
            column = self._pa.chunked_array(parts, field.type)
            if any(chunk.physical_type == "INT96" for chunk in chunks):
                return with_every_year(column, self._in_microseconds.read([field.name]).column(0))
        return with_periods_named(column, field)

    def has_lost_order(self, name: str) -> bool:
        """Of ordered categories. The file keeps that only as the order of a dictionary of text."""
        chunks = [chunk for chunk in self._chunks if chunk.path_in_schema == name]
        is_kept = all(c.has_dictionary_page and c.physical_type == "BYTE_ARRAY" for c in chunks)
        return is_ordered(self.schema, name) and not is_kept

    def _parts(self, index: int, largest_chunk: int) -> Iterator[Any]:
        """Text that is no dictionary comes in batches, since each value may be a chunk long."""
        field = self.schema.field(index)
        place = self.schema.get_all_field_indices(field.name).index(index)
        rows = min(max(2 * MAX_BYTES // (largest_chunk + 1), 16), 1 << 16)
        if self._pa.types.is_dictionary(field.type):
            yield from self._file.read([field.name], use_threads=False).column(place).chunks
        else:
            for batch in self._file.iter_batches(rows, columns=[field.name], use_threads=False):
                yield batch.column(place)
