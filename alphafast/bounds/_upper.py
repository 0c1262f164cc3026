"""The upper bounds."""

import contextlib
import math
from functools import cached_property

import numpy as np

from .._construct.approximate import yeung_lengths
from .._input.exact import statistics
from .._input.weights import normalise
from .._support.public import public
from .._support.types import Array, PerSymbol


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
            raise ValueError("the BDDV bound is not proven for dyadic weights; use bounds.dyadic")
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


@public
def gilbert_moore(weights: PerSymbol) -> float:
    """Upper bound: H + 2.

    Parameters
    ----------
    weights
        As for `optimal_code`.

    References
    ----------
    Gilbert and Moore (1959).

    Examples
    --------
    >>> entropy([2, 1, 1]), gilbert_moore([2, 1, 1])
    (1.5, 3.5)
    """
    return _Theorems(weights).gilbert_moore()


@public
def horibe(weights: PerSymbol) -> float:
    """Upper bound: H + sum of max(p[i], p[i + 1]) - min(p). Needs two symbols.

    Parameters
    ----------
    weights
        As for `optimal_code`.

    References
    ----------
    Horibe (1977).

    Examples
    --------
    >>> entropy([1, 1, 1, 1]), horibe([1, 1, 1, 1])
    (2.0, 2.5)
    """
    return _Theorems(weights).horibe()


@public
def yeung(weights: PerSymbol) -> float:
    """Upper bound: H + 2 - e(p[0]) - e(p[-1]), where e(x) = x (2 - log x - ceil(-log x)).

    Parameters
    ----------
    weights
        As for `optimal_code`, but two or more, all positive.

    References
    ----------
    Yeung (1991).

    Examples
    --------
    Heavy ends lower the bound.

    >>> round(yeung([1, 8, 1]), 2), round(yeung([8, 1, 1]), 2)
    (2.66, 1.73)
    """
    return _Theorems(weights).yeung()


@public
def dagan(weights: PerSymbol) -> float:
    """Upper bound: H + 2 - p[0] - p[-1] - sum of min(p[i], p[i + 1]). Needs two symbols.

    Parameters
    ----------
    weights
        As for `optimal_code`.

    References
    ----------
    Dagan et al.

    Examples
    --------
    >>> gilbert_moore([2, 1, 1]), dagan([2, 1, 1])
    (3.5, 2.25)
    """
    return _Theorems(weights).dagan()


@public
def bddv(weights: PerSymbol) -> float:
    """Upper bound: Yeung's, less the sum of min(p[i], p[i + 1]). Not for dyadic weights.

    Parameters
    ----------
    weights
        As for `optimal_code`, but two or more, all positive.

    References
    ----------
    Bruno et al., as given in Bruno, De Prisco and Vaccaro, "Old and New Results on Alphabetic
    Codes".

    Examples
    --------
    >>> round(yeung([1, 8, 1]), 2), round(bddv([1, 8, 1]), 2)
    (2.66, 2.46)
    """
    return _Theorems(weights).bddv()


@public
def dyadic(weights: PerSymbol) -> float:
    """Upper bound: H + 1 - p[0] - p[-1], where every probability is a power of 1/2.

    Parameters
    ----------
    weights
        As for `optimal_code`, but two or more, each a power of 1/2 of the total.

    References
    ----------
    Bruno et al., as given in Bruno, De Prisco and Vaccaro, "Old and New Results on Alphabetic
    Codes".

    Examples
    --------
    >>> entropy([2, 1, 1]), dyadic([2, 1, 1])
    (1.5, 1.75)
    """
    return _Theorems(weights).dyadic()


@public
def best(weights: PerSymbol) -> float:
    """The least of the upper bounds that apply.

    Parameters
    ----------
    weights
        As for `optimal_code`.

    References
    ----------
    Bruno, De Prisco and Vaccaro, "Old and New Results on Alphabetic Codes", which collects the
    bounds.

    Examples
    --------
    >>> best([2, 1, 1]) == dyadic([2, 1, 1]), best([1, 8, 1]) == horibe([1, 8, 1])
    (True, True)
    """
    theorems = _Theorems(weights)
    least = theorems.gilbert_moore()
    for bound in (theorems.horibe, theorems.yeung, theorems.dagan, theorems.bddv, theorems.dyadic):
        with contextlib.suppress(ValueError):
            least = min(least, bound())
    return least
