"""Many keys in one buffer."""

from typing import NamedTuple

import numpy as np

from ..._columns.column import Column
from ..._support.types import Array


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

    def as_column(self, kind: str = "bytes", nulls: Array | None = None) -> Column:
        """With the nulls between these keys."""
        offsets = self.offsets if nulls is None else self.offsets[np.r_[0, (~nulls).cumsum()]]
        return Column(kind, offsets, nulls, self.data)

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
