"""The part of a code's tree that a picture shows."""

import heapq
from bisect import bisect_right
from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from .._input.exact.numbers import Weights
from .._input.exact.statistics import cost, probabilities
from .._input.order.symbols import Symbols
from .._support.text import brief_number, shorten, show_symbol

# Spells the codeword at a position. A large code is never spelled whole.
WordAt = Callable[[int], str]

_MOST_UNFOLDED = 256
_FOLDED_TIPS = 48


@dataclass(eq=False)
class Branch:
    """The subtree over symbols start to end - 1. One-child nodes are part of the edge above."""

    start: int
    end: int
    prefix: str
    edge: str
    level: int
    weight: str
    children: list["Branch"] = field(default_factory=list)
    label: str = ""  # of a tip: a symbol, or a folded range of them

    @property
    def folded(self) -> bool:
        return not self.children and self.end - self.start > 1

    @property
    def word(self) -> str:
        return shorten(self.prefix, 48) + "…" * self.folded


def outline(word_at: WordAt, symbols: Symbols, weights: Weights | None) -> list[Branch]:
    """The branches in preorder. A large tree opens its heaviest branches first."""
    n = len(symbols)
    shares = np.ones(n) if weights is None else probabilities(weights.values)
    root = _branch(word_at, weights, 0, n, None)
    queue, tips = [(0.0, 0, root)], 1
    while queue and (n <= _MOST_UNFOLDED or tips < _FOLDED_TIPS):
        parent = heapq.heappop(queue)[2]
        for start, end in _parts(word_at, parent):
            child = _branch(word_at, weights, start, end, parent)
            parent.children.append(child)
            if end - start > 1:
                heapq.heappush(queue, (-float(shares[start:end].sum()), start, child))
        tips += len(parent.children) - 1

    ordered, pending = [], [root]
    while pending:
        ordered.append(pending.pop())
        pending += reversed(ordered[-1].children)
    for tip in (branch for branch in ordered if not branch.children):
        first, last = (shorten(show_symbol(symbols[i]), 32) for i in (tip.start, tip.end - 1))
        tip.label = f"{first} … {last} ({tip.end - tip.start:,} symbols)" if tip.folded else first
    return ordered


def _branch(
    word_at: WordAt, weights: Weights | None, start: int, end: int, parent: Branch | None
) -> Branch:
    weight = ""
    if weights is not None:
        part = weights._replace(values=weights.values[start:end])
        weight = brief_number(cost(part, np.ones(end - start, np.int32)))
    if parent is None:
        return Branch(start, end, "", "", 0, weight)
    first, last = word_at(start), word_at(end - 1)
    prefix = first[: next((i for i, (a, b) in enumerate(zip(first, last)) if a != b), None)]
    edge = shorten(prefix[len(parent.prefix) :], 9)
    return Branch(start, end, prefix, edge, parent.level + 1, weight)


def _parts(word_at: WordAt, parent: Branch) -> list[tuple[int, int]]:
    """The runs of symbols that share their next digit."""

    def digit(position: int) -> str:
        return word_at(position)[len(parent.prefix)]

    parts, start = [], parent.start
    while start < parent.end:
        end = bisect_right(range(parent.end), digit(start), start, key=digit)
        parts.append((start, end))
        start = end
    return parts
