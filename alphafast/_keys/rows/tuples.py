"""Between tuples of Python values and packed rows."""

import reprlib
from collections.abc import Iterable, Mapping, Sequence, Set, Sized
from datetime import datetime, time, timedelta
from decimal import Decimal
from typing import Any, NoReturn
from uuid import UUID

import numpy as np

from ..._backend import kernels
from ..._columns.recognise import is_lazy, is_missing, refuse_table, wrong_container
from ..._columns.times import has_nanoseconds
from ..._input.order.names import (
    folded,
    names_of,
    positions_by_name,
    positions_in_record,
    values_of,
    with_names,
)
from .schema import Column
from .types import TYPES, Type, decimal_type, time_type
from .values import is_day


class _Brief(reprlib.Repr):
    def repr_int(self, x: int, level: int) -> str:
        # Python refuses to print a huge one.
        return super().repr_int(x, level) if x.bit_length() < 999 else f"<{x.bit_length()} bits>"


_brief = _Brief()
_brief.maxother = 60
_shown = _brief.repr


def is_null(value: Any) -> bool:
    is_time = isinstance(value, datetime | np.datetime64 | np.timedelta64)
    return value is None or is_missing(value) or (is_time and bool(value != value))


def where(row: Any, label: Any) -> str:
    """A row goes by its position, or else by its values."""
    return f"row {_shown(row)}, column {label!r}"


def refuse(row: Any, column: Column, value: Any, reason: str) -> NoReturn:
    raise ValueError(f"{where(row, column.label)}: {_shown(value)} {reason}") from None


def to_item(column: Column, value: Any, row: Any) -> Any:
    kind = column.type
    try:
        item = kind.to_item(value)
    except TypeError:
        if is_null(value):
            return None
        raise TypeError(f"{where(row, column.label)}: {kind.mismatch(value)}") from None
    except ValueError as error:
        refuse(row, column, value, str(error))
    if kind.most and not kind.least <= item <= kind.most:
        refuse(row, column, value, f"is out of range for {kind.name}")
    return item


def check_row(row: Any, position: Any = None) -> tuple[Any, ...]:
    """Its values, in its own order."""
    if isinstance(row, tuple | list):
        return tuple(row)
    if not isinstance(row, Sized) or isinstance(row, str | bytes | bytearray | Set):
        raise TypeError(f"{_subject(position)} must be a tuple, not {type(row).__name__}")
    refuse_table(row, _subject(position))
    return values_of(row)


def _subject(position: int | None) -> str:
    return "a row" if position is None else f"row {position}"


class RowReader:
    """Puts rows' values in the order of these labels."""

    def __init__(self, labels: Sequence[Any]) -> None:
        self._labels = labels
        # Rows come in long runs with the same names.
        self._latest: tuple[Any, list[int]] = None, []

    def read(self, row: Any, position: int | None = None) -> tuple[Any, ...]:
        if type(row) is tuple:
            return row
        values, names = check_row(row, position), names_of(row)
        if names is None:
            return values
        if isinstance(self._labels[0], int) and not isinstance(row, Mapping):
            return values
        if isinstance(self._labels[0], int) and set(names) != set(self._labels):
            raise TypeError(
                f"{_subject(position)} must be a tuple, not {type(row).__name__}: "
                "the columns have no names"
            )
        latest, positions = self._latest
        if (type(row), names) != latest:
            positions = positions_in_record(row, self._labels, _subject(position))
            self._latest = (type(row), names), positions
        return tuple(map(values.__getitem__, positions))

    def read_leading(self, row: Any) -> tuple[Any, ...]:
        """Names are matched with the first columns alone, so that none is passed over."""
        values, names = check_row(row), names_of(row)
        if not names:
            return values
        first, later = self._labels[: len(names)], self._labels[len(names) :]
        if isinstance(first[0], str) and {*map(folded, later)} & {*map(folded, names)}:
            positions_by_name(names, first, "a row")  # which names the column that was skipped
        return RowReader(first).read(row)


def check_rows(rows: Any) -> Iterable[Any]:
    if is_lazy(rows):
        raise wrong_container(rows, "table")
    if isinstance(rows, str | bytes | Mapping) or not isinstance(rows, Iterable):
        raise TypeError(f"expected tuples or a table, not {type(rows).__name__}")
    named: Iterable[Any] = with_names(rows)
    return named


def to_items(columns: Sequence[Column], values: Sequence[Any], row: Any) -> list[Any]:
    if len(values) != len(columns):
        raise ValueError(f"row {_shown(row)} has {len(values)} values, not {len(columns)}")
    return [to_item(column, value, row) for column, value in zip(columns, values)]


class TuplePacker:
    def __init__(self, columns: Sequence[Column], packer: kernels.keys.RowPacker) -> None:
        self._columns, self._packer = columns, packer
        self.reader = RowReader([column.label for column in columns])

    def pack(self, row: Any, position: int | None = None) -> bytes:
        """Takes what the packer's `pack_row` does not, or names the culprit."""
        if type(row) is not tuple:
            row = self.reader.read(row, position)
            if packed := self._packer.pack_row(row):
                return packed
        return self._packer.pack(
            to_items(self._columns, row, row if position is None else position)
        )

    def pack_all(self, rows: Iterable[Any]) -> list[bytes]:
        quick = self._packer.pack_row
        return [quick(row) or self.pack(row, i) for i, row in enumerate(check_rows(rows))]

    def pack_leading(self, values: Sequence[Any]) -> bytes:
        return self._packer.pack(to_items(self._columns[: len(values)], values, values))


def infer_type(values: Iterable[Any], label: Any) -> Type:
    """That of the first value, widened to hold the rest where it can be."""
    present = [(row, value) for row, value in enumerate(values) if not is_null(value)]
    if not present:
        raise ValueError(f"column {label!r} has no value to tell its type by; give types")
    (row, first), rest = present[0], [value for _, value in present]
    if is_day(first):
        return TYPES["date"]
    if isinstance(first, datetime | np.datetime64):
        is_zoned = isinstance(first, datetime) and first.utcoffset() is not None
        return time_type("datetime", any(map(has_nanoseconds, rest)), is_zoned)
    if isinstance(first, time | timedelta | np.timedelta64):
        family = "time" if isinstance(first, time) else "duration"
        return time_type(family, any(map(has_nanoseconds, rest)))
    if isinstance(first, Decimal | int) and (
        decimals := [x for x in rest if isinstance(x, Decimal)]
    ):
        powers = (x.as_tuple().exponent for x in decimals)
        return decimal_type(-max((power for power in powers if isinstance(power, int)), default=0))
    if isinstance(first, int | float | np.integer | np.floating) and not isinstance(first, bool):
        if any(isinstance(value, float | np.floating) for value in rest):
            return TYPES["float64"]
        is_large = any(
            isinstance(x, np.uint64) or (isinstance(x, int) and x >= 2**63) for x in rest
        )
        return TYPES["uint64" if is_large else "int64"]
    others = {
        "bool": bool | np.bool_,
        "str": str,
        "bytes": bytes | bytearray | memoryview,
        "uuid": UUID,
    }
    for name, kinds in others.items():
        if isinstance(first, kinds):
            return TYPES[name]
    raise TypeError(f"{where(row, label)}: a column cannot hold {type(first).__name__}")
