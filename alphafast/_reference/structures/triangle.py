"""The tables of the interval DP. roots[i][j] is the last symbol of the best left subtree."""

from collections.abc import Callable

Table = list[list[int]]
Splits = Callable[[Table, int, int], range]


def fill_tables(weights: list[int], splits: Splits) -> tuple[Table, Table]:
    """The costs and roots, trying `splits(roots, i, j)` for each interval; least root on ties."""
    n = len(weights)
    costs = [[0] * n for _ in range(n)]
    roots = [[0] * n for _ in range(n)]
    for i in reversed(range(n)):
        total = weights[i]
        for j in range(i + 1, n):
            total += weights[j]
            cost, roots[i][j] = min((costs[i][k] + costs[k + 1][j], k) for k in splits(roots, i, j))
            costs[i][j] = cost + total
    return costs, roots


def read_lengths(roots: Table) -> list[int]:
    lengths = []
    subtrees = [(0, len(roots) - 1, 0)]
    while subtrees:
        i, j, depth = subtrees.pop()
        if i == j:
            lengths.append(depth)
        else:
            subtrees += (roots[i][j] + 1, j, depth + 1), (i, roots[i][j], depth + 1)
    return lengths
