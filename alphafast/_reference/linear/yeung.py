"""Yeung's lengths: Shannon's, and one more for each symbol but the first and the last."""

from ..._support.types import Array
from .shannon import shannon_length


def yeung_lengths(weights: Array, total: int, lengths: Array) -> bool:
    """Takes two or more positive weights, and tells whether they are dyadic."""
    dyadic = True
    for i, weight in enumerate(weights.tolist()):
        k = shannon_length(weight, total)
        dyadic = dyadic and weight << k == total
        lengths[i] = k + 1
    lengths[[0, -1]] -= 1
    return dyadic
