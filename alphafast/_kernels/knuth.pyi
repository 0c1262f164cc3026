from .._reference.knuth import MAX_SYMBOLS as MAX_SYMBOLS
from .._reference.knuth import solve as solve
