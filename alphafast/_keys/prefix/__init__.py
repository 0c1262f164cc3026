"""The prefix method, which is format version 1.

model    `Model`: the contexts, and the codeword lengths in each     storage    its saved form
tables   compiles it for the kernels                                 training   fits it to a sample
"""

from .model import MAX_ORDER
from .storage import HEADER, body_size, parse
from .tables import compile_model, table_bytes
from .training import candidates, train

__all__ = [
    "HEADER",
    "MAX_ORDER",
    "body_size",
    "candidates",
    "compile_model",
    "parse",
    "table_bytes",
    "train",
]
