"""What the problems share that choose the symbols' order as well as the tree."""

import contextlib
from collections.abc import Iterable, Mapping, Set
from typing import Any

import numpy as np

from ..._backend import kernels_for
from ..._columns.read import to_list
from ..._construct.optimal import solve
from ..._input.exact.numbers import Weights
from ..._input.exact.statistics import exact_dot
from ..._input.weights import Problem
from ..._support.types import Array
from .intervals import prefix_sums, warn_of_memory


def cheapest_tree(weights: Weights, masks: list[int], ordered: bool) -> dict[str, int]:
    """The set of symbols under each node, as a bit mask, by the node's word and in preorder."""
    integers = np.diff(prefix_sums(weights))
    warn_of_memory(1 << len(integers), integers.sum())
    lefts = np.zeros(1 << len(integers), np.int32)
    kernels_for(integers).variations.solve_subsets(
        integers, np.array(masks, np.int32), ordered, lefts
    )
    nodes, pending = {}, [("", len(lefts) - 1)]
    while pending:
        word, subset = pending.pop()
        nodes[word], left = subset, int(lefts[subset])
        if subset & (subset - 1):
            pending += (word + "1", subset ^ left), (word + "0", left)
    return nodes


def leaves_of(nodes: dict[str, int]) -> tuple[list[int], list[int]]:
    """The symbols' positions from left to right, and their depths."""
    leaves = {word: subset for word, subset in nodes.items() if subset & (subset - 1) == 0}
    return [subset.bit_length() - 1 for subset in leaves.values()], list(map(len, leaves))


def matches_huffman(integers: Array, lengths: Array) -> bool:
    """No order does better than Huffman's, so this proves a code optimal."""
    ascending = np.sort(integers)
    return exact_dot(integers, lengths) == exact_dot(ascending, solve(Problem.of(ascending)))


def listed(given: Any, what: str) -> list[Any]:
    """A mapping would give its keys, and drop what they stand for."""
    if isinstance(given, Mapping) and not isinstance(given, Set):
        raise TypeError(f"{what} must be a list, not a {type(given).__name__}")
    if not isinstance(given, Iterable):
        raise TypeError(f"{what} must be a collection, not {given!r}")
    return to_list(given, what)


def position_of(symbol: object, problem: Problem, where: str) -> int:
    with contextlib.suppress(KeyError, TypeError):
        position = problem.symbols.position(symbol)
        # Or a mask would pass for the symbols 0 and 1.
        if not isinstance(symbol, bool | np.bool_) or type(problem.symbols[position]) is bool:
            return position
    raise ValueError(f"{symbol!r} in {where} is not one of the symbols")
