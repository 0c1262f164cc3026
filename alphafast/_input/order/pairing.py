"""Tells symbols apart from the values that come with them, and puts both in code order."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np

from ..._backend import kernels
from ..._columns.labels import (
    has_labels,
    is_ascending,
    labels_of,
    levels_of,
    lists_in_order,
    without_labels,
)
from ..._columns.read import declared_order, to_array
from ..._columns.recognise import is_column, is_series
from ..._support.types import PerSymbol, SymbolsLike
from ..._support.warn import warn
from .names import names_of, positions_in_record, values_of
from .sorting import quick_order, sorted_order
from .symbols import Symbols, distinct

# Tested first, since tests against abstract classes are slow beside a small problem.
_PLAIN_SEQUENCES = (np.ndarray, list, tuple)


def separate(
    values: PerSymbol,
    symbols: SymbolsLike | Symbols,
    what: str,
    beside: Any = None,
    keeps_labels: bool = False,
) -> tuple[Any, Any]:
    """The values in symbol order, and the `Symbols`, or None where there are none.

    `beside` is another argument, which is to be matched to those symbols. `keeps_labels` tells
    that the result will show them.
    """
    stated = symbols if symbols is None or isinstance(symbols, Symbols) else distinct(symbols)
    if type(values) in _PLAIN_SEQUENCES:
        return values, stated
    if isinstance(values, Mapping) or is_series(values):
        return _separate_keyed(values, stated, what)
    if isinstance(values, str | bytes | bytearray | Set) or not (
        isinstance(values, Iterable) or hasattr(values, "__array__")
    ):
        raise TypeError(
            f"{what} must be a sequence, an array or a mapping, not {type(values).__name__}"
        )
    if isinstance(values, Sequence) and (names := names_of(values)) is not None:
        return _separate_record(values, names, stated, what, beside)
    values, lost = without_labels(values)
    if lost is not None:
        _warn_of_lost_labels(lost, stated, keeps_labels)
    if not is_column(values):
        return values, stated
    array = to_array(values)
    return array.tolist() if array.dtype == object else array, stated  # objects may be rows


def _warn_of_lost_labels(lost: Any, stated: Symbols | None, keeps_labels: bool) -> None:
    labels = lost.tolist()
    if stated is None:
        is_harmless = not keeps_labels and is_ascending(lost)
    else:
        is_harmless = labels == list(stated.as_tuple) or stated.positions.keys().isdisjoint(labels)
    if not is_harmless:
        warn(
            "the values of a Dask Series or an xarray DataArray are taken in their order, and "
            "their labels are not read. To go by label, give its compute() or its to_series()."
        )


def _separate_record(
    record: Any, names: tuple[Any, ...], stated: Symbols | None, what: str, beside: Any
) -> tuple[Any, Symbols | None]:
    """A named tuple is a sequence, until there are other names that it must agree with."""
    values = values_of(record)
    if stated is None:
        return values, None if set(names).isdisjoint(names_of(beside) or ()) else Symbols(names)
    if len(stated) != len(names):
        return values, stated  # and the caller names both counts
    order = positions_in_record(record, stated.as_tuple, f"the tuple of {what}", "fields")
    return take(values, order), stated


def _separate_keyed(keyed: Any, stated: Symbols | None, what: str) -> tuple[Any, Symbols | None]:
    is_mapping = isinstance(keyed, Mapping)
    column = tuple(keyed.values()) if is_mapping else to_array(keyed)
    if stated is not None and has_labels(keyed, stated.rows):
        return column, stated
    if stated is None:
        keys, order = _sorted_keys(keyed) if is_mapping else _sorted_index(labels_of(keyed))
        return take(column, order), Symbols(take(keys, order, tuple))
    keys = Symbols(tuple(keyed)) if is_mapping else distinct(labels_of(keyed))
    if isinstance(keyed, Counter):
        _require_all(keys, stated, "has a count, but is not in symbols")
        return [keyed[symbol] for symbol in stated.as_tuple], stated
    _require_all(keys, stated, f"is in the {what}, but not in symbols")
    _require_all(stated, keys, f"is in symbols, but not in the {what}")
    return take(column, [keys.positions[symbol] for symbol in stated.as_tuple]), stated


def warn_if_reordered(values: Any, symbols: Symbols) -> None:
    """For calls whose result has no labels, so that a Series' rows seem to keep their places."""
    rows = labels_of(values)
    if rows is not None and not lists_in_order(rows, symbols.labels):
        warn(
            "this Series is taken in the order of its sorted index, not of its rows. For results "
            "by label, use optimal_code(series).to_pandas(); for the rows' order, give "
            "series.to_numpy(); or sort_index() first."
        )


def _sorted_keys(mapping: Mapping[Any, Any]) -> tuple[Any, Any]:
    keys = tuple(mapping)
    order = quick_order(keys)
    return keys, sorted_order(keys) if order is None else order


def _sorted_index(index: Any) -> tuple[Any, Any]:
    levels = levels_of(index)
    ranks = [order and order.values for order in map(declared_order, levels)]
    if any(each is not None for each in ranks):
        columns = [level if each is None else each.tolist() for level, each in zip(levels, ranks)]
        ranked = ranks[0] if len(levels) == 1 else tuple(zip(*columns))
        return distinct(index).labels, sorted_order(ranked)
    if len(levels) == 1 and index.dtype.type in (str, np.object_):
        texts = tuple(to_array(index).tolist())  # far sooner than by iterating
        if (order := quick_order(texts)) is not None:
            return texts, order
    keys = distinct(index).labels
    return keys, sorted_order(keys)


def take(items: Any, order: Any, kind: type = list) -> Any:
    if isinstance(items, np.ndarray):
        return items[order]
    taken = kernels.coding.take_items(tuple(items), np.asarray(order, np.int32))
    return taken if kind is list else kind(taken)


def _require_all(needed: Symbols, present: Symbols, complaint: str) -> None:
    for symbol in needed.as_tuple:
        if symbol not in present.positions:
            raise ValueError(f"{symbol!r} {complaint}")
