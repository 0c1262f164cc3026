"""A code as a C encoder and decoder."""

import numpy as np

from .._c.templates import fill_coder
from .._support.types import Array

# The table of peeks then fits the first-level cache.
_MOST_PEEK_BITS = 12


def write(name: str, values: Array, lengths: Array) -> str:
    bits = min(int(lengths.max()), _MOST_PEEK_BITS)
    starts = values << (64 - lengths).astype(np.uint64)
    peeks = np.arange(1 << bits, dtype=np.uint64) << np.uint64(64 - bits)
    firsts = np.append(np.searchsorted(starts, peeks, side="right"), len(starts))
    return fill_coder(
        "code",
        name,
        peek_bits=bits,
        symbol_count=len(starts),
        starts=starts,
        lengths=lengths,
        firsts=np.maximum(firsts - 1, 0),
    )
