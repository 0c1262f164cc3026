"""The lower bounds."""

import math

import numpy as np

from .._backend import kernels_for
from .._input.exact import statistics
from .._input.weights import Problem, normalise
from .._support.public import public
from .._support.types import Array, PerSymbol

# Results that went through floats are lowered by this share, which is past their rounding.
_MARGIN = 2.0**-47
# Symbols at a time: few enough that the temporary arrays stay in the cache.
_BLOCK = 1 << 14
_TINY = 5e-324


@public
def entropy(weights: PerSymbol) -> float:
    """Lower bound: H.

    Parameters
    ----------
    weights
        As for `optimal_code`.

    References
    ----------
    Bruno, De Prisco and Vaccaro, "Old and New Results on Alphabetic Codes".

    Examples
    --------
    >>> entropy([2, 1, 1])
    1.5
    """
    return statistics.entropy(normalise(weights).weights.values)


@public
def huffman(weights: PerSymbol) -> float:
    """Lower bound: the average length of the best prefix code, in any order.

    Parameters
    ----------
    weights
        As for `optimal_code`.

    References
    ----------
    Huffman (1952); Yeung (1991) for equality when the weights are sorted.

    Examples
    --------
    >>> from alphafast import optimal_code
    >>> huffman([1, 8, 1]), optimal_code([1, 8, 1]).average_length
    (1.2, 1.9)
    """
    integers, own, _ = normalise(weights)
    return statistics.average_length(np.sort(own.values), _huffman_lengths(np.sort(integers)))


@public
def dips(weights: PerSymbol) -> float:
    """Lower bound: H, plus what each symbol that is lighter than its neighbours must waste. O(n).

    Some neighbour of such a dip is at least as deep as it. Moving weight from that neighbour to the
    dip would not raise the average length, but raises the entropy.

    Parameters
    ----------
    weights
        As for `optimal_code`.

    References
    ----------
    The bound is our own. Yeung (1991) has another of the form H + g(p).

    Examples
    --------
    >>> round(entropy([1, 8, 1]), 3), round(dips([1, 8, 1]), 3)
    (0.922, 1.585)
    """
    return _dips(normalise(weights))


@public
def paired_huffman(weights: PerSymbol) -> float:
    """Lower bound: Huffman's, once each locally lightest pair of neighbours is merged. O(n log n).

    Hu and Tucker's algorithm makes all those merges, and then some prefix code of what is left.

    Parameters
    ----------
    weights
        As for `optimal_code`.

    References
    ----------
    The bound is our own. It rests on Hu and Tucker (1971) and Huffman (1952).

    Examples
    --------
    >>> huffman([1, 8, 1]), paired_huffman([1, 8, 1])
    (1.2, 1.9)
    """
    return _paired_huffman(normalise(weights))


@public
def lower(weights: PerSymbol) -> float:
    """The greatest of the lower bounds, which is `dips` or `paired_huffman`.

    Parameters
    ----------
    weights
        As for `optimal_code`.

    References
    ----------
    Both bounds are our own.

    Examples
    --------
    >>> lower([1, 8, 1]), round(lower([1, 9, 1, 9, 1]), 3)
    (1.9, 2.24)
    """
    problem = normalise(weights)
    return max(_dips(problem), _paired_huffman(problem))


def _huffman_lengths(ascending: Array) -> Array:
    lengths = np.empty(len(ascending), np.int32)
    kernels_for(ascending).optimal.solve_valley(ascending, lengths)
    return lengths


def _paired_huffman(problem: Problem) -> float:
    integers, is_rounded = problem.integers, problem.weights.values.dtype.kind == "f"
    if len(integers) == 1:
        return 1.0
    if not (total := int(integers.sum())):
        integers, total, is_rounded = np.ones(len(integers), np.int64), len(integers), False
    # Floats were rounded up. The least cost of lighter weights is no more.
    items = np.maximum(integers - 1, 0) if is_rounded else integers.copy()
    sums = items[:-1] + items[1:]
    falls = np.concatenate([[True], sums[:-1] > sums[1:], [False]])
    firsts = np.flatnonzero(falls[:-1] > falls[1:])
    merged = items[firsts] = sums[firsts]
    # Sorting takes these to the front.
    items[firsts + 1] = -1
    items.sort()
    rest, cost = items[len(firsts) :], int(merged.sum())
    if len(rest) > 1:
        cost += statistics.exact_dot(rest, _huffman_lengths(rest))
    return cost / total * (1 - _MARGIN * is_rounded)


def _dips(problem: Problem) -> float:
    values = problem.weights.values
    if len(values) == 1:
        return 0.0
    # With two more on either side, so that each neighbour has neighbours.
    is_dip = np.zeros(len(values) + 4, bool)
    is_dip[2:-2] = True
    is_dip[3:-2] &= values[1:] < values[:-1]
    is_dip[2:-3] &= values[:-1] < values[1:]
    p = statistics.probabilities(values)
    with np.errstate(under="ignore"):
        parts = [_part_of_dips(p, is_dip, start) for start in range(0, len(p), _BLOCK)]
    return math.fsum(parts) * (1 - _MARGIN)


def _part_of_dips(p: Array, is_dip: Array, start: int) -> float:
    """The entropy of one block, and the gains of its dips."""
    stop, offset = min(start + _BLOCK, len(p)), max(start - 1, 0)
    near = p[offset : stop + 1]
    terms = _entropy_terms(near)
    at = np.flatnonzero(is_dip[start + 2 : stop + 2]) + (start - offset)
    own, gains = near[at], []
    for side in -1, 1:
        # A dip at an end has one neighbour, which stands for both.
        beside = at + side
        beside[(beside < 0) | (beside == len(near))] -= 2 * side
        # A neighbour between two dips gives to both.
        sharers = 1.0 + is_dip[2 * beside - at + (offset + 2)]
        even = _entropy_terms((sharers * own + near[beside]) / (sharers + 1))
        gains.append(even + (even - terms[beside]) / sharers)
    least = np.minimum(*gains) - terms[at]
    return float(terms[start - offset : stop - offset].sum() + least.sum())


def _entropy_terms(p: Array) -> Array:
    return np.asarray(-p * np.log2(np.maximum(p, _TINY)))
