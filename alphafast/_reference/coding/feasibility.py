"""The existence conditions. Each returns how many leading lengths fit in an alphabetic code."""

from itertools import pairwise

from ..._support.types import Array
from ..structures.binary_fraction import BinaryFraction


def fit_by_yeung(lengths: Array) -> int:
    """Follows the right end of each codeword's interval, which may not pass 1."""
    end = BinaryFraction()
    for i, length in enumerate(lengths.tolist()):
        if end.truncate(length):
            end.add_unit(length)
        if end.reaches_one():
            return i
        end.add_unit(length)
    return len(lengths)


def fit_by_nakatsu(lengths: Array) -> int:
    """Follows the left end of each codeword's interval, which may not reach 1."""
    start = BinaryFraction()
    for i, neighbours in enumerate(pairwise(lengths.tolist()), 1):
        start.truncate(min(neighbours))
        if start.add_unit(min(neighbours)) == 0:
            return i
    return len(lengths)
