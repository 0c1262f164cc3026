"""Leaves room for a number to go on past the sample's range, as ids and times do.

What a sample says of a number's bytes holds only inside its range. So the number's places follow
its leading bytes along the edges of that range, and a byte that leaves it leads to places where all
bytes are equally likely. From there on a key costs what the packing does. The byte that leaves has
a share set aside for it, so that up to there the key costs no more than the packing either: that
spends a whole byte on the number's size, which pays for the surprise.

A time's number is its whole seconds. Where the sample has hardly more than one of those, it grows
in its fraction, so each byte of that has a share set aside too. The packing spends 16 bits on three
digits, which pays for it.
"""

import math
from bisect import bisect_left, bisect_right
from typing import NamedTuple

import numpy as np

from ..._support.types import Array
from ..batches.batch import Batch
from .schema import Column
from .types import FIXED, SIGNED, TIME, UNSIGNED

# Room is left for this many times the sample's range, on either side.
_REACH = 256
# The share that is set aside, for each byte that a column's values take to tell apart. It is also
# about the most that this can add to a key in the range.
_SHARE_A_BYTE, _LEAST_SHARE, _LEADING_SHARE = 0.015, 0.001, 0.02
_RISING = 0.75
# A little more than the packing's own share, for rounding.
_MARGIN = 1.2
# An edge is followed until it is known to within this part of the range.
_GRAIN = 16
# Of a time-ordered UUID, these are the time.
UUID_TIME_BYTES = 6
# Stand for the place that follows the number: any, and one that has left the range.
AFTER, BEYOND = -1, -2
# Times are brief if this share of them lies in so few seconds.
_BRIEF_SHARE, _BRIEF_SECONDS = 0.9, 3
# What is then set aside at each byte of the fraction.
FRACTION_SHARE = 0.02


class Numbers(NamedTuple):
    """A column's values in the sample: a time's seconds, or a UUID's first bytes."""

    distinct: list[int]  # ascending
    shares: Array  # of the rows, that are below each, and then that are not null
    is_brief: bool  # whether they are times that differ mostly in their fractions


def grows(column: Column) -> bool:
    kind = column.type
    return kind.kind in (SIGNED, UNSIGNED, TIME, FIXED) and not kind.labels and kind.name != "bool"


def numbers_in(column: Column, packed: Batch) -> Numbers:
    """From that column packed alone."""
    data = ~packed.data if column.descending else packed.data
    starts = packed.offsets[:-1][np.isin(data[packed.offsets[:-1]], [0, 0xFF], invert=True)]
    heads = data[starts].astype(np.int64)
    is_negative = (heads < 0x80) & (column.type.kind != FIXED)
    sizes = np.where(is_negative, 0x7F - heads, heads - 0x80)
    sizes = np.full_like(sizes, UUID_TIME_BYTES) if column.type.kind == FIXED else sizes
    numbers = -is_negative.astype(np.int64)
    for k in range(sizes.max(initial=0)):
        numbers = np.where(
            k < sizes, numbers << 8 | data.take(starts + 1 + k, mode="clip"), numbers
        )
    distinct, counts = np.unique(numbers.view(column.type.number_type), return_counts=True)
    is_brief = (
        column.type.kind == TIME
        and np.sort(counts)[-_BRIEF_SECONDS:].sum() >= _BRIEF_SHARE * len(starts)
        and (data[starts + 1 + sizes] | data[starts + 2 + sizes]).any()
    )
    return Numbers(distinct.tolist(), np.r_[0, counts.cumsum()] / packed.key_count, bool(is_brief))


def ranges_of(distinct: list[int]) -> list[tuple[int, int]]:
    """The main range, then any that far values make, such as 0 or the year 9999 for "none"."""
    cut = len(distinct) // 100 + (len(distinct) >= 8)
    low, high = distinct[cut], distinct[-1 - cut]
    start, stop = bisect_left(distinct, 2 * low - high), bisect_right(distinct, 2 * high - low)
    parts = (start, stop), (0, start), (stop, len(distinct))
    return [(distinct[first], distinct[after - 1]) for first, after in parts if first < after]


