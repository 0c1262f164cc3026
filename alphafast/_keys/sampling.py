"""Thins a sample of keys, and judges ways of training on keys that are held out of it."""

from collections.abc import Callable, Iterable

import numpy as np

from .._backend import kernels
from .._support.types import Array
from .automaton import Automaton
from .batches import Batch, encode_batch

_HELD_OUT_ONE_IN = 8
# A later candidate must save this share of the size to be worth its larger tables or slower code.
_LEAST_IMPROVEMENT = 0.002

Trainer = Callable[[Batch], Automaton]
# A coder that has not seen the held-out keys, and how to train its like on all of them.
Candidate = tuple[kernels.keys.KeyCoder, Trainer]


def scatter(count: int) -> Array:
    """A fixed number in [0, 1) for each key, which follows no period that the keys might have."""
    return np.asarray(np.arange(count) * 0.6180339887498949 % 1)


def thinned(keys: Batch, most_bytes: int) -> Batch:
    # Cutting long keys first keeps a few of them from being the whole sample.
    longest = most_bytes // 64
    size = int(np.diff(keys.offsets).clip(0, longest).sum())
    return keys.select(scatter(keys.key_count) * size < most_bytes, longest)


def best_trainer(keys: Batch, candidates: Callable[[Batch], Iterable[Candidate]]) -> Trainer:
    held = scatter(keys.key_count) >= 1 - 1 / _HELD_OUT_ONE_IN
    held_out = keys.select(held)
    tried = [
        (encode_batch(coder, held_out, 1).size, trainer)
        for coder, trainer in candidates(keys.select(~held))
    ]
    least = min(size for size, _ in tried)
    return next(trainer for size, trainer in tried if size <= least * (1 + _LEAST_IMPROVEMENT))
