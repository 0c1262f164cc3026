"""The leftmost codewords for feasible lengths."""

from itertools import pairwise

from .._types import Array


def assign(lengths: Array, values: Array) -> None:
    value = values[0] = 0
    for i, (previous, length) in enumerate(pairwise(lengths.tolist()), 1):
        common = min(previous, length)
        value = values[i] = ((value >> (previous - common)) + 1) << (length - common)
