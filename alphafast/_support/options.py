"""Checks of keyword arguments."""

import math
import operator
from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from numbers import Rational, Real
from typing import Any, TypeVar

import numpy as np

T = TypeVar("T")


def choice(name: str, value: Any, options: Mapping[str, T]) -> T:
    if not isinstance(value, str) or value not in options:
        raise ValueError(f"{name} must be one of {', '.join(map(repr, options))}, not {value!r}")
    return options[value]


def flag(name: str, value: Any) -> bool:
    """Text such as "no" would count as true."""
    if not isinstance(value, int | np.bool_ | np.integer) or value not in (0, 1):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def stored_bytes(value: Any) -> bytes:
    if not isinstance(value, bytes | bytearray | memoryview):
        raise TypeError(f"the data must be bytes, not {type(value).__name__}")
    return bytes(value)


def integer(name: str, value: Any, least: int | None = None, most: int | None = None) -> int:
    if isinstance(value, bool) or not hasattr(value, "__index__"):
        raise TypeError(f"{name} must be an integer, not {value!r}")
    number = operator.index(value)
    if least is not None and number < least:
        raise ValueError(f"{name} must be at least {least}, not {number}")
    if most is not None and number > most:
        raise ValueError(f"{name} must be at most {most}, not {number}")
    return number


def positive(name: str, value: Any, or_zero: bool = False) -> Fraction:
    """A finite real number, exactly."""
    is_real = isinstance(value, Real | Decimal) and not isinstance(value, bool)
    if not is_real:
        raise TypeError(f"{name} must be a real number, not {value!r}")
    if value != value or not 0 <= value < math.inf or not (value or or_zero):
        raise ValueError(
            f"{name} must be finite and {'not negative' if or_zero else 'positive'}, not {value}"
        )
    if isinstance(value, Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    return Fraction(value if isinstance(value, Decimal) else float(value))
