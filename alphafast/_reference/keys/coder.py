"""Encodes and decodes keys by either method."""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from ..._support.types import Array
from .arithmetic_coder import ArithmeticCoder
from .prefix_coder import PrefixCoder


class KeyCoder:
    def __init__(
        self, method: str, cells: Array, index: Array, vectors: bool, tag: int | None
    ) -> None:
        """The index is the prefix method's `peeks`, or the arithmetic one's `firsts`.

        The method "plain" leaves keys as they are. `vectors` lets the kernels use wider
        instructions. The tag is the first byte of every result.
        """
        self._tag = b"" if tag is None else bytes([tag])
        self._coder: PrefixCoder | ArithmeticCoder | None = None
        if method != "plain":
            self._coder = (
                PrefixCoder(cells) if method == "prefix" else ArithmeticCoder(cells, index)
            )

    def encode(self, key: bytes) -> bytes:
        return self._tag + (self._coder.encode(key) if self._coder else key)

    def decode(self, data: bytes) -> bytes | None:
        """None where no key encodes to `data`."""
        if not data.startswith(self._tag):
            return None
        data = data.removeprefix(self._tag)
        return self._coder.decode(data) if self._coder else data

    def encode_many(self, data: Array, offsets: Array, ends: Array) -> Array:
        """The results, joined. Fills in where each ends."""
        return np.asarray(_transform_many(self.encode, data, offsets, ends))

    def decode_many(self, data: Array, offsets: Array, ends: Array) -> Array | int:
        """Likewise, or else the position of the first bytes that no key encodes to."""
        return _transform_many(self.decode, data, offsets, ends)


def _transform_many(
    transform: Callable[[bytes], bytes | None], data: Array, offsets: Array, ends: Array
) -> Array | int:
    results = bytearray()
    for i, (start, end) in enumerate(pairwise(offsets.tolist())):
        result = transform(data[start:end].tobytes())
        if result is None:
            return i
        results += result
        ends[i] = len(results)
    return np.frombuffer(results, np.uint8)
