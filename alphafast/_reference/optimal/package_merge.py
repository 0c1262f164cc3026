"""Larmore and Przytycka's alphabetic package-merge: optimal lengths under a limit.

A round pairs off n fresh tiles and the packages of the round before, lightest joinable pair
first. A package is as transparent as a merged node of Garsia-Wachs, so the same work list finds
the pairs. It re-enters where the scan stood when it was made: the tiles between there and its
left item are no heavier than it, so it would pass them anyway.
"""

import math
from array import array
from collections import deque
from operator import mul

from ..._support.types import Array
from ..structures.work_list import WorkList
from ..support.rows import each_row

_MAX_TILES = 1 << 25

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


def solve_limited(weights: Array, limit: int, tie_bits: int, lengths: Array) -> None:
    """Replaces each row's optimal `lengths` by the best that are at most `limit`.

    A limit of 0 asks for the lowest code that costs no more than they do. With `tie_bits`, it may
    cost total / 2^tie_bits more. No sum exceeds the total times the least possible height.
    """
    for tiles, row in each_row(weights, lengths):
        if limit:
            _run_rounds(tiles, limit, 0, row)
        else:
            cost = sum(map(mul, tiles, row.tolist())) + (sum(tiles) >> tie_bits if tie_bits else 0)
            _run_rounds(tiles, int(row.max()) - 1, cost + 1, row)


def _run_rounds(tiles: list[int], limit: int, enough: int, lengths: Array) -> None:
    """With `enough`, takes the first height that costs less, and leaves `lengths` if none does."""
    n = len(tiles)
    if n * limit > _MAX_TILES:
        raise ValueError(
            f"in pure Python a length limit needs symbols x limit <= {_MAX_TILES}, "
            f"not {n} x {limit}; use a lower limit, or none"
        )
    packages, rounds = _Packages(), []
    for _ in range(limit):
        packages, items = _pair_off(tiles, packages)
        rounds.append(items)
        if len(packages) == n - 1 and sum(weight for weight, _ in packages) < enough:
            break
    else:
        if enough:
            return

    # A symbol's length is the number of its tiles inside the last round's packages.
    lengths[:] = 0
    opened = list(range(n - 1))
    for items in reversed(rounds):
        used = [item for package in opened for item in items[2 * package : 2 * package + 2]]
        lengths[[item for item in used if item < n]] += 1
        opened = [item - n for item in used if item >= n]
