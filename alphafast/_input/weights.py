"""Checks users' weights, once, and turns them into the integers that kernels work on."""

from typing import NamedTuple, NoReturn

import numpy as np

from .._backend import kernels
from .._support.text import shorten, show_number
from .._support.types import TOTAL_BITS, Array, PerSymbol, SymbolsLike
from .numbers import Weights, in_own_numbers, name_cell, read_numbers
from .pairing import separate
from .symbols import Symbols, symbols_or_positions


class Problem(NamedTuple):
    # Proportional to the weights. int64 if every row totals under 2^62, else Python integers.
    integers: Array
    weights: Weights
    symbols: Symbols


def normalise(
    weights: PerSymbol,
    symbols: SymbolsLike | Symbols = None,
    *,
    rows: bool = False,
    copy: bool = False,
) -> Problem:
    """`rows` allows one problem per row. Without `copy`, the result may share the input."""
    column, labels = separate(weights, symbols, "weights")
    own = read_numbers(column, labels, rows=rows, copy=copy)
    integers = to_integers(own, labels)
    return Problem(integers, own, symbols_or_positions(labels, integers.shape[-1], "weights"))


def read_signed(weights: PerSymbol) -> tuple[Weights, Symbols]:
    """For the one objective whose weights may be negative."""
    column, labels = separate(weights, None, "weights")
    own = read_numbers(column, labels)
    if own.values.dtype.kind == "f" and not np.isfinite(own.values).all():
        _reject_first(~np.isfinite(own.values), own, labels, "finite")
    return own, symbols_or_positions(labels, len(own.values), "weights")


def to_integers(weights: Weights, symbols: Symbols | None = None, bits: int = TOTAL_BITS) -> Array:
    """int64 with each row's total under 2^bits, or Python integers where that is not exact."""
    values = weights.values
    if values.dtype.kind == "f":
        integers = kernels.weights.scale_floats(values, bits)
        if integers is None:
            _reject_first(~np.isfinite(values) | (values < 0), weights, symbols)
        return integers
    if values.dtype.kind == "i" and kernels.weights.largest_total(values) >> bits == 0:
        return values
    if (values < 0).any():
        _reject_first(values < 0, weights, symbols)
    values = values.astype(object)
    return values if np.max(values.sum(axis=-1, keepdims=True)) >> bits else values.astype(np.int64)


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
