"""What the methods have in common."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from .._backend import kernels
from .._support.types import Array

# Symbol 0 is the end mark, and byte b is symbol b + 1.
ALPHABET = 257
MAX_STATES = 1 << 16
# The tests turn this off, to run the portable code as well.
VECTORS = True


class Automaton(NamedTuple):
    """A model of any method, compiled."""

    method: str
    order: int  # the longest context, in bytes
    nbytes: int
    tables: tuple[Array, Array]  # that its coder reads
    # Gives the stored header, and the body before it is compressed. Trial models never need them.
    stored: Callable[[], tuple[bytes, bytes]]

    def coder(self, tag: int | None = None) -> kernels.keys.KeyCoder:
        return kernels.keys.KeyCoder(self.method, *self.tables, VECTORS, tag)


# Leaves keys as they are.
PLAIN = Automaton("plain", 0, 0, (np.empty(0), np.empty(0)), lambda: (b"", b""))


def start_first(count: int, start: int) -> Array:
    """The order of states in which the start changes places with state 0. It is its own inverse."""
    order = np.arange(count)
    order[[0, start]] = start, 0
    return order


def most_states_within(budget: int, table_bytes: Callable[[Array], Array]) -> int:
    """Any number of states up to this has tables that fit the budget."""
    too_large = table_bytes(np.arange(1, MAX_STATES + 1, dtype=np.int64)) > min(budget, 2**62)
    return int(np.argmax(too_large)) if too_large.any() else MAX_STATES
