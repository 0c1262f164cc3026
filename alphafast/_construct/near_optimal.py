"""Constructions with a guarantee against the optimum, rather than the entropy.

Each takes two or more weights, and gives lengths. The problems and guarantees are published, but
the details here are ours.
"""

import math
from bisect import bisect_left

import numpy as np

from .._backend import kernels
from .._code.codewords import leftmost_values
from .._input.weights import Problem
from .._support.types import Array
from .limited import least_height
from .optimal import solve
from .zero_runs import open_runs

# A limit this far below the lightest possible weight cannot matter.
_SPARE_DEPTH = 40


def place(lengths: Array) -> Array:
    """The leftmost code with these lengths, without its one-child nodes. O(n) for any lengths."""
    depths = np.empty(len(lengths), np.int32)
    kernels.variations.solve_minimax(np.negative(lengths, dtype=np.int64), 2, depths)
    return depths


def _bit_lengths(integers: Array) -> Array:
    if integers.dtype.kind == "O":
        return np.array([value.bit_length() for value in integers.tolist()], object)
    return np.searchsorted(1 << np.arange(63, dtype=np.int64), integers, side="right")


def fuses_nothing(n: int, epsilon: float) -> bool:
    """Whether `levcopoulos` would leave about as many items as there are symbols."""
    return epsilon * (math.log2(n) - 1) <= 4


def levcopoulos(integers: Array, total: int, epsilon: float) -> Array:
    """Fuses each run of light symbols, solves exactly, and hangs Yeung's tree below each run.

    The weights must be positive.
    """
    is_heavy = integers > (total - 1) >> math.ceil(4 / epsilon)
    starts = np.flatnonzero(np.r_[True, is_heavy[:-1] | is_heavy[1:]])
    fused, sizes = np.add.reduceat(integers, starts), np.diff(np.r_[starts, len(integers)])
    roots = solve(Problem.of(fused)) if len(fused) > 1 else np.zeros(1, np.int32)
    shifts = _bit_lengths(fused).repeat(sizes) - _bit_lengths(integers)
    below = shifts + (integers << shifts < fused.repeat(sizes)) + 1
    below[np.union1d(starts, starts + sizes - 1)] -= 1
    return place(roots.repeat(sizes) + below.astype(np.int64))


def farina(problem: Problem) -> Array:
    """The best code of a modest height, with every subtree at a certain depth made balanced."""
    n = len(problem.integers)
    root = math.sqrt(math.log2(n))
    lengths = solve(problem, limit=least_height(n) + math.ceil(root) + 3)
    cut = max(1, math.ceil(math.log2(n) - root))
    stems = leftmost_values(lengths) << (64 - lengths).astype(np.uint64) >> np.uint64(64 - cut)
    starts = np.flatnonzero(np.r_[True, stems[1:] != stems[:-1]])
    return open_runs(starts, n, np.minimum(lengths[starts], cut))[0]


def _with_room_between(lengths: Array, limit: int) -> Array:
    """One more bit for all but the ends makes a prefix code's lengths fit in any order."""
    lengths[1:-1] += 1
    return place(np.minimum(lengths, limit))


def gupta(problem: Problem, limit: int) -> Array:
    """Raises the lightest probabilities to 2^-limit, scales the rest, and takes Yeung's lengths."""
    integers = problem.integers
    if not integers.any():
        return solve(problem)
    ascending, n = np.sort(integers), len(integers)
    from_here = ascending[::-1].cumsum()[::-1]
    limit = min(limit, (int(from_here[0]) * n).bit_length() + _SPARE_DEPTH)
    slots = 1 << limit
    raised = bisect_left(
        range(n), True, key=lambda m: int(ascending[m]) * (slots - m) >= int(from_here[m])
    )
    # A weight w that is not raised has the probability w / whole.
    whole = -(-int(from_here[raised]) * slots // (slots - raised))
    beyond = int(ascending[-1]) + 1
    least_weights = [min(-(-whole >> length), beyond) for length in reversed(range(limit))]
    shorter_by = np.searchsorted(np.array(least_weights, integers.dtype), integers, side="right")
    return _with_room_between(limit - shorter_by, limit)


def laber(problem: Problem, limit: int) -> Array:
    """The optimal code if it fits, or else the best limited prefix code's lengths plus one."""
    lengths = solve(problem)
    if lengths.max() <= limit:
        return lengths
    order = np.argsort(problem.weights.values, kind="stable")
    ascending = problem.weights._replace(values=problem.weights.values[order])
    lengths[order] = solve(
        Problem(problem.integers[order], ascending, problem.symbols), limit=limit
    )
    return _with_room_between(lengths, limit)
