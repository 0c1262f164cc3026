"""Turns conditions on a column into a range of keys, whatever the types of their bounds.

A bound need not be a value of its column. Then it is rounded to one, in the direction that keeps
every answer: x > 1.5 is x > 1, and x >= 1.5 is x >= 2. Past the column's end, that end stands in.
"""

import math
from collections.abc import Sequence
from datetime import date, datetime, time
from decimal import MAX_EMAX, MIN_EMIN, ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from ..._backend import kernels
from ..._columns.decimals import MOST_DIGITS
from ..._columns.times import ATTOSECONDS
from . import values
from .schema import Column
from .tuples import is_null, to_items
from .types import DECIMAL, FLOAT, TEXT, TIME, Type

_NAMES = "gt", "ge", "lt", "le", "startswith"
# No float has more digits, so a first rounding to these passes over no value of any column.
_DIGITS = 800
_PAST_EVERY_FLOAT = 2**1024
_TINIEST = Decimal(f"1E-{values.MOST_POWER}")
_LARGEST = Decimal(f"0.{'9' * MOST_DIGITS}E{values.MOST_POWER}")


def key_range(
    columns: Sequence[Column],
    packer: kernels.keys.RowPacker,
    coder: kernels.keys.KeyCoder,
    leading: Sequence[Any],
    bounds: tuple[Any, ...],
) -> tuple[bytes, bytes]:
    """Takes what the packer's `key_range` does not, or names the culprit."""
    gt, ge, lt, le, startswith = bounds
    if found := packer.key_range(coder, leading, gt, ge, lt, le, startswith):
        return found  # the leading values only came in another container
    items = to_items(columns[: len(leading)], leading, leading)
    column = columns[len(items)] if len(items) < len(columns) else None
    gt, ge, lt, le, startswith = _bound_items(column, bounds)
    found = packer.key_range(coder, items, gt, ge, lt, le, startswith, True)
    assert found is not None
    return found


def _bound_items(column: Column | None, bounds: tuple[Any, ...]) -> tuple[Any, ...]:
    """Both are in the order of `_NAMES`, with None for no condition."""
    given = {name: bound for name, bound in zip(_NAMES, bounds) if bound is not None}
    if not given:
        return bounds
    for strict, loose in ("gt", "ge"), ("lt", "le"):
        if strict in given and loose in given:
            raise ValueError(f"give {strict} or {loose}, not both")
    if column is None:
        raise ValueError("the leading values fill every column, and leave none for a condition")
    label, kind = column[:2]
    if "startswith" in given and kind.kind != TEXT:
        raise TypeError(f"startswith needs str or bytes, and column {label!r} is {kind.name}")
    items: dict[str, Any] = {}
    for name, bound in given.items():
        if is_null(bound):
            raise ValueError(f"{name} is null; to find nulls, put None among the leading values")
        try:
            items.update([_condition(kind, name, bound)])
        except TypeError:
            raise TypeError(f"{name}, column {label!r}: {kind.mismatch(bound)}") from None
        except ValueError as error:
            raise ValueError(f"{name}, column {label!r}: the bound {error}") from None
    return tuple(map(items.get, _NAMES))


def _condition(kind: Type, name: str, bound: Any) -> tuple[str, Any]:
    """One with the same answer for every value of the column."""
    try:
        item = kind.to_item(bound)
    except (TypeError, ValueError):
        if kind.name == "str":
            return name, str.encode(bound, errors="surrogatepass")  # which sorts by code point too
        if kind.labels or kind.name in ("bool", "bytes", "uuid"):
            raise
        item = _rounded(kind, _exact(kind, bound), name in ("ge", "lt"))
        if kind.kind == DECIMAL:
            name, item = _within(name, item, _LARGEST.copy_negate(), _LARGEST)
            return name, kind.to_item(item)
    if not kind.most:
        return name, item
    name, item = _within(name, item, kind.least, kind.most)
    return name, int(item)


def _within(name: str, item: Any, least: Any, most: Any) -> tuple[str, Any]:
    is_lower = name in ("gt", "ge")
    if item < least:
        return "ge" if is_lower else "lt", least
    return ("gt" if is_lower else "le", most) if item > most else (name, item)


def _exact(kind: Type, bound: Any) -> Fraction | Decimal:
    """In the units of the column's items."""
    is_time = kind.kind == TIME or kind.name == "date"
    if isinstance(bound, float | np.floating) and not np.isfinite(bound):
        bound = Decimal.from_float(float(bound))
    if isinstance(bound, Decimal) and (bound.is_infinite() or not is_time):
        if bound.is_nan():
            raise ValueError("is NaN, and only a float's NaN on a float64 column has an order")
        return bound
    if is_time:
        unit = ATTOSECONDS["s"] // kind.per_second if kind.kind == TIME else ATTOSECONDS["D"]
        return Fraction(_attoseconds(kind, bound), unit)
    is_ratio = isinstance(bound, float | np.floating | Fraction)
    number = Fraction(*bound.as_integer_ratio()) if is_ratio else Fraction(values.from_int(bound))
    # Decimal takes quadratic time over a huge integer.
    if kind.kind != DECIMAL and abs(number) > _PAST_EVERY_FLOAT:
        return Fraction(_PAST_EVERY_FLOAT if number > 0 else -_PAST_EVERY_FLOAT)
    return number


def _attoseconds(kind: Type, bound: Any) -> int:
    if kind.family == "time":
        return values.from_time(ATTOSECONDS["s"], bound)
    if kind.family == "duration":
        return values.from_duration(ATTOSECONDS["s"], bound)
    if isinstance(bound, date) and not isinstance(bound, datetime):
        bound = datetime.combine(bound, time())
    return values.from_datetime(ATTOSECONDS["s"], kind.is_zoned, bound)


def _rounded(kind: Type, exact: Fraction | Decimal, upwards: bool) -> Decimal | float:
    """To the column's spacing, but not yet to its range."""
    digits = MOST_DIGITS if kind.kind == DECIMAL else _DIGITS
    context = Context(digits, ROUND_CEILING if upwards else ROUND_FLOOR, MIN_EMIN, MAX_EMAX, 1, 0)
    context.clear_traps()
    if isinstance(exact, Fraction):
        exact = context.divide(exact.numerator, exact.denominator)
    number = context.plus(exact)
    if kind.kind == FLOAT:
        nearest = float(number)
        is_short = context.compare(Decimal.from_float(nearest), number) == (-1 if upwards else 1)
        return math.nextafter(nearest, math.inf if upwards else -math.inf) if is_short else nearest
    if kind.kind != DECIMAL:
        return context.to_integral_value(number)
    if number and number.copy_abs() < _TINIEST:
        return _TINIEST.copy_sign(number) if upwards == (number > 0) else Decimal(0)
    return number
