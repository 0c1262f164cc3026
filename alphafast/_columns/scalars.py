"""Times, addresses and the like, taken apart into plain values and put together again.

Saved codes hold the names and the parts, so neither may change. docs/formats.md specifies them.
"""

import ipaddress as ip
from collections.abc import Callable
from datetime import date, datetime, time, timedelta, timezone
from typing import Any, NamedTuple
from uuid import UUID
from zoneinfo import ZoneInfo

import numpy as np

_UNITS = "Y", "M", "W", "D", "h", "m", "s", "ms", "us", "ns", "ps", "fs", "as"
_MICROSECOND = timedelta(microseconds=1)


class _Kind(NamedTuple):
    classes: Any  # for one of pandas, the class's name
    part_types: tuple[Any, ...]
    take_apart: Callable[[Any], tuple[Any, ...]]
    put_together: Callable[..., Any]


def _as_text(classes: Any, read: Callable[[str], Any]) -> _Kind:
    return _Kind(classes, (str,), lambda value: (str(value),), read)


def _zone_named(name: str | None) -> ZoneInfo | None:
    """None also where this machine does not know it. The stored offset then stands in."""
    try:
        return ZoneInfo(name) if name else None
    except (KeyError, ValueError, OSError):
        return None


def _datetime(text: str, zone_name: str | None) -> datetime:
    """Near a change of the clocks, Python's times are equal only within one zone."""
    fixed = datetime.fromisoformat(text)
    if zone := _zone_named(zone_name):
        for fold in 0, 1:
            if (local := fixed.replace(tzinfo=zone, fold=fold)).utcoffset() == fixed.utcoffset():
                return local
    return fixed


def _numpy_parts(value: Any) -> tuple[Any, ...]:
    return int(value.view(np.int64)), *np.datetime_data(value.dtype)


def _numpy_time(kind: Any) -> _Kind:
    def put_together(count: int, unit: str, multiple: int) -> Any:
        # NumPy would divide by a multiple of 0.
        if unit not in _UNITS or not 0 < multiple < 2**31:
            raise ValueError(f"{multiple} {unit} is no unit")
        return kind(count, (unit, multiple))

    return _Kind(kind, (int, str, int), _numpy_parts, put_together)


def _pandas() -> Any:
    try:
        import pandas
    except ImportError as error:
        raise ImportError(
            "this saved code has pandas' objects as symbols, so loading it needs pandas: "
            "pip install 'alphafast[pandas]'"
        ) from error
    return pandas


def _timestamp_parts(value: Any) -> tuple[Any, ...]:
    offset = None if value.tz is None else value.utcoffset() // _MICROSECOND
    # The second is pytz's, which is the default of pandas 2.
    return value.asm8, offset, getattr(value.tz, "key", None) or getattr(value.tz, "zone", None)


def _timestamp(instant: np.datetime64, offset: int | None, zone_name: str | None) -> Any:
    value = _pandas().Timestamp(instant)
    if offset is None:
        return value
    # pandas is given no name, since it would take some for the path of a file.
    zone = _zone_named(zone_name) or timezone(offset * _MICROSECOND)
    # Some versions of pandas would only print this error, and go on.
    if not isinstance(zone, timezone) and not 1 <= value.year <= 9999:
        raise ValueError("the year is too far for a zone's rules")
    value = value.tz_localize(timezone.utc).tz_convert(zone)
    repr(value)  # which is where pandas finds that the zone has moved it past those years
    return value


def _interval(left: Any, right: Any, closed: str) -> Any:
    # Offsets that stand in for one zone may differ, which pandas refuses.
    zone = getattr(left, "tz", None)
    return _pandas().Interval(left, right.tz_convert(zone) if zone else right, closed)


_NAME = str | None
KINDS = {
    "date": _Kind(date, (str,), lambda x: (date.isoformat(x),), date.fromisoformat),
    "time": _Kind(time, (str,), lambda x: (time.isoformat(x),), time.fromisoformat),
    "datetime": _Kind(
        datetime,
        (str, _NAME),
        lambda x: (datetime.isoformat(x), getattr(x.tzinfo, "key", None)),
        _datetime,
    ),
    "timedelta": _Kind(
        timedelta, (int, int, int), lambda x: (x.days, x.seconds, x.microseconds), timedelta
    ),
    "uuid": _as_text(UUID, UUID),
    "ip_address": _as_text((ip.IPv4Address, ip.IPv6Address), ip.ip_address),
    "ip_network": _as_text((ip.IPv4Network, ip.IPv6Network), ip.ip_network),
    "ip_interface": _as_text((ip.IPv4Interface, ip.IPv6Interface), ip.ip_interface),
    "datetime64": _numpy_time(np.datetime64),
    "timedelta64": _numpy_time(np.timedelta64),
    "Timestamp": _Kind(
        "Timestamp", (np.datetime64, int | None, _NAME), _timestamp_parts, _timestamp
    ),
    "Timedelta": _Kind(
        "Timedelta", (np.timedelta64,), lambda x: (x.asm8,), lambda x: _pandas().Timedelta(x)
    ),
    "Period": _Kind(
        "Period",
        (int, str),
        lambda x: (x.ordinal, x.freqstr),
        lambda ordinal, freq: _pandas().Period(ordinal=ordinal, freq=freq),
    ),
    "Interval": _Kind(
        "Interval", (object, object, str), lambda x: (x.left, x.right, x.closed), _interval
    ),
    "NaT": _Kind("NaTType", (), lambda _: (), lambda: _pandas().NaT),
    "NA": _Kind("NAType", (), lambda _: (), lambda: _pandas().NA),
}
_NAMES = {
    each: name
    for name, kind in KINDS.items()
    for each in (kind.classes if isinstance(kind.classes, tuple) else [kind.classes])
}


def take_apart(value: Any) -> tuple[str, tuple[Any, ...]] | None:
    """Its kind's name and its parts. None unless those give an equal value again."""
    classes = (x.__name__ if x.__module__.startswith("pandas") else x for x in type(value).__mro__)
    if (name := next(filter(None, map(_NAMES.get, classes)), None)) is None:
        return None
    try:
        parts = KINDS[name].take_apart(value)
        again = put_together(name, parts)
    except (ValueError, OverflowError, NotImplementedError):
        return None
    return (name, parts) if again is value or again == value or value != value else None


def put_together(name: str, parts: tuple[Any, ...]) -> Any:
    """Raises ValueError for parts that make no such value."""
    _, types, _, build = KINDS[name]
    try:
        is_shaped = len(parts) == len(types) and all(map(isinstance, parts, types))
        if not is_shaped or bool in map(type, parts):
            raise ValueError("it has the wrong parts")
        return build(*parts)
    except (ValueError, TypeError, ArithmeticError, AttributeError, RuntimeError) as error:
        raise ValueError(f"a symbol is no {name}: {error}") from None
