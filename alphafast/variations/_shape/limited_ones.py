"""Alphabetic codes with few ones in each word."""

from itertools import pairwise

from ..._code.lengths import read_lengths
from ..._construct.optimal import solve
from ..._input.order.pairing import separate
from ..._input.weights import normalise
from ..._reference.structures.binary_fraction import BinaryFraction
from ..._support.options import integer
from ..._support.public import public
from ..._support.types import Integer, PerSymbol
from .._shared import intervals
from .._shared.results import CodeResult, with_cost

_MOST_CELLS = 2 * 10**8

# A node's depth, and the ones that words below it may still use.
_State = tuple[int, int]


@public
def limited_ones(weights: PerSymbol, max_ones: Integer) -> CodeResult:
    """The cheapest code with at most `max_ones` ones in a word.

    O(n^2 max_ones) time and memory, with that product at most 2e8 where the limit binds: 1.6 GB.

    Parameters
    ----------
    weights
        As for `optimal_code`.
    max_ones
        The most ones in a codeword. At least 1, unless there is only one symbol.

    References
    ----------
    Bruno et al. (2025).

    Examples
    --------
    >>> code, value = limited_ones([1, 1, 1, 1], 1)
    >>> code.codewords(), value
    (['000', '001', '01', '1'], 9)
    """
    problem = normalise(weights, copy=True)
    n = len(problem.integers)
    max_ones = integer("max_ones", max_ones, min(n - 1, 1))
    free = with_cost(problem, solve(problem))
    if limited_ones_feasible(free.code.lengths, max_ones):
        return free

    before = intervals.prefix_sums(problem.weights)
    intervals.require_size("limited_ones", "n^2 x max_ones", n * n * max_ones, _MOST_CELLS, before)
    if max_ones == 1:
        return with_cost(problem, [n - 1, *range(n - 1, 0, -1)])
    intervals.warn_of_memory(n * n * max_ones // 2, before[-1] * n)
    # tables[d] is for subtrees that may use d ones. The first is dropped to save its memory.
    tables = {0: intervals.weighted_tables(before, 1)[0]}
    for ones in range(1, max_ones + 1):
        tables[ones] = intervals.monotone_table(before[:-1], before[1:], tables[ones - 1])
        tables.pop(0, None)

    def split(state: _State, size: int, start: int) -> tuple[int, _State, _State]:
        depth, ones = state
        k = size - 1
        if ones > 1:
            k = intervals.best_split(tables[ones], tables[ones - 1], size, start)
        return k, (depth + 1, ones), (depth + 1, ones - 1)

    leaves = intervals.leaf_states(n, (0, max_ones), split)
    return with_cost(problem, [depth for depth, _ in leaves])


@public
def limited_ones_feasible(lengths: PerSymbol, max_ones: Integer) -> bool:
    """Whether some alphabetic code has these lengths and at most `max_ones` ones a word. O(n).

    Parameters
    ----------
    lengths
        As for `is_feasible`.
    max_ones
        The most ones in a codeword; 0 or more.

    References
    ----------
    Bruno et al. (2025) for the problem.

    Examples
    --------
    >>> limited_ones_feasible([2, 2, 2], 1), limited_ones_feasible([2, 2, 2, 2], 1)
    (True, False)
    """
    max_ones = integer("max_ones", max_ones, 0)
    word = BinaryFraction()
    for neighbours in pairwise(read_lengths(*separate(lengths, None, "lengths")).tolist()):
        word.truncate(min(neighbours))
        place = word.add_unit(min(neighbours))
        # No word before the next carry out of the last one-bit has fewer ones.
        while place and word.ones() > max_ones:
            place = word.add_unit(place)
        if place == 0:
            return False
    return True
