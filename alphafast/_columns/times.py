"""NumPy's and Python's times, in Python's integers, which never overflow."""

from collections.abc import Collection
from datetime import date, datetime, timedelta, timezone
from typing import Any

import numpy as np

# As np.datetime_data gives it: a name such as "ms", and a multiple.
Unit = tuple[str, int]

EPOCH, MICROSECOND = datetime(1970, 1, 1), timedelta(microseconds=1)
UTC_EPOCH, EPOCH_DAY = EPOCH.replace(tzinfo=timezone.utc), EPOCH.toordinal()
_SECONDS = {"m": 60, "h": 3600, "D": 86_400, "W": 604_800}
_FRACTIONS = ["as", "fs", "ps", "ns", "us", "ms", "s"]
ATTOSECONDS: dict[str, int] = {name: 1000**k for k, name in enumerate(_FRACTIONS)}
ATTOSECONDS |= {name: seconds * 10**18 for name, seconds in _SECONDS.items()}
MONTHS = {"M": 1, "Y": 12}
# The calendar repeats every 400 years.
_CYCLE_MONTHS, _CYCLE_DAYS = 4800, 146_097


def in_numpy(time: Any) -> Any:
    """pandas' times have nanoseconds, and more years, than Python's. Others stay as they are."""
    return getattr(time, "asm8", time)


def has_nanoseconds(time: Any) -> bool:
    if isinstance(time, np.datetime64 | np.timedelta64):
        return np.datetime_data(time.dtype)[0] == "ns"
    return bool(getattr(time, "nanosecond", 0) or getattr(time, "nanoseconds", 0))


def microseconds_in(duration: timedelta) -> int:
    # Here and below, subclasses change what the operators mean.
    return timedelta.__floordiv__(duration, MICROSECOND)


def microseconds_since_1970(moment: datetime, is_zoned: bool) -> int:
    return datetime.__sub__(moment, UTC_EPOCH if is_zoned else EPOCH) // MICROSECOND


def to_attoseconds(count: int, unit: Unit) -> int:
    """Months and years are those of the calendar, from 1970 on."""
    name, multiple = unit
    if name in ATTOSECONDS:
        return count * multiple * ATTOSECONDS[name]
    cycles, month = divmod(count * multiple * MONTHS[name], _CYCLE_MONTHS)
    day = date(1970 + month // 12, month % 12 + 1, 1).toordinal() - EPOCH_DAY
    return (cycles * _CYCLE_DAYS + day) * ATTOSECONDS["D"]


def to_count(attoseconds: int, unit: Unit) -> int:
    """The inverse of `to_attoseconds`, rounded down."""
    name, multiple = unit
    if name in ATTOSECONDS:
        return attoseconds // (multiple * ATTOSECONDS[name])
    cycles, day = divmod(attoseconds // ATTOSECONDS["D"], _CYCLE_DAYS)
    found = date.fromordinal(EPOCH_DAY + day)
    months = cycles * _CYCLE_MONTHS + (found.year - 1970) * 12 + found.month - 1
    return months // (multiple * MONTHS[name])


def common_unit(units: Collection[Unit]) -> Unit:
    """One in which a time in any of these is whole."""
    if len(units) == 1:
        return next(iter(units))
    names = {name for name, _ in units}
    if names <= MONTHS.keys():
        return "M", 1
    fixed = ("D" if name in MONTHS else name for name in names)
    return min(fixed, key=ATTOSECONDS.__getitem__), 1
