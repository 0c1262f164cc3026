"""Bounds on the least average length of an alphabetic code, in bits a symbol.

Each function takes weights as `optimal_code` does. It returns a bound that is true up to
floating-point rounding, or raises ValueError where its theorem does not apply. Below, p is the
distribution and H its entropy.

>>> [round(bound([1, 8, 1]), 2) for bound in (entropy, huffman, best)]
[0.92, 1.2, 2.42]
"""

import contextlib
import math
from functools import cached_property

import numpy as np

from ._backend import kernels_for
from ._construct.approximate import yeung_lengths
from ._input import statistics
from ._input.weights import normalise
from ._support.types import Array, PerSymbol

__all__ = [
    "bddv",
    "best",
    "dagan",
    "dyadic",
    "entropy",
    "gilbert_moore",
    "horibe",
    "huffman",
    "yeung",
]


class _Theorems:
    """The upper bounds for one distribution."""

    def __init__(self, weights: PerSymbol) -> None:
        self._integers, own, _ = normalise(weights)
        self._p = statistics.probabilities(own.values)
        self._entropy = statistics.entropy(own.values)

    def gilbert_moore(self) -> float:
        return self._entropy + 2

    def horibe(self) -> float:
        self._require_two_symbols("Horibe's")
        return self._entropy + float(np.maximum(self._p[:-1], self._p[1:]).sum() - self._p.min())

    def dagan(self) -> float:
        self._require_two_symbols("Dagan's")
        return self._entropy + 2 - self._ends() - self._neighbour_minima()

    def yeung(self) -> float:
        self._require_positive("Yeung's")
        total, saving = int(self._integers.sum()), 0.0
        for end in (0, -1):
            weight, length = int(self._integers[end]), int(self._yeung_lengths[0][end])
            saving += float(self._p[end]) * (2 - math.log2((weight << length) / total))
        return self._entropy + 2 - saving

    def bddv(self) -> float:
        self._require_positive("the BDDV")
        if self._yeung_lengths[1]:
            raise ValueError("the BDDV bound does not hold for dyadic weights; use bounds.dyadic")
        return self.yeung() - self._neighbour_minima()

    def dyadic(self) -> float:
        self._require_positive("the dyadic")
        if not self._yeung_lengths[1]:
            raise ValueError("the dyadic bound needs every probability to be a power of 1/2")
        return self._entropy + 1 - self._ends()

    @cached_property
    def _yeung_lengths(self) -> tuple[Array, bool]:
        return yeung_lengths(self._integers, int(self._integers.sum()))

    def _ends(self) -> float:
        return float(self._p[0] + self._p[-1])

    def _neighbour_minima(self) -> float:
        return float(np.minimum(self._p[:-1], self._p[1:]).sum())

    def _require_two_symbols(self, whose: str) -> None:
        if len(self._p) < 2:
            raise ValueError(f"{whose} bound needs at least two symbols")

    def _require_positive(self, whose: str) -> None:
        self._require_two_symbols(whose)
        if not self._integers.all():
            raise ValueError(
                f"{whose} bound needs positive weights, "
                f"but the one at position {self._integers.argmin()} is 0"
            )


def entropy(weights: PerSymbol) -> float:
    """Lower bound: H."""
    return statistics.entropy(normalise(weights).weights.values)


def huffman(weights: PerSymbol) -> float:
    """Lower bound: the average length of the best prefix code, in any order."""
    integers, own, _ = normalise(weights)
    lengths = np.empty(len(integers), np.int32)
    kernels_for(integers).optimal.solve_valley(np.sort(integers), lengths)
    return statistics.average_length(np.sort(own.values), lengths)


def gilbert_moore(weights: PerSymbol) -> float:
    """Upper bound: H + 2."""
    return _Theorems(weights).gilbert_moore()


def horibe(weights: PerSymbol) -> float:
    """Upper bound: H + sum of max(p[i], p[i + 1]) - min(p). Needs two symbols."""
    return _Theorems(weights).horibe()


def yeung(weights: PerSymbol) -> float:
    """Upper bound: H + 2 - e(p[0]) - e(p[-1]), where e(x) = x (2 - log x - ceil(-log x)).

    Needs two or more weights, all positive.
    """
    return _Theorems(weights).yeung()


def dagan(weights: PerSymbol) -> float:
    """Upper bound: H + 2 - p[0] - p[-1] - sum of min(p[i], p[i + 1]). Needs two symbols."""
    return _Theorems(weights).dagan()


def bddv(weights: PerSymbol) -> float:
    """Upper bound: Yeung's, less the sum of min(p[i], p[i + 1]). Not for dyadic weights."""
    return _Theorems(weights).bddv()


def dyadic(weights: PerSymbol) -> float:
    """Upper bound: H + 1 - p[0] - p[-1], where every probability is a power of 1/2."""
    return _Theorems(weights).dyadic()


def best(weights: PerSymbol) -> float:
    """The least of the upper bounds that apply."""
    theorems = _Theorems(weights)
    least = theorems.gilbert_moore()
    for bound in (theorems.horibe, theorems.yeung, theorems.dagan, theorems.bddv, theorems.dyadic):
        with contextlib.suppress(ValueError):
            least = min(least, bound())
    return least
