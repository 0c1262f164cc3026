"""The fastest exact route."""

from ..._support.types import Array
from ..support.rows import solve_rows
from . import almost_uniform, garsia_wachs, valley


def _solve_row(weights: list[int]) -> list[int]:
    if valley.applies(weights):
        return valley.solve_row(weights)
    if almost_uniform.applies(weights):
        return almost_uniform.solve_row(weights)
    return garsia_wachs.solve_row(weights)


def solve_auto(weights: Array, lengths: Array, skip_zeros: bool = False, workers: int = 1) -> None:
    solve_rows(_solve_row, weights, lengths, skip_zeros)
