"""Treats each run of zero weights as one symbol, and then opens it into a balanced subtree."""

import numpy as np

from .._code.codewords import value_type
from .._support.types import Array


def run_starts(weights: Array) -> Array:
    """The positions that remain when each run of zeros is cut to its first."""
    positive = weights != 0
    return np.flatnonzero(np.r_[True, positive[:-1] | positive[1:]])


def open_runs(
    starts: Array, n: int, roots: Array, values: Array | None = None
) -> tuple[Array, Array | None]:
    """The lengths, and the codewords' values, of all n symbols from those of the `starts`."""
    sizes = np.diff(np.r_[starts, n])
    heights = np.frexp(sizes - 1)[1].astype(np.int64)
    place = np.arange(n) - starts.repeat(sizes)
    deep = (2 * sizes - (1 << heights)).repeat(sizes)
    extra = heights.repeat(sizes) - (place >= deep)
    lengths = roots.repeat(sizes) + extra
    if values is not None:
        kind = value_type(lengths.max())
        suffixes = np.where(place < deep, place, place - deep // 2).astype(kind)
        values = values.astype(kind).repeat(sizes) << extra.astype(kind) | suffixes
    return lengths, values
