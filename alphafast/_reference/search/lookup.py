"""Looks values up in an index. alphafast/_search/index.py describes its arrays."""

from typing import Any

import numpy as np

from ..._support.types import Array

_LAST = np.int64(2**63 - 1)
_INFINITY = np.int64(0x7FF << 52)
_BLOCK = 1 << 14


def keys_of(values: Array, floats: bool, bias: int) -> Array:
    """int64 that sort as the values do. Both zeros are alike, and NaN is last."""
    bits = values.view(np.int64)
    if not floats:
        return bits + np.int64(bias)
    sizes = bits & _LAST
    return np.where(sizes > _INFINITY, _LAST, np.where(bits < 0, -sizes, sizes))


def buckets_of(offsets: Array, roots: Array, shift: int) -> Array:
    """For keys less the lowest, which may have wrapped around."""
    unsigned = offsets.view(np.uint64)
    root = roots[(unsigned >> np.uint64(shift)).view(np.int64)]
    buckets: Array = (root >> 6) + (unsigned >> (root & 63).view(np.uint64)).view(np.int64)
    return buckets.astype(np.intp, copy=False)


def search_index(
    index: tuple[Any, ...], values: Array, floats: bool, bias: int, vectors: bool, found: Array
) -> None:
    """Integers wrap around by `bias`. `vectors` lets the kernel use wider instructions."""
    roots, table, keys, nodes, links, low, high, shift = index
    width = nodes.shape[1]
    for start in range(0, len(values), _BLOCK):
        wanted = keys_of(values[start : start + _BLOCK], floats, bias).clip(
            np.int64(low), np.int64(high)
        )
        offsets = wanted - np.int64(low)
        at = table[buckets_of(offsets, roots, shift)]
        wanted = (offsets - 2**31 if keys.itemsize == 4 else wanted)[:, None]
        while len(lanes := np.flatnonzero(at < 0)):
            at[lanes] = links[~at[lanes], (nodes[~at[lanes]] <= wanted[lanes]).sum(axis=1)]
        ranks = (keys[at[:, None] + np.arange(width)] <= wanted).sum(axis=1)
        found[start : start + _BLOCK] = np.minimum(at + ranks, len(keys) - width)
