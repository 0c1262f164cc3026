from .._reference.gilbert_moore import MAX_SYMBOLS as MAX_SYMBOLS
from .._reference.gilbert_moore import solve as solve
