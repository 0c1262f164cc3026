"""Users' numbers, of any type and container, as one exact array; and back."""

import contextlib
import decimal
import math
import numbers
import operator
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from itertools import chain
from typing import Any, NamedTuple

import numpy as np

from ..._backend import kernels
from ..._columns.read import to_list
from ..._columns.recognise import first_masked, is_missing
from ..._support.types import Array
from ..order.symbols import Symbols, name_position

MAX_SYMBOLS = 2**31 - 3
# The range of the default decimal context. Past it, one weight takes minutes to write out.
_MAX_DECIMAL_EXPONENT = 999_999
# Turning decimal digits into an integer takes quadratic time: here, some milliseconds.
MAX_DIGITS = 20_000
# For all numerators together. Fractions such as 1/i need space quadratic in their number.
_MAX_EXACT_BITS = 1 << 33
_FLOATS = (float, np.floating)
_INTEGERS = (numbers.Integral, np.bool_)
# Numerators and denominators.
_Ratios = tuple[list[int], list[int]]


class Weights(NamedTuple):
    """The caller's numbers, as values / denominator."""

    values: Array  # float64, int64, or Python integers
    kind: type = int  # of a sum of them: int, float, Fraction or Decimal
    denominator: int = 1


def read_numbers(
    column: Any, symbols: Symbols | None, *, rows: bool = False, copy: bool = False
) -> Weights:
    """Checks types and shape. Signs, and the finiteness of floats, are left to `to_integers`."""
    if hasattr(column, "__array__") or isinstance(column, memoryview):
        array = np.asarray(column)
        _check_shape(array.shape, rows)
        if (masked := first_masked(column)) is not None:
            where = name_cell(masked, array.shape, symbols)
            raise ValueError(f"the weight at {where} is masked, null or nan")
        return _from_array(array, symbols, copy)

    items = column if type(column) is list else list(column)
    if not items or not is_row(items[0]):
        _check_shape((len(items),), rows)
        return _from_items(items, (len(items),), symbols)
    table = [to_list(row, "a row of weights") if is_row(row) else [row] for row in items]
    shape = (len(table), len(table[0]))
    _check_shape(shape, rows)
    for number, row in enumerate(table):
        if len(row) != shape[1]:
            raise ValueError(f"row {number} has {len(row)} weights, but row 0 has {shape[1]}")
    return _from_items([item for row in table for item in row], shape, symbols)


def is_row(item: object) -> bool:
    if isinstance(item, np.ndarray):
        return item.ndim > 0
    return isinstance(item, Iterable) and not isinstance(item, str | bytes | set)


def _check_shape(shape: tuple[int, ...], rows: bool) -> None:
    if not 1 <= len(shape) <= 1 + rows:
        expected = "one or two dimensions" if rows else "one dimension"
        raise ValueError(f"weights must have {expected}, not shape {shape}")
    if 0 in shape:
        raise ValueError(f"weights are empty (shape {shape}); a code needs at least one symbol")
    if shape[-1] > MAX_SYMBOLS:
        raise ValueError(f"{shape[-1]} weights are more than the limit of {MAX_SYMBOLS}")


def _from_array(array: Array, symbols: Symbols | None, copy: bool) -> Weights:
    kind, size = array.dtype.kind, array.dtype.itemsize
    if kind in "bi" or (kind == "u" and (size < 8 or array.max() < np.uint64(2**63))):
        return Weights(_native(array, np.int64, copy))
    if kind == "f" and (size <= 8 or _fits_float64(array)):
        return Weights(_native(array, np.float64, copy), float)
    if kind not in "ufO":
        raise TypeError(f"weights must be real numbers, not {array.dtype}")
    return _from_items(array.ravel().tolist(), array.shape, symbols)


def _native(array: Array, dtype: type, copy: bool) -> Array:
    return array.astype(dtype, order="C", copy=copy or not array.flags.aligned)


def _fits_float64(array: Array) -> bool:
    sizes = abs(array[np.isfinite(array) & (array != 0)])
    return bool(((sizes > 1e-300) & (sizes < 1e300)).all())


def _from_items(items: list[Any], shape: tuple[int, ...], symbols: Symbols | None) -> Weights:
    if (packed := kernels.weights.pack_numbers(items)) is not None:
        return Weights(packed.reshape(shape), float if packed.dtype.kind == "f" else int)
    types: set[type] = set(map(type, items))
    others = {each for each in types if each is np.timedelta64 or not issubclass(each, _INTEGERS)}
    if not others:
        plain = items if types == {int} else list(map(int, items))
        packed = kernels.weights.pack_numbers(plain)
        return Weights((np.array(plain, object) if packed is None else packed).reshape(shape))
    if others <= {float, np.float64, np.float32, np.float16}:
        with contextlib.suppress(OverflowError):
            floats = np.array(items, np.float64).reshape(shape)
            # A row of large integers stays exact beside a row of floats.
            if len(shape) == 1 or others == types or not (abs(floats) >= 2**53).any():
                return Weights(floats, float)

    aboves, belows = _ratios_in_bulk(items, types) or _ratios(items, shape, symbols)
    kind: type = Fraction
    if any(issubclass(each, _FLOATS) for each in others):
        kind = float
    elif all(issubclass(each, Decimal) for each in others):
        kind = Decimal
    values, denominator = over_one_denominator(aboves, belows)
    return Weights(values.reshape(shape), kind, denominator)


