"""Tells symbols apart from the values that come with them, and puts both in code order."""

import warnings
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence, Set
from typing import Any

import numpy as np

from ..._backend import kernels
from ..._support.types import PerSymbol, SymbolsLike
from ..containers import frames
from .names import names_of, positions_in_record, values_of
from .sorting import quick_order, sorted_order
from .symbols import Symbols, distinct

# Tested first, since tests against abstract classes are slow beside a small problem.
_PLAIN_SEQUENCES = (np.ndarray, list, tuple)


def separate(
    values: PerSymbol, symbols: SymbolsLike | Symbols, what: str, beside: Any = None
) -> tuple[Any, Any]:
    """The values in symbol order, and the `Symbols`, or None where there are none.

    `beside` is another argument, which is to be matched to those symbols.
    """
    stated = symbols if symbols is None or isinstance(symbols, Symbols) else distinct(symbols)
    if type(values) in _PLAIN_SEQUENCES:
        return values, stated
    if isinstance(values, Mapping) or frames.is_pandas_series(values):
        return _separate_keyed(values, stated, what)
    if isinstance(values, str | bytes | bytearray | Set) or not (
        isinstance(values, Iterable) or hasattr(values, "__array__")
    ):
        raise TypeError(
            f"{what} must be a sequence, an array or a mapping, not {type(values).__name__}"
        )
    if isinstance(values, Sequence) and (names := names_of(values)) is not None:
        return _separate_record(values, names, stated, what, beside)
    return frames.to_list(values) if frames.is_inexact_in_numpy(values) else values, stated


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
    column = tuple(keyed.values()) if is_mapping else keyed.to_numpy()
    if stated is not None and frames.has_rows(keyed, stated.rows):
        return column, stated
    if stated is None:
        keys, order = _sorted_keys(keyed) if is_mapping else _sorted_index(keyed)
        return take(column, order), Symbols(take(keys, order, tuple))
    keys = Symbols(tuple(keyed)) if is_mapping else distinct(keyed.index)
    if isinstance(keyed, Counter):
        _require_all(keys, stated, "has a count, but is not in symbols")
        return [keyed[symbol] for symbol in stated.as_tuple], stated
    _require_all(keys, stated, f"is in the {what}, but not in symbols")
    _require_all(stated, keys, f"is in symbols, but not in the {what}")
    return take(column, [keys.positions[symbol] for symbol in stated.as_tuple]), stated


def warn_if_reordered(values: Any, symbols: Symbols, stacklevel: int = 3) -> None:
    """For calls whose result has no labels, so that a Series' rows seem to keep their places."""
    rows = frames.rows_of(values)
    if rows is not None and not frames.lists_in_order(rows, symbols.labels):
        warnings.warn(
            "this Series is taken in the order of its sorted index, not of its rows. For results "
            "by label, use optimal_code(series).to_pandas(); for the rows' order, give "
            "series.to_numpy(); or sort_index() first.",
            stacklevel=stacklevel,
        )


def _sorted_keys(mapping: Mapping[Any, Any]) -> tuple[Any, Any]:
    keys = tuple(mapping)
    order = quick_order(keys)
    return keys, sorted_order(keys) if order is None else order


def _sorted_index(series: Any) -> tuple[Any, Any]:
    levels = frames.levels_of(series)
    ranks = list(map(frames.category_ranks, levels))
    if any(each is not None for each in ranks):
        keys = distinct(series.index).labels
        if len(levels) == 1:
            return keys, np.argsort(np.asarray(ranks[0]))
        columns = [level if each is None else each.tolist() for level, each in zip(levels, ranks)]
        return keys, sorted_order(tuple(zip(*columns)))
    texts = frames.index_texts(series)
    if texts is not None and (order := quick_order(texts)) is not None:
        return texts, order
    keys = distinct(series.index).labels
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
