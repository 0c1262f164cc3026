"""Search where each answer is wrong with a known chance.

It stops when one symbol has 1 - error of the posterior. That holds at every stop, so it holds on
average. Until then each side of the cut has over error / 2, so each answer tells something.
"""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..._input.exact.statistics import probabilities
from ..._support.types import Array

# Far above the masses that floats lose.
LEAST_ERROR = 1e-100
# Sums this close count as equal, so that rounding does not break ties.
_TIE = 1 - 1e-12


class Posterior(NamedTuple):
    masses: Array
    # The chances of a false "no" and of a false "yes".
    noise: tuple[float, float]
    error: float
    pivot: int = 0
    # The position that is asked about. None once the pivot is the result.
    cut: int | None = None

    @staticmethod
    def start(values: Array, a: Fraction, b: Fraction, error: Fraction) -> "Posterior":
        return Posterior(probabilities(values), (float(a), float(b)), float(error))._planned()

    def after(self, is_before: bool) -> "Posterior":
        (a, b), masses = self.noise, self.masses.copy()
        with np.errstate(under="ignore"):
            masses[: self.cut] *= 1 - a if is_before else a
            masses[self.cut :] *= b if is_before else 1 - b
            masses /= masses.sum()
        return self._replace(masses=masses)._planned()

    def _planned(self) -> "Posterior":
        masses, likeliest = self.masses, int(self.masses.argmax())
        # Summed apart, since 1 less the greatest would lose a small error.
        if (masses[:likeliest].sum() + masses[likeliest + 1 :].sum()) * _TIE <= self.error:
            return self._replace(pivot=likeliest, cut=None)
        sums = masses.cumsum()
        pivot = int(sums.searchsorted(sums[-1] / 2 * _TIE))
        if masses[:pivot].sum() >= masses[pivot + 1 :].sum() * _TIE:
            return self._replace(pivot=pivot, cut=pivot)
        return self._replace(pivot=pivot, cut=pivot + 1 + int((masses[pivot + 1 :] > 0).argmax()))
