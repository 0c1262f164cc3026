"""Alphabetic codes: prefix codes whose codewords sort like their symbols."""

import importlib as _importlib
import typing as _typing

from . import bounds
from ._approximate import approximate_code
from ._backend import BACKEND
from ._checks import is_feasible, is_optimal
from ._code import Code
from ._optimal import optimal_code, optimal_lengths
from ._streams import Bits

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

# These load on first use, to keep `import alphafast` quick.
if _typing.TYPE_CHECKING:
    from . import explain, variations
    from ._keys import KeyCodec
    from ._search_tree import SearchTree
else:
    _HOMES = {
        "explain": ".explain",
        "variations": ".variations",
        "KeyCodec": "._keys",
        "SearchTree": "._search_tree",
    }

    def __getattr__(name):
        if name not in _HOMES:
            raise AttributeError(f"module 'alphafast' has no attribute {name!r}")
        module = _importlib.import_module(_HOMES[name], __name__)
        globals()[name] = module if name.islower() else getattr(module, name)
        return globals()[name]

    def __dir__():
        return sorted({*globals(), *__all__})
