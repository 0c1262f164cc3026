"""What the variations return."""

from typing import Any, NamedTuple

import numpy as np

from ..._code import Code, make_code
from ..._input.exact.statistics import cost
from ..._input.order.pairing import take
from ..._input.order.symbols import Symbols
from ..._input.weights import Problem
from ..._support.public import public
from ..._support.types import Value


@public
class CodeResult(NamedTuple):
    """A code, and the objective's value for it.

    >>> code, value = k_ary([5, 1, 1, 1], 3)
    >>> code.codewords(), value
    (['0', '10', '11', '2'], 10)
    """

    code: Code
    value: Value


@public
class BinarySearchTree(NamedTuple):
    """Node i holds keys[i]. A missing child is -1, and the root has depth 0.

    >>> search_tree({"a": 1, "b": 5}).tree
    BinarySearchTree(keys=('a', 'b'), root=1, left=(-1, 0), right=(-1, -1), depths=(1, 0))
    """

    keys: tuple[Any, ...]
    root: int
    left: tuple[int, ...]
    right: tuple[int, ...]
    depths: tuple[int, ...]

    def to_svg(self) -> str:
        """A picture of the tree. Past about 127 keys, the lower subtrees are folded.

        >>> print(search_tree([5, 1, 2]).tree.to_svg())
        <svg ...</svg>
        """
        from ..._pictures import key_tree

        return key_tree.to_svg(key_tree.nodes_of(*self[:4]))

    def to_dot(self) -> str:
        """The same tree in Graphviz's language.

        >>> print(search_tree([5, 1, 2]).tree.to_dot())
        digraph ...}
        """
        from ..._pictures import key_tree

        return key_tree.to_dot(key_tree.nodes_of(*self[:4]))

    def _repr_svg_(self) -> str:
        return self.to_svg()


@public
class TreeResult(NamedTuple):
    """The tree from `search_tree`, and its weighted number of comparisons.

    >>> search_tree([1, 5]).value
    7
    """

    tree: BinarySearchTree
    value: Value


@public
class OrderResult(NamedTuple):
    """The symbols in the order from `worst_order`, and the cost of its optimal code.

    >>> worst_order({"a": 1, "b": 2, "c": 9})
    OrderResult(order=['a', 'c', 'b'], value=22)
    """

    order: list[Any]
    value: Value


@public
class PartialOrderResult(NamedTuple):
    """The code from `partial_order`, its cost, and whether it is proven optimal.

    >>> partial_order([1, 9, 1], [(0, 2)])[1:]
    (13, True)
    """

    code: Code
    value: Value
    exact: bool


@public
class SplitTreeResult(NamedTuple):
    """The code from `split_tree`, its cost, whether it is proven optimal, and the splits used.

    `splits` maps the bits that lead to each inner node to the position of its split.

    >>> split_tree([1, 1, 5], [[0], [0, 1]]).splits
    {'': 1, '0': 0}
    """

    code: Code
    value: Value
    exact: bool
    splits: dict[str, int]


@public
class ForestResult(NamedTuple):
    """The codes from `parallel_search`, one for each part, and the cost of searching them.

    >>> [code.symbols for code in parallel_search([9, 1, 1, 1], 2).codes]
    [(0,), (1, 2, 3)]
    """

    codes: list[Code]
    value: Value


def rearranged(problem: Problem, order: Any) -> Problem:
    """The same symbols and weights, in the order of these positions."""
    integers, own, symbols = problem
    labels = Symbols(tuple(take(symbols.as_tuple, order)))
    return Problem(integers[order], own._replace(values=own.values[order]), labels)


def code_of(problem: Problem, depths: Any, arity: int = 2) -> Code:
    """A lone leaf, at depth 0, gets one digit."""
    return make_code(np.maximum(depths, 1), problem.symbols, problem.weights, None, arity)


def with_cost(problem: Problem, depths: Any, arity: int = 2) -> CodeResult:
    code = code_of(problem, depths, arity)
    return CodeResult(code, cost(problem.weights, code.lengths))
