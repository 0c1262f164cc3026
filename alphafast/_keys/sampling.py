"""Thins a sample of keys, and judges ways of training on keys that are held out of it."""

from collections.abc import Callable, Iterable
from typing import TypeVar

import numpy as np

from .._support.types import Array
from .automaton import Automaton
from .batches.batch import Batch
from .batches.coding import Direction

_HELD_OUT_ONE_IN = 8
# A later candidate must save this share of the size to be worth its larger tables or slower code.
_LEAST_IMPROVEMENT = 0.002

T = TypeVar("T")
# An automaton that has not seen the held-out keys, and how to train its like on all of them.
Candidate = tuple[Automaton, Callable[[Batch], Automaton]]


def _scatter(count: int) -> Array:
    """A fixed number in [0, 1) for each key, which follows no period that the keys might have."""
    return np.asarray(np.arange(count) * 0.6180339887498949 % 1)


def thinned(keys: Batch, most_bytes: int) -> Batch:
    # Cutting long keys first keeps a few of them from being the whole sample.
    longest = most_bytes // 64
    size = int(np.diff(keys.offsets).clip(0, longest).sum())
    return keys.select(_scatter(keys.key_count) * size < most_bytes, longest)


def best_of(keys: Batch, candidates: Callable[[Batch], Iterable[tuple[Automaton, T]]]) -> T:
    """What comes with the automaton that does best on the keys that it was not given."""
    held = _scatter(keys.key_count) >= 1 - 1 / _HELD_OUT_ONE_IN
    held_out, given = keys.select(held), keys.select(~held)
    tried = [
        (Direction(each.coder()).run(held_out).size, label) for each, label in candidates(given)
    ]
    least = min(size for size, _ in tried)
    return next(label for size, label in tried if size <= least * (1 + _LEAST_IMPROVEMENT))
