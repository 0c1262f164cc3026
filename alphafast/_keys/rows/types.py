"""The types of column, and what may name them."""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Set
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from functools import partial
from typing import Any, NamedTuple
from uuid import UUID

import numpy as np

from ..._columns.decimals import MOST_DIGITS, to_decimal
from ..._columns.read import labels_in, to_plain_list
from ..._columns.times import MICROSECOND
from . import values as v

# The kinds of src/keys/rows/types.pxd.
SIGNED, UNSIGNED, FLOAT, TIME, TEXT, FIXED, DECIMAL = range(7)
_MICRO, _NANO = 10**6, 10**9


class Type(NamedTuple):
    name: str
    kind: int
    usual: type  # of its values
    to_item: Callable[[Any], Any]
    from_item: Callable[[Any], Any]
    least: int = 0
    most: int = 0
    per_second: int = 1
    places: int = 0  # that a decoded decimal has at least
    labels: tuple[Any, ...] = ()

    def mismatch(self, value: Any) -> str:
        # polars has no type for UUIDs, and so gives decoded ones as their bytes.
        advice = "; give UUID(bytes=...)" * (self.name == "uuid" and type(value) is bytes)
        return f"expected {self.name}, not {type(value).__name__}{advice}"

    @property
    def family(self) -> str:
        return self.name.partition("[")[0]

    @property
    def spelling(self) -> Any:
        """What `type_named` takes."""
        return self.labels or self.name

    @property
    def is_zoned(self) -> bool:
        return "UTC" in self.name

    @property
    def number_type(self) -> Any:
        return {FLOAT: np.float64, UNSIGNED: np.uint64}.get(self.kind, np.int64)

    @property
    def limits(self) -> tuple[int, ...]:
        """As the packer takes them. It knows those of an unsigned number."""
        if self.kind == DECIMAL:
            return 1, -v.MOST_POWER // 2, 0, v.MOST_POWER // 2 - 1, 0
        most = 0 if self.kind == UNSIGNED else self.most
        return self.per_second, *divmod(self.least, self.per_second), *divmod(most, self.per_second)

    @property
    def conversion(self) -> tuple[type, Any, Any]:
        """Likewise. It needs no functions for what it packs as it is."""
        is_direct = self.name in ("int64", "uint64", "float64", "str", "bytes")
        return (self.usual, None, None) if is_direct else (self.usual, self.to_item, self.from_item)


def _in_microseconds(name: str, usual: Any, to_item: Any, from_item: Any) -> Type:
    """It holds all that Python's own type does."""
    zone = {"tzinfo": from_item(0).tzinfo} if usual is datetime else {}
    ends = (end.replace(**zone) if zone else end for end in (usual.min, usual.max))
    least, most = map(to_item, ends)
    return Type(name, TIME, usual, to_item, from_item, least, most, _MICRO)


def _in_nanoseconds(name: str, usual: Any, to_item: Any) -> Type:
    """It holds all that NumPy's does."""
    return Type(name, TIME, usual, to_item, lambda n: usual(n, "ns"), 1 - 2**63, 2**63 - 1, _NANO)


def _time_types() -> Iterable[Type]:
    for zoned, micro, nano in [
        (False, "datetime", "datetime[ns]"),
        (True, "datetime[UTC]", "datetime[ns, UTC]"),
    ]:
        to_item = partial(v.from_datetime, _MICRO, zoned)
        yield _in_microseconds(micro, datetime, to_item, partial(v.to_datetime, zoned))
        yield _in_nanoseconds(nano, np.datetime64, partial(v.from_datetime, _NANO, zoned))
    for name, unit in ("time", _MICRO), ("time[ns]", _NANO):
        to_item, from_item = partial(v.from_time, unit), partial(v.to_time, unit)
        yield Type(name, TIME, time, to_item, from_item, 0, 86_400 * unit - 1, unit)
    to_item = partial(v.from_duration, _MICRO)
    yield _in_microseconds("duration", timedelta, to_item, MICROSECOND.__mul__)
    yield _in_nanoseconds("duration[ns]", np.timedelta64, partial(v.from_duration, _NANO))


