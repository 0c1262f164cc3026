"""Strings of up to 7 bytes as int64 that compare as they do: the bytes, padded, then their size."""

import numpy as np

from ..._support.types import Array
from ..batches.batch import Batch

LONGEST = 7
# Above every string.
TOP = 1 << 59
LEAST = 1
EACH_BYTE = np.arange(256, dtype=np.int64) << 51 | 1
# By a string's size: its last byte's unit, and so the least difference in its bytes.
_UNITS = np.array([TOP >> 8 * size for size in range(LONGEST + 1)], np.int64)


def of_suffixes(keys: Batch, lefts: Array) -> Array:
    """From each byte of the keys, of which so many are left."""
    padded = np.r_[keys.data[keys.offsets[0] : keys.offsets[-1]], np.zeros(8, np.uint8)]
    eights = np.ndarray(keys.size, ">u8", padded, strides=(1,))
    return cut((eights >> np.uint64(5)).astype(np.int64), np.minimum(lefts, LONGEST))


def cut(words: Array, sizes: Array) -> Array:
    return np.asarray(words & -_UNITS[sizes] | sizes)


def _same_bytes(a: Array, b: Array) -> Array:
    differences = a ^ b
    return np.asarray(sum((differences < unit).view(np.int8) for unit in _UNITS[1:]))


def after(words: Array, sizes: Array) -> Array:
    """The least string above all that start with so many of their bytes."""
    padded = (words & -_UNITS[sizes]) + _UNITS[sizes]
    return np.asarray(padded | sum((padded & unit - 1 != 0).view(np.int8) for unit in _UNITS[:-1]))


def prefix_lengths(lows: Array) -> Array:
    """Of the intervals from each bound to the next. Each table starts again with the least."""
    highs = np.r_[np.where(lows[1:] == LEAST, TOP, lows[1:]), TOP]
    ends_with_zero = (highs & 255 * _UNITS[highs & 7] == 0) & (highs < TOP)
    # The bytes of the greatest strings below.
    greatest = (highs & ~7) - 8 * ~ends_with_zero
    return np.asarray(np.minimum(_same_bytes(lows, greatest), lows & 7), np.uint8)
