"""The linear-time constructions. Each takes two or more positive weights and their total."""

from collections.abc import Callable

import numpy as np

from .._backend import kernels_for
from .._code import Code, make_code
from .._code.codewords import compact, leftmost_values, value_type
from .._input.numbers import Weights
from .._input.weights import normalise, to_integers
from .._support.options import choice
from .._support.public import public
from .._support.types import TOTAL_BITS, Array, PerSymbol, SymbolsLike
from .zero_runs import open_runs, run_starts

# Lengths, and the codewords' values where they are not the leftmost ones.
_Words = tuple[Array, Array | None]

# Together, the zeros stand in as less than 2^-32 of the total weight.
_ZERO_SHARE_BITS = 32


def yeung_lengths(integers: Array, total: int) -> tuple[Array, bool]:
    """Also tells whether the weights are dyadic."""
    lengths = np.empty(len(integers), np.int32)
    return lengths, kernels_for(integers).linear.yeung_lengths(integers, total, lengths)


def _yeung(integers: Array, total: int) -> _Words:
    return yeung_lengths(integers, total)[0], None


def _bddv(integers: Array, total: int) -> _Words:
    # The dummy symbols between neighbours only take up room, and dyadic weights have none.
    lengths, dyadic = yeung_lengths(integers, total)
    return compact(lengths, leftmost_values(lengths, spaced=not dyadic)), None


def _gilbert_moore(integers: Array, total: int) -> tuple[Array, Array]:
    lengths = np.empty(len(integers), np.int32)
    values = np.empty(len(integers), value_type(total.bit_length() + 1))
    kernels_for(integers).linear.midpoint_words(integers, total, lengths, values)
    return lengths, values


def _dagan(integers: Array, total: int) -> _Words:
    # Weightless dummies move no midpoint, so pruning them leaves just the compacted tree.
    return compact(*_gilbert_moore(integers, total)), None


def _horibe(integers: Array, total: int) -> _Words:
    lengths = np.empty(len(integers), np.int32)
    kernels_for(integers).linear.horibe_lengths(integers, lengths)
    return lengths, None


METHODS: dict[str, Callable[[Array, int], _Words]] = {
    "bddv": _bddv,
    "yeung": _yeung,
    "horibe": _horibe,
    "dagan": _dagan,
    "gilbert-moore": _gilbert_moore,
}


@public
def approximate_code(
    weights: PerSymbol, *, symbols: SymbolsLike = None, method: str = "bddv"
) -> Code:
    """A code within two bits of the entropy, built in linear time.

    `method` is "bddv" (Bruno, De Prisco, De Santis and Vaccaro), "yeung", "horibe", "dagan" or
    "gilbert-moore". Each meets the function of the same name in `alphafast.bounds`. A run of
    zero weights is built as one very light symbol, then opened into a balanced subtree.

    >>> approximate_code([1, 2, 1], method="gilbert-moore").codewords()
    ['001', '10', '111']
    """
    construct = choice("method", method, METHODS)
    integers, own, labels = normalise(weights, symbols, copy=True)
    if len(integers) == 1:
        return make_code(np.ones(1, np.int32), labels, own)
    if np.count_nonzero(integers) == len(integers):
        lengths, values = construct(integers, int(integers.sum()))
    else:
        lengths, values = _construct_with_zeros(construct, integers)
    return make_code(lengths, labels, own, values)


def _construct_with_zeros(construct: Callable[[Array, int], _Words], integers: Array) -> _Words:
    starts = run_starts(integers)
    if len(starts) == 1:
        roots, values = np.zeros(1, np.int32), None
    else:
        bits = min(_ZERO_SHARE_BITS + 1 + len(starts).bit_length(), TOTAL_BITS - 1)
        shift = max(0, bits - int(integers.sum()).bit_length())
        folded = to_integers(Weights(np.maximum(integers[starts] << shift, 1)))
        roots, values = construct(folded, int(folded.sum()))
    return open_runs(starts, len(integers), roots, values)
