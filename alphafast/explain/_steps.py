"""The merges of Hu-Tucker and Garsia-Wachs, one at a time."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any, Literal

from .._code import Code
from .._input.exact.numbers import in_own_numbers
from .._pictures import forests
from .._pictures.forests import Panel
from .._support.options import choice
from .._support.public import public
from .._support.text import align_columns, shorten, show_number, show_symbol
from .._support.types import PerSymbol, SymbolsLike, Value
from ._input import exact_weights

# A notebook shows larger examples as text.
_MOST_SHOWN = 32


@public
@dataclass(frozen=True, eq=False, repr=False)
class Node:
    """A leaf, printed as [weight], or a merged node, printed as (weight).

    >>> steps([3, 1, 1]).tree.weight
    5
    """

    weight: Value
    children: tuple["Node", ...] = ()
    symbol: Any = None

    def __repr__(self) -> str:
        return ("({})" if self.children else "[{}]").format(show_number(self.weight))


@public
@dataclass(frozen=True, repr=False)
class Step:
    """One merge: the node that it made, and the work list after it.

    >>> steps([3, 1, 1])[0]
    [1] + [1] -> [3] (2)
    """

    merged: Node
    forest: tuple[Node, ...]

    @property
    def weights(self) -> list[Value]:
        """Those of the work list.

        >>> steps([3, 1, 1])[0].weights
        [3, 2]
        """
        return [node.weight for node in self.forest]

    def to_svg(self) -> str:
        """A picture of the forest, with the new node marked.

        >>> print(steps([3, 1, 1])[0].to_svg())
        <svg ...</svg>
        """
        return forests.to_svg([Panel("", self.forest, self.merged)])

    def _repr_svg_(self) -> str:
        return self.to_svg()

    def __repr__(self) -> str:
        left, right = self.merged.children
        return f"{left} + {right} -> {' '.join(map(repr, self.forest))}"


@public
@dataclass(frozen=True, repr=False)
class Steps(Sequence[Step]):
    """The n - 1 merges, with the `leaves` that they start from.

    >>> len(steps([3, 1, 1]))
    2
    """

    leaves: tuple[Node, ...]
    _merges: tuple[Step, ...]

    @property
    def lengths(self) -> list[int]:
        """The leaves' depths in the last tree, in symbol order: an optimal code's lengths.

        >>> steps([3, 1, 1]).lengths
        [1, 2, 2]
        """
        depths: dict[Node, int] = {}
        for step in reversed(self._merges):
            depths |= dict.fromkeys(step.merged.children, depths.get(step.merged, 0) + 1)
        return [depths.get(leaf, 1) for leaf in self.leaves]

    @property
    def tree(self) -> Node:
        """The alphabetic tree: the leaves in their order, each at its level in the last merge.

        >>> [child.weight for child in steps([3, 1, 1]).tree.children]
        [3, 2]
        """
        rebuilt = self._rebuild()
        return rebuilt[-1][1].merged if rebuilt else self.leaves[0]

    @property
    def code(self) -> Code:
        """That tree's codewords.

        >>> steps([3, 1, 1]).code.codewords()
        ['0', '10', '11']
        """
        symbols, weights = zip(*((leaf.symbol, leaf.weight) for leaf in self.leaves))
        return Code.from_lengths(self.lengths, symbols=symbols, weights=weights)

    def _rebuild(self) -> list[tuple[int, Step]]:
        """The last phase, with each pair's level: join the two leftmost of the deepest nodes."""
        own, _ = exact_weights([leaf.weight for leaf in self.leaves])
        exact, levels, forest, joins = own.values.tolist(), self.lengths, list(self.leaves), []
        while len(forest) > 1:
            level = max(levels)
            i = levels.index(level)
            levels[i : i + 2], exact[i : i + 2] = [level - 1], [exact[i] + exact[i + 1]]
            forest[i : i + 2] = [Node(in_own_numbers(exact[i], own), tuple(forest[i : i + 2]))]
            joins.append((level, Step(forest[i], tuple(forest))))
        return joins

    def to_svg(self) -> str:
        """A picture of every forest, and then of the levels and the alphabetic tree.

        >>> print(steps([3, 1, 1]).to_svg())
        <svg ...step 1...step 2...levels...codewords...</svg>
        """
        words = [shorten(word, 16) for word in self.code.codewords()]
        panels = [
            Panel("start", self.leaves),
            *(Panel(f"step {i}", step.forest, step.merged) for i, step in enumerate(self, 1)),
            Panel("levels", self.leaves, None, list(map(str, self.lengths))),
            Panel("codewords", [self.tree], None, words),
        ]
        return forests.to_svg(panels, "square: a symbol's weight; round: a sum; left: 0; right: 1")

    def _repr_svg_(self) -> str | None:
        return self.to_svg() if len(self.leaves) <= _MOST_SHOWN else None

    def __getitem__(self, index: Any) -> Any:
        return self._merges[index]

    def __len__(self) -> int:
        return len(self._merges)

    def __repr__(self) -> str:
        lines = [f"start: {' '.join(map(repr, self.leaves))}"]
        lines += [f"{number:5}: {step}" for number, step in enumerate(self._merges, 1)]
        lines += [f"lengths: {' '.join(map(str, self.lengths))}"]
        lines += ["the alphabetic tree with the leaves at those levels:"]
        lines += [f"level {level}: {step}" for level, step in self._rebuild()]
        rows = [
            (show_symbol(leaf.symbol), show_number(leaf.weight), str(len(word)), word)
            for leaf, word in zip(self.leaves, self.code.codewords())
        ]
        lines += align_columns([("symbol", "weight", "level", "codeword"), *rows], left=(0, 3))
        return "\n".join([*lines, "[w] is a symbol's weight, and (w) a sum; left is 0, right is 1"])


