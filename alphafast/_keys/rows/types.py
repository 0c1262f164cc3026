"""The types of column, and their values as the items that are packed: int, float or bytes."""

import sys
from collections.abc import Callable
from datetime import date, datetime, timedelta, timezone
from functools import partial
from typing import Any, NamedTuple
from uuid import UUID

import numpy as np

# The kinds of src/keys/rows/fields.pxd.
SIGNED, UNSIGNED, FLOAT, TIME, TEXT, FIXED = range(6)
_EPOCH, _MICROSECOND = datetime(1970, 1, 1), timedelta(microseconds=1)
_UTC_EPOCH = _EPOCH.replace(tzinfo=timezone.utc)
_FIRST_DAY, _LAST_DAY = (date.min - _EPOCH.date()).days, (date.max - _EPOCH.date()).days
_ATTOSECONDS = {unit: 1000**k for k, unit in enumerate(["as", "fs", "ps", "ns", "us", "ms", "s"])}


class Type(NamedTuple):
    name: str
    kind: int
    usual: type  # of its values
    # Raises TypeError for a value of another type, and ValueError with the reason for a bad one.
    to_item: Callable[[Any], Any]
    from_item: Callable[[Any], Any]
    least: int = 0
    most: int = 0
    per_second: int = 0

    @property
    def is_zoned(self) -> bool:
        return "UTC" in self.name

    @property
    def conversion(self) -> tuple[type, Any, Any]:
        """As the packer takes it. It needs no functions for what it packs as it is."""
        is_direct = self.name in ("int64", "uint64", "float64", "str", "bytes")
        return (self.usual, None, None) if is_direct else (self.usual, self.to_item, self.from_item)

    @property
    def number_type(self) -> Any:
        return {FLOAT: np.float64, UNSIGNED: np.uint64}.get(self.kind, np.int64)


def _from_bool(value: Any) -> int:
    if not isinstance(value, bool | np.bool_):
        raise TypeError
    return int(value)


def _from_int(value: Any) -> int:
    if type(value) is int:
        return value
    if not isinstance(value, int | np.integer) or isinstance(value, bool | np.timedelta64):
        raise TypeError
    return int(value)


def _from_float(value: Any) -> float:
    if isinstance(value, float):
        return float(value)
    exact = value if isinstance(value, np.floating) else _from_int(value)
    if (isinstance(exact, int) and abs(exact) > sys.float_info.max) or exact == exact != float(
        exact
    ):
        raise ValueError("is not exactly a float64")
    return float(exact)


def _from_str(value: Any) -> bytes:
    try:
        return str.encode(value)
    except UnicodeEncodeError:
        raise ValueError("has no UTF-8 form") from None


def _from_bytes(value: Any) -> bytes:
    if not isinstance(value, bytes | bytearray | memoryview):
        raise TypeError
    return bytes(value)


def _from_uuid(value: Any) -> bytes:
    if not isinstance(value, UUID):
        raise TypeError
    return value.bytes


def is_day(value: Any) -> bool:
    if isinstance(value, np.datetime64):
        return np.datetime_data(value.dtype) == ("D", 1)
    return isinstance(value, date) and not isinstance(value, datetime)


def _from_date(value: Any) -> int:
    if not is_day(value) or value != value:
        raise TypeError
    return (value - _EPOCH.date()).days if isinstance(value, date) else int(value.astype(np.int64))


def _from_time(per_second: int, zoned: bool, value: Any) -> int:
    if not isinstance(value, datetime | np.datetime64) or value != value:
        raise TypeError
    if isinstance(value, datetime):
        if (value.utcoffset() is not None) != zoned:
            raise ValueError(f"has {'no' if zoned else 'a'} time zone, unlike the column")
        if not hasattr(value, "asm8"):  # as pandas' times have, with their nanoseconds
            return (
                (value - (_UTC_EPOCH if zoned else _EPOCH)) // _MICROSECOND * (per_second // 10**6)
            )
        value = value.asm8
    unit, step = np.datetime_data(value.dtype)
    if unit not in _ATTOSECONDS:
        seconds = value.astype("M8[s]")
        if seconds.astype(value.dtype) != value:
            raise ValueError("is out of range")
        value, unit, step = seconds, "s", 1
    count, rest = divmod(
        int(value.astype(np.int64)) * step * _ATTOSECONDS[unit], 10**18 // per_second
    )
    if rest:
        raise ValueError("is finer than the column's unit")
    return int(count)


def _time_type(name: str) -> Type:
    zoned = "UTC" in name
    if "ns" in name:
        to_item = partial(_from_time, 10**9, zoned)
        return Type(
            name,
            TIME,
            np.datetime64,
            to_item,
            lambda n: np.datetime64(n, "ns"),
            1 - 2**63,
            2**63 - 1,
            10**9,
        )
    epoch, day = _UTC_EPOCH if zoned else _EPOCH, 86_400 * 10**6
    return Type(
        name,
        TIME,
        datetime,
        partial(_from_time, 10**6, zoned),
        lambda n: epoch + n * _MICROSECOND,
        _FIRST_DAY * day,
        (_LAST_DAY + 1) * day - 1,
        10**6,
    )


TYPES = {
    each.name: each
    for each in [
        Type("bool", SIGNED, bool, _from_bool, bool, 0, 1),
        Type("int64", SIGNED, int, _from_int, int, -(2**63), 2**63 - 1),
        Type("uint64", UNSIGNED, int, _from_int, int, 0, 2**64 - 1),
        Type("float64", FLOAT, float, _from_float, float),
        Type("str", TEXT, str, _from_str, bytes.decode),
        Type("bytes", TEXT, bytes, _from_bytes, bytes),
        Type(
            "date",
            SIGNED,
            date,
            _from_date,
            lambda n: _EPOCH.date() + timedelta(n),
            _FIRST_DAY,
            _LAST_DAY,
        ),
        *map(_time_type, ["datetime", "datetime[UTC]", "datetime[ns]", "datetime[ns, UTC]"]),
        Type("uuid", FIXED, UUID, _from_uuid, lambda data: UUID(bytes=data)),
    ]
}
# What may stand for a name.
ALIASES: dict[Any, str] = {
    **{kind: kind.__name__.lower() for kind in (bool, str, bytes, date, datetime, UUID)},
    **{int: "int64", "int": "int64", float: "float64", "float": "float64"},
    **{np.int64: "int64", np.uint64: "uint64", np.float64: "float64"},
}


def time_type(nanoseconds: bool, zoned: bool) -> Type:
    details = ", ".join(["ns"] * nanoseconds + ["UTC"] * zoned)
    return TYPES[f"datetime[{details}]" if details else "datetime"]
