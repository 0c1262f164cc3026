"""Alphabetic trees under other objectives and constraints.

Most functions take weights as `optimal_code` does, and return a named tuple of the code (or
tree, or order) and the objective's value. One symbol gets the codeword "0".

There is one module for each problem; `_aifv_trees` and `_aifv_code` serve `_aifv`, and `_baer`
serves `_exponential`. `_results` holds the shared named tuples and their helpers, and `_intervals`
and `_subsets` the dynamic programming that several problems share.
"""

from ._aifv import AIFVResult, aifv
from ._aifv_code import AIFVCode
from ._blocks import blocks
from ._exponential import exponential
from ._general_cost import general_cost
from ._k_ary import k_ary
from ._k_best import k_best
from ._limited_ones import limited_ones, limited_ones_feasible
from ._max_sum import max_sum
from ._minimax import minimax
from ._minimum_delay import minimum_delay
from ._monotonic import monotonic
from ._parallel_search import parallel_search
from ._partial_order import partial_order
from ._power_law import PowerLawCode, power_law
from ._results import (
    BinarySearchTree,
    CodeResult,
    ForestResult,
    OrderResult,
    PartialOrderResult,
    SplitTreeResult,
    TreeResult,
)
from ._search_tree import search_tree
from ._split_tree import split_tree
from ._worst_order import worst_order

__all__ = [
    "AIFVCode",
    "AIFVResult",
    "BinarySearchTree",
    "CodeResult",
    "ForestResult",
    "OrderResult",
    "PartialOrderResult",
    "PowerLawCode",
    "SplitTreeResult",
    "TreeResult",
    "aifv",
    "blocks",
    "exponential",
    "general_cost",
    "k_ary",
    "k_best",
    "limited_ones",
    "limited_ones_feasible",
    "max_sum",
    "minimax",
    "minimum_delay",
    "monotonic",
    "parallel_search",
    "partial_order",
    "power_law",
    "search_tree",
    "split_tree",
    "worst_order",
]