def time_type(family: str, nanoseconds: bool, zoned: bool = False) -> Type:
    details = ", ".join(["ns"] * nanoseconds + ["UTC"] * zoned)
    return TYPES[f"{family}[{details}]" if details else family]


def decimal_type(places: int) -> Type:
    places = min(max(places, 0), MOST_DIGITS)
    name, from_item = f"decimal[{places}]" if places else "decimal", partial(to_decimal, places)
    return Type(name, DECIMAL, Decimal, v.from_decimal, from_item, places=places)


_DAYS = v.from_date(date.min), v.from_date(date.max)
TYPES = {
    each.name: each
    for each in [
        Type("bool", SIGNED, bool, v.from_bool, bool, 0, 1),
        Type("int64", SIGNED, int, v.from_int, int, -(2**63), 2**63 - 1),
        Type("uint64", UNSIGNED, int, v.from_int, int, 0, 2**64 - 1),
        Type("float64", FLOAT, float, v.from_float, float),
        decimal_type(0),
        Type("str", TEXT, str, v.from_str, bytes.decode),
        Type("bytes", TEXT, bytes, v.from_bytes, bytes),
        Type("date", SIGNED, date, v.from_date, v.to_date, *_DAYS),
        *_time_types(),
        Type("uuid", FIXED, UUID, v.from_uuid, lambda data: UUID(bytes=data)),
    ]
}
# What may stand for a name.
_ALIASES: dict[Any, str] = {
    **{
        kind: kind.__name__.lower()
        for kind in (bool, str, bytes, Decimal, date, datetime, time, UUID)
    },
    **{int: "int64", "int": "int64", float: "float64", "float": "float64"},
    **{timedelta: "duration", "timedelta": "duration"},
    **{np.int64: "int64", np.uint64: "uint64", np.float64: "float64"},
}


def _label_type(given: list[Any]) -> Type:
    """Each label is packed as its position."""
    plain = [label.item() if isinstance(label, np.number | np.bool_) else label for label in given]
    kinds = (k for k in (bool, str, int, float) if all(isinstance(label, k) for label in plain))
    if not plain or (usual := next(kinds, None)) is None:
        raise TypeError("labels must be all str, all int, all float or all bool, and at least one")
    base = TYPES[_ALIASES[usual]]
    try:
        ranks = {base.to_item(label): rank for rank, label in enumerate(plain)}
    except (TypeError, ValueError):
        ranks = {}
    labels = tuple(map(base.from_item, ranks))
    limit = 2**63 if usual is int else math.inf
    if len(labels) < len(plain) or not (usual is str or all(abs(x) < limit for x in labels)):
        raise ValueError(f"labels must be distinct, and each a finite value of {base.name}")

    def to_item(value: Any) -> int:
        if (rank := ranks.get(base.to_item(value))) is None:
            raise ValueError("is not one of the column's labels")
        return rank

    name = f"{usual.__name__} labels"
    return Type(name, SIGNED, usual, to_item, labels.__getitem__, 0, len(labels) - 1, labels=labels)


def type_named(kind: Any) -> Type:
    if isinstance(kind := labels_in(kind), str | type):
        if (name := _ALIASES.get(kind, kind)) in TYPES:
            return TYPES[name]
        found = re.fullmatch(r"decimal\[([0-9]{1,2})]", kind) if isinstance(kind, str) else None
        if found and int(found[1]) <= MOST_DIGITS:
            return decimal_type(int(found[1]))
    elif isinstance(kind, Iterable) and not isinstance(kind, bytes | Set | Mapping):
        return _label_type(to_plain_list(kind))
    names = ", ".join(map(repr, TYPES))
    raise ValueError(f"a type must be one of {names}, or a list of labels, not {kind!r}")
