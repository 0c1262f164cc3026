"""The leftmost codewords for feasible lengths."""

from itertools import pairwise

from ..._support.types import Array


def leftmost_values(lengths: Array, values: Array, spaced: bool = False) -> None:
    """`spaced` leaves room between neighbours for one codeword as long as any."""
    value = values[0] = 0
    for i, (previous, length) in enumerate(pairwise(lengths.tolist()), 1):
        common = min(previous, length)
        if spaced:
            value = ((value + 1) >> (previous - common) << (length - common)) + 1
        else:
            value = ((value >> (previous - common)) + 1) << (length - common)
        values[i] = value
