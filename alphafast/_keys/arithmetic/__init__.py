"""The arithmetic method, which is format version 2.

model      `Model`: the automaton              storage     its saved form
tables     compiles it for the kernels         contexts    layouts, and the counts of a sample
smoothing  blends a context with its parent    training    from counts to a model
recipes    the layouts and contexts to try
"""

from .model import MAX_ORDER
from .recipes import MAX_SAMPLE_BYTES, USUAL_ORDER, Recipe, candidates, try_recipe
from .storage import HEADER, body_size, parse
from .tables import compile_model
from .training import fits

__all__ = [
    "HEADER",
    "MAX_ORDER",
    "MAX_SAMPLE_BYTES",
    "USUAL_ORDER",
    "Recipe",
    "body_size",
    "candidates",
    "compile_model",
    "fits",
    "parse",
    "try_recipe",
]
