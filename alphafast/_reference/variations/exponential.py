"""Exponential cost with a base over 1: Garsia-Wachs, with each sum scaled by the base."""

from ..._support.types import Array
from ..optimal.garsia_wachs import solve_row


def solve_exponential(weights: Array, base: float, lengths: Array) -> None:
    """The least sum of weight x base^length, for two or more floats and a base over 1."""
    lengths[:] = solve_row(weights.tolist(), base)
