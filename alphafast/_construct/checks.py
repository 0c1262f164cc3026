"""Tests of given lengths."""

from collections.abc import Sized
from typing import Literal

import numpy as np

from .._backend import kernels, kernels_for
from .._code.lengths import read_lengths
from .._input.exact.statistics import exact_dot
from .._input.order.pairing import separate, warn_if_reordered
from .._input.weights import Problem, normalise, without_zeros
from .._support.options import choice, flag
from .._support.public import public
from .._support.types import WIDE, Array, PerSymbol
from .limited import GivenLimit, check_limit, check_limit_for_used
from .optimal import solve

# Sheinwald's t(i, x) rounds x up to a multiple of 2^-i, so that recurrence is Yeung's.
CONDITIONS = {"yeung": "fit_by_yeung", "nakatsu": "fit_by_nakatsu", "sheinwald": "fit_by_yeung"}
# The linear test scans each node about as often as the lesser of the width and 2^spread.
_MOST_WIDTH, _MOST_SPREAD = 256, 6


@public
def is_feasible(
    lengths: PerSymbol,
    *,
    method: Literal["yeung", "nakatsu", "sheinwald"] = "yeung",
    skip_zeros: bool = False,
) -> bool:
    """Whether some alphabetic code has these lengths, in O(n) time however long they are.

    Parameters
    ----------
    lengths
        The codeword lengths, in symbol order. A mapping is ordered by its sorted keys.
    method
        The condition: "yeung", "nakatsu" or "sheinwald". All give the same answer.
    skip_zeros
        Takes length 0 for a symbol that has no codeword, as `optimal_lengths` gives it.

    References
    ----------
    Yeung (1991); Nakatsu (1991); Sheinwald (1992).

    Examples
    --------
    >>> is_feasible([1, 2, 2]), is_feasible([2, 1, 2])
    (True, False)
    >>> is_feasible([1, 0, 2, 2], skip_zeros=True)
    True
    """
    condition = getattr(kernels.coding, choice("method", method, CONDITIONS))
    skip_zeros = flag("skip_zeros", skip_zeros)
    column, labels = separate(lengths, None, "lengths")
    checked = read_lengths(column, labels, 0 if skip_zeros else 1)
    checked = checked[checked > 0] if skip_zeros else checked
    return not len(checked) or bool(condition(checked) == len(checked))


@public
def is_optimal(
    lengths: PerSymbol,
    weights: PerSymbol,
    *,
    method: Literal["auto", "linear"] = "auto",
    max_length: GivenLimit = None,
    skip_zeros: bool = False,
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
        differ by at most 6, and raises ValueError for any other, or with `max_length`.
    max_length
        Only codes within this limit count. With "shortest", no optimal code may be shallower.
    skip_zeros
        A weight of zero needs no codeword. Its length may be 0, or all such may be left out.

    References
    ----------
    Ramanan (1992) for the problem, and for those two classes of tree. The linear test is our own.

    Examples
    --------
    >>> is_optimal([1, 2, 2], [1, 1, 1]), is_optimal([1, 2, 2], [1, 1, 3])
    (True, False)
    >>> is_optimal([2, 2, 0, 2, 2], [8, 4, 0, 2, 1], max_length=2, skip_zeros=True)
    True
    """
    is_linear = choice("method", method, {"auto": False, "linear": True})
    if is_linear and max_length is not None:
        raise ValueError("method='linear' takes no max_length; use method='auto'")
    skip_zeros = flag("skip_zeros", skip_zeros)
    checked, problem = _read_both(lengths, weights, skip_zeros)
    values, is_float = problem.weights.values, problem.weights.kind is float
    integers = values if problem.integers.dtype == WIDE else problem.integers
    if skip_zeros:
        limit, needed = check_limit_for_used(max_length, values), values != 0
    else:
        limit, needed = check_limit(max_length, len(values)), np.ones(len(values), bool)
    if not is_feasible(checked, skip_zeros=skip_zeros) or (needed & (checked == 0)).any():
        return False
    if is_linear and np.count_nonzero(needed) > 1:
        words = checked[checked > 0]
        _require_skewed_or_balanced(words)
        some = integers[needed].astype(object if problem.integers.dtype == WIDE else integers.dtype)
        # In a full tree, a codeword that is not needed makes a needed one longer.
        is_exactly_optimal = len(words) == len(some) and bool(
            kernels_for(some).linear.tree_is_optimal(some, words)
        )
        # Only the least cost can tell whether floats are within their tolerance.
        if is_exactly_optimal or not is_float:
            return is_exactly_optimal
    best = solve(problem, limit=limit, skip_zeros=skip_zeros)
    if limit is not None and int(checked.max()) > (best.max() if limit == "shortest" else limit):
        return False
    excess = exact_dot(integers, checked) - exact_dot(integers, best)
    return excess <= (int(integers.sum()) // 10**9 if is_float else 0)


def _read_both(lengths: PerSymbol, weights: PerSymbol, skip_zeros: bool) -> tuple[Array, Problem]:
    """With a length for every weight, though `optimal_code` leaves the skipped ones out."""
    column, labels = separate(lengths, None, "lengths", weights)
    least = 0 if skip_zeros else 1
    checked = read_lengths(column, labels, least)
    is_short = skip_zeros and isinstance(weights, Sized) and len(weights) > len(checked)
    problem = normalise(weights, None if is_short else labels, wide=True)
    if labels is None:
        warn_if_reordered(weights, problem.symbols)
    values = problem.weights.values
    if len(checked) == len(values):
        return checked, problem
    if not skip_zeros or len(checked) != np.count_nonzero(values):
        raise ValueError(f"there are {len(checked)} lengths but {len(values)} weights")
    if labels is not None:
        _, used = without_zeros(problem.weights, problem.symbols)
        checked = read_lengths(separate(lengths, used, "lengths")[0], used, least)
    spread = np.zeros(len(values), np.int32)
    spread[values != 0] = checked
    return spread, problem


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
