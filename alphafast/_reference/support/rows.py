"""Runs a one-problem solver over each row of an array."""

from collections.abc import Callable, Iterator

from ..._support.types import WIDE, Array

# A solver may assume two or more weights.
Solver = Callable[[list[int]], list[int]]


def each_row(weights: Array, lengths: Array) -> Iterator[tuple[list[int], Array]]:
    """The weights may be int64, WIDE or Python's integers."""
    n = weights.shape[-1]
    for source, target in zip(weights.reshape(-1, n), lengths.reshape(-1, n)):
        items = source.tolist()
        yield [high << 64 | low for low, high in items] if source.dtype == WIDE else items, target


def solve_rows(solver: Solver, weights: Array, lengths: Array, skip_zeros: bool = False) -> None:
    """With `skip_zeros`, a zero weight gets length 0, and the others are solved without it."""
    for row, target in each_row(weights, lengths):
        used = [i for i, weight in enumerate(row) if weight or not skip_zeros]
        target[:] = 0
        target[used] = solver([row[i] for i in used]) if len(used) > 1 else 1
