"""Makes up rows of the future, in which ids and times lie far beyond the sample's range.

It is all in integers, so that every platform gives one result.
"""

from collections.abc import Sequence

import numpy as np

from ..._support.types import Array
from ..batches.batch import Batch
from . import tables
from .growth import UUID_TIME_BYTES, grows, ranges_of
from .schema import Column, make_packer
from .types import FIXED
from .unpacking import blank_column

# The farthest lie 2**this times the range away.
_DOUBLINGS = 8
_UUID_SHIFTS = 8 * np.arange(UUID_TIME_BYTES)[::-1]


def _noise(count: int, seed: int) -> list[int]:
    """Of 32 bits each. NumPy's generators may change between its releases."""
    mixed = np.arange(seed << 32, (seed << 32) + count, dtype=np.uint64)
    for factor in 0x9E3779B97F4A7C15, 0xBF58476D1CE4E5B9:
        mixed *= np.uint64(factor)
        mixed ^= mixed >> np.uint64(29)
    return list((mixed >> np.uint64(32)).tolist())


def _beyond(numbers: Array, count: int, least: int, most: int, seed: int) -> list[int]:
    """Each doubling of the distance is as likely as the next, and two in three go upwards."""
    low, high = ranges_of(np.unique(numbers).tolist() or [0])[0]
    span, later = high - low + 1, []
    for i, noise in enumerate(_noise(count, seed)):
        distance = (span * (2**32 + noise) << i % _DOUBLINGS >> 32) - span
        later.append(min(high + 1 + distance, most) if i % 3 else max(low - 1 - distance, least))
    return later


def _unpacked(columns: Sequence[Column], rows: Batch) -> list[tuple[Array, Array | None, Array]]:
    """Without the rows that were cut short, or that have a duration too long for an array."""
    packer, is_kept, done = make_packer(columns), np.ones(rows.key_count + 1, bool), -1
    arrays = [blank_column(column.type, rows.size, rows.key_count) for column in columns]
    while done < rows.key_count:
        done += 1 + packer.unpack_many(rows.data, rows.offsets[done + 1 :], arrays)
        is_kept[done] = False
    return arrays if is_kept[:-1].all() else _unpacked(columns, rows.select(is_kept[:-1]))


def later_rows(columns: Sequence[Column], rows: Batch, seed: int) -> Batch:
    """These rows, each with other values in the columns that grow."""
    arrays = _unpacked(columns, rows)
    count = len(arrays[0][2])
    for i, (column, (numbers, text, present)) in enumerate(zip(columns, arrays)):
        kind, own_seed = column.type, seed * len(columns) + i
        if kind.kind == FIXED and text is not None:
            places = numbers[:-1][present, None] + np.arange(UUID_TIME_BYTES)
            times = (text[places].astype(np.int64) << _UUID_SHIFTS).sum(axis=1)
            later = _beyond(times, len(times), 0, 256**UUID_TIME_BYTES - 1, own_seed)
            text[places] = np.array(later, np.int64)[:, None] >> _UUID_SHIFTS & 255
        elif grows(column):
            values, limits = numbers.view(kind.number_type), np.iinfo(kind.number_type)
            least, most = max(kind.least, limits.min), min(kind.most, limits.max)
            values[:] = _beyond(values[present], count, least, most, own_seed)
    return tables.pack_rows(make_packer(columns), list(arrays), 0, count)
