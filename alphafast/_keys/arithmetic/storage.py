"""The stored form of an arithmetic model. docs/formats.md describes it."""

import struct

import numpy as np

from ..._support.types import Array
from ..automaton import ALPHABET, MAX_STATES
from . import model as m

HEADER = struct.Struct("<5I")
# Of weights and jumps together. No sample is large enough to train so many, and they fit 1.5 GB.
_MOST_ITEMS = 1 << 24


def _gaps(states: Array, firsts: Array, lasts: Array) -> Array:
    """How many symbols lie between each item and the one before it in its state."""
    return np.asarray(firsts - np.where(np.diff(states, prepend=-1), 0, np.roll(lasts, 1) + 1))


def _lasts(states: Array, sizes: Array) -> Array:
    """The last symbol of each item, where it and its gap take `sizes` symbols."""
    sums = np.r_[0, sizes.cumsum()]
    return np.asarray(sums[1:] - sums[np.searchsorted(states, states)] - 1)


def dump(model: m.Model) -> tuple[bytes, bytes]:
    """The header and the body."""
    order, start, parents, kept_roots, weights, jumps = model
    count = len(parents)
    numbers = np.concatenate(
        [
            np.diff(parents, prepend=0),
            kept_roots,
            np.bincount(weights.states.astype(np.intp), minlength=count),
            np.bincount(jumps.states.astype(np.intp), minlength=count),
            _gaps(weights.states, weights.symbols, weights.symbols),
            weights.roots,
            _gaps(jumps.states, jumps.firsts, jumps.lasts),
            jumps.lasts - jumps.firsts,
            np.diff(jumps.targets, prepend=0),
        ]
    )
    header = HEADER.pack(count, len(weights.roots), len(jumps.targets), start, order)
    return header, np.array([numbers & 0xFF, numbers >> 8 & 0xFF], np.uint8).tobytes()


def _sizes(header: bytes) -> list[int]:
    count, weights, jumps, _, _ = HEADER.unpack(header)
    if not 1 <= count <= MAX_STATES or max(weights, jumps) > count * ALPHABET:
        raise ValueError(f"it claims {count} states, {weights} weights and {jumps} jumps")
    if weights + jumps > _MOST_ITEMS:
        raise ValueError(f"it claims more than the limit of {_MOST_ITEMS:,} weights and jumps")
    return [count] * 4 + [weights] * 2 + [jumps] * 3


def body_size(header: bytes) -> int:
    return 2 * sum(_sizes(header))


def parse(header: bytes, body: bytes) -> m.Model:
    low, high = np.frombuffer(body, np.uint8).reshape(2, -1)
    numbers = (high.astype(np.uint16) << 8 | low).astype(np.int64)
    parts = np.split(numbers, np.cumsum(_sizes(header))[:-1])
    parents, kept_roots, weight_counts, jump_counts, gaps, roots, skips, spans, targets = parts
    if weight_counts.sum() != len(roots) or jump_counts.sum() != len(targets):
        raise ValueError("its counts do not add up")
    owners, jumpers = (
        np.arange(len(parents), dtype=np.int64).repeat(counts.astype(np.intp))
        for counts in (weight_counts, jump_counts)
    )
    lasts = _lasts(jumpers, skips + spans + 1)
    start, order = HEADER.unpack(header)[3:]
    model = m.Model(
        order,
        start,
        parents.cumsum() % MAX_STATES,
        kept_roots,
        m.Weights(owners, _lasts(owners, gaps + 1), roots),
        m.Jumps(jumpers, lasts - spans, lasts, targets.cumsum() % MAX_STATES),
    )
    if fault := m.find_fault(model):
        raise ValueError(fault)
    return model
