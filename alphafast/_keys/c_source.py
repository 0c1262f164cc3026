"""A codec as a C encoder and decoder, over the tables that the kernels use."""

import numpy as np

from .._c.templates import fill_coder
from .._support.types import Array
from .automaton import Automaton

_RECIPROCAL_BITS = 10


def write(name: str, automaton: Automaton, fingerprint: str) -> str:
    blanks = _BLANKS[automaton.method](*automaton.tables)
    return fill_coder(f"{automaton.method}_keys", name, fingerprint=fingerprint, **blanks)


def _prefix_blanks(cells: Array, peeks: Array) -> dict[str, Array | int]:
    states, peek_bits = len(peeks), (peeks.shape[1] - 1).bit_length()
    return {
        "peek_bits": peek_bits,
        "length_bits": peek_bits.bit_length(),
        "state_mask": (1 << (states - 1).bit_length()) - 1,
        "cells": cells,
        "peeks": peeks,
    }


def _arithmetic_blanks(rows: Array, firsts: Array) -> dict[str, Array | int]:
    # The kernels read the peeks as bytes, in whichever order this machine keeps them.
    peeks = rows[:, len(firsts) :].view("<u4")
    symbols, edges = np.arange(1, 257), firsts.astype(np.int64)
    columns = np.searchsorted(edges, symbols, side="right") - 1
    scales = np.arange(1 << _RECIPROCAL_BITS, 2 << _RECIPROCAL_BITS)
    return {
        "row_size": rows.shape[1],
        "cell_count": len(firsts),
        "firsts": firsts,
        "places": columns << 16 | symbols - edges[columns] << 8 | edges[columns + 1] - 1 - symbols,
        "rows": np.hstack([rows[:, : len(firsts)], peeks]),
        "reciprocals": (4 * peeks.shape[1] << 16) // (scales + 1),
    }


_BLANKS = {"prefix": _prefix_blanks, "arithmetic": _arithmetic_blanks}
