"""The places of a packed row, which say of each byte where in which column it stands."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from ..._support.types import Array
from . import growth
from .schema import Column
from .types import DECIMAL, FIXED, FLOAT, TEXT, TIME, Type

# Further pairs of digits share the last place.
_DECIMAL_PAIRS = 6


class Layout(NamedTuple):
    """Each is by place and byte. The place after the last stands for whatever comes next."""

    following: Array
    room: Array  # the share that is set aside, whatever the sample says


def _chain(count: int) -> Array:
    return np.arange(1, count + 1)[:, None].repeat(256, axis=1)


def _without_room(following: Array) -> Layout:
    return Layout(following, np.zeros(following.shape))


def _joined(parts: Sequence[Layout]) -> Layout:
    starts = np.cumsum([0, *(len(part.following) for part in parts)])
    following = [part.following + start for part, start in zip(parts, starts)]
    return Layout(np.vstack(following), np.vstack([part.room for part in parts]))


def _text(positions: int) -> Array:
    following = _chain(positions + 1)
    # The last place is the one after an escape.
    following[-2:] = positions - 1
    following[:-1, [2, 0xFE]], following[:-1, 1] = positions, positions + 1
    return following


def _decimal() -> Array:
    """Each sign has places for an exponent's three bytes, and then for the pairs of digits."""
    size = 3 + _DECIMAL_PAIRS
    following = np.full((1 + 2 * size, 256), 1 + 2 * size)
    for start, direction in (1, 1), (1 + size, -1):
        part, heads = following[start : start + size, ::direction], following[0, ::direction]
        heads[0x9C:0xA4] = start + 3 - np.r_[3:-1:-1, 0:4]
        onward = start + _chain(size).clip(0, size - 1)
        part[:3], part[3:, 1::2] = onward[:3], onward[3:, 1::2]
    return following


def _number(kind: Type) -> Array:
    """Where it is given no room to grow."""
    if kind.kind in (FLOAT, FIXED):
        return _chain(1 + (8 if kind.kind == FLOAT else growth.UUID_TIME_BYTES))
    following = _chain(9)
    # Its head tells how many bytes follow.
    following[0, 0x77:0x89] = 9 - np.r_[8:-1:-1, 0:9]
    return following


def _after_number(kind: Type) -> Array:
    if kind.kind != TIME:
        return _chain(16 - growth.UUID_TIME_BYTES if kind.kind == FIXED else 0)
    following = _chain(4 if kind.per_second == 10**6 else 6)
    # A group's last byte tells whether another follows.
    following[1::2, ::2] = len(following)
    return following


def _growing_fraction(following: Array) -> Layout:
    """Its places twice: for the sample's seconds, and for others, of which that says nothing."""
    even, count = np.full(following.shape, 1 / 256), len(following)
    # A group's two bytes are under 2,000.
    even[::2] = (np.arange(256) < 8) / 8
    inside = np.where(following == count, 2 * count, following)
    return Layout(
        np.vstack([inside, following + count]), np.vstack([growth.FRACTION_SHARE * even, even])
    )


def of_column(column: Column, positions: int, places: growth.Places | None = None) -> Layout:
    """`positions` is for a text, and `places` for a number that has room to grow."""
    kind = column.type
    if kind.kind in (TEXT, DECIMAL):
        following, room = _without_room(_text(positions) if kind.kind == TEXT else _decimal())
    else:
        first, rest = _without_room(_number(kind)), _without_room(_after_number(kind))
        if places:
            given, beyond = np.array(places.layout), 0
            if places.is_brief:
                rest, beyond = _growing_fraction(rest.following), len(rest.following)
            onward = len(given) + beyond * (given == growth.BEYOND)
            first = Layout(np.where(given < 0, onward, given), places.room)
        following, room = _joined([first, rest])
    following[0, [0, 0xFF]] = len(following)
    direction = -1 if column.descending else 1
    return Layout(following[:, ::direction], room[:, ::direction])


def of_row(columns: Sequence[Layout]) -> Layout:
    return _joined([*columns, _without_room(np.zeros((1, 256), np.int64))])
