"""Optimal alphabetic AIFV codes, by policy iteration over their trees."""

from fractions import Fraction
from typing import NamedTuple

import numpy as np

from ..._construct.zero_runs import run_starts
from ..._input.weights import normalise
from ..._support.options import integer
from ..._support.public import public
from ..._support.types import Array, Integer, PerSymbol, Value
from .aifv_code import END_MARKS, AIFVCode
from .aifv_storage import Tree
from .aifv_trees import CheapestTrees

_MOST_DELAY = 8
_MOST_SYMBOLS = 1000
# While the trees are chosen, all the zeros together weigh under 2^-64 of the lightest unit.
_ZERO_BITS = 64


@public
class AIFVResult(NamedTuple):
    """The code from `aifv`, and its long-run bits a symbol.

    >>> aifv([9, 1]).value
    Fraction(119, 190)
    """

    code: AIFVCode
    value: Value


@public
def aifv(weights: PerSymbol, *, delay: Integer = 2) -> AIFVResult:
    """The alphabetic code with the fewest bits a symbol, if decoding may look `delay` bits on.

    It has 2 delay - 1 trees, and a symbol may sit on an inner node, so it can beat every prefix
    code, and spend under a bit on a symbol. The value is the long-run rate for independent symbols:
    an exact Fraction, or a float for float weights. A symbol of weight zero can be encoded too;
    room is made for it where that costs least. One symbol gets the word "0".

    A pass takes O(delay n^3), and a few are needed.

    Parameters
    ----------
    weights
        As for `optimal_code`, with at most 1,000 symbols.
    delay
        The most bits that decoding may look ahead, from 2 to 8.

    References
    ----------
    Hiraoka and Yamamoto for the idea; Iwata and Yamamoto for longer delays. The definition of the
    trees and the algorithm are ours, and may not give exactly their class of codes.

    Examples
    --------
    >>> code, value = aifv({"a": 9, "b": 1})
    >>> value, code.decode(code.encode("aaaba"), 5)
    (Fraction(119, 190), ['a', 'a', 'a', 'b', 'a'])
    """
    delay, (integers, own, symbols) = integer("delay", delay, 2, _MOST_DELAY), normalise(weights)
    n = len(integers)
    if n > _MOST_SYMBOLS:
        raise ValueError(f"aifv takes at most {_MOST_SYMBOLS:,} symbols, not {n:,}")
    integers = integers if integers.any() else np.ones(n, np.int64)
    names = ["F", *(f"{side}{d}" for d in range(2, delay + 1) for side in "LR")]
    if n == 1:
        trees: dict[str, Tree] = {name: (("1" if name[0] == "L" else "0", "F"),) for name in names}
    else:
        kept = run_starts(integers)
        shift = 0 if integers.all() else _ZERO_BITS + n.bit_length()
        folded = _best_trees([max(w << shift, 1) for w in integers[kept].tolist()], names)
        trees = {name: _with_runs_opened(tree, kept, n) for name, tree in folded.items()}
    value = _evaluate(integers.tolist(), _recurrent(integers.tolist(), trees))[0]
    code = AIFVCode(symbols.as_tuple, tuple(trees.items()))
    return AIFVResult(code, float(value) if own.kind is float else value)


def _best_trees(weights: list[int], names: list[str]) -> dict[str, Tree]:
    # About the bits that a tree's missing corner costs.
    penalties = {
        name: Fraction(3, 2 << int(name[1:])) if name[1:] else Fraction(0) for name in names
    }
    first = CheapestTrees(weights, penalties)
    trees = {name: first.tree(name) for name in names}
    while True:
        rate, penalties = _evaluate(weights, trees)
        cheapest, better = CheapestTrees(weights, penalties), {}
        for name in names:
            tree = cheapest.tree(name)
            cost = sum(w * (len(word) + penalties[then]) for w, (word, then) in zip(weights, tree))
            if cost < (rate + penalties[name]) * sum(weights):
                better[name] = tree
        if not better:
            return trees
        trees |= better


def _evaluate(weights: list[int], trees: dict[str, Tree]) -> tuple[Fraction, dict[str, Fraction]]:
    """The rate g, and the penalties h that are 0 for the first tree.

    They solve g + h(tree) = the mean of (a word's length + h(its next tree)), for every tree.
    """
    names, total, rows = list(trees), sum(weights), []
    for name, tree in trees.items():
        row = dict.fromkeys(names, 0) | {name: total}
        for weight, (_, following) in zip(weights, tree):
            if weight:
                row[following] -= weight
        bits = sum(weight * len(word) for weight, (word, _) in zip(weights, tree))
        rows.append(list(map(Fraction, [total, *list(row.values())[1:], bits])))
    for i in range(len(rows)):
        pivot = rows.pop(next(k for k in range(i, len(rows)) if rows[k][i]))
        pivot = [cell / pivot[i] for cell in pivot]
        rows = [[cell - each[i] * other for cell, other in zip(each, pivot)] for each in rows]
        rows.insert(i, pivot)
    rate, *rest = (each[-1] for each in rows)
    return rate, dict(zip(names, [Fraction(0), *rest]))


def _recurrent(weights: list[int], trees: dict[str, Tree]) -> dict[str, Tree]:
    """The trees that a long stream keeps visiting. With zero weights, F need not be among them."""

    def reach(start: str) -> list[str]:
        found = [start]
        for name in found:
            found += sorted({then for w, (_, then) in zip(weights, trees[name]) if w} - set(found))
        return found

    return {name: trees[name] for name in min(map(reach, reach("F")), key=len)}


def _with_runs_opened(tree: Tree, kept: Array, n: int) -> Tree:
    """A run of zeros becomes a balanced subtree, in the whole half of its stand-in's cell."""
    entries: list[tuple[str, str]] = []
    for (word, following), size in zip(tree, np.diff(np.r_[kept, n]).tolist()):
        stem = word + END_MARKS[following[0]]
        bits = (size - 1).bit_length()
        run = [(stem + format(i, f"0{bits}b"), "F") for i in range(size)]
        entries += run if size > 1 else [(word, following)]
    return tuple(entries)
