"""Many keys in one buffer, and running a coder over them on threads."""

from collections.abc import Callable
from itertools import accumulate, pairwise
from typing import NamedTuple

import numpy as np

from .._backend import kernels
from .._support.threads import map_threads
from .._support.types import Array

# Input per kernel call: enough to hide the call, and little enough to stay in the cache.
_BLOCK_BYTES = 1 << 18
_BLOCKS_PER_COPYING_THREAD = 32


class Batch(NamedTuple):
    """Key i is data[offsets[i]:offsets[i + 1]]."""

    data: Array
    offsets: Array

    @property
    def key_count(self) -> int:
        return len(self.offsets) - 1

    @property
    def size(self) -> int:
        return int(self.offsets[-1] - self.offsets[0])

    def places(self) -> Array:
        """Each byte's position in its key."""
        first, last = self.offsets[[0, -1]]
        sizes = np.diff(self.offsets).astype(np.intp, copy=False)
        return np.asarray(np.arange(first, last) - self.offsets[:-1].repeat(sizes))

    def select(self, chosen: Array, longest: int | None = None) -> "Batch":
        """A copy of the keys in a mask, each cut to `longest` bytes."""
        sizes = np.diff(self.offsets)[chosen].clip(0, longest).astype(np.intp, copy=False)
        offsets = np.r_[0, sizes.cumsum(dtype=np.int64)]
        moves = (self.offsets[:-1][chosen] - offsets[:-1]).repeat(sizes)
        return Batch(self.data[np.arange(offsets[-1]) + moves], offsets)


# Takes a batch, and the position of its first key for error messages.
Transform = Callable[[Batch, int], Batch]


def encode_batch(coder: kernels.keys.KeyCoder, batch: Batch, workers: int) -> Batch:
    return _transform(coder.encode_many, batch, workers, 0)


def decode_batch(
    coder: kernels.keys.KeyCoder, batch: Batch, workers: int, first_position: int = 0
) -> Batch:
    return _transform(coder.decode_many, batch, workers, first_position)


def _transform(
    kernel: Callable[[Array, Array, Array], Array | int],
    batch: Batch,
    workers: int,
    first_position: int,
) -> Batch:
    """The offsets of the result are as narrow as the batch's, if they fit."""
    width = batch.offsets.dtype
    marks = np.arange(batch.offsets[0], batch.offsets[-1], _BLOCK_BYTES, dtype=np.int64)[1:].astype(
        width
    )
    cuts = sorted({0, *np.searchsorted(batch.offsets, marks).tolist(), batch.key_count})
    blocks = list(pairwise(cuts))

    def transform(block: tuple[int, int]) -> tuple[Array, Array]:
        start, stop = block
        ends = np.empty(stop - start, np.int64)
        piece = kernel(batch.data, np.asarray(batch.offsets[start : stop + 1], np.int64), ends)
        if isinstance(piece, int):
            position = first_position + start + piece
            raise ValueError(f"no key encodes to the bytes at position {position}")
        return piece, ends

    pieces = map_threads(transform, blocks, workers)
    bases = list(accumulate((len(piece) for piece, _ in pieces), initial=0))
    data = np.empty(bases[-1], np.uint8)
    offsets = np.empty(batch.key_count + 1, width if bases[-1] < 2**31 else np.int64)
    offsets[0] = 0

    def copy(i: int) -> None:
        data[bases[i] : bases[i + 1]], ends = pieces[i]
        placed = offsets[cuts[i] + 1 : cuts[i + 1] + 1]
        placed[:] = ends
        placed += bases[i]

    copiers = min(workers, len(blocks) // _BLOCKS_PER_COPYING_THREAD + 1)
    map_threads(copy, range(len(blocks)), copiers)
    return Batch(data, offsets)
