"""Between Python's values and the items that are packed: int, float or bytes.

A `from_` function raises TypeError for a value of another type, and ValueError with the reason for
a bad one.
"""

import math
import sys
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any
from uuid import UUID

import numpy as np

from ..._columns.decimals import MOST_DIGITS
from ..._columns.times import (
    ATTOSECONDS,
    EPOCH,
    EPOCH_DAY,
    MICROSECOND,
    MONTHS,
    UTC_EPOCH,
    in_numpy,
    microseconds_in,
    microseconds_since_1970,
    to_attoseconds,
)

# A decimal's first digit is at a power of ten from minus this, up to but not including this.
MOST_POWER = 10**6
_QUICK_BITS = 1000


def from_bool(value: Any) -> int:
    if not isinstance(value, bool | np.bool_):
        raise TypeError
    return int(value)


def from_int(value: Any) -> int:
    if type(value) is int:
        return value
    if not isinstance(value, int | np.integer) or isinstance(value, bool | np.timedelta64):
        raise TypeError
    return int(value)


def from_float(value: Any) -> float:
    if isinstance(value, float):
        return float(value)
    exact = value if isinstance(value, np.floating) else from_int(value)
    if (isinstance(exact, int) and abs(exact) > sys.float_info.max) or exact == exact != float(
        exact
    ):
        raise ValueError("is not exactly a float64")
    return float(exact)


def from_str(value: Any) -> bytes:
    try:
        return str.encode(value)
    except UnicodeEncodeError:
        raise ValueError("has no UTF-8 form") from None


def from_bytes(value: Any) -> bytes:
    if not isinstance(value, bytes | bytearray | memoryview):
        raise TypeError
    return bytes(value)


def from_uuid(value: Any) -> bytes:
    if not isinstance(value, UUID):
        raise TypeError
    return value.bytes


def is_day(value: Any) -> bool:
    if isinstance(value, np.datetime64):
        return np.datetime_data(value.dtype) == ("D", 1)
    return isinstance(value, date) and not isinstance(value, datetime)


def from_date(value: Any) -> int:
    if type(value) is not date and (not is_day(value) or value != value):
        raise TypeError
    return date.toordinal(value) - EPOCH_DAY if isinstance(value, date) else _count_of(value)


def to_date(days: int) -> date:
    return date.fromordinal(days + EPOCH_DAY)


def _count_of(value: Any) -> int:
    return int(value.astype(np.int64))


def _from_numpy(per_second: int, value: Any) -> int:
    unit = np.datetime_data(value.dtype)
    if unit[0] not in ATTOSECONDS and not (unit[0] in MONTHS and isinstance(value, np.datetime64)):
        raise ValueError("has no unit of a fixed length")
    count, rest = divmod(to_attoseconds(_count_of(value), unit), 10**18 // per_second)
    if rest:
        raise ValueError("is finer than the column's unit")
    return int(count)


def from_duration(per_second: int, value: Any) -> int:
    if isinstance(value := in_numpy(value), timedelta):
        return microseconds_in(value) * (per_second // 10**6)
    if not isinstance(value, np.timedelta64) or value != value:
        raise TypeError
    return _from_numpy(per_second, value)


def from_datetime(per_second: int, zoned: bool, value: Any) -> int:
    if type(value) is not datetime and (
        not isinstance(value, datetime | np.datetime64) or value != value
    ):
        raise TypeError
    if isinstance(value, datetime):
        if (value.utcoffset() is not None) != zoned:
            raise ValueError(f"has {'no' if zoned else 'a'} time zone, unlike the column")
        if isinstance(value := in_numpy(value), datetime):
            return microseconds_since_1970(value, zoned) * (per_second // 10**6)
    return _from_numpy(per_second, value)


def to_datetime(zoned: bool, microseconds: int) -> datetime:
    return (UTC_EPOCH if zoned else EPOCH) + MICROSECOND * microseconds


def from_time(per_second: int, value: Any) -> int:
    """A time of day has no room for nanoseconds, so NumPy's time since midnight stands for it."""
    if isinstance(value, np.timedelta64):
        return from_duration(per_second, value)
    if not isinstance(value, time):
        raise TypeError
    if value.tzinfo is not None:
        raise ValueError("has a time zone, unlike the column")
    seconds = (value.hour * 60 + value.minute) * 60 + value.second
    return (seconds * 10**6 + value.microsecond) * (per_second // 10**6)


def to_time(per_second: int, count: int) -> Any:
    microseconds, rest = divmod(count, per_second // 10**6)
    return np.timedelta64(count, "ns") if rest else to_datetime(False, microseconds).time()


def _without_zeros(huge: int) -> Decimal:
    """`Decimal` would take quadratic time over its digits. Only the first few may be nonzero."""
    power = int(huge.bit_length() * math.log10(2)) - MOST_DIGITS - 1
    if power >= MOST_POWER:
        raise ValueError("is out of range for decimal")
    digits, rest = divmod(huge, 10**power)
    if rest:
        raise ValueError(f"has more than {MOST_DIGITS} digits")
    return Decimal(f"{digits}E{power}")


def from_decimal(value: Any) -> bytes:
    if not isinstance(value, Decimal) and (value := from_int(value)).bit_length() > _QUICK_BITS:
        value = _without_zeros(value)
    number = Decimal(value)
    if not number.is_finite():
        raise ValueError("is not finite")
    if not number:
        return b"0"
    if not -MOST_POWER <= number.adjusted() < MOST_POWER:
        raise ValueError("is out of range for decimal")
    text = str(number).encode()
    if len(text) > MOST_DIGITS and len(bytes(number.as_tuple().digits).rstrip(b"\0")) > MOST_DIGITS:
        raise ValueError(f"has more than {MOST_DIGITS} digits")
    return text
