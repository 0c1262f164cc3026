"""The private modules that pickles from commit f8f99a1 name, and where their objects are now.

Those pickles also name `_code.make_code`, and classes in `explain._steps` and `explain._tables`.
These have not moved; one that does needs a line here.
"""

import sys
from importlib import import_module
from types import ModuleType
from typing import Any

# Old module: the new one, and the names.
_MOVES = {
    "_approximate": ("", ["approximate_code"]),
    "_checks": ("", ["is_feasible", "is_optimal"]),
    "_numbers": ("._input.exact.numbers", ["Weights"]),
    "_optimal": ("", ["optimal_code", "optimal_lengths"]),
    "_search_tree": ("", ["SearchTree"]),
    "_streams": ("", ["Bits"]),
    "_symbols": ("._input.order.symbols", ["Symbols"]),
    "variations._limited_ones": (".variations", ["limited_ones", "limited_ones_feasible"]),
    "variations._results": (
        ".variations",
        ["BinarySearchTree", "CodeResult", "OrderResult", "TreeResult"],
    ),
}
_MOVES |= {
    f"variations._{name}": (".variations", [name])
    for name in (
        "exponential",
        "general_cost",
        "k_ary",
        "k_best",
        "max_sum",
        "minimax",
        "search_tree",
        "worst_order",
    )
}


class _Moved(ModuleType):
    def __getattr__(self, name: str) -> Any:
        home, names = _MOVES[self.__name__.removeprefix("alphafast.")]
        if name not in names:
            raise AttributeError(f"module {self.__name__!r} has no attribute {name!r}")
        return getattr(import_module(f"alphafast{home}"), name)


def install() -> None:
    """Unpickling imports the package first, and then finds these."""
    for old in _MOVES:
        sys.modules[f"alphafast.{old}"] = _Moved(f"alphafast.{old}")
