"""Runs a one-problem solver over each row of an array."""

from collections.abc import Callable

from ..._support.types import Array

# A solver may assume two or more weights.
Solver = Callable[[list[int]], list[int]]


def solve_rows(solver: Solver, weights: Array, lengths: Array) -> None:
    n = weights.shape[-1]
    for source, target in zip(weights.reshape(-1, n), lengths.reshape(-1, n)):
        target[:] = solver(source.tolist()) if n > 1 else 1
