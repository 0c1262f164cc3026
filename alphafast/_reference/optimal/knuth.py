"""Knuth's dynamic programme: O(n^2)."""

from ..._support.types import Array
from ..structures.triangle import Table, fill_tables, read_lengths
from ..support.rows import solve_rows
from .zero_runs import folding_zeros

MAX_KNUTH = 3_000


def splits(roots: Table, i: int, j: int) -> range:
    if j == i + 1:
        return range(i, j)
    return range(roots[i][j - 1], roots[i + 1][j] + 1)


def _solve_row(weights: list[int]) -> list[int]:
    return read_lengths(fill_tables(weights, splits)[1])


def solve_knuth(weights: Array, lengths: Array, skip_zeros: bool = False) -> None:
    solve_rows(folding_zeros(_solve_row), weights, lengths, skip_zeros)
