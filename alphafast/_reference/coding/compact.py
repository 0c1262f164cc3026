"""Leaf depths once a code tree's one-child nodes are gone.

Neighbouring codewords part at one of the remaining nodes. A leaf's ancestors are the record
highs among the partings to its left, and among those to its right.
"""

from itertools import pairwise

from ..._support.types import Array


def _count_records(levels: list[int]) -> list[int]:
    records: list[int] = []
    counts = [0]
    for level in levels:
        while records and records[-1] >= level:
            records.pop()
        records.append(level)
        counts.append(len(records))
    return counts


def compact_lengths(lengths: Array, values: Array) -> None:
    """Overwrites `lengths`."""
    levels = []
    for (a, a_length), (b, b_length) in pairwise(zip(values.tolist(), lengths.tolist())):
        common = min(a_length, b_length)
        levels.append(common - (a >> (a_length - common) ^ b >> (b_length - common)).bit_length())
    lengths[:] = _count_records(levels)
    lengths[::-1] += _count_records(levels[::-1])
