"""The cheapest AIFV trees when moving to each tree has a given penalty.

The kernel fills the tables in floats. The trees are then read off in integers, by trying every
choice that the floats cannot rule out, so they are exactly optimal.
"""

import math
from fractions import Fraction
from itertools import accumulate
from typing import NamedTuple

import numpy as np

from .._shared import intervals
from .._shared.intervals import ANY_CUT, FIRST_CUT, LAST_CUT, NO_CUT, Rule
from .aifv_storage import Tree

# Far above the rounding error of a cost, as a share of the terms in it.
_TOLERANCE = 1e-11

# A table, and the start and size of an interval.
_Cell = tuple[str, int, int]


class _Shape(NamedTuple):
    """A tree as two parts, each under some bits. "@L2" is one symbol that leads to L2."""

    target: str
    left: str
    left_bits: str
    right: str
    right_bits: str
    cuts: int

    @property
    def depth(self) -> int:
        return max(len(self.left_bits), len(self.right_bits))

    def parts(self, start: int, size: int, k: int) -> list[tuple[str, _Cell]]:
        """With k symbols in the left part."""
        left, right = (self.left, start, k), (self.right, start + k, size - k)
        return [(self.left_bits, left), (self.right_bits, right)][: 1 + (k < size)]


def _shapes(delay: int) -> list[_Shape]:
    """L1 and R1, all under one bit, are only parts of others."""
    shapes = [_Shape("F", "F", "0", "F", "1", ANY_CUT)]
    for e in range(2, delay + 1):
        shapes.append(_Shape("F", "F", "0" * e, f"@L{e}", "", LAST_CUT))
        shapes.append(_Shape("F", f"@R{e}", "", "F", "1" * e, FIRST_CUT))
    for d in range(1, delay + 1):
        shapes.append(_Shape(f"L{d}", "F", "1", "F", "", NO_CUT))
        shapes.append(_Shape(f"R{d}", "F", "0", "F", "", NO_CUT))
        if d > 1:
            shapes.append(_Shape(f"L{d}", f"L{d - 1}", "0", "F", "1", ANY_CUT))
            shapes.append(_Shape(f"R{d}", "F", "0", f"R{d - 1}", "1", ANY_CUT))
        for e in range(2, d):
            shapes.append(_Shape(f"L{d}", f"L{d - e}", "0" * e, f"@L{e}", "", LAST_CUT))
            shapes.append(_Shape(f"R{d}", f"@R{e}", "", f"R{d - e}", "1" * e, FIRST_CUT))
    return shapes


def _lone_symbols(penalties: dict[str, Fraction]) -> dict[str, tuple[Fraction, tuple[str, str]]]:
    """For each table, what a lone symbol costs a unit of weight, and its word and next tree."""
    lone = {
        "F": (Fraction(0), ("", "F")),
        "L1": (Fraction(1), ("1", "F")),
        "R1": (Fraction(1), ("0", "F")),
    }
    for name, penalty in list(penalties.items())[1:]:
        lone[name] = min(lone[name[0] + "1"], (penalty, ("", name)))
        # Its shape charges every symbol for the bits that the others lie under.
        lone["@" + name] = penalty - int(name[1:]), ("", name)
    return lone


class CheapestTrees:
    """`penalties` has the trees' names as keys, with "F" first and free."""

    def __init__(self, weights: list[int], penalties: dict[str, Fraction]) -> None:
        self._weights, self._before = weights, [0, *accumulate(weights)]
        self._shapes, self._lone = _shapes(len(penalties) // 2 + 1), _lone_symbols(penalties)
        self._unit = math.lcm(*(penalty.denominator for penalty in penalties.values()))
        # The exact cost of a cell, times the unit, and its parts.
        self._best: dict[_Cell, tuple[int, list[tuple[str, _Cell]]]] = {}

        shares = np.array([weight / self._before[-1] for weight in weights])
        prices, index = [float(price) for price, _ in self._lone.values()], list(self._lone).index
        tables = intervals.new_tables(np.outer(prices, shares), math.inf)
        rules = [
            Rule(index(s.target), index(s.left), index(s.right), s.cuts, s.depth)
            for s in self._shapes
        ]
        intervals.fill(tables, rules, shares)
        self._tables, self._largest_price = dict(zip(self._lone, tables)), max(map(abs, prices))

    def tree(self, name: str) -> Tree:
        root = name, 0, len(self._weights)
        self._solve(root)
        entries, pending = [], [("", root)]
        while pending:
            word, cell = pending.pop()
            if cell[2] == 1:
                bits, following = self._lone[cell[0]][1]
                entries.append((word + bits, following))
            pending += ((word + bits, part) for bits, part in reversed(self._best[cell][1]))
        return tuple(entries)

    def _solve(self, root: _Cell) -> None:
        pending: list[tuple[_Cell, list[tuple[int, list[tuple[str, _Cell]]]]]] = [(root, [])]
        while pending:
            cell, choices = pending.pop()
            table, start, size = cell
            weight = self._unit * (self._before[start + size] - self._before[start])
            if choices:
                costs = [
                    depth * weight + sum(self._best[p][0] for _, p in parts)
                    for depth, parts in choices
                ]
                self._best[cell] = min(costs), choices[costs.index(min(costs))][1]
            elif size == 1:
                self._best[cell] = int(weight * self._lone[table][0]), []
            elif cell not in self._best:
                choices = self._near_best(cell)
                pending.append((cell, choices))
                pending += (
                    (p, []) for _, parts in choices for _, p in parts if p not in self._best
                )

    def _near_best(self, cell: _Cell) -> list[tuple[int, list[tuple[str, _Cell]]]]:
        table, start, size = cell
        share = (self._before[start + size] - self._before[start]) / self._before[-1]
        best = self._tables[table][start, size]
        bound = best + _TOLERANCE * (abs(best) + share * self._largest_price) + 1e-290
        choices = []
        for shape in (shape for shape in self._shapes if shape.target == table):
            left, right = self._tables[shape.left], self._tables[shape.right]
            room = bound - shape.depth * share
            if shape.cuts == ANY_CUT:
                ks = (
                    np.flatnonzero(intervals.split_sums(left, right, size, start) <= room) + 1
                ).tolist()
            else:
                k = {FIRST_CUT: 1, LAST_CUT: size - 1, NO_CUT: size}[shape.cuts]
                ks = [k] * bool(left[start, k] + (k < size and right[start + k, size - k]) <= room)
            choices += [(shape.depth, shape.parts(start, size, k)) for k in ks]
        return choices
