"""What a code is made of."""

from typing import NamedTuple

from .._input.exact.numbers import Weights
from .._input.order.symbols import Symbols
from .._support.types import Array


class Parts(NamedTuple):
    lengths: Array
    symbols: Symbols
    weights: Weights | None
    # The codewords as numbers, where they may differ from the leftmost ones.
    stated_values: Array | None
    arity: int
