"""The stored form of an `AIFVCode`. docs/formats.md describes it."""

import re
from fractions import Fraction
from typing import Any

from ..._code.sealed_json import JsonFormat, symbols_in
from ..._input.order.symbols import distinct

# For each symbol, its word and the next tree.
Tree = tuple[tuple[str, str], ...]
Parts = tuple[tuple[Any, ...], tuple[tuple[str, Tree], ...]]

FORMAT = JsonFormat("AIFVCode", "alphafast-aifv")
# Checking a word takes quadratic time. `aifv` makes none that is nearly so long.
_MOST_WORD_BITS = 1 << 14


def dump(parts: Parts) -> bytes:
    return FORMAT.seal({"trees": parts[1]}, parts[0])


def build(fields: dict[str, Any]) -> Parts:
    symbols = distinct(symbols_in(fields)).as_tuple
    trees = {name: tuple((word, then) for word, then in tree) for name, tree in fields["trees"]}
    if not symbols or next(iter(trees), None) != "F" or len(trees) < len(fields["trees"]):
        raise ValueError("it needs a symbol, and distinct trees that start with F")
    spans = {name: _span(name) for name in trees}
    for name, tree in trees.items():
        if len(tree) != len(symbols):
            raise ValueError(f"tree {name} has {len(tree)} words for {len(symbols)} symbols")
        ends = [spans[name][0]]
        for word, then in tree:
            if not isinstance(word, str) or word.strip("01") or len(word) > _MOST_WORD_BITS:
                raise ValueError(f"tree {name} has a word that is not up to {_MOST_WORD_BITS} bits")
            ends += ((int("0" + word, 2) + end) / (1 << len(word)) for end in spans[then])
        ends.append(spans[name][1])
        if ends != sorted(ends):
            raise ValueError(f"the cells of tree {name} overlap, or leave its interval")
    return symbols, tuple(trees.items())


def _span(name: str) -> tuple[Fraction, Fraction]:
    if not re.fullmatch("F|[LR][2-8]", name):
        raise ValueError(f"no tree can have the name {name!r}")
    corner = Fraction(1, 1 << int(name[1:] or 0))
    return corner * (name[0] == "L"), 1 - corner * (name[0] == "R")
