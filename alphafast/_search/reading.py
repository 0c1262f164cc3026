"""Any container of boundaries or values as `Points`, with no number changed."""

import contextlib
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence, Set
from datetime import date, timedelta
from decimal import Decimal
from ipaddress import IPv4Address, IPv6Address
from itertools import chain
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np

from .._backend import kernels
from .._columns.dask import computed
from .._columns.read import columns_of
from .._columns.read import read as read_column
from .._columns.recognise import is_column
from .._support.types import Array
from .objects import are_plain_times, parse_times, read_objects
from .points import ANY, LOCAL_TIMES, NUMBERS, Points, number_family, time_family

# Known at once to be no container.
_SINGLE = (date, timedelta, IPv4Address, IPv6Address, Decimal)


class Stack(NamedTuple):
    """Columns or rows that are each read alone, since no one type need hold them all."""

    parts: Sequence[Any]
    axis: int
    # If given, each part has several rows, and this is where each row is among them all.
    places: Array | None = None


def read(given: Any, noun: str, text_family: str = ANY) -> Points | Stack:
    """Text is taken if it spells one of `text_family`."""
    if type(given) in (np.ndarray, float, int) or isinstance(given, np.generic):
        array = np.asarray(given)
        if array.dtype.kind in "biuf":
            return Points(array, NUMBERS)
    if isinstance(given, _SINGLE):
        return _read_flat([given], {type(given)}, (), noun, text_family)
    if isinstance(given, Set | Mapping):
        raise TypeError(f"expected a sequence or an array, not a {type(given).__name__}")
    if _is_sequence(type(given)) or isinstance(given, Iterator):
        items = given if type(given) is list else list(given)
        return _read_items(items, (len(items),), noun, text_family)
    if table := columns_of(given := computed(given)):
        return Stack([column for _, column in table], 1)
    return _read_column(given, noun, text_family)


def _is_sequence(kind: type) -> bool:
    # NumPy reads a buffer by its own type.
    return issubclass(kind, Sequence) and not (
        issubclass(kind, str | bytes | bytearray | memoryview) or hasattr(kind, "typecode")
    )


def _read_column(given: Any, noun: str, text_family: str) -> Points:
    column = read_column(given)
    array, nulls = column.values, column.nulls
    if column.unit:
        family, unit = time_family(column.time_type, column.is_zoned)
        if unit is None:
            nulls = np.isnat(array) | (False if nulls is None else nulls)
            array = array.astype(np.int64)
        return Points(array, family, unit, nulls)
    if array.dtype.kind in "biuf":
        # A Series gives its items as attributes.
        family = NUMBERS if is_column(given) else number_family(given)
        return Points(array, family, None, nulls)
    if array.dtype.kind not in "OUT" and array.size:
        raise TypeError(
            f"each {noun} must be a real number, a time or an IP address, not {array.dtype}"
        )
    items = (array if nulls is None else np.where(nulls, np.array(None), array)).ravel().tolist()
    return _read_flat(items, set(map(type, items)), array.shape, noun, text_family)


def _read_items(
    items: list[Any], shape: tuple[int, ...], noun: str, text_family: str
) -> Points | Stack:
    if not items:
        return Points(np.empty(shape), ANY)
    if (packed := kernels.weights.pack_numbers(items)) is not None:
        return Points(packed.reshape(shape), NUMBERS)
    types = set(map(type, items))
    if all(map(_is_sequence, types)):
        sizes = set(map(len, items))
        if len(sizes) > 1:
            raise ValueError(f"the rows' lengths differ, from {min(sizes)} to {max(sizes)}")
        return _read_items(list(chain.from_iterable(items)), (*shape, *sizes), noun, text_family)
    first = items[0]
    if len(types) == 1 and (type(first) is np.ndarray or isinstance(first, np.generic)):
        is_one_type = isinstance(first, np.number) and not isinstance(first, np.timedelta64)
        if is_one_type or all(map(first.dtype.__eq__, map(attrgetter("dtype"), items))):
            array = np.array(items, first.dtype)
            return _read_column(array.reshape(shape + array.shape[1:]), noun, text_family)
    if _is_sequence(type(first)) or is_column(first) or np.ndim(first):
        for size in reversed(shape[1:]):
            items = [items[start : start + size] for start in range(0, len(items), size)]
        return _grouped(items)
    return _read_flat(items, types, shape, noun, text_family)


def _grouped(rows: list[Any]) -> Stack:
    """Rows of one type are read together."""
    groups = defaultdict[Any, list[int]](list)
    for i, row in enumerate(rows):
        groups[row.dtype if type(row) is np.ndarray else type(row)].append(i)
    if len(groups) == 1:
        return Stack(rows, 0)
    parts = [[rows[i] for i in group] for group in groups.values()]
    return Stack(parts, 0, np.argsort(np.concatenate(list(groups.values())), kind="stable"))


def _read_flat(
    items: list[Any], types: set[type], shape: tuple[int, ...], noun: str, text_family: str
) -> Points:
    if types == {str} and text_family == LOCAL_TIMES and are_plain_times(items):
        # One at a time, they may each have a unit of their own, and a bad one is named.
        with contextlib.suppress(ValueError, OverflowError):
            return _read_column(parse_times(np.array(items)).reshape(shape), noun, ANY)
    numbers, family, unit, nulls = read_objects(items, types, noun, text_family)
    return Points(numbers.reshape(shape), family, unit, nulls)
