"""Alphabetic codes over k digits."""

from typing import Literal

import numpy as np

from ..._code.digits import MAX_ARITY
from ..._construct.limited import FLOAT_TIE_BITS, GivenLimit, check_limit, least_height
from ..._construct.optimal import solve
from ..._input.exact.statistics import exact_dot
from ..._input.weights import Problem, normalise
from ..._support.options import choice, integer
from ..._support.public import public
from ..._support.types import Array, Integer, PerSymbol
from .._shared import intervals
from .._shared.intervals import NO_CUT, Rule
from .._shared.results import CodeResult, with_cost

_MOST_STEPS = 2 * 10**10
# With a limit that binds: about half a minute, and 1.2 GB.
_MOST_LIMITED_STEPS, _MOST_CELLS = 10**11, 15 * 10**7

# The depth of a forest's roots, and the most trees that it may have.
_State = tuple[int, int]


@public
def k_ary(
    weights: PerSymbol,
    arity: Integer,
    *,
    max_length: GivenLimit = None,
    method: Literal["optimal", "ben-gal"] = "optimal",
) -> CodeResult:
    """The code over `arity` digits with the least sum of weight x length.

    Parameters
    ----------
    weights
        As for `optimal_code`.
    arity
        The number of digits, from 2 to 32,768.
    max_length
        A limit on the longest codeword, or "shortest" for the shallowest optimal code. Only for
        "optimal".
    method
        "optimal" takes O(n^3 log arity), and refuses past 2e10 such steps: 2,150 symbols for
        arity 3. A limit that binds takes a pass for each level. "ben-gal" cuts each interval into
        nearly equal weights instead. It is not optimal, but handles millions of symbols.

    References
    ----------
    Gotlieb and Wood (1981) for "optimal"; Ben-Gal (2004).

    Examples
    --------
    >>> code, value = k_ary([5, 1, 1, 1, 5], 3)
    >>> code.codewords(), value
    (['0', '10', '11', '12', '2'], 16)
    """
    balancing = choice("method", method, {"optimal": False, "ben-gal": True})
    arity, problem = integer("arity", arity, 2, MAX_ARITY), normalise(weights, copy=True)
    n = len(problem.integers)
    limit = check_limit(max_length, n, arity=arity)
    if balancing and limit is not None:
        raise ValueError("method='ben-gal' takes no max_length")
    if n <= arity:
        return with_cost(problem, np.ones(n, np.int32), arity)
    if balancing:
        return with_cost(problem, _balance(problem.integers, arity), arity)
    if arity == 2:
        return with_cost(problem, solve(problem, limit=limit))

    before = intervals.prefix_sums(problem.weights)
    depths = _optimal_depths(before, arity, None)
    if isinstance(limit, str):
        depths = _shallowest(problem, before, arity, depths)
    elif limit is not None and max(depths) > limit:
        depths = _optimal_depths(before, arity, limit)
    return with_cost(problem, depths, arity)


def _shallowest(problem: Problem, before: Array, arity: int, depths: list[int]) -> list[int]:
    """Lowers the limit for as long as that costs nothing, which is rarely for long."""
    integers, own, _ = problem
    most = exact_dot(integers, np.array(depths))
    most += int(integers.sum()) >> FLOAT_TIE_BITS if own.kind is float else 0
    while max(depths) > least_height(len(depths), arity):
        lower = _optimal_depths(before, arity, max(depths) - 1)
        if exact_dot(integers, np.array(lower)) > most:
            break
        depths = lower
    return depths


def _halves(trees: int) -> tuple[int, int]:
    """Forests are built by doubling and adding one, so few sizes are needed."""
    return (trees - 1, 1) if trees % 2 else (trees // 2, trees // 2)


def _require_size(before: Array, arity: int, kinds: int, limit: int | None) -> None:
    n, require = len(before) - 1, intervals.require_size
    advice = "use method='ben-gal', with no max_length"
    require("k_ary", "n^3 x log(arity)", n**3 * (kinds - 1), _MOST_STEPS, before, advice)
    if limit:
        name, advice = "k_ary with a max_length that binds", "give a lower one, or none"
        require(name, "table cells", limit * kinds * n * n, _MOST_CELLS, np.empty(0), advice)
        # Near the limit, subtrees are small, and their tables take few steps.
        sizes = (min(n, arity**height) for height in range(1, limit + 1))
        steps = sum(size * size * (3 * n - 2 * size) for size in sizes) * (kinds - 1)
        require(name, "steps", steps, _MOST_LIMITED_STEPS, before, advice)


def _optimal_depths(before: Array, arity: int, limit: int | None) -> list[int]:
    n, counts = len(before) - 1, [arity]
    while counts[-1] > 1:
        counts.append(_halves(counts[-1])[0])
    _require_size(before, arity, len(counts), limit)

    # layers[d, i] is for forests of at most counts[i] trees with roots at depth d + 1. Without a
    # limit, all depths are alike.
    kinds, index = len(counts), counts.index
    layers = intervals.weighted_tables(before, (limit or 1) * kinds).reshape(
        -1, kinds, n + 1, n + 1
    )
    for d in reversed(range(len(layers))):
        own = kinds * (d > 0)  # where this layer starts, after the one above
        joins = ([own + index(t) for t in (trees, *_halves(trees))] for trees in counts[:-1])
        rules = [Rule(target, left, right) for target, left, right in joins]
        if d or not limit:
            rules.append(Rule(index(1), own, own, NO_CUT, times=1))
        tables = layers[max(d - 1, 0) : d + 1].reshape(-1, n + 1, n + 1)
        most_size = arity ** (limit - d) if limit else n
        intervals.fill(tables, rules, np.diff(before), most_size=most_size)

    def split(state: _State, size: int, start: int) -> tuple[int, _State, _State]:
        depth, trees = state
        if trees == 1:
            depth, trees = depth + 1, arity
        (a, b), forests = _halves(trees), layers[depth - 1 if limit else 0]
        k = intervals.best_split(forests[index(a)], forests[index(b)], size, start, a / trees)
        return k, (depth, a), (depth, b)

    return [depth for depth, _ in intervals.leaf_states(n, (0, 1), split)]


def _balance(integers: Array, arity: int) -> Array:
    """A symbol goes to the equal share of its interval that holds its centre."""
    before = np.concatenate([np.zeros(1, integers.dtype), integers.cumsum()])
    centres, shares = before[:-1] + before[1:], np.arange(1, arity, dtype=np.int64)
    steps = np.zeros(len(before), np.int64)  # in depth, from one leaf to the next
    starts, ends = np.array([0]), np.array([len(integers)])
    while len(starts):
        steps[starts] += 1
        steps[ends] -= 1
        wide = ends - starts > arity
        start, end = starts[wide, None], ends[wide, None]
        span = 2 * (before[end] - before[start])
        marks = 2 * before[start] + span // arity * shares - (-(span % arity) * shares // arity)
        by_count = start + (end - start) * shares // arity
        cuts = np.where(span > 0, np.searchsorted(centres, marks), by_count)
        edges = np.hstack([start, cuts.clip(start + 1, end - 1), end])
        inner = np.diff(edges) > 1
        starts, ends = edges[:, :-1][inner], edges[:, 1:][inner]
    return np.asarray(steps.cumsum()[:-1])
