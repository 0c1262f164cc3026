"""What defines an arithmetic codec: an automaton whose states differ sparsely from their parents.

A state's shares of the symbols are a blend of its parent's and of a few weights of its own. Its
next states are its parent's, except where it has a jump. docs/formats.md has the exact rules.
"""

from typing import NamedTuple

import numpy as np

from ..._support.types import Array
from ..automaton import ALPHABET

TOTAL = 1 << 16
# Every symbol has one part of the total. These are the rest.
SPARE = TOTAL - ALPHABET
MAX_ORDER = 24
# After a key's first byte. With less, a key of one byte could grow to four.
LEAST_END_SHARE = 256


class Weights(NamedTuple):
    """Ascending by state, then by symbol."""

    states: Array
    symbols: Array
    roots: Array  # of the weights: a count is known only to within its square root


class Jumps(NamedTuple):
    """Each covers the bytes from its first to its last. Ascending by state, then by byte."""

    states: Array
    firsts: Array
    lasts: Array
    targets: Array


class Model(NamedTuple):
    """The arrays are int64."""

    order: int  # the longest context, which coding does not need
    start: int
    parents: Array
    kept_roots: Array  # of the weight that each state gives its parent
    weights: Weights
    jumps: Jumps


def find_fault(model: Model) -> str | None:
    """Checks everything that the tables and the kernels rely on, but for the least end share."""
    order, start, parents, kept_roots, weights, jumps = model
    count = len(parents)
    if order > MAX_ORDER or start >= count or (jumps.targets >= count).any():
        return "a state or its order is out of range"
    if (parents >= np.maximum(np.arange(count), 1)).any() or kept_roots[0]:
        return "a state does not follow its parent"
    if (weights.symbols >= ALPHABET).any() or (jumps.lasts > 255).any():
        return "a symbol is out of range"
    weighted = np.zeros(count, bool)
    weighted[weights.states] = True
    if not (weights.roots.all() and (weighted | (kept_roots > 0)).all()):
        return "a weight is zero"
    return None
