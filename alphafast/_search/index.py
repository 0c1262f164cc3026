"""The structure that is searched: fewest cache lines, rather than fewest comparisons.

Boundaries and values become int64 keys that sort as they do, and a value's range is the number of
keys that are at most its own. Its top bits pick a stretch of a table, as long as the keys there
are many, and its next bits pick a link from that. A link is either ~i for node i, or the start of a
window of the sorted keys that decides the range. A node is one cache line of keys, with a link for
each gap; only crowded buckets have them, and busy ranges are near their top.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from .._backend import kernels
from .._reference.search.lookup import buckets_of, keys_of
from .._support.threads import map_threads, slices
from .._support.types import Array
from .translation import Translation

_LINE_BYTES = 64
_LOWEST, _HIGHEST = -(2**63), 2**63 - 1
# More roots would follow the keys more closely, but leave the cache.
_MOST_ROOT_BITS = 16
# The kernel compares so few keys with every value, and skips the table, if they are wide.
_FEW_KEYS = 16
# Fewer values are found sooner than a thread starts.
_VALUES_PER_WORKER = 1 << 16
# The tests turn this off, to run the kernel's portable code too.
_VECTORS = True


class _Arrays(NamedTuple):
    # For each value of the top bits: base << 6 | shift. The bucket is base + (key - low >> shift).
    roots: Array
    table: Array
    # Padded with a window of the greatest. Where high - low fits 32 bits, as key - low - 2^31.
    keys: Array
    nodes: Array
    links: Array
    # A value's key is first brought into this span.
    low: int
    high: int
    shift: int


class Index:
    """For values of one type: float64, int64, uint64, or times in one unit."""

    def __init__(self, boundaries: Translation, lengths: Array, side: str) -> None:
        kind = self._kind = boundaries.kind
        self._skipped = boundaries.first
        # Where no time reaches the last boundaries, NaT must still pass them.
        is_cut_short = kind.kind in "mM" and boundaries.last < len(lengths) - 1
        self._range_of_nat = len(lengths) - 1 if is_cut_short else None
        # NaT is the least int64 but sorts last, so times wrap around by one.
        self._bias = {"u": _LOWEST, "m": -1, "M": -1}.get(kind.kind, 0)
        padded = _on_cache_lines((len(boundaries) + 16,), np.dtype(np.int64))
        keys = padded[: len(boundaries)]
        for part in _blocks(len(keys)):
            keys[part] = keys_of(boundaries[part], kind.kind == "f", self._bias)
        if side == "left":
            keys = keys[: np.searchsorted(keys, np.int64(_HIGHEST))]
            keys += 1
        self._arrays = _build(padded, len(keys), lengths[self._skipped :][: len(keys) + 1])

    def search(self, values: Array, workers: int) -> Array:
        found = np.empty(len(values), np.intp)

        def search_part(part: slice) -> None:
            some = np.require(values[part], self._kind, ["C", "A"]).view(np.int64)
            floats = self._kind.kind == "f"
            kernels.search.search_index(
                self._arrays, some, floats, self._bias, _VECTORS, found[part]
            )

        workers = min(workers, len(values) // _VALUES_PER_WORKER + 1)
        map_threads(search_part, slices(len(values), workers), workers)
        if self._skipped:
            found += self._skipped
        if self._range_of_nat is not None:
            found[np.isnat(values)] = self._range_of_nat
        return found


def _blocks(count: int) -> list[slice]:
    """Temporary arrays as long as all the boundaries would double the memory."""
    return [slice(start, start + (1 << 16)) for start in range(0, count, 1 << 16)]


def _buckets(keys: Array, low: int, high: int) -> tuple[Array, int, Array]:
    """The roots, their shift, and the number of keys before each bucket."""
    bits = min(max(len(keys).bit_length() - 2, 1), _MOST_ROOT_BITS)
    shift = max(0, (high - low).bit_length() - bits)

    def count_before(roots: Array, buckets: int) -> Array:
        firsts = np.zeros(buckets + 1, np.int32)
        for part in _blocks(len(keys)):
            found = buckets_of(keys[part] - np.int64(low), roots, shift)
            firsts[found[0] + 1 : found[-1] + 2] += np.bincount(found - found[0])
        return firsts.cumsum(dtype=np.int32, out=firsts)

    tops = np.arange((high - low >> shift) + 1, dtype=np.int64)
    counts = np.diff(count_before(np.full_like(tops, shift), len(tops)))
    # Two to four keys a bucket, which nearly always fit a window.
    more_bits = (np.frexp(counts)[1].astype(np.int64) - 2).clip(0, shift)
    ends = (1 << more_bits).cumsum()
    roots = ends - (tops + 1 << more_bits) << 6 | shift - more_bits
    return roots, shift, count_before(roots, int(ends[-1]))


def _build(padded: Array, n: int, lengths: Array) -> _Arrays:
    """The keys are the first n of `padded`, which has room for a window after them."""
    keys = padded[:n]
    low, high = (max(int(keys[0]) - 1, _LOWEST), int(keys[-1])) if n else (0, 0)
    roots, shift, firsts = _buckets(keys, low, high)

    if high - low < 2**32 and n > _FEW_KEYS:
        keys -= np.int64(low)
        padded = _on_cache_lines(padded.shape, np.dtype(np.int32))
        np.subtract(keys, 2**31, out=padded[:n], casting="unsafe")
    kind, width = padded.dtype, _LINE_BYTES // padded.itemsize
    padded = padded[: n + width]
    padded[n:] = 2 ** (8 * kind.itemsize - 1) - 1

    # Half of the weight is the traffic's, and half is even, so that no range is ever deep.
    before = np.zeros(n + 2, np.int64)
    np.right_shift(np.int64(1 << 60), np.minimum(lengths, 61), out=before[1:], dtype=np.int64)
    before[1:] += (1 << 60) // (n + 1)
    before.cumsum(out=before)
    table, most = np.empty(len(firsts) - 1, np.int32), n // (width + 1)
    separators, links = np.empty((most, width), np.int32), np.empty((most, width + 1), np.int32)
    count = kernels.search.build_nodes(firsts, before, table, separators, links)
    del before
    nodes = _on_cache_lines((count, width), kind)
    for part in _blocks(count):
        nodes[part] = padded[separators[:count][part]]
    return _Arrays(roots, table, padded, nodes, links[:count].copy(), low, high, shift)


def _on_cache_lines(shape: tuple[int, ...], kind: "np.dtype[Any]") -> Array:
    block = np.empty(math.prod(shape) * kind.itemsize + _LINE_BYTES, np.uint8)
    return np.ndarray(shape, kind, block.data, -block.ctypes.data % _LINE_BYTES)
