"""Reads a sample of tuples or a table: its columns, and its rows packed."""

import reprlib
from collections.abc import Callable, Mapping, Sequence
from itertools import count
from typing import Any

from ..._columns.read import columns_of, declared_order
from ..._input.order.names import names_of
from ..._support.warn import warn
from ..batches.batch import Batch
from ..batches.columns import pack
from . import tables, tuples
from .schema import Column, make_columns, make_packer, names_in
from .types import Type

# Packs every row's values in the columns at these positions.
Packing = Callable[[Sequence[int]], Batch]


def read_sample(sample: Any, types: Any, *orders: Any) -> tuple[tuple[Column, ...], Packing]:
    table = columns_of(sample)
    if table and len(table[0][1]):
        columns, packing = _read_table(table, types, *orders)
    elif table is None and (rows := list(tuples.check_rows(sample))):
        columns, packing = _read_tuples(rows, types, *orders)
    else:
        raise ValueError("there are no rows to train on")
    # `plain` follows the order of the types, so a user who moves on from it expects that here too.
    names = [column.label for column in columns]
    if (stated := names_in(types, len(names))) and stated != names:
        warn(
            f"the key's columns are in the sample's order, {names}, not in that of types, "
            f"{stated}. Put both in the order that the key is to have."
        )
    return columns, packing


def _labels_of(row: Any, types: Any) -> Sequence[Any]:
    width, own = len(tuples.check_row(row, 0)), names_of(row)
    stated = names_in(types, width)
    # A dict's order is often chance. Other rows keep theirs, unless the types rename them.
    keeps_own = not isinstance(row, Mapping) and set(stated or ()) <= set(map(str, own or ()))
    return (own if keeps_own else stated) or own or range(width)


def _read_tuples(given: list[Any], types: Any, *orders: Any) -> tuple[tuple[Column, ...], Packing]:
    labels = _labels_of(given[0], types)
    rows, width = list(map(tuples.RowReader(labels).read, given, count())), len(labels)
    whole = [row for row in rows if len(row) == width]
    columns = make_columns(
        labels, lambda i: tuples.infer_type((row[i] for row in whole), labels[i]), types, *orders
    )
    items = [tuples.to_items(columns, row, i) for i, row in enumerate(rows)]

    def packing(positions: Sequence[int]) -> Batch:
        packer = make_packer([columns[i] for i in positions])
        return pack([packer.pack([row[i] for i in positions]) for row in items], False)

    return columns, packing


def _warn_of_other_order(label: Any, order: list[Any]) -> None:
    try:
        is_sorted = order == sorted(order)
    except TypeError:  # among labels that no row has
        is_sorted = False
    if not is_sorted:
        shown = repr(order) if len(order) <= 50 else reprlib.repr(order)
        warn(
            f"column {label!r} has an order of its own, but its keys will sort by value. To keep "
            f"that order, give types={{{label!r}: {shown}}}; to silence this, name "
            "the values' type there."
        )


def _read_table(
    table: list[tuple[Any, Any]], types: Any, *orders: Any
) -> tuple[tuple[Column, ...], Packing]:
    labels, values = zip(*table)
    inferred = []

    def infer(position: int) -> Type:
        inferred.append(position)
        return tables.infer_type(values[position], labels[position])

    columns = make_columns(labels, infer, types, *orders)
    arrays = tables.arrays_of(table, columns)
    for i in inferred:
        if declared := declared_order(values[i]):
            _warn_of_other_order(columns[i].label, list(declared.categories or ()))

    def packing(positions: Sequence[int]) -> Batch:
        packer = make_packer([columns[i] for i in positions])
        return tables.pack_rows(packer, [arrays[i] for i in positions], 0, len(values[0]))

    return columns, packing