class Places:
    """The places of one number. The first is that of its head.

    layout[place][byte] is the next place, and room[place][byte] the share that is set aside.
    """

    def __init__(self, column: Column, numbers: Numbers, is_leading: bool) -> None:
        """The leading column is the one with the most values, and always gets its full room."""
        self._numbers, self._ranges = numbers, ranges_of(numbers.distinct)
        kind, (low, high) = column.type, self._ranges[0]
        self.is_brief, self._span = numbers.is_brief, high - low + 1
        least, most = kind.least // kind.per_second, kind.most // kind.per_second
        most = 256**UUID_TIME_BYTES - 1 if kind.kind == FIXED else most
        # Where each side starts, its direction, its share and how far it reaches.
        self._sides = [
            (low, -1, 1 - _RISING, min(_REACH * self._span, low - least)),
            (high + 1, 1, _RISING, min(_REACH * self._span, most - high)),
        ]
        self.layout: list[Array] = []
        self._shared: dict[tuple[bool, int], int] = {}
        # For each place: the share of the rows that pass it, and for each byte that leaves the
        # range, the share that makes it as short as the packing, and how likely it is.
        self._wants: dict[int, tuple[float, Array, Array]] = {}
        self._add_head(kind.kind == FIXED)
        share = _SHARE_A_BYTE * math.log(len(numbers.distinct), 256)
        self.room = self._share_out(max(share, _LEADING_SHARE if is_leading else _LEAST_SHARE))

    def _new_place(self) -> int:
        self.layout.append(np.full(256, AFTER))
        return len(self.layout) - 1

    def _plain_place(self, is_inside: bool, left: int) -> int:
        """With so many bytes left, of a number that is surely inside a range, or outside all."""
        if left and (is_inside, left) not in self._shared:
            self._shared[is_inside, left] = place = self._new_place()
            self.layout[place][:] = self._plain_place(is_inside, left - 1)
        return self._shared.get((is_inside, left), AFTER if is_inside else BEYOND)

    def _add_head(self, is_uuid: bool) -> None:
        head = self._new_place()
        self._wants[head] = 1.0, np.zeros(256), np.zeros(256)
        if is_uuid:
            size = UUID_TIME_BYTES
            self.layout[head][1] = self._add_edge(0, size, 0, 256**size - 1, 1)
            return
        lowest, highest = (origin + step * far for origin, step, _, far in self._sides)
        # These two are all head.
        for byte, number in (0x7F, -1), (0x80, 0):
            is_outside = not any(a <= number <= b for a, b in self._ranges)
            if self.is_brief and is_outside and lowest <= number < highest:
                self.layout[head][byte], self._wants[head][1][byte] = BEYOND, _MARGIN / 256
        for size in range(1, 9):
            least, most = 256 ** (size - 1), 256**size - 1
            for byte, first, low, high in (
                (0x80 + size, 0, least, most),
                (0x7F - size, ~most, ~most, ~least),
            ):
                if any(a <= high and low <= b for a, b in [(lowest, highest - 1), *self._ranges]):
                    self.layout[head][byte] = self._add_edge(first, size, low, high, 1)
                else:
                    self.layout[head][byte] = self._plain_place(False, size)

    def _add_edge(self, first: int, left: int, low: int, high: int, depth: int) -> int:
        """The place after `depth` bytes, which the numbers from low to high start with.

        Its byte 0 would stand for `first`.
        """
        place, unit = self._new_place(), 256 ** (left - 1)
        is_inside, edges = np.zeros(256, bool), set()
        for a, b in ((a, b) for a, b in self._ranges if a <= high and low <= b):
            start, stop = (max(a, low) - first) // unit, (min(b, high) + 1 - first) // unit
            is_inside[start : (min(b, high) - first) // unit + 1] = True
            if unit * _GRAIN > b - a + 1:
                edges |= {start} if a > low and (a - first) % unit else set()
                edges |= {stop} if b < high and (b + 1 - first) % unit else set()
        for inside in np.unique(is_inside).tolist():
            self.layout[place][is_inside == inside] = self._plain_place(inside, left - 1)
        for byte in sorted(edges):
            start = first + byte * unit
            self.layout[place][byte] = self._add_edge(
                start, left - 1, start, start + unit - 1, depth + 1
            )

        floors, chances = self._wanted(first, unit, low, high, depth)
        distinct, shares, _ = self._numbers
        passing = shares[bisect_right(distinct, high)] - shares[bisect_left(distinct, low)]
        self._wants[place] = passing, floors * ~is_inside, chances * ~is_inside
        return place

    def _wanted(
        self, first: int, unit: int, low: int, high: int, depth: int
    ) -> tuple[Array, Array]:
        floors, chances = np.zeros(256), np.zeros(256)
        for origin, step, share, far in self._sides:
            ends = float(first - origin) + float(unit) * np.arange(257)
            ends = ends.clip(float(low - origin), float(high + 1 - origin))
            distances = (step * ends).clip(0, float(far))
            # Each doubling of the distance is as likely as the next.
            chances += share * np.abs(np.diff(np.log1p(distances / self._span)))
            is_far = np.maximum(distances[1:], distances[:-1]) >= min(self._span / 2, far)
            floors[is_far & (np.diff(distances) != 0)] = _MARGIN / 256 ** (depth + 1)
        return floors, chances

    def _share_out(self, total: float) -> Array:
        floors = sum(floor.sum() for _, floor, _ in self._wants.values())
        chances = sum(chance.sum() for _, _, chance in self._wants.values())
        by_floor = min(1, total / floors) if floors else 0
        by_chance = max(total - floors, 0) / chances if chances else 0
        room, below = np.zeros((len(self.layout), 256)), np.zeros(len(self.layout) + 2)
        # Each edge comes after the one that leads to it.
        for place, (passing, floor, chance) in sorted(self._wants.items(), reverse=True):
            shares = by_floor * floor + by_chance * chance + below[self.layout[place]]
            below[place] = shares.sum()
            room[place] = shares / (passing + below[place]) if below[place] else 0
        room[[place for (is_inside, _), place in self._shared.items() if not is_inside]] = 1 / 256
        return room
