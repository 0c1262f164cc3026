"""Larmore and Przytycka's alphabetic package-merge: optimal lengths under a limit.

A round pairs off n fresh tiles and the packages of the round before, lightest joinable pair
first. A package is as transparent as a merged node of Garsia-Wachs, so the same work list finds
the pairs. It re-enters where the scan stood when it was made: the tiles between there and its
left item are no heavier than it, so it would pass them anyway.
"""

import math
from array import array
from collections import deque

from ..._support.types import Array
from ..structures.work_list import WorkList

MAX_TILES = 1 << 25

# (weight, the tile that it comes before)
_Packages = deque[tuple[int, int]]


def _pair_off(tiles: list[int], old: _Packages) -> tuple[_Packages, "array[int]"]:
    """The new packages, and their items in twos: tile i is i, and old package k is n + k."""
    work, new, items = WorkList(), _Packages(), array("I")
    package = len(tiles)
    for tile, upcoming in enumerate([*tiles, math.inf]):
        while old and old[0][1] == tile:
            work.insert((old.popleft()[0], package))
            package += 1
        for left, right in work.take_pairs(upcoming):
            new.append((left[0] + right[0], tile))
            items.extend((left[1], right[1]))
        work.append((upcoming, tile))
    return new, items


def solve_limited(weights: Array, limit: int, enough: int, lengths: Array) -> None:
    """Stops at the first height whose best code costs less than `enough`, or else at `limit`.

    2^limit must be at least n, and for the compiled kernel limit x total under 2^64.
    """
    tiles, n = weights.tolist(), len(weights)
    packages, rounds = _Packages(), []
    for _ in range(limit):
        packages, items = _pair_off(tiles, packages)
        rounds.append(items)
        if len(packages) == n - 1 and sum(weight for weight, _ in packages) < enough:
            break

    # A symbol's length is the number of its tiles inside the last round's packages.
    lengths[:] = 0
    opened = list(range(n - 1))
    for items in reversed(rounds):
        used = [item for package in opened for item in items[2 * package : 2 * package + 2]]
        lengths[[item for item in used if item < n]] += 1
        opened = [item - n for item in used if item >= n]
