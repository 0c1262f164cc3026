"""Many keys in one buffer, and running a coder over them on threads."""

from collections.abc import Callable
from functools import partial
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

import numpy as np

from ..._backend import kernels
from ..._support.threads import map_threads, worker_count
from ..._support.types import Array

# Input per kernel call: enough to hide the call, and little enough to stay in the cache.
_BLOCK_BYTES = 1 << 18
_BLOCKS_PER_COPYING_THREAD = 16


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
# Gives the results for a range of items, joined, and where each ends.
Work = Callable[[int, int], tuple[Array, Array]]


def encoder(coder: kernels.keys.KeyCoder, workers: int) -> Transform:
    return partial(_transform, coder.encode_many, worker_count(workers))


def decoder(coder: kernels.keys.KeyCoder, workers: int, noun: str = "key") -> Transform:
    return partial(_transform, coder.decode_many, worker_count(workers), noun=noun)


def _transform(
    kernel: Callable[[Array, Array, Array], Array | int],
    workers: int,
    batch: Batch,
    first_position: int,
    noun: str = "key",
) -> Batch:
    """The offsets of the result are as narrow as the batch's, if they fit."""
    width = batch.offsets.dtype
    marks = np.arange(batch.offsets[0], batch.offsets[-1], _BLOCK_BYTES, dtype=np.int64)[1:]
    cuts = {0, *np.searchsorted(batch.offsets, marks.astype(width)).tolist(), batch.key_count}

    def work(start: int, stop: int) -> tuple[Array, Array]:
        ends = np.empty(stop - start, np.int64)
        piece = kernel(batch.data, np.asarray(batch.offsets[start : stop + 1], np.int64), ends)
        if isinstance(piece, int):
            position = first_position + start + piece
            raise ValueError(f"no {noun} encodes to the bytes at position {position}")
        return piece, ends

    return in_blocks(work, sorted(cuts), workers, width)


def in_blocks(work: Work, cuts: list[int], workers: int, width: Any = np.int64) -> Batch:
    pieces = map_threads(lambda block: work(*block), list(pairwise(cuts)), workers)
    bases = list(accumulate((len(piece) for piece, _ in pieces), initial=0))
    data = np.empty(bases[-1], np.uint8)
    offsets = np.empty(cuts[-1] + 1, width if bases[-1] < 2**31 else np.int64)
    offsets[0] = 0

    def copy(i: int) -> None:
        placed = offsets[cuts[i] + 1 : cuts[i + 1] + 1]
        data[bases[i] : bases[i + 1]], placed[:] = pieces[i]
        placed += bases[i]

    copiers = min(workers, len(pieces) // _BLOCKS_PER_COPYING_THREAD + 1)
    map_threads(copy, range(len(pieces)), copiers)
    return Batch(data, offsets)
