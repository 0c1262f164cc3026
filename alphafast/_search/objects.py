"""Python's objects as `Points`."""

import ipaddress
import re
import sys
from collections.abc import Callable
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache, partial
from numbers import Integral, Rational, Real
from typing import Any, NoReturn, cast

import numpy as np

from .._columns import times
from .._columns.recognise import is_missing
from .._columns.times import Unit
from .._support.text import shorten
from . import points
from .points import ADDRESSES, ANY, DURATIONS, LOCAL_TIMES, NUMBERS, ZONED_TIMES, Points

# A number, its family and its unit.
_Point = tuple[Any, str, Unit | None]
_NULL: _Point = 0, ANY, None
_NAT = -(2**63)
_LONGEST_TIME = 64
_DAYS, _MINUTES, _MICROSECONDS = ("D", 1), ("m", 1), ("us", 1)
# NumPy takes 20250131 for a year, and drops a zone.
_RUN_TOGETHER = re.compile(r"^ *\d{5}", re.M)
_OFFSET = re.compile(r"[T ]\d[\d:.]*(?P<zone>Z|[-+](?P<hours>\d\d):?(?P<minutes>\d\d)?) *$", re.M)


def read_objects(items: list[Any], types: set[type], noun: str, text_family: str) -> Points:
    """`types` are those of the items. Text is taken if it spells one of `text_family`."""
    if types <= {int, float}:
        # NaN is pandas' null among objects of any kind.
        family = NUMBERS if any(item == item for item in items) else ANY
        return Points(points.narrowest(items, types), family)
    readers = {kind: _reader(kind, text_family) for kind in types}
    numbers: list[Any] = []
    kinds: list[tuple[str, Unit | None]] = []
    shared: dict[Any, Any] = {}  # a tuple kept for each item would keep the collector busy
    try:
        for item in items:
            point = readers[type(item)](item)
            numbers.append(point[0])
            kinds.append(shared.setdefault(kind := point[1:], kind))
    except (TypeError, ValueError) as error:
        raise type(error)(f"the {noun} at position {len(numbers)} {error}") from None

    present = [kind for kind in shared if kind[0] != ANY]
    family = present[0][0] if present else ANY
    for other in (kind for kind in present if kind[0] != family):
        raise TypeError(
            f"the {noun} at position {kinds.index(other)} is of another kind than those before it: "
            f"{family} cannot be compared with {other[0]}"
        )
    nulls = np.array([kind[0] == ANY for kind in kinds]) if len(present) < len(shared) else None
    units = {unit for _, unit in present if unit}
    unit = times.common_unit(units) if units else None
    if unit and len(units) > 1:
        numbers = [
            times.to_count(times.to_attoseconds(number, own or unit), unit)
            for number, (_, own) in zip(numbers, kinds)
        ]
    return Points(points.narrowest(numbers, set(map(type, numbers))), family, unit, nulls)


@lru_cache
def _reader(kind: type, text_family: str) -> Callable[[Any], _Point]:
    readers: list[tuple[Any, Callable[[Any], _Point]]] = [
        (np.datetime64 | np.timedelta64, _numpy_time),
        (Integral | np.bool_, lambda item: (int(item), NUMBERS, None)),
        (float, lambda item: (float(item), NUMBERS, None) if item == item else _NULL),
        (Decimal, lambda item: _NULL if item.is_nan() else (item, NUMBERS, None)),
        (Real, _real),
        (datetime | timedelta, _python_time if times.in_numpy(kind) is kind else _fine_time),
        (date, lambda item: (item.toordinal() - times.EPOCH_DAY, LOCAL_TIMES, _DAYS)),
        (ipaddress.IPv4Address | ipaddress.IPv6Address, _address),
        (str, partial(_text, text_family)),
    ]
    return next((read for kinds, read in readers if issubclass(kind, kinds)), _other)


