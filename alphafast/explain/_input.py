"""Weights for worked examples."""

from fractions import Fraction

from .._input.exact.numbers import Weights, read_numbers
from .._input.order.symbols import Symbols
from .._input.weights import normalise
from .._support.types import PerSymbol, SymbolsLike

MAX_SYMBOLS = 300


def exact_weights(weights: PerSymbol, labels: SymbolsLike = None) -> tuple[Weights, Symbols]:
    _, own, symbols = normalise(weights, labels)
    if len(symbols) > MAX_SYMBOLS:
        raise ValueError(f"explain takes at most {MAX_SYMBOLS} symbols, not {len(symbols)}")
    return as_printed(own), symbols


def as_printed(weights: Weights) -> Weights:
    """Reads a float as the decimal that it prints as, so that 0.04 + 0.05 ties with 0.09."""
    if weights.values.dtype.kind != "f":
        return weights
    decimals = [Fraction(repr(value)) for value in weights.values.tolist()]
    return read_numbers(decimals, None)._replace(kind=float)
