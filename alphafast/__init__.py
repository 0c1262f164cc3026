"""Alphabetic codes: prefix codes whose codewords sort like their symbols."""

import importlib as _importlib
import typing as _typing

from ._backend import BACKEND

__version__ = "0.1.0"
__all__ = [
    "BACKEND",
    "Bits",
    "Code",
    "KeyCodec",
    "SearchTree",
    "approximate_code",
    "bounds",
    "explain",
    "is_feasible",
    "is_optimal",
    "optimal_code",
    "optimal_lengths",
    "variations",
]

# Each part loads on first use, to keep `import alphafast` quick.
if _typing.TYPE_CHECKING:
    from . import bounds, explain, variations
    from ._approximate import approximate_code
    from ._checks import is_feasible, is_optimal
    from ._code import Code
    from ._keys import KeyCodec
    from ._optimal import optimal_code, optimal_lengths
    from ._search_tree import SearchTree
    from ._streams import Bits
else:
    _HOMES = {
        "Bits": "_streams",
        "Code": "_code",
        "KeyCodec": "_keys",
        "SearchTree": "_search_tree",
        "approximate_code": "_approximate",
        "bounds": "bounds",
        "explain": "explain",
        "is_feasible": "_checks",
        "is_optimal": "_checks",
        "optimal_code": "_optimal",
        "optimal_lengths": "_optimal",
        "variations": "variations",
    }

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module 'alphafast' has no attribute {name!r}")
        module = _importlib.import_module(f".{_HOMES[name]}", __name__)
        globals()[name] = module if name == _HOMES[name] else getattr(module, name)
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__all__})
