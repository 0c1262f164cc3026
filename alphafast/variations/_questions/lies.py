"""Search where at most k answers are wrong.

A live symbol has a clock q and j spare lies. Its volume v(q, j) is the chance of at most j heads in
q tosses. The clocks start as low as keeps each volume within its symbol's probability.

An answer takes one from the clock of each symbol but the pivot, if that agrees with it, and a spare
lie from each that it contradicts. That moves the volume up or down by the mass C(q - 1, j) / 2^q.
The pivot is the masses' median, and the cut is on its heavier side, so the volumes never pass 1 in
all. A volume is 1 once q <= j, so the target's clock cannot run out while another symbol lives. It
stands still only when a whole side is contradicted, which can happen k + 1 times to each.
"""

import math
from collections.abc import Iterator
from fractions import Fraction
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from ..._support.types import Array

MOST_LIES = 100
# A symbol's clock is over the bits of 1 / its probability. Floats never come near this.
_MOST_CLOCK = 5000
# Floats decide where they differ by this share of the total, which is far past their error.
_DOUBT = 1e-6


class Liar(NamedTuple):
    lies: int
    first_clocks: Array
    # The positions of the live symbols, and for each, clock x (lies + 1) + spare lies.
    live: Array
    states: Array
    # Positions. The cut is the one that is asked about, or None once the pivot is the result.
    pivot: int = 0
    cut: int | None = None

    @staticmethod
    def start(integers: Array, lies: int) -> "Liar":
        clocks = _first_clocks(integers + (not integers.any()), lies)
        return Liar(lies, clocks, np.arange(len(clocks)), clocks * (lies + 1) + lies)._planned()

    def bound(self, position: int) -> int:
        last = len(self.first_clocks) - 1
        standing = self.lies if position in (0, last) else 2 * self.lies + 1
        return int(self.first_clocks[position]) + standing if last else 0

    def after(self, is_before: bool) -> "Liar":
        live, tick = self.live, self.lies + 1
        cut, pivot = live.searchsorted([self.cut or 0, self.pivot])
        states = self.states - tick
        states[pivot] += tick * ((pivot < cut) == is_before)
        contradicted = slice(cut, None) if is_before else slice(cut)
        # NumPy divides by a constant far sooner than it takes a remainder.
        dies = states[contradicted] // tick * tick == states[contradicted]
        states[contradicted] -= 1
        if dies.any():
            stays = np.ones(len(live), bool)
            stays[contradicted] = ~dies
            live, states = live[stays], states[stays]
        return self._replace(live=live, states=states)._planned()

    def _planned(self) -> "Liar":
        if len(self.live) == 1:
            return self._replace(pivot=int(self.live[0]), cut=None)
        pivot, leans_left = _median(self.states, self.lies + 1)
        cut = pivot if leans_left else pivot + 1
        return self._replace(pivot=int(self.live[pivot]), cut=int(self.live[cut]))


def _outcomes(lies: int) -> Iterator[tuple[int, int]]:
    """Each clock q, with v(q, lies) x 2^q."""
    count = 1
    for clock in range(_MOST_CLOCK):
        yield clock, count
        count = 2 * count - math.comb(clock, lies)
    raise ValueError(
        f"the lightest symbol would take more than the limit of {_MOST_CLOCK:,} questions; "
        "give it more weight, or none"
    )


def _first_clocks(integers: Array, lies: int) -> Array:
    """Weights of zero share the volume that the others leave, so those must leave some."""
    is_zero, total = integers == 0, int(integers.sum())
    zeros, lightest = int(is_zero.sum()), int(integers[~is_zero].min())
    counts, least_weights = [], []
    for clock, count in _outcomes(lies):
        counts.append(count)
        least_weights.append((total * count - (not zeros) >> clock) + 1)
        if least_weights[-1] <= lightest:
            break
    ascending = np.array(least_weights[::-1], integers.dtype)
    clocks = len(counts) - ascending.searchsorted(integers, "right")
    if zeros:
        used = enumerate(np.bincount(clocks[~is_zero]).tolist())
        share = (1 - sum(Fraction(many * counts[q], 1 << q) for q, many in used)) / zeros
        clocks[is_zero] = next(q for q, count in _outcomes(lies) if count <= share * (1 << q))
    return np.asarray(clocks, np.intp)


@cache
def _log_factorials() -> Array:
    return np.array([math.lgamma(i + 1) for i in range(_MOST_CLOCK)])


@lru_cache(1 << 14)
def _ways(clock: int, spare: int) -> int:
    return math.comb(clock - 1, spare)


def _median(states: Array, tick: int) -> tuple[int, bool]:
    """The first place with half of the mass up to it; whether as much is before it as after."""
    counts = np.bincount(states)
    present = np.flatnonzero(counts)
    (clocks, spares), log_factorials = np.divmod(present, tick), _log_factorials()
    logs = log_factorials[clocks - 1] - log_factorials[spares] - log_factorials[clocks - 1 - spares]
    logs -= clocks * math.log(2)
    by_state = np.empty(len(counts))
    with np.errstate(under="ignore"):
        by_state[present] = np.exp(logs - logs.max())
    sums = by_state.take(states)
    sums.cumsum(out=sums)
    total = sums[-1]
    first, last = sums.searchsorted([total * (0.5 - _DOUBT), total * (0.5 + _DOUBT)]).tolist()
    lean = (sums[first - 1] if first else 0) + sums[first] - total
    if first == last and abs(lean) > _DOUBT * total:
        return first, bool(lean > 0)

    top = int(clocks[-1])
    masses = [_ways(q, j) << top - q for q, j in zip(clocks.tolist(), spares.tolist())]

    def mass_of(some: Array) -> int:
        return sum(map(int.__mul__, masses, some[present].tolist()))

    def exactly(start: int, stop: int) -> int:
        return mass_of(np.bincount(states[start:stop], minlength=len(counts)))

    before, whole = exactly(0, first), mass_of(counts)
    while first < last:
        middle = (first + last) // 2
        up_to_middle = before + exactly(first, middle + 1)
        if 2 * up_to_middle >= whole:
            last = middle
        else:
            first, before = middle + 1, up_to_middle
    return first, 2 * before + masses[present.searchsorted(states[first])] >= whole
