"""Trees that may ask only the given questions."""

from collections.abc import Iterable
from typing import Any, Literal

import numpy as np

from ..._input.weights import Problem, normalise
from ..._support.options import choice
from ..._support.public import public
from ..._support.types import Array, PerSymbol
from .._shared import subsets
from .._shared.results import SplitTreeResult, rearranged, with_cost

_MOST_EXACT = 20
_MOST_EXACT_STEPS = 2**31

# The symbols' positions from left to right, their depths, and each inner node's split.
_Tree = tuple[list[int], list[int], dict[str, int]]


@public
def split_tree(
    weights: PerSymbol,
    splits: Iterable[Iterable[Any]],
    *,
    method: Literal["greedy", "optimal"] = "greedy",
) -> SplitTreeResult:
    """A cheap tree whose every node is one of the `splits`: the symbols that it sends to 0.

    `code.symbols` is the order found, and `exact` tells whether the code is proven optimal.

    Parameters
    ----------
    weights
        As for `optimal_code`.
    splits
        Collections of symbols. Every two symbols must be parted by at least one of them.
    method
        "greedy" takes the most even split at each node, after raising every weight to at least the
        total over n^2. It is within a factor O(log n) of the optimum. "optimal" takes O(2^n) for
        each split, for at most 20 symbols.

    References
    ----------
    Kosaraju, Przytycka and Borgstrom (1999) for the problem and "greedy". "optimal" is ours.

    Examples
    --------
    >>> result = split_tree({"a": 1, "b": 1, "c": 5}, ["a", "ab"])
    >>> dict(result.code), result.value, result.splits
    ({'a': '00', 'b': '01', 'c': '1'}, 9, {'': 1, '0': 0})
    """
    is_exact = choice("method", method, {"greedy": False, "optimal": True})
    problem = normalise(weights, copy=True)
    sides = _read_splits(splits, problem)
    order, depths, used = _optimal(problem, sides) if is_exact else _greedy(problem.integers, sides)
    arranged = rearranged(problem, order)
    code, value = with_cost(arranged, depths)
    exact = is_exact or subsets.matches_huffman(arranged.integers, code.lengths)
    return SplitTreeResult(code, value, exact, used)


def _read_splits(splits: Iterable[Iterable[Any]], problem: Problem) -> Array:
    """sides[i, k] tells whether split k holds symbol i."""
    n, columns = len(problem.integers), []
    for number, split in enumerate(subsets.listed(splits, "splits")):
        where = f"split {number}"
        symbols = subsets.listed(split, where)
        columns.append(np.zeros(n, bool))
        columns[-1][[subsets.position_of(symbol, problem, where) for symbol in symbols]] = True
    sides, seen = np.array(columns, bool).reshape(-1, n).T.copy(), dict[bytes, int]()
    for i, row in enumerate(sides):
        if (twin := seen.setdefault(row.tobytes(), i)) != i:
            raise ValueError(
                f"no split parts {problem.symbols[twin]!r} from {problem.symbols[i]!r}"
            )
    return sides


def _optimal(problem: Problem, sides: Array) -> _Tree:
    n, count = sides.shape
    if n > _MOST_EXACT or count << n > _MOST_EXACT_STEPS:
        raise ValueError(
            f"method='optimal' takes at most {_MOST_EXACT} symbols, and 2^n x splits <= 2^31, "
            f"not {n} symbols and {count} splits; use 'greedy'"
        )
    masks = ((1 << np.arange(n)) @ sides).tolist()
    nodes = subsets.cheapest_tree(problem.weights, masks, False)
    used = {
        word: next(k for k, mask in enumerate(masks) if subset & mask == nodes[word + "0"])
        for word, subset in nodes.items()
        if word + "0" in nodes
    }
    return (*subsets.leaves_of(nodes), used)


def _greedy(integers: Array, sides: Array) -> _Tree:
    n, total = len(integers), int(integers.sum())
    # 2^60 stands for the total.
    scaled = [(weight << 60) // (total or 1) for weight in integers.tolist()]
    raised = np.maximum(np.array(scaled, np.int64), max(1, (1 << 60) // n**2))
    order, depths, used = [], [], {}
    pending = [("", np.arange(n), np.arange(sides.shape[1]), sides)]
    while pending:
        word, symbols, splits, table = pending.pop()
        if len(symbols) == 1:
            order.append(int(symbols[0]))
            depths.append(len(word))
            continue
        lefts, whole = np.einsum("i,ik->k", raised[symbols], table), raised[symbols].sum()
        useful = (lefts > 0) & (lefts < whole)
        splits, table = splits[useful], table.compress(useful, axis=1)
        best = int(abs(2 * lefts[useful] - whole).argmin())
        used[word] = int(splits[best])
        for bit, side in (("1", ~table[:, best]), ("0", table[:, best])):
            pending.append((word + bit, symbols[side], splits, table[side]))
    return order, depths, used
