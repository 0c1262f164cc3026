"""Tells symbols apart from the values that come with them, and puts both in code order."""

from collections import Counter
from collections.abc import Iterable, Mapping, Set
from itertools import pairwise
from typing import Any

import numpy as np

from .._support.types import PerSymbol, SymbolsLike
from . import frames
from .symbols import Symbols, distinct

# Tested first, since tests against abstract classes are slow beside a small problem.
_PLAIN_SEQUENCES = (np.ndarray, list, tuple)


def separate(values: PerSymbol, symbols: SymbolsLike | Symbols, what: str) -> tuple[Any, Any]:
    """The values in symbol order, and the `Symbols`, or None where there are none."""
    stated = symbols if symbols is None or isinstance(symbols, Symbols) else distinct(symbols)
    if isinstance(values, _PLAIN_SEQUENCES):
        return values, stated
    if isinstance(values, str | bytes | bytearray | Set) or not (
        isinstance(values, Iterable) or hasattr(values, "__array__")
    ):
        raise TypeError(
            f"{what} must be a sequence, an array or a mapping, not {type(values).__name__}"
        )
    if not (isinstance(values, Mapping) or frames.is_pandas_series(values)):
        return values, stated

    keyed: Any = values
    if isinstance(keyed, Mapping):
        keys, column = Symbols(tuple(keyed)), list(keyed.values())
    else:
        keys, column = distinct(keyed.index), keyed.to_numpy()
    if stated is None:
        ranks = frames.category_ranks(keyed)
        order = _sorted_order(keys) if ranks is None else np.argsort(ranks)
        stated = Symbols(_take(keys.labels, order))
    elif isinstance(keyed, Counter):
        _require_all(keys, stated, "has a count, but is not in symbols")
        return [keyed[symbol] for symbol in stated.as_tuple], stated
    else:
        _require_all(keys, stated, f"is in the {what}, but not in symbols")
        _require_all(stated, keys, f"is in symbols, but not in the {what}")
        order = [keys.positions[symbol] for symbol in stated.as_tuple]
    return _take(column, order), stated


def _sorted_order(keys: Symbols) -> Any:
    if isinstance(keys.labels, np.ndarray):
        return np.argsort(keys.labels, kind="stable")
    labels: Any = keys.labels
    try:
        order = sorted(range(len(labels)), key=labels.__getitem__)
    except TypeError as error:
        raise TypeError(f"the keys cannot be sorted ({error}); give symbols=") from None
    for a, b in pairwise(order):
        if not labels[a] < labels[b]:
            raise ValueError(f"keys {labels[a]!r} and {labels[b]!r} have no order; give symbols=")
    return order


def _take(items: Any, order: Any) -> Any:
    if isinstance(items, np.ndarray):
        return items[order]
    return tuple(map(items.__getitem__, order))


def _require_all(needed: Symbols, present: Symbols, complaint: str) -> None:
    for symbol in needed.as_tuple:
        if symbol not in present.positions:
            raise ValueError(f"{symbol!r} {complaint}")
