"""Search in which each answer comes only after more questions have been asked."""

import numpy as np

from ..._input.exact.statistics import cost
from ..._input.weights import normalise, to_integers
from ..._reference.variations.intervals import nearest_least
from ..._support.options import integer
from ..._support.public import public
from ..._support.types import Integer, PerSymbol
from .._shared import intervals
from .._shared.intervals import NO_CUT, Rule
from .._shared.results import CodeResult, code_of

_MOST_SYMBOLS, _MOST_DELAY = 2000, 1000
# The table for a subtree that was guessed, and for one that was not.
_GUESSED, _MISSED = range(2)

# A node's depth, and the questions that were wasted on the way to it.
_State = tuple[int, int]


@public
def delayed_search(weights: PerSymbol, delay: Integer = 1) -> CodeResult:
    """The best tree to search by, guessing each answer that has not yet come. O(n^3).

    At each node, guess the heavier side that is more than one symbol, and ask on below it. A wrong
    guess wastes `delay` questions. A symbol costs the number of the question that settles it, and
    the value is the sum of weight x cost. That measure is our own.

    Parameters
    ----------
    weights
        As for `optimal_code`, with at most 2,000 symbols.
    delay
        How many more questions, up to 1,000, are asked before one is answered. For 0 and 1, no
        strategy does better. Past that, one that does not guess may.

    References
    ----------
    Ambainis et al., and Ahlswede and Cai, for the worst case. Bruno, De Prisco and Vaccaro list the
    average case as open. The algorithm is our own.

    Examples
    --------
    >>> delayed_search([1, 1, 1, 1], 0).value
    8
    >>> code, value = delayed_search([1, 1, 1, 1])
    >>> code.codewords(), value
    (['0', '10', '110', '111'], 9)
    """
    delay, problem = integer("delay", delay, 0, _MOST_DELAY), normalise(weights, copy=True)
    n = len(problem.integers)
    most_cost = (n + 1) * (delay + 1)
    integers = to_integers(problem.weights, bits=61 - most_cost.bit_length())
    intervals.require_size("delayed_search", "n^3", n**3, _MOST_SYMBOLS**3, integers)
    impossible = int(integers.sum()) * most_cost + 1
    tables = intervals.new_tables(np.zeros((2, n), integers.dtype), impossible)
    sides = (_GUESSED, _MISSED), (_MISSED, _GUESSED)
    rules = [Rule(_GUESSED, *each, times=1) for each in sides]
    intervals.fill(tables, [*rules, Rule(_MISSED, _GUESSED, _GUESSED, NO_CUT, delay)], integers)

    def split(state: _State, size: int, start: int) -> tuple[int, _State, _State]:
        sums = np.array([intervals.split_sums(tables[a], tables[b], size, start) for a, b in sides])
        k = nearest_least(sums.min(axis=0), size / 2)
        misses = sides[int(sums[:, k - 1].argmin())]
        # A lone symbol is settled by this question, whatever was guessed.
        left, right = (
            (state[0] + 1, state[1] + delay * (miss == _MISSED and part > 1))
            for miss, part in zip(misses, (k, size - k))
        )
        return k, left, right

    depths, wasted = np.array(intervals.leaf_states(n, (0, 0), split)).T
    code = code_of(problem, depths)
    return CodeResult(code, cost(problem.weights, code.lengths + wasted))
