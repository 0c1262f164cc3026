"""The one rule for what carries names: it goes by name, or is refused."""

import keyword
import re
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from ..containers import frames


def names_of(record: Any) -> tuple[Any, ...] | None:
    """Of a named tuple, a mapping, a structured array's item, a Series or a database's row."""
    if frames.is_pandas_series(record):
        labels = tuple(record.index)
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
    names = frames.level_names(rows)
    return rows if names is None else map(type("Row", (tuple,), {"_fields": names}), rows)


def values_of(record: Any) -> tuple[Any, ...]:
    """In the order of its names."""
    is_sequence = isinstance(record, Sequence) or frames.is_pandas_series(record)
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
    missing = [name for name in wanted if name not in places]
    renamed = [i for i, name in enumerate(names) if re.fullmatch(r"_\d+", str(name))]
    # A named tuple numbers the fields that Python cannot spell. A lone one passes only in the very
    # place of a name that it could be, with all the others in theirs.
    differing = [i for i, (name, other) in enumerate(zip(names, wanted)) if name != other]
    is_in_place = len(names) == len(wanted) and differing == renamed and len(renamed) == 1
    if is_in_place and missing and _is_unspellable(missing[0]):
        places[missing[0]] = renamed
        warnings.warn(
            f"the field {names[renamed[0]]} is taken for {missing[0]!r}, which a named tuple "
            "cannot spell; to be sure, give dicts or the table itself",
            stacklevel=2,
        )
    for name in wanted:
        if len(found := places.get(name, [])) != 1:
            advice = "; give dicts or the table itself" if renamed and _is_unspellable(name) else ""
            raise ValueError(f"{subject} has {len(found) or 'no'} {noun} named {name!r}{advice}")
    return [places[name][0] for name in wanted]


def _is_unspellable(name: Any) -> bool:
    text = str(name)
    return not text.isidentifier() or keyword.iskeyword(text) or text.startswith("_")
