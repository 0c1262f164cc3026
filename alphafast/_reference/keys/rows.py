"""Packs and unpacks whole rows: one of Python's objects, or many in columns."""

from collections.abc import Callable, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from ..._support.types import Array
from .coder import KeyCoder
from .fields import FLOAT, TEXT, TIME, UNSIGNED, Field, get, is_in_range, put
from .ranges import NAMES, packed_range


def _typed(field: Field, numbers: Array) -> Array:
    return numbers.view({FLOAT: np.float64, UNSIGNED: np.uint64}.get(field.kind, np.int64))


def _all_of(transform: Callable[[Any], Any], items: object) -> list[Any] | None:
    results = list(map(transform, items)) if type(items) is list else [None]
    return results if all(results) else None


class RowPacker:
    """A column is its numbers, its text and whether each row is present.

    The numbers have 8 bytes, and are the offsets of the text where there is any.
    """

    def __init__(self, fields: Array, conversions: tuple[Any, ...]) -> None:
        """Each row of `fields` is a `Field`.

        A conversion is a field's usual type of value, and its functions to an item and back. Those
        are None where the value is the item.
        """
        self._conversions = conversions
        self._fields = [Field(*row) for row in fields.tolist()]

    def pack(self, items: list[Any]) -> bytes:
        """There may be fewer items than fields."""
        if len(items) > len(self._fields):
            raise ValueError("there are more items than fields")
        return b"".join(map(put, self._fields, items))

    def pack_row(self, row: object) -> bytes | None:
        """None unless this is a tuple of sound values, of the usual types."""
        if type(row) is not tuple or len(row) != len(self._fields):
            return None
        return self._pack_values(row)

    def _pack_values(self, values: Sequence[Any], first: int = 0) -> bytes | None:
        items, fields = [], self._fields[first:]
        try:
            for field, (usual, to_item, _), value in zip(fields, self._conversions[first:], values):
                if value is not None and type(value) is not usual:
                    return None
                items.append(value if value is None or to_item is None else to_item(value))
                if value is not None and not is_in_range(field, items[-1]):
                    return None
            return b"".join(map(put, fields, items))
        except (TypeError, ValueError):
            return None

    def key_range(
        self,
        coder: KeyCoder,
        leading: object,
        gt: Any,
        ge: Any,
        lt: Any,
        le: Any,
        startswith: Any,
        are_items: bool = False,
    ) -> tuple[bytes, bytes] | None:
        """The keys that bound the rows with these conditions on the field after the leading values.

        None unless the conditions make sense, and these are items or values as for `pack_row`.
        """
        if not (type(leading) is tuple or type(leading) is list):
            return None
        bounds = gt, ge, lt, le, startswith
        given = {name: bound for name, bound in zip(NAMES, bounds) if bound is not None}
        position, width = len(leading), len(self._fields)
        if position + bool(given) > width or {"gt", "ge"} <= {*given} or {"lt", "le"} <= {*given}:
            return None
        field = self._fields[position if given else 0]
        stem = self.pack(list(leading)) if are_items else self._pack_values(leading)
        packed = {}
        for name, bound in given.items():
            if field.kind == FLOAT and type(bound) is int and abs(bound) <= 2**53:
                bound = float(bound)
            start = put(field, bound) if are_items else self._pack_values([bound], position)
            if start is None or (name == "startswith" and field.kind != TEXT):
                return None
            packed[name] = start
        if stem is None:
            return None
        low, high = packed_range(stem, packed, bool(field.descending), width)
        return coder.encode(low), coder.encode(high)

    def unpack(self, packed: bytes) -> tuple[Any, ...] | None:
        """The values, or None where no row packs to these bytes."""
        if (items := self._items(packed)) is None:
            return None
        try:
            for i, (usual, _, from_item) in enumerate(self._conversions):
                if items[i] is not None and (from_item or usual is str):
                    items[i] = (from_item or bytes.decode)(items[i])
        except UnicodeDecodeError:
            return None
        return tuple(items)

    def pack_list(self, rows: object) -> list[bytes] | None:
        """None unless this is a list, and `pack_row` takes each item."""
        return _all_of(self.pack_row, rows)

    def unpack_list(self, packed: object) -> list[tuple[Any, ...]] | None:
        """Likewise for `unpack`."""
        return _all_of(self.unpack, packed)

    def _items(self, packed: bytes) -> list[Any] | None:
        items = []
        for field in self._fields:
            found = get(field, packed)
            if found is None:
                return None
            items.append(found[0])
            packed = packed[found[1] :]
        return None if packed else items

    def pack_many(self, columns: list[Any], start: int, ends: Array) -> Array:
        """The rows from `start`, joined. Fills in where each ends. `present` may be None."""
        packed = bytearray()
        for row in range(start, start + len(ends)):
            for field, (numbers, text, present) in zip(self._fields, columns):
                if present is not None and not present[row]:
                    packed += put(field, None)
                elif field.kind >= TEXT:
                    packed += put(field, text[numbers[row] : numbers[row + 1]].tobytes())
                else:
                    packed += put(field, _typed(field, numbers).item(row))
            ends[row - start] = len(packed)
        return np.frombuffer(packed, np.uint8)

    def unpack_many(self, data: Array, offsets: Array, columns: list[Any]) -> int:
        """Fills columns of zeros. Returns how many rows were done before any that is invalid.

        So is one with a duration that no column can hold.
        """
        for row, (start, end) in enumerate(pairwise(offsets.tolist())):
            items = self._items(data[start:end].tobytes())
            if items is None:
                return row
            for field, item, (numbers, text, present) in zip(self._fields, items, columns):
                present[row] = item is not None
                if field.kind >= TEXT:
                    numbers[row + 1] = numbers[row] + len(item or b"")
                    text[numbers[row] : numbers[row + 1]] = np.frombuffer(item or b"", np.uint8)
                elif field.kind == TIME and not -(2**63) <= (item or 0) < 2**63:
                    return row
                else:
                    _typed(field, numbers)[row] = item or 0
        return len(offsets) - 1
