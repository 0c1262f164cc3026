"""Alphabetic codes: prefix codes whose codewords sort like their symbols.

`optimal_code` and `approximate_code` build a `Code`. `KeyCodec` and `RowCodec` shrink index keys,
and `SearchTree` speeds up lookups. `bounds`, `explain` and `variations` hold the theory.
`capi` is for compiled callers.
"""

import importlib as _importlib
import typing as _typing

from . import _old_names
from ._backend import BACKEND

__version__ = "0.1.0"
__all__ = [
    "BACKEND",
    "Bits",
    "Code",
    "CodeTree",
    "KeyCodec",
    "RowCodec",
    "SearchTree",
    "approximate_code",
    "bounds",
    "codewords",
    "explain",
    "get_include",
    "is_feasible",
    "is_optimal",
    "optimal_code",
    "optimal_lengths",
    "variations",
]

_old_names.install()

# Each part loads on first use, to keep `import alphafast` quick.
if _typing.TYPE_CHECKING:
    from . import bounds, explain, variations
    from ._code import Bits, Code, CodeTree
    from ._code.word_arrays import codewords
    from ._construct.approximate import approximate_code
    from ._construct.checks import is_feasible, is_optimal
    from ._construct.optimal import optimal_code, optimal_lengths
    from ._keys import KeyCodec
    from ._keys.rows import RowCodec
    from ._search import SearchTree
    from ._support.include import get_include
else:
    _HOMES = {
        "Bits": "_code",
        "Code": "_code",
        "CodeTree": "_code",
        "KeyCodec": "_keys",
        "RowCodec": "_keys.rows",
        "SearchTree": "_search",
        "approximate_code": "_construct.approximate",
        "bounds": "bounds",
        "codewords": "_code.word_arrays",
        "explain": "explain",
        "get_include": "_support.include",
        "is_feasible": "_construct.checks",
        "is_optimal": "_construct.checks",
        "optimal_code": "_construct.optimal",
        "optimal_lengths": "_construct.optimal",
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
