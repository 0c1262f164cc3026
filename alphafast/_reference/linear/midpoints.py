"""Gilbert and Moore's linear code: the first bits of the midpoint of each symbol's interval."""

from ..._support.types import Array
from .shannon import shannon_length


def midpoint_words(weights: Array, total: int, lengths: Array, values: Array) -> None:
    """Takes positive weights."""
    before = 0
    for i, weight in enumerate(weights.tolist()):
        length = lengths[i] = shannon_length(weight, total) + 1
        values[i] = ((2 * before + weight) << length) // (2 * total)
        before += weight
