"""Alphabetic trees under other objectives and constraints.

Most functions take weights as `optimal_code` does, and return a named tuple of the code (or
tree, or order) and the objective's value. One symbol gets the codeword "0".

There is one module for each problem, in a folder for what it varies:

_objective   what is minimised
_shape       which trees are allowed
_order       how far the symbols' order is fixed
_stream      what a stream of codewords may be
_questions   what a search may ask, and what it is told
_shared      the results and the dynamic programmes that those have in common
"""

from ._objective.combine import combine
from ._objective.exponential import exponential
from ._objective.general_cost import general_cost
from ._objective.k_best import k_best
from ._objective.max_sum import max_sum
from ._objective.minimax import minimax
from ._objective.minimum_delay import minimum_delay
from ._order.blocks import blocks
from ._order.partial_order import partial_order
from ._order.worst_order import worst_order
from ._questions.delayed_search import delayed_search
from ._questions.identification import identification
from ._questions.search import Search
from ._questions.search_tree import search_tree
from ._questions.split_tree import split_tree
from ._shape.k_ary import k_ary
from ._shape.limited_ones import limited_ones, limited_ones_feasible
from ._shape.monotonic import monotonic
from ._shape.parallel_search import parallel_search
from ._shared.results import (
    BinarySearchTree,
    CodeResult,
    ForestResult,
    OrderResult,
    PartialOrderResult,
    SplitTreeResult,
    TreeResult,
)
from ._stream.aifv import AIFVResult, aifv
from ._stream.aifv_code import AIFVCode
from ._stream.power_law import PowerLawCode, power_law

__all__ = [
    "AIFVCode",
    "AIFVResult",
    "BinarySearchTree",
    "CodeResult",
    "ForestResult",
    "OrderResult",
    "PartialOrderResult",
    "PowerLawCode",
    "Search",
    "SplitTreeResult",
    "TreeResult",
    "aifv",
    "blocks",
    "combine",
    "delayed_search",
    "exponential",
    "general_cost",
    "identification",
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
