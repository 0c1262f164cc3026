"""Alphabetic trees under other objectives and constraints.

Each function takes weights as `optimal_code` does, and returns a named tuple of the code (or
tree, or order) and the objective's value. One symbol gets the codeword "0".

There is one module for each problem. `_results` holds the named tuples, and `_intervals` the
dynamic programming that several problems share.
"""

from ._exponential import exponential
from ._general_cost import general_cost
from ._k_ary import k_ary
from ._k_best import k_best
from ._limited_ones import limited_ones, limited_ones_feasible
from ._max_sum import max_sum
from ._minimax import minimax
from ._results import BinarySearchTree, CodeResult, OrderResult, TreeResult
from ._search_tree import search_tree
from ._worst_order import worst_order

__all__ = [
    "BinarySearchTree",
    "CodeResult",
    "OrderResult",
    "TreeResult",
    "exponential",
    "general_cost",
    "k_ary",
    "k_best",
    "limited_ones",
    "limited_ones_feasible",
    "max_sum",
    "minimax",
    "search_tree",
    "worst_order",
]
