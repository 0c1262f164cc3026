"""The symbols of a code."""

from collections.abc import Hashable, Iterable
from functools import cached_property
from typing import Any, TypeGuard

import numpy as np

from ..._columns.labels import labels_of
from ..._columns.read import to_list
from ..._columns.recognise import first_masked
from ..._support.types import Array

# Array kinds that NumPy sorts as Python would, and whose items have plain Python equals.
_PLAIN_KINDS = "biufSU"


def is_integer(value: object) -> TypeGuard[int]:
    # NumPy counts its time spans as integers, whatever their unit.
    return isinstance(value, int | np.integer) and not isinstance(value, np.timedelta64)


class Symbols:
    """Distinct symbols in code order. Python objects for them are made on first use."""

    def __init__(self, labels: range | tuple[Hashable, ...] | Array, rows: Any = None) -> None:
        self.labels = labels
        # Where they came as a column of a pandas frame, the frame's index.
        self.rows = rows

    def __len__(self) -> int:
        return len(self.labels)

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
        if isinstance(self.labels, range) and is_integer(symbol):
            if int(symbol) not in self.labels:
                raise KeyError(symbol)
            return self.labels.index(int(symbol))
        return self.positions[symbol]


def name_position(position: int, symbols: Symbols | None) -> str:
    """For error messages."""
    if symbols is None or position >= len(symbols):
        return f"position {position}"
    return f"position {position} (symbol {symbols[position]!r})"


def symbols_or_positions(symbols: Symbols | None, count: int, what: str) -> Symbols:
    if symbols is None:
        return Symbols(range(count))
    if len(symbols) != count:
        raise ValueError(f"there are {len(symbols)} symbols but {count} {what}")
    return symbols


def distinct(labels: Any) -> Symbols:
    """Checks and copies a `symbols=` argument."""
    if isinstance(labels, set | frozenset) or not isinstance(labels, Iterable):
        raise TypeError(f"symbols must be an ordered collection, not {type(labels).__name__}")
    if isinstance(labels, range):
        return Symbols(labels)
    if (masked := first_masked(labels)) is not None:
        raise ValueError(f"the symbol at position {masked} is masked")
    dtype, rows = getattr(labels, "dtype", None), labels_of(labels)
    if isinstance(dtype, np.dtype) and dtype.kind in _PLAIN_KINDS:
        array = np.array(labels)
        if array.ndim != 1:
            raise ValueError(f"symbols must be one-dimensional, not of shape {array.shape}")
        symbols = Symbols(array, rows)
        ordered = array if (array[:-1] < array[1:]).all() else np.sort(array)
        if (ordered[:-1] < ordered[1:]).all() and (ordered[:1] == ordered[:1]).all():
            return symbols
    else:
        symbols = Symbols(tuple(to_list(labels, "symbols")), rows)
        if set(map(type, symbols.labels)) <= {str, bytes, int} and len(set(symbols.labels)) == len(
            symbols
        ):
            return symbols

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
