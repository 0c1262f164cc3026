"""Larmore and Przytycka's alphabetic package-merge: optimal lengths under a limit.

A round pairs off n fresh tiles and the packages of the round before, lightest joinable pair
first. After round L, n - 1 packages hold the best code of height L.
"""

from array import array

from ..._support.types import Array
from .package_round import Rounds

_MAX_TILES = 1 << 25


def solve(tiles: list[int], limit: int, enough: int, lengths: Array) -> None:
    """With `enough`, takes the first height that costs less, and leaves `lengths` if none does."""
    n = len(tiles)
    if n * limit > _MAX_TILES:
        raise ValueError(
            f"in pure Python a length limit needs symbols x limit <= {_MAX_TILES}, "
            f"not {n} x {limit}; use a lower limit, or none"
        )
    rounds = Rounds(tiles)
    for _ in range(limit):
        rounds.run()
        if len(rounds.frozen) + len(rounds.unfrozen) == n - 1 and rounds.cost() < enough:
            break
    else:
        if enough:
            return

    # A symbol's length is the number of its tiles inside the last round's packages. A frozen
    # package stands for itself in every round, so it is opened once, for all its copies.
    copies = array("I", [0]) * len(rounds.is_dropped)
    for package in (*rounds.frozen, *rounds.unfrozen):
        copies[package] = 1
    for package in reversed(range(n, len(copies))):
        for item in rounds.inside(package):
            copies[item] += copies[package]
    lengths[:] = copies[:n]