def _real(item: Any) -> _Point:
    if item != item:
        return _NULL
    if isinstance(item, Rational):
        item = Fraction(int(item.numerator), int(item.denominator))
    elif isinstance(item, np.floating):
        item = points.from_long_double(item) if item.itemsize > 8 else float(item)
    return item, NUMBERS, None


def _numpy_time(item: Any, is_zoned: bool = False) -> _Point:
    # Several times as fast as NumPy's own conversion.
    count = int.from_bytes(item.data, sys.byteorder, signed=True)
    return _NULL if count == _NAT else (count, *points.time_family(item.dtype, is_zoned))


def _fine_time(item: Any) -> _Point:
    return _numpy_time(times.in_numpy(item), getattr(item, "tzinfo", None) is not None)


def _python_time(item: Any) -> _Point:
    if not isinstance(item, datetime):
        return times.microseconds_in(item), DURATIONS, _MICROSECONDS
    is_zoned = item.utcoffset() is not None
    family = ZONED_TIMES if is_zoned else LOCAL_TIMES
    return times.microseconds_since_1970(item, is_zoned), family, _MICROSECONDS


def _address(item: Any) -> _Point:
    return int(item), ADDRESSES[item.version], None


def _text(family: str, item: str) -> _Point:
    if family not in (LOCAL_TIMES, ZONED_TIMES, *ADDRESSES.values()):
        _refuse(item)
    try:
        return _address(ipaddress.ip_address(item)) if family in ADDRESSES.values() else _time(item)
    except ValueError as error:
        raise ValueError(f"cannot be read: {error}") from None


def _time(text: str) -> _Point:
    if _RUN_TOGETHER.match(text):
        raise ValueError("write a date with hyphens, as in 2025-01-31")
    if (zone := _OFFSET.search(text)) is None:
        return _numpy_time(parse_times(np.array([text]))[0])
    clock = parse_times(np.array([text[: zone.start("zone")]]))[0]
    count, own = int(clock.view(np.int64)), np.datetime_data(clock.dtype)
    minutes = int(zone["hours"] or 0) * 60 + int(zone["minutes"] or 0)
    ahead = times.to_attoseconds(-minutes if zone["zone"][0] == "-" else minutes, _MINUTES)
    unit = times.common_unit({own, _MINUTES})
    return times.to_count(times.to_attoseconds(count, own) - ahead, unit), ZONED_TIMES, unit


def are_plain_times(texts: list[str]) -> bool:
    """Whether NumPy can be trusted with them. It makes them all as wide as the longest."""
    if max(map(len, texts)) > _LONGEST_TIME:
        return False
    joined = "\n".join(texts)
    return not (_RUN_TOGETHER.search(joined) or _OFFSET.search(joined))


def parse_times(texts: Any) -> Any:
    """NumPy picks the finest unit that any text needs, and lets what does not fit wrap around."""
    parsed = texts.astype("M8")
    name = np.datetime_data(parsed.dtype)[0]
    # These two hold every year of four digits.
    is_safe = name in ("ms", "us") and np.char.endswith(texts.astype("U5"), "-").all()
    if name in ("ms", "us", "ns", "ps", "fs", "as") and not is_safe:
        seconds = parsed.view(np.int64) // (10**18 // times.ATTOSECONDS[name])
        whole = texts.astype("M8[s]")
        if ((seconds != whole.view(np.int64)) & ~np.isnat(whole)).any():
            raise ValueError("it is too far from 1970 for so many decimal places")
    return parsed


def _other(item: Any) -> _Point:
    if item is None or is_missing(item):
        return _NULL
    if getattr(item, "ndim", None) != 0 or not hasattr(item, "__array__"):
        _refuse(item)
    inner = np.asarray(item)[()]
    if isinstance(inner, type(item)):
        _refuse(item)
    number, family, unit = _reader(cast(type, type(inner)), ANY)(inner)
    return number, points.number_family(item) if family == NUMBERS else family, unit


def _refuse(item: Any) -> NoReturn:
    raise TypeError(
        f"is {shorten(repr(item), 60)}; boundaries and values must be real numbers, dates, "
        "datetimes, durations or IP addresses"
    )
