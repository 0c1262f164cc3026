"""The fastest exact route."""

from .._support.types import Array
from . import almost_uniform, garsia_wachs, valley
from .rows import solve_rows


def _solve_row(weights: list[int]) -> list[int]:
    if valley.applies(weights):
        return valley.solve_row(weights)
    if almost_uniform.applies(weights):
        return almost_uniform.solve_row(weights)
    return garsia_wachs.solve_row(weights)


def solve(weights: Array, lengths: Array) -> None:
    solve_rows(_solve_row, weights, lengths)
