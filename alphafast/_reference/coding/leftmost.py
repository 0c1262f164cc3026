"""The leftmost codewords for given lengths."""

from itertools import pairwise

from ..._support.types import Array


def leftmost_values(lengths: Array, values: Array, spaced: bool = False) -> None:
    """For feasible lengths. `spaced` leaves room between neighbours for a word as long as any."""
    value = values[0] = 0
    for i, (previous, length) in enumerate(pairwise(lengths.tolist()), 1):
        common = min(previous, length)
        if spaced:
            value = ((value + 1) >> (previous - common) << (length - common)) + 1
        else:
            value = ((value >> (previous - common)) + 1) << (length - common)
        values[i] = value


def leftmost_rows(lengths: Array, values: Array) -> int:
    """For each row, with 0 for a length of 0. Counts the lengths before the first that is not from
    0 to 64, or does not fit."""
    n = lengths.shape[-1]
    for row, (sizes, words) in enumerate(zip(lengths.reshape(-1, n), values.reshape(-1, n))):
        free = 0  # the first point that is not taken, in units of 2^-64
        for i, length in enumerate(sizes.tolist()):
            if length == 0:
                words[i] = 0
                continue
            if not 0 < length <= 64 or free > 2**64 - 2 ** (64 - length):
                return int(row * n + i)
            words[i] = word = -(-free >> 64 - length)
            free = word + 1 << 64 - length
    return int(lengths.size)
