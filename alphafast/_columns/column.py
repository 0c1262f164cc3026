"""Any library's column in NumPy's arrays, with nothing lost."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._support.types import Array

NUMBER_KINDS = ("bool", "int", "float")
TIME_KINDS = ("date", "datetime", "duration")


class Column(NamedTuple):
    """`kind` is one of those above, "time", "decimal", "str", "bytes", "uuid" or "object".

    It is "other" for a type that none of these describes, or that may sort in another order.
    """

    kind: str
    # Numbers, times or counts of them, or objects. Beside `data`, item i's bytes are
    # data[values[i]:values[i + 1]], and a null has none.
    values: Array
    # Where this is set, `values` holds anything. Unless the column was read packed, NaN, NaT and
    # None need not be marked.
    nulls: Array | None = None
    data: Array | None = None
    unit: str = ""  # of times, as NumPy names it
    is_zoned: bool = False  # whether times are instants, given in UTC
    scale: int = 0  # a decimal's places
    # If given, `values` are positions among these.
    categories: Sequence[Any] | None = None
    type_name: str = ""  # the library's own, for messages

    @property
    def size(self) -> int:
        return len(self.values) - (self.data is not None)

    @property
    def is_blank(self) -> bool:
        return not self.size or (self.nulls is not None and bool(self.nulls.all()))

    @property
    def time_type(self) -> "np.dtype[Any]":
        letter = "M" if self.kind in ("date", "datetime") else "m"
        return np.dtype(f"{letter}8[{self.unit}]")

    def item(self, row: int) -> Any:
        """For messages."""
        if self.data is not None:
            return self.data[self.values[row] : self.values[row + 1]].tobytes()
        if self.categories is not None:
            return self.categories[self.values[row]]
        return self.values[row].astype(self.time_type) if self.unit else self.values[row]


def as_objects(items: Sequence[Any]) -> Array:
    """In one dimension, whatever they are."""
    return np.fromiter(items, object, len(items))


def of_bytes(items: Sequence[bytes]) -> Column:
    offsets = np.zeros(len(items) + 1, np.int64)
    np.fromiter(map(len, items), np.int64, len(items)).cumsum(out=offsets[1:])
    return Column("bytes", offsets, None, np.frombuffer(b"".join(items), np.uint8))


def joined(parts: Sequence[Column]) -> Column:
    if len(parts) == 1:
        return parts[0]
    whole, values = parts[0], [part.values for part in parts]
    if any(part.nulls is not None for part in parts):
        nulls = [np.zeros(part.size, bool) if part.nulls is None else part.nulls for part in parts]
        whole = whole._replace(nulls=np.concatenate(nulls))
    if whole.data is not None:
        pieces = [np.asarray(part.data)[part.values[0] : part.values[-1]] for part in parts]
        offsets = np.concatenate([[0], *map(np.diff, values)]).cumsum(dtype=np.int64)
        return whole._replace(values=offsets, data=np.concatenate(pieces))
    return whole._replace(values=np.concatenate(values))
