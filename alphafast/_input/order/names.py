"""The one rule for what carries names: by name, or else in order if no name is out of place."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..._columns.labels import labels_of, level_names
from ..._columns.recognise import is_series
from ..._support.warn import warn


def names_of(record: Any) -> tuple[Any, ...] | None:
    """Of a named tuple, a mapping, a structured array's item, a Series or a database's row."""
    if is_series(record):
        labels = tuple(labels_of(record))
        return None if labels == tuple(range(len(labels))) else labels
    if isinstance(record, np.void | np.ndarray):
        fields = record.dtype.names or ()
        # These are what NumPy calls fields that were given no names.
        return None if fields == tuple(f"f{i}" for i in range(len(fields))) else fields
    if not isinstance(record, Mapping):
        # Spark's rows have the second.
        for attribute in "_fields", "__fields__":
            if hasattr(record, attribute):
                return tuple(getattr(record, attribute))
    return tuple(record.keys()) if hasattr(record, "keys") else None


def with_names(rows: Any) -> Any:
    """A MultiIndex gives plain tuples, and keeps their names to itself."""
    names = level_names(rows)
    return rows if names is None else map(type("Row", (tuple,), {"_fields": names}), rows)


def values_of(record: Any) -> tuple[Any, ...]:
    """In the order of its names."""
    is_sequence = isinstance(record, Sequence) or is_series(record)
    if is_sequence or not hasattr(record, "keys"):
        return tuple(record)
    return tuple(map(record.__getitem__, record.keys()))


def positions_by_name(
    names: Sequence[Any], wanted: Sequence[Any], subject: str, noun: str = "columns"
) -> list[int]:
    """Where each wanted name is among `names`. A name that is not text also goes by its text."""
    places: dict[Any, list[int]] = {}
    for position, name in enumerate(names):
        for spelling in {name, str(name)}:
            places.setdefault(spelling, []).append(position)
    for name in wanted:
        if len(found := places.get(name, [])) != 1:
            advice = "; give dicts or the table itself" * _has_lost_one(names)
            raise ValueError(f"{subject} has {len(found) or 'no'} {noun} named {name!r}{advice}")
    return [places[name][0] for name in wanted]


def positions_in_record(
    record: Any, wanted: Sequence[Any], subject: str, noun: str = "columns"
) -> list[int]:
    """Likewise for a record with names. Unless it is a mapping, it is a sequence too."""
    names = names_of(record) or ()
    if type(record).__module__ == "sqlite3":  # whose rows answer to their names in any case
        spelt = {folded(name): name for name in wanted}
        names = tuple(name if name in wanted else spelt.get(folded(name), name) for name in names)
    try:
        return positions_by_name(names, wanted, subject, noun)
    except ValueError:
        strays = [(a, b) for a, b in zip(names, wanted) if folded(a) != folded(b)]
        is_misplaced = {folded(a) for a, _ in strays} & {folded(b) for _, b in strays}
        if isinstance(record, Mapping) or len(names) != len(wanted) or is_misplaced:
            raise
    if strays and (len(strays) < len(names) or _has_lost_one(names)):
        warn(
            f"the field {strays[0][0]} is taken for {strays[0][1]!r}, which is in its place; "
            "to be sure, give plain tuples, dicts or the table itself"
        )
    return list(range(len(names)))


def _has_lost_one(names: Sequence[Any]) -> bool:
    """A named tuple numbers the fields that Python cannot spell."""
    return any(re.fullmatch(r"_\d+", str(name)) for name in names)


def folded(name: Any) -> str:
    return str(name).casefold()
