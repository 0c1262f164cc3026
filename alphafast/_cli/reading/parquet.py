"""Parquet as a table."""

from collections.abc import Iterator
from typing import Any

from ..._columns.arrow import kind_of
from ..._columns.read import declared_order, read
from ..._columns.stored import pandas_notes, to_texts
from ..._support.types import Array
from .model import MISSING, SAMPLE_ROWS, Block, Table
from .parquet_file import MeasuredFile

_BLOCK_ROWS = 1 << 16
_ADVICE = "give --symbol-column"


def parquet_table(data: bytes, notes: list[str]) -> Table:
    file = MeasuredFile(data)
    header, columns = file.schema.names, dict[int, Any]()

    def texts(i: int, values: Any) -> list[str]:
        if isinstance(values, range) or i in file.unread:
            return [f"({file.unread[i]})" if i in file.unread else str(x) for x in values]
        return [MISSING if text is None else text for text in to_texts(values)]

    samples = [texts(i, values) for i, values in enumerate(file.first_rows(SAMPLE_ROWS))]
    labels, is_named = [], False
    for level in pandas_notes(file.schema, "index_columns"):
        if isinstance(level, str) and level in header:
            labels.append(header.index(level))
            is_named = is_named or not level.startswith("__index_level_")
        elif (found := _range_in(level, file.rows)) is not None:
            labels.append(len(header))
            is_named = is_named or level.get("name") is not None
            columns[len(header)] = found
            header.append(str(level.get("name") or "index"))
            samples.append(list(map(str, found[:SAMPLE_ROWS])))
    used = set[int | None](range(len(header)))

    def blocks() -> Iterator[Block]:
        columns.update({i: file.read(i) for i in range(len(file.schema)) if i in used})
        for start in range(0, file.rows, _BLOCK_ROWS):
            stop = min(start + _BLOCK_ROWS, file.rows)
            # The sample of a column that is not used stands for it, to be noted as left out.
            parts = {i: texts(i, columns[i][start:stop]) for i in columns if i in used}
            yield range(start + 1, stop + 1), [parts.get(*pair) for pair in enumerate(samples)]

    def ranks_in(i: int) -> Array | None:
        if i in file.unread:
            raise ValueError(f"column {header[i]!r} holds {file.unread[i]}, not symbols; {_ADVICE}")
        if file.has_lost_order(header[i]):
            notes.append(f"the file has not kept the order of the categories in {header[i]!r}")
        return None if isinstance(columns[i], range) else _ranks(columns[i], header[i])

    return Table(
        header,
        list(map(list, zip(*samples))),
        blocks(),
        labels=labels if len(labels) < len(header) else (),
        are_labels_named=is_named,
        ranks_in=ranks_in,
        keep_only=used.intersection_update,
    )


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
    kind = kind_of(stored.type)
    try:
        "".join(filter(None, to_texts(stored) if kind in ("bytes", "other") else ())).encode()
    except UnicodeEncodeError:
        raise ValueError(f"column {name!r} is not UTF-8 text; {_ADVICE}") from None
    if declared := declared_order(stored):
        return declared.values
    is_ranked = kind in ("float", "date", "time", "datetime", "duration")
    return read(stored, packed=True).values if is_ranked else None
