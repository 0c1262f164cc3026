"""The one pass that checks integer weights."""

from ..._support.types import TOTAL_BITS, Array


def largest_total(weights: Array) -> int:
    """The largest total of a row, capped at 2^62. A negative weight gives the cap too."""
    if weights.min() < 0:
        return 1 << TOTAL_BITS
    rows = weights.reshape(-1, weights.shape[-1]).tolist()
    return int(min(max(map(sum, rows)), 1 << TOTAL_BITS))
