"""Gilbert and Moore's dynamic programme: every split of every interval, in O(n^3)."""

from ..._support.types import Array
from ..structures.triangle import Table, fill_tables, read_lengths
from ..support.rows import solve_rows
from .zero_runs import folding_zeros

MAX_GILBERT_MOORE = 700


def splits(roots: Table, i: int, j: int) -> range:
    return range(i, j)


def _solve_row(weights: list[int]) -> list[int]:
    return read_lengths(fill_tables(weights, splits)[1])


def solve_gilbert_moore(weights: Array, lengths: Array, skip_zeros: bool = False) -> None:
    solve_rows(folding_zeros(_solve_row), weights, lengths, skip_zeros)
