"""Codewords with given numbers of zeros and ones (De Prisco and Persiano)."""

from typing import Any

import numpy as np

from .._columns.recognise import refuse_table
from .._input.order.names import names_of, positions_by_name, values_of
from .._input.order.symbols import Symbols, name_position
from .._support.options import integer
from .lengths import MAX_LENGTH, require_spellable


def leftmost_words(pairs: Any, symbols: Symbols | None) -> list[str]:
    refuse_table(pairs, "pairs")
    counts = [_read_pair(pair, name_position(i, symbols)) for i, pair in enumerate(pairs)]
    require_spellable(np.array([0, *map(sum, counts)], np.int64))
    words: list[str] = []
    for position, (zeros, ones) in enumerate(counts):
        stem = _next_stem(words[-1], zeros, ones) if words else ""
        if stem is None:
            raise ValueError(
                f"no alphabetic code has this path vector: no codeword with {zeros} zeros "
                f"and {ones} ones is left for {name_position(position, symbols)}"
            )
        words.append(stem + "0" * (zeros - stem.count("0")) + "1" * (ones - stem.count("1")))
    return words


def _read_pair(pair: Any, where: str) -> tuple[int, int]:
    if (names := names_of(pair)) is not None:
        found = positions_by_name(names, ["zeros", "ones"], f"the pair at {where}", "fields")
        pair = [values_of(pair)[i] for i in found]
    try:
        zeros, ones = pair
    except (TypeError, ValueError) as error:
        raise type(error)(f"expected (zeros, ones) at {where}, not {pair!r}") from None
    zeros, ones = (integer(f"a count at {where}", count, 0) for count in (zeros, ones))
    if not 1 <= zeros + ones <= MAX_LENGTH:
        raise ValueError(f"the counts at {where} must sum to between 1 and {MAX_LENGTH}")
    return zeros, ones


def _next_stem(previous: str, zeros: int, ones: int) -> str | None:
    """Turns right off the previous word's path, as late as the counts allow."""
    turn, zeros_before = len(previous), previous.count("0")
    while (turn := previous.rfind("0", 0, turn)) >= 0:
        zeros_before -= 1
        if zeros_before <= zeros and turn - zeros_before < ones:
            return previous[:turn] + "1"
    return None
