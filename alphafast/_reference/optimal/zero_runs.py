"""Solves with each run of zero weights as one symbol, then opens it into a balanced subtree."""

from ..support.rows import Solver


def balanced_lengths(n: int, root: int) -> list[int]:
    height = (n - 1).bit_length()
    deep = 2 * n - (1 << height)
    return [root + height] * deep + [root + height - 1] * (n - deep)


def folding_zeros(solver: Solver) -> Solver:
    def solve_folded(weights: list[int]) -> list[int]:
        n = len(weights)
        starts = [i for i in range(n) if i == 0 or weights[i - 1] or weights[i]]
        if len(starts) == n:
            return solver(weights)
        roots = solver([weights[i] for i in starts]) if len(starts) > 1 else [0]
        lengths = []
        for start, end, root in zip(starts, [*starts[1:], n], roots):
            lengths += balanced_lengths(end - start, root)
        return lengths

    return solve_folded