def over_one_denominator(aboves: list[int], belows: list[int]) -> tuple[Array, int]:
    """The numerators, as Python's integers, and the denominator."""
    denominators = set(belows)
    denominator = _common_denominator(denominators, len(belows))
    factors = {below: denominator // below for below in denominators}
    scaled = map(operator.mul, aboves, map(factors.__getitem__, belows))
    return np.fromiter(scaled, object, len(belows)), denominator


def _ratios_in_bulk(items: list[Any], types: set[type]) -> _Ratios | None:
    """With no Python call for each item. None unless all are sound, and of the standard types."""
    if not types <= {Decimal, Fraction, int}:
        return None
    decimals = items if types == {Decimal} else [item for item in items if type(item) is Decimal]
    if max(map(abs, map(Decimal.adjusted, decimals)), default=0) > _MAX_DECIMAL_EXPONENT:
        return None
    if max(map(len, map(str, decimals)), default=0) > MAX_DIGITS:
        return None
    ratio = (
        Decimal.as_integer_ratio if decimals is items else operator.methodcaller("as_integer_ratio")
    )
    try:
        # Flattened as they come, since a million live tuples keep the garbage collector busy.
        flat = list(chain.from_iterable(map(ratio, items)))
    except (OverflowError, ValueError):
        return None
    return flat[::2], flat[1::2]


def _ratios(items: list[Any], shape: tuple[int, ...], symbols: Symbols | None) -> _Ratios:
    flat: list[int] = []
    for position, item in enumerate(items):
        try:
            flat += _ratio(item)
        except (TypeError, ValueError) as error:
            where = name_cell(position, shape, symbols)
            raise type(error)(f"the weight at {where} {error}") from None
    return flat[::2], flat[1::2]


def _common_denominator(denominators: set[int], count: int) -> int:
    common = 1
    for denominator in denominators:
        common = math.lcm(common, denominator)
        if common.bit_length() * count > _MAX_EXACT_BITS:
            raise ValueError(
                f"these {count} weights need a common denominator of over {common.bit_length()} "
                "bits to be exact; give them as floats or rounded decimals"
            )
    return common


def _ratio(item: Any) -> tuple[int, int]:
    if isinstance(item, np.timedelta64):
        raise TypeError(f"must be a real number, not {item!r}")
    if isinstance(item, _INTEGERS):
        return int(item), 1
    if isinstance(item, numbers.Rational):
        return int(item.numerator), int(item.denominator)
    if isinstance(item, Decimal) and item and abs(item.adjusted()) > _MAX_DECIMAL_EXPONENT:
        raise ValueError(f"is {item}, whose exponent is beyond {_MAX_DECIMAL_EXPONENT}")
    if isinstance(item, Decimal) and len(str(item)) > MAX_DIGITS:
        raise ValueError(f"has more than the limit of {MAX_DIGITS:,} digits")
    if isinstance(item, (Decimal, *_FLOATS)):
        try:
            return item.as_integer_ratio()
        except (OverflowError, ValueError):
            raise ValueError(f"is {item}; weights must be finite") from None
    if is_missing(item):
        raise ValueError(f"is missing or masked ({item})")
    if is_row(item):
        raise ValueError(f"is a {type(item).__name__}: the weights have the wrong shape")
    raise TypeError(f"must be a real number, not {item!r}")


def name_cell(flat: int, shape: tuple[int, ...], symbols: Symbols | None) -> str:
    row, position = divmod(flat, shape[-1])
    return (f"row {row}, " if len(shape) == 2 else "") + name_position(position, symbols)


def in_own_numbers(numerator: int, weights: Weights) -> Any:
    """numerator / denominator, in the type that the caller's weights have."""
    if weights.kind is int:
        return numerator
    if weights.kind is Fraction:
        return Fraction(numerator, weights.denominator)
    if weights.kind is Decimal:
        digits = numerator.bit_length() + weights.denominator.bit_length()
        exact = decimal.Context(digits, Emin=decimal.MIN_EMIN, Emax=decimal.MAX_EMAX)
        return exact.divide(numerator, weights.denominator)
    try:
        return numerator / weights.denominator
    except OverflowError:
        return math.inf if numerator > 0 else -math.inf


def own_numbers(weights: Weights) -> list[Any]:
    """The weights one by one, in the caller's type."""
    values: list[Any] = weights.values.tolist()
    if weights.kind is int or weights.values.dtype.kind == "f":
        return values
    return [in_own_numbers(value, weights) for value in values]
