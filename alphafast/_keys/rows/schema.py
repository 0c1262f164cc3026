"""A codec's columns, worked out from a sample and the options."""

from collections.abc import Callable, Iterable, Mapping, Sequence, Set, Sized
from typing import Any, NamedTuple, NoReturn

import numpy as np

from ..._backend import kernels
from ..._input.order.symbols import is_integer
from .types import Type, type_named

# Each takes some tens of the automaton's states before any context does.
MAX_COLUMNS = 128


class Column(NamedTuple):
    label: str | int  # its name, or else its position
    type: Type
    descending: bool
    nulls_last: bool


def make_packer(columns: Sequence[Column]) -> kernels.keys.RowPacker:
    fields = [[c.type.kind, c.descending, c.nulls_last, *c.type.limits] for c in columns]
    return kernels.keys.RowPacker(
        np.array(fields, np.int64), tuple(c.type.conversion for c in columns)
    )


def names_in(types: Any, width: int) -> list[str] | None:
    """A mapping that gives every column's type by name also names the columns of tuples."""
    is_whole = isinstance(types, Mapping) and len(types) == width
    return list(types) if is_whole and all(isinstance(key, str) for key in types) else None


def make_columns(
    labels: Sequence[Any],
    infer: Callable[[int], Type],
    types: Any,
    descending: Any,
    nulls_last: Any,
) -> tuple[Column, ...]:
    """`infer` gives the type of the sample's column at a position."""
    if not 1 <= len(labels) <= MAX_COLUMNS:
        raise ValueError(f"a row must have from 1 to {MAX_COLUMNS} columns, not {len(labels)}")
    is_named = list(labels) != list(range(len(labels)))
    names = [str(label) if is_named else i for i, label in enumerate(labels)]
    if len(set(names)) < len(names):
        raise ValueError(f"the columns' names are not distinct: {names}")
    stated = _stated_types(types, labels)
    falling, last = (
        {_position(option, key, labels) for key in _keys_in(option, keys)}
        for option, keys in [("descending", descending), ("nulls_last", nulls_last)]
    )
    return tuple(
        Column(name, stated.get(i) or infer(i), i in falling, i in last)
        for i, name in enumerate(names)
    )


def stated_columns(types: Any, descending: Any, nulls_last: Any) -> tuple[Column, ...]:
    """With no sample, the types must give them all."""
    if isinstance(types, str | Set) or not isinstance(types, Iterable):
        raise TypeError(f"types must be a list or a mapping, not {types!r}")
    every = types if isinstance(types, Sized) else list(types)
    labels = names_in(every, len(every)) or range(len(every))

    def refuse(position: int) -> NoReturn:
        raise ValueError(f"column {labels[position]!r} has no type, and no sample to tell it by")

    return make_columns(labels, refuse, every, descending, nulls_last)


def _keys_in(option: str, keys: Any) -> Iterable[Any]:
    if isinstance(keys, Mapping):
        raise TypeError(f"{option} must list columns, not map them")
    return [keys] if isinstance(keys, str) or not isinstance(keys, Iterable) else keys


def _position(option: str, key: Any, labels: Sequence[Any]) -> int:
    if isinstance(key, bool | np.bool_):
        raise TypeError(f"{option} must give columns by name or position, not {key}")
    found = {i for i, label in enumerate(labels) if label == key or str(label) == key}
    if is_integer(key) and -len(labels) <= key < len(labels):
        found.add(int(key) % len(labels))
    if len(found) > 1:
        raise ValueError(
            f"{option}: {key} is one column's name and another's position; give '{key}'"
        )
    if not found:
        raise ValueError(f"{option}: there is no column {key!r}; the columns are {list(labels)}")
    return found.pop()


def _stated_types(types: Any, labels: Sequence[Any]) -> dict[int, Type]:
    if types is None:
        return {}
    if isinstance(types, Mapping):
        given = {_position("types", key, labels): kind for key, kind in types.items()}
    elif isinstance(types, str) or not isinstance(types, Iterable):
        raise TypeError(f"types must be a list or a mapping, not {types!r}")
    elif len(given := dict(enumerate(types))) != len(labels):
        raise ValueError(f"there are {len(given)} types for {len(labels)} columns")
    return {i: type_named(kind) for i, kind in given.items() if kind is not None}
