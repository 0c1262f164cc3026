"""Encodes and decodes keys by any method."""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from ..._support.types import Array
from .arithmetic_coder import ArithmeticCoder
from .interval_coder import IntervalCoder
from .prefix_coder import PrefixCoder

_BYTES: set[type] = {bytes, bytearray, memoryview}


class KeyCoder:
    def __init__(
        self, method: str, cells: Array, index: Array, vectors: bool, tag: int | None
    ) -> None:
        """The index is the prefix method's `peeks`, or the arithmetic one's `firsts`.

        The intervals method has its stored tables for cells. Unsound ones raise ValueError.
        The method "plain" leaves keys as they are. `vectors` lets the kernels use wider
        instructions. The tag is the first byte of every result.
        """
        self._tag = b"" if tag is None else bytes([tag])
        self._coder: PrefixCoder | ArithmeticCoder | IntervalCoder | None = None
        if method == "prefix":
            self._coder = PrefixCoder(cells)
        elif method == "arithmetic":
            self._coder = ArithmeticCoder(cells, index)
        elif method == "intervals":
            self._coder = IntervalCoder(cells)

    @property
    def takes_any_batch(self) -> bool:
        """Whether it keeps to the cache by itself, and takes offsets and ends of 4 bytes too."""
        return isinstance(self._coder, IntervalCoder)

    def encode(self, key: bytes) -> bytes:
        return self._tag + (self._coder.encode(key) if self._coder else key)

    def decode(self, data: bytes) -> bytes | None:
        """None where no key encodes to `data`."""
        return self._decode(True, data)

    def _decode(self, check: bool, data: bytes) -> bytes | None:
        if not data.startswith(self._tag):
            return None
        data = data.removeprefix(self._tag)
        if isinstance(self._coder, IntervalCoder) and not check:
            return self._coder.decode_unchecked(data)
        return self._coder.decode(data) if self._coder else data

    def encode_list(self, keys: object) -> list[bytes] | None:
        """None unless this is a list or a tuple, and each item is bytes or has a UTF-8 form."""
        return _transform_list(self.encode, keys, {str, *_BYTES})

    def decode_list(self, data: object, check: bool = True) -> list[bytes] | None:
        """None unless this is a list or a tuple, and each item is bytes that decode."""
        return _transform_list(partial(self._decode, check), data, _BYTES)

    def encode_many(self, data: Array, offsets: Array, ends: Array) -> Array:
        """The results, joined. Fills in where each ends."""
        return np.asarray(_transform_many(self.encode, data, offsets, ends))

    def decode_many(
        self, data: Array, offsets: Array, ends: Array, check: bool = True
    ) -> Array | int:
        """Likewise, or else the position of the first bytes that no key encodes to."""
        return _transform_many(partial(self._decode, check), data, offsets, ends)


def _transform_list(
    transform: Callable[[bytes], Any], keys: Any, types: set[type]
) -> list[bytes] | None:
    if type(keys) not in (list, tuple) or not set(map(type, keys)) <= types:
        return None
    try:
        results = [transform(key.encode() if type(key) is str else bytes(key)) for key in keys]
    except UnicodeEncodeError:
        return None
    return None if None in results else results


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
