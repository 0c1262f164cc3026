"""Runs a coder over a batch, a block at a time, on threads."""

from collections.abc import Callable
from itertools import accumulate, pairwise
from typing import Any, NamedTuple, NoReturn

import numpy as np

from ..._backend import kernels
from ..._support.threads import map_threads
from .batch import Batch

# Input per kernel call: enough to hide the call, and little enough to stay in the cache.
_BLOCK_BYTES = 1 << 18
_BLOCKS_PER_COPYING_THREAD = 16

# Of a key or its code, by the intervals method.
_MOST_GROWTH = 7

# Gives the results for a range of items.
Work = Callable[[int, int], Batch]


class Direction(NamedTuple):
    """Encoding or decoding, by one coder."""

    coder: kernels.keys.KeyCoder
    decodes: bool = False
    # For error messages.
    tag: int | None = None
    noun: str = "key"
    check: bool = True

    def run(self, batch: Batch, workers: int = 1, positions: Any = None) -> Batch:
        """The offsets of the result are as narrow as the batch's, if they fit.

        `positions` are the keys', for errors.
        """
        (data, offsets), size, count = batch, batch.size, batch.key_count
        is_alone = self.coder.takes_any_batch and (workers == 1 or size <= _BLOCK_BYTES)
        is_whole = is_alone and _MOST_GROWTH * size + count < 256**offsets.itemsize // 2
        width = offsets.dtype if is_whole else np.int64

        def work(start: int, stop: int) -> Batch:
            given, ends = (
                np.asarray(offsets[start : stop + 1], width),
                np.empty(stop - start + 1, width),
            )
            ends[0] = 0
            if not self.decodes:
                return Batch(self.coder.encode_many(data, given, ends[1:]), ends)
            piece = self.coder.decode_many(data, given, ends[1:], self.check)
            if isinstance(piece, int):
                at = start + piece
                position = at if positions is None else positions[at]
                self.refuse(data[offsets[at] : offsets[at + 1]].tobytes(), position)
            return Batch(piece, ends)

        if is_whole:
            return work(0, count)
        marks = np.arange(offsets[0], offsets[-1], _BLOCK_BYTES, dtype=np.int64)[1:]
        cuts = {0, *np.searchsorted(offsets, marks.astype(offsets.dtype)).tolist(), count}
        return in_blocks(work, sorted(cuts), workers, offsets.dtype)

    def refuse(self, data: bytes, position: int | None = None) -> NoReturn:
        """For bytes that do not decode."""
        subject = "these bytes" if position is None else f"the bytes at position {position}"
        if self.tag is not None and data and data[0] != self.tag:
            subject += f": they have the tag {data[0]}, and this codec has {self.tag}"
        raise ValueError(f"no {self.noun} encodes to {subject}")


def in_blocks(work: Work, cuts: list[int], workers: int, width: Any = np.int64) -> Batch:
    pieces = map_threads(lambda block: work(*block), list(pairwise(cuts)), workers)
    bases = list(accumulate((len(piece) for piece, _ in pieces), initial=0))
    data = np.empty(bases[-1], np.uint8)
    offsets = np.empty(cuts[-1] + 1, width if bases[-1] < 2**31 else np.int64)
    offsets[0] = 0

    def copy(i: int) -> None:
        placed = offsets[cuts[i] + 1 : cuts[i + 1] + 1]
        data[bases[i] : bases[i + 1]], placed[:] = pieces[i].data, pieces[i].offsets[1:]
        placed += bases[i]

    copiers = min(workers, len(pieces) // _BLOCKS_PER_COPYING_THREAD + 1)
    map_threads(copy, range(len(pieces)), copiers)
    return Batch(data, offsets)
