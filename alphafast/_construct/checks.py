"""Tests of given lengths."""

from typing import Literal

from .._backend import kernels, kernels_for
from .._code.lengths import read_lengths
from .._input.exact.statistics import exact_dot
from .._input.order.pairing import separate, warn_if_reordered
from .._input.weights import normalise
from .._support.options import choice
from .._support.public import public
from .._support.types import WIDE, Array, PerSymbol
from .optimal import solve

# Sheinwald's t(i, x) rounds x up to a multiple of 2^-i, so that recurrence is Yeung's.
CONDITIONS = {"yeung": "fit_by_yeung", "nakatsu": "fit_by_nakatsu", "sheinwald": "fit_by_yeung"}
# The linear test scans each node about as often as the lesser of the width and 2^spread.
_MOST_WIDTH, _MOST_SPREAD = 256, 6


@public
def is_feasible(
    lengths: PerSymbol, *, method: Literal["yeung", "nakatsu", "sheinwald"] = "yeung"
) -> bool:
    """Whether some alphabetic code has these lengths, in O(n) time however long they are.

    Parameters
    ----------
    lengths
        The codeword lengths, in symbol order. A mapping is ordered by its sorted keys.
    method
        The condition: "yeung", "nakatsu" or "sheinwald". All give the same answer.

    References
    ----------
    Yeung (1991); Nakatsu (1991); Sheinwald (1992).

    Examples
    --------
    >>> is_feasible([1, 2, 2]), is_feasible([2, 1, 2])
    (True, False)
    """
    condition = getattr(kernels.coding, choice("method", method, CONDITIONS))
    checked = read_lengths(*separate(lengths, None, "lengths"))
    return bool(condition(checked) == len(checked))


@public
def is_optimal(
    lengths: PerSymbol, weights: PerSymbol, *, method: Literal["auto", "linear"] = "auto"
) -> bool:
    """Whether the lengths are feasible, and no alphabetic code costs less.

    With float weights, an average length within 1e-9 of the least counts as optimal.

    Parameters
    ----------
    lengths
        As for `is_feasible`.
    weights
        As for `optimal_code`, one for each length.
    method
        "auto" compares the cost with that of `optimal_code`. "linear" builds no other tree, and
        takes O(n). It is for a full tree that has at most 256 nodes on each level, or whose lengths
        differ by at most 6, and raises ValueError for any other.

    References
    ----------
    Ramanan (1992) for the problem, and for those two classes of tree. The linear test is our own.

    Examples
    --------
    >>> is_optimal([1, 2, 2], [1, 1, 1]), is_optimal([1, 2, 2], [1, 1, 3])
    (True, False)
    """
    is_linear = choice("method", method, {"auto": False, "linear": True})
    column, labels = separate(lengths, None, "lengths", weights)
    checked = read_lengths(column, labels)
    problem = normalise(weights, labels, wide=True)
    if labels is None:
        warn_if_reordered(weights, problem.symbols)
    integers = problem.weights.values if problem.integers.dtype == WIDE else problem.integers
    if len(checked) != len(integers):
        raise ValueError(f"there are {len(checked)} lengths but {len(integers)} weights")
    if not is_feasible(checked):
        return False
    if is_linear and len(checked) > 1:
        _require_skewed_or_balanced(checked)
        integers = integers if problem.integers.dtype != WIDE else integers.astype(object)
        is_exactly_optimal = bool(kernels_for(integers).linear.tree_is_optimal(integers, checked))
        # Only the least cost can tell whether floats are within their tolerance.
        if is_exactly_optimal or problem.weights.kind is not float:
            return is_exactly_optimal
    excess = exact_dot(integers, checked) - exact_dot(integers, solve(problem))
    return excess <= (int(integers.sum()) // 10**9 if problem.weights.kind is float else 0)


def _require_skewed_or_balanced(lengths: Array) -> None:
    width, spread = kernels.linear.widest_level(lengths), int(lengths.max() - lengths.min())
    if not width:
        raise ValueError("method='linear' needs the lengths of a full tree; use method='auto'")
    if width > _MOST_WIDTH and spread > _MOST_SPREAD:
        raise ValueError(
            f"method='linear' needs at most {_MOST_WIDTH} nodes on each level, or lengths within "
            f"{_MOST_SPREAD} of each other, not {width:,} nodes and a spread of {spread}; "
            "use method='auto'"
        )
