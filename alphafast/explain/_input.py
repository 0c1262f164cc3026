"""Weights for worked examples."""

from fractions import Fraction

from .._input.exact.numbers import Weights, read_numbers
from .._input.order.symbols import Symbols
from .._input.weights import normalise
from .._support.types import PerSymbol, SymbolsLike

MAX_SYMBOLS = 300


def exact_weights(weights: PerSymbol, labels: SymbolsLike = None) -> tuple[Weights, Symbols]:
    """Reads a float as the decimal that it prints as, so that 0.04 + 0.05 ties with 0.09."""
    _, own, symbols = normalise(weights, labels)
    if len(symbols) > MAX_SYMBOLS:
        raise ValueError(f"explain takes at most {MAX_SYMBOLS} symbols, not {len(symbols)}")
    if own.values.dtype.kind == "f":
        decimals = [Fraction(repr(value)) for value in own.values.tolist()]
        own = read_numbers(decimals, symbols)._replace(kind=float)
    return own, symbols