# A rule gives the places of the pair to merge, and the sum's place once they are removed.
def _hu_tucker(weights: list[int], forest: list[Node]) -> tuple[int, int, int]:
    def lightest_pairs() -> Iterator[tuple[int, int, int]]:
        leaves = {place for place, node in enumerate(forest) if not node.children}
        for first, last in pairwise(sorted({0, *leaves, len(forest) - 1})):
            i, j = sorted(sorted(range(first, last + 1), key=weights.__getitem__)[:2])
            yield weights[i] + weights[j], i, j

    _, i, j = min(lightest_pairs())
    return i, j, i


def _garsia_wachs(weights: list[int], forest: list[Node]) -> tuple[int, int, int]:
    n = len(weights)
    i = min(reversed(range(n - 1)), key=lambda i: weights[i] + weights[i + 1])
    stop = next((k for k in range(i + 2, n) if weights[k] >= weights[i] + weights[i + 1]), n)
    return i, i + 1, stop - 2


METHODS = {"hu-tucker": _hu_tucker, "garsia-wachs": _garsia_wachs}


@public
def steps(
    weights: PerSymbol,
    *,
    symbols: SymbolsLike = None,
    method: Literal["hu-tucker", "garsia-wachs"] = "hu-tucker",
) -> Steps:
    """The work list after each merge, and the code that is rebuilt from the leaves' levels.

    Parameters
    ----------
    weights, symbols
        As for `optimal_code`, with at most 300 symbols.
    method
        "hu-tucker" merges the lightest pair with no leaf between, the leftmost on ties, into the
        left one's place. "garsia-wachs" merges the lightest neighbours, the rightmost on ties, and
        moves the sum right past all lighter nodes.

    References
    ----------
    Hu and Tucker (1971); Garsia and Wachs.

    Examples
    --------
    >>> steps([3, 1, 1])
    start: [3] [1] [1]
        1: [1] + [1] -> [3] (2)
        2: [3] + (2) -> (5)
    lengths: 1 2 2
    the alphabetic tree with the leaves at those levels:
    level 2: [1] + [1] -> [3] (2)
    level 1: [3] + (2) -> (5)
    symbol  weight  level  codeword
    0            3      1  0
    1            1      2  10
    2            1      2  11
    [w] is a symbol's weight, and (w) a sum; left is 0, right is 1
    """
    rule = choice("method", method, METHODS)
    own, labels = exact_weights(weights, symbols)
    exact = own.values.tolist()
    leaves = tuple(Node(in_own_numbers(w, own), symbol=s) for w, s in zip(exact, labels.as_tuple))
    forest, merges = list(leaves), []
    while len(forest) > 1:
        i, j, place = rule(exact, forest)
        total = exact.pop(j) + exact.pop(i)
        right, left = forest.pop(j), forest.pop(i)
        exact.insert(place, total)
        forest.insert(place, Node(in_own_numbers(total, own), (left, right)))
        merges.append(Step(forest[place], tuple(forest)))
    return Steps(leaves, tuple(merges))
