"""An intervals codec's tables, and their stored form, which the kernels read as it is."""

from typing import NamedTuple

import numpy as np

from ..._support.types import Array
from ..automaton import Automaton

MAX_TABLES = 64
# Its words and links.
STORED_TABLE_BYTES = 256 * 9
# And every 16th word again, and the decoder's cells.
TABLE_BYTES = STORED_TABLE_BYTES + 16 * 8 + 256 * 4
_CACHE_LINE = 64


class Model(NamedTuple):
    """By entry, of which each table has 256."""

    bounds: Array  # as in `words`
    lengths: Array  # of the prefixes
    links: Array


def compile_model(model: Model) -> Automaton:
    sizes = (model.bounds & 7) << 4 | model.lengths
    stored = (model.bounds >> 3).astype(np.uint64) << np.uint64(8) | sizes.astype(np.uint64)
    return of_stored(stored.astype("<u8").tobytes() + bytes(8) + model.links.tobytes())


def of_stored(body: bytes) -> Automaton:
    """Its coder checks it."""
    spare = np.empty(len(body) + _CACHE_LINE, np.uint8)
    aligned = spare[-spare.ctypes.data % _CACHE_LINE :][: len(body)]
    aligned[:], tables = np.frombuffer(body, np.uint8), len(body) // STORED_TABLE_BYTES
    arrays, header = (aligned, aligned[:0]), tables.to_bytes(4, "little")
    return Automaton("intervals", 0, tables * TABLE_BYTES, arrays, lambda: (header, bytes(aligned)))
