"""Turns conditions on a column into a range of packed rows.

No value's packing starts another's, so the rows with a given value are those that start with its
bytes. A null is the byte 00 or FF, and every other value starts with a byte between those.
"""

from collections.abc import Sequence
from typing import Any

from ..base import successor
from .schema import Column
from .tuples import TuplePacker, is_null
from .types import TEXT


def packed_range(
    columns: Sequence[Column], packer: TuplePacker, leading: Sequence[Any], given: dict[str, Any]
) -> tuple[bytes, bytes]:
    """`given` has the conditions by their arguments' names. Those that are None do not count."""

    def after(prefix: bytes) -> bytes:
        # Only a row of nulls starts with as many FFs as there are columns.
        return successor(prefix) or b"\xff" * (len(columns) + 1)

    stem = packer.pack_leading(leading)
    conditions = {name: value for name, value in given.items() if value is not None}
    if not conditions:
        return stem, after(stem)
    _check(columns, len(leading), conditions)
    low, high, falls = stem + b"\1", stem + b"\xff", columns[len(leading)].descending
    for name, value in conditions.items():
        start = packer.pack_leading((*leading, value))
        if name == "startswith":
            # The prefix is the least such value, and its last byte only ends it.
            first, stop = (start[:-1], after(start)) if falls else (start, after(start[:-1]))
            low, high = max(low, first), min(high, stop)
        elif (name in ("gt", "ge")) != falls:
            low = max(low, start if name in ("ge", "le") else after(start))
        else:
            high = min(high, after(start) if name in ("ge", "le") else start)
    return low, max(low, high)


def _check(columns: Sequence[Column], position: int, conditions: dict[str, Any]) -> None:
    for strict, loose in ("gt", "ge"), ("lt", "le"):
        if strict in conditions and loose in conditions:
            raise ValueError(f"give {strict} or {loose}, not both")
    if position == len(columns):
        raise ValueError("the leading values fill every column, and leave none for a condition")
    label, kind = columns[position][:2]
    if "startswith" in conditions and kind.kind != TEXT:
        raise TypeError(f"startswith needs str or bytes, and column {label!r} is {kind.name}")
    for name, value in conditions.items():
        if is_null(value):
            raise ValueError(f"{name} is null; to find nulls, put None among the leading values")
