"""A codec as a C encoder and decoder, from the tables that the kernels use."""

import re
from pathlib import Path

import numpy as np

from .._c.names import check_name
from .._c.templates import fill, fill_coder, strings
from .._support.types import Array
from .automaton import Automaton
from .prefix.tables import row_of

_RECIPROCAL_BITS = 10


def write(name: str, automaton: Automaton, tag: int | None, fingerprint: str) -> str:
    check_name(name, "_encode")
    method, mark = automaton.method, -1 if tag is None else tag
    if method == "intervals":
        blanks = _intervals_blanks(name, automaton.tables[0])
        return fill("intervals_keys", name, fingerprint=fingerprint, tag=mark, **blanks)
    coder = fill(f"{method}_keys", name, **_BLANKS[method](*automaton.tables)).rstrip()
    return fill_coder("keys", name, method=method, fingerprint=fingerprint, tag=mark, coder=coder)


def _intervals_blanks(name: str, stored: Array) -> dict[str, Array | int | str]:
    """The coder is the header's, under this name."""
    header = (Path(__file__).parents[1] / "include" / "alphafast_keys.h").read_text("ascii")
    coding = re.split(r"/\* ---- \w+ ---- \*/", header)[1].strip()
    words, links = np.split(stored, [len(stored) // 9 * 8 + 8])
    return {
        "coder": re.sub(r"\b(?:af(?=_keys)|AF(?=_KEYS))", name, coding),
        "words": words,
        "links": links,
        "tops": words.view("<u8")[:-1:16],
    }


def _prefix_blanks(cells: Array, peeks: Array) -> dict[str, Array | int | str]:
    states, peek_bits = len(peeks), (peeks.shape[1] - 1).bit_length()
    ordered = cells[row_of(np.arange(states))[:, None] ^ np.arange(256)].astype("<u8")
    # A cell's lowest byte only shuffles the next row, and its highest is empty.
    rows = ordered.view(np.uint8).reshape(states, 256, 8)[..., 1:7].reshape(states, -1)
    return {
        "peek_bits": peek_bits,
        "length_bits": peek_bits.bit_length(),
        "state_mask": (1 << (states - 1).bit_length()) - 1,
        "rows": strings(rows),
        "peeks": peeks,
    }


def _arithmetic_blanks(rows: Array, firsts: Array) -> dict[str, Array | int | str]:
    cells = rows[:, : len(firsts)].astype("<u4").view(np.uint8)
    peeks = rows[:, len(firsts) :].view(np.uint8)
    symbols, edges = np.arange(1, 257), firsts.astype(np.int64)
    columns = np.searchsorted(edges, symbols, side="right") - 1
    scales = np.arange(1 << _RECIPROCAL_BITS, 2 << _RECIPROCAL_BITS)
    return {
        "row_bytes": 4 * rows.shape[1] + 4,  # with the string's final zero, and cells kept aligned
        "cell_bytes": cells.shape[1],
        "firsts": firsts,
        "places": columns << 16 | symbols - edges[columns] << 8 | edges[columns + 1] - 1 - symbols,
        "rows": strings(np.hstack([cells, peeks])),
        "reciprocals": (peeks.shape[1] << 16) // (scales + 1),
    }


_BLANKS = {"prefix": _prefix_blanks, "arithmetic": _arithmetic_blanks}
