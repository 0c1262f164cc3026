"""The symbols of a code, and how they are told apart from the values that come with them."""

import sys
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Set
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np

from ._types import Array, PerSymbol, SymbolsLike

# Array kinds that NumPy sorts as Python would, and whose items have plain Python equals.
_PLAIN_KINDS = "biufSU"
# Tested first, since tests against abstract classes are slow beside a small problem.
_PLAIN_SEQUENCES = (np.ndarray, list, tuple)


class Symbols:
    """Distinct symbols in code order. Python objects for them are made on first use."""

    def __init__(self, labels: range | tuple[Hashable, ...] | Array) -> None:
        self.labels = labels

    def __len__(self) -> int:
        return len(self.labels)

    def __reduce__(self) -> tuple[Any, ...]:
        return Symbols, (self.labels,)

    def __getitem__(self, position: int) -> Any:
        labels = self.labels
        return labels.item(position) if isinstance(labels, np.ndarray) else labels[position]

    @cached_property
    def as_tuple(self) -> tuple[Any, ...]:
        labels = self.labels
        return tuple(labels.tolist() if isinstance(labels, np.ndarray) else labels)

    @cached_property
    def positions(self) -> dict[Any, int]:
        return dict(zip(self.as_tuple, range(len(self))))

    def position(self, symbol: Any) -> int:
        """Raises KeyError for a stranger."""
        if isinstance(self.labels, range) and isinstance(symbol, int | np.integer):
            if int(symbol) not in self.labels:
                raise KeyError(symbol)
            return self.labels.index(int(symbol))
        return self.positions[symbol]


def name_position(position: int, symbols: Symbols | None) -> str:
    """For error messages."""
    if symbols is None or position >= len(symbols):
        return f"position {position}"
    return f"position {position} (symbol {symbols[position]!r})"


def first_masked(values: object) -> int | None:
    """The flat position of a masked array's first masked item."""
    # Not through np.ma, which costs an import that few callers need.
    mask = None if type(values) is np.ndarray else getattr(values, "_mask", None)
    return int(np.argmax(mask)) if mask is not None and np.any(mask) else None


def symbols_or_positions(symbols: Symbols | None, count: int, what: str) -> Symbols:
    if symbols is None:
        return Symbols(range(count))
    if len(symbols) != count:
        raise ValueError(f"there are {len(symbols)} symbols but {count} {what}")
    return symbols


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
    if not isinstance(values, (Mapping, getattr(sys.modules.get("pandas"), "Series", ()))):
        return values, stated

    keyed: Any = values
    if isinstance(keyed, Mapping):
        keys, column = Symbols(tuple(keyed)), list(keyed.values())
    else:
        keys, column = distinct(keyed.index), keyed.to_numpy()
    if stated is None:
        # An ordered categorical index sorts by its categories.
        ranked = getattr(getattr(keyed, "index", None), "ordered", False)
        order = np.argsort(keyed.index.codes) if ranked else _sorted_order(keys)
        stated = Symbols(_take(keys.labels, order))
    elif isinstance(keyed, Counter):
        _require_all(keys, stated, "has a count, but is not in symbols")
        return [keyed[symbol] for symbol in stated.as_tuple], stated
    else:
        _require_all(keys, stated, f"is in the {what}, but not in symbols")
        _require_all(stated, keys, f"is in symbols, but not in the {what}")
        order = [keys.positions[symbol] for symbol in stated.as_tuple]
    return _take(column, order), stated


def distinct(labels: Any) -> Symbols:
    """Checks and copies a `symbols=` argument."""
    if isinstance(labels, set | frozenset) or not isinstance(labels, Iterable):
        raise TypeError(f"symbols must be an ordered collection, not {type(labels).__name__}")
    if isinstance(labels, range):
        return Symbols(labels)
    if (masked := first_masked(labels)) is not None:
        raise ValueError(f"the symbol at position {masked} is masked")
    dtype = getattr(labels, "dtype", None)
    if isinstance(dtype, np.dtype) and dtype.kind in _PLAIN_KINDS:
        array = np.array(labels)
        if array.ndim != 1:
            raise ValueError(f"symbols must be one-dimensional, not of shape {array.shape}")
        symbols = Symbols(array)
        ordered = array if (array[:-1] < array[1:]).all() else np.sort(array)
        if (ordered[:-1] < ordered[1:]).all() and (ordered[:1] == ordered[:1]).all():
            return symbols
    else:
        symbols = Symbols(tuple(labels))

    seen: dict[Hashable, int] = {}
    for position, symbol in enumerate(symbols.as_tuple):
        if not isinstance(symbol, Hashable):
            raise TypeError(f"the symbol at position {position} is not hashable: {symbol!r}")
        if seen.setdefault(symbol, position) != position:
            raise ValueError(
                f"duplicate symbol {symbol!r} at positions {seen[symbol]} and {position}"
            )
        if isinstance(symbol, float | np.floating) and symbol != symbol:
            raise ValueError(f"the symbol at position {position} is nan, which has no order")
    return symbols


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
