"""Checks users' weights, once, and turns them into the integers that kernels work on."""

import re
from typing import Any, NamedTuple, NoReturn

import numpy as np

from .._backend import kernels
from .._columns.read import names_in
from .._support.text import shorten, show_number
from .._support.types import TOTAL_BITS, WIDE, WIDE_TOTAL_BITS, Array, PerSymbol, SymbolsLike
from .._support.warn import warn
from .exact.numbers import MAX_SYMBOLS, Weights, in_own_numbers, is_row, name_cell, read_numbers
from .order.pairing import separate, take, warn_if_reordered
from .order.symbols import Symbols, symbols_or_positions

# As the libraries head the results of value_counts and of grouping.
_COUNT = re.compile(r"(.*_)?counts?(_all|_star\(\))?|count\(.*\)", re.I)
_MAY_BE_COUNTS = ("proportion", "len", "size")


class Problem(NamedTuple):
    # Proportional to the weights, as `to_integers` gives them.
    integers: Array
    weights: Weights
    symbols: Symbols

    @staticmethod
    def of(integers: Array) -> "Problem":
        """For int64 or Python's integers that are known to be sound."""
        own = Weights(integers)
        narrowest = to_integers(own, None, TOTAL_BITS, WIDE_TOTAL_BITS)
        return Problem(narrowest, own, Symbols(range(integers.shape[-1])))


def normalise(
    weights: PerSymbol,
    symbols: SymbolsLike | Symbols = None,
    *,
    rows: bool = False,
    copy: bool = False,
    wide: bool = False,
) -> Problem:
    """`rows` allows one problem per row, and `wide` WIDE integers.

    Without `copy`, the result may share the input.
    """
    if isinstance(weights, Weights):
        own, labels = weights, separate(weights.values, symbols, "weights")[1]
    else:
        _warn_if_counts(weights)
        column, labels = separate(weights, symbols, "weights", keeps_labels=copy)
        if rows and not hasattr(column, "__array__") and not isinstance(column, memoryview):
            column = _with_rows_in_order(column)
        own = read_numbers(column, labels, rows=rows, copy=copy)
    integers = to_integers(own, labels, TOTAL_BITS, WIDE_TOTAL_BITS if wide else 0)
    return Problem(integers, own, symbols_or_positions(labels, integers.shape[-1], "weights"))


def _warn_if_counts(weights: Any) -> None:
    """A table is a problem a row, which nobody means by one column, or by values and counts."""
    names = [str(name) for name in names_in(weights)]
    counts = [name for name in names if _COUNT.fullmatch(name)]
    if len(names) == 1 or len(counts) == 1 or (names and names[-1] in _MAY_BE_COUNTS):
        warn(
            "each row of this table is taken as a set of weights of its own. For one code, give "
            f"its column {(counts or names)[-1]!r} alone, in the order of the symbols."
        )


def _with_rows_in_order(column: Any) -> list[Any]:
    items = column if type(column) is list else list(column)
    if not items or not is_row(items[0]):
        return items
    rows = [separate(row, None, "weights") if is_row(row) else (row, None) for row in items]
    for row, (_, labels) in zip(items, rows):
        if labels is not None:
            warn_if_reordered(row, labels)
    return [values for values, _ in rows]


def without_zeros(weights: Weights, symbols: Symbols | None) -> tuple[Weights, Symbols]:
    """The symbols that are left keep their labels, or else their positions as labels."""
    used = np.flatnonzero(weights.values)
    if not len(used):
        raise ValueError("every weight is zero, so skipping zeros leaves no symbol to code")
    labels = range(len(weights.values)) if symbols is None else symbols.labels
    are_positions = isinstance(labels, range) and labels == range(len(labels))
    kept = used if are_positions else take(labels, used, tuple)
    return weights._replace(values=weights.values[used]), Symbols(kept)


def read_signed(weights: PerSymbol) -> tuple[Weights, Symbols]:
    """For the one objective whose weights may be negative."""
    column, labels = separate(weights, None, "weights")
    own = read_numbers(column, labels)
    if own.values.dtype.kind == "f" and not np.isfinite(own.values).all():
        _reject_first(~np.isfinite(own.values), own, labels, "finite")
    return own, symbols_or_positions(labels, len(own.values), "weights")


def read_plain(weights: Any) -> tuple[Array, Array] | None:
    """The integers and the values that `normalise` would give, at a fraction of its fixed cost.

    It takes a list or a row of int64 or float64, and gives None for all else, bad input included.
    """
    plain = kernels.weights
    values = plain.pack_numbers(weights) if type(weights) is list else weights
    if values is None or not plain.is_plain_row(values) or not 0 < len(values) <= MAX_SYMBOLS:
        return None
    if values.dtype.kind == "i":
        return None if plain.largest_total(values) >> TOTAL_BITS else (values, values)
    integers = plain.scale_floats(values, TOTAL_BITS)
    return None if integers is None else (integers, values)


def to_integers(
    weights: Weights, symbols: Symbols | None = None, bits: int = TOTAL_BITS, wide_bits: int = 0
) -> Array:
    """int64 if each row totals under 2^bits, WIDE if under 2^wide_bits, or else Python integers.

    Floats are scaled to the first.
    """
    values = weights.values
    if values.dtype.kind == "f":
        integers = kernels.weights.scale_floats(values, bits)
        if integers is None:
            _reject_first(~np.isfinite(values) | (values < 0), weights, symbols)
        return integers
    if values.dtype.kind == "i" and kernels.weights.largest_total(values) >> bits == 0:
        return values
    wide = np.empty(values.shape, WIDE)
    width = kernels.weights.widen(
        values if values.dtype.kind == "i" else values.ravel().tolist(), wide
    )
    if width <= bits:
        return wide["low"].astype(np.int64)
    if width <= wide_bits:
        return wide
    if width > WIDE_TOTAL_BITS and (values < 0).any():
        _reject_first(values < 0, weights, symbols)
    return values.astype(object)


def _reject_first(
    bad: Array, weights: Weights, symbols: Symbols | None, rule: str = "finite and not negative"
) -> NoReturn:
    flat = int(np.argmax(bad))
    value = weights.values.item(flat)
    if not isinstance(value, float):
        value = shorten(show_number(in_own_numbers(value, weights)), 60)
    raise ValueError(
        f"the weight at {name_cell(flat, bad.shape, symbols)} is {value}; weights must be {rule}"
    )
