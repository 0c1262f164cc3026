"""One round of package-merge, which freezes the pairs that every later round would make again.

A frozen pair's package is an item of all later rounds, and its two items are dropped from them.
With those pairs put back, a round makes the very pairs that a round over all the items would, in
the same order and at the same tiles. src/optimal/package_round.pxd says why.
"""

import math
from array import array
from typing import Any

from ..structures.work_list import WorkList

# (weight, node, the node that a tile was last laid on). Tile i is node i.
_Item = tuple[Any, int, int]
_BOTTOM = -1


class Rounds:
    def __init__(self, tiles: list[int]) -> None:
        self._n = len(tiles)
        self._items: list[_Item] = [(weight, i, _BOTTOM) for i, weight in enumerate(tiles)]
        self._pairs = array("I")
        self.is_dropped = bytearray(self._n)
        # The last round's packages, each with its weight.
        self.frozen: dict[int, int] = {}
        self.unfrozen: dict[int, int] = {}

    def cost(self) -> int:
        return sum(self.frozen.values()) + sum(self.unfrozen.values())

    def inside(self, package: int) -> "array[int]":
        start = 2 * (package - self._n)
        return self._pairs[start : start + 2]

    def run(self) -> None:
        items, work = self._items, WorkList()
        kept: list[_Item] = []
        first_new, self.unfrozen = len(self.is_dropped), {}
        # The lightest weight that may pair off otherwise in a later round.
        disturbed = math.inf
        for place, (weight, node, laid_on) in enumerate([*items, (math.inf, _BOTTOM, _BOTTOM)]):
            if node >= self._n:
                work.insert((weight, place))
                if node in self.frozen:
                    kept.append(items[place])
                else:
                    disturbed = min(disturbed, weight)
                continue
            sets_off = not self._is_gone(laid_on)
            for left, right in work.take_pairs(weight if sets_off else 0):
                total, package = left[0] + right[0], len(self.is_dropped)
                made = self.frozen if max(left[0], right[0]) < disturbed else self.unfrozen
                made[package] = total
                self._pairs.extend((items[left[1]][1], items[right[1]][1]))
                self.is_dropped.append(False)
                kept.append((total, package, _BOTTOM))
                passes_equals = first_new == self._n or total == 0
                disturbed = min(disturbed, total + passes_equals)
            if sets_off:
                laid_on = _BOTTOM if work.last_node() < 0 else items[work.last_node()][1]
            disturbed = max(disturbed, weight)
            kept.append((weight, node, laid_on))
            if not self._is_gone(node):
                work.append((weight, place))

        for package in range(first_new, len(self.is_dropped)):
            if package in self.frozen:
                for item in self.inside(package):
                    self.is_dropped[item] = True
        self._items = [item for item in kept[:-1] if self._plays_a_part(*item[1:])]

    def _is_gone(self, node: int) -> bool:
        return node != _BOTTOM and bool(self.is_dropped[node])

    def _plays_a_part(self, node: int, laid_on: int) -> bool:
        """A dropped tile still sets pairs off, until what it is laid on is dropped too."""
        return not self._is_gone(node) or (node < self._n and not self._is_gone(laid_on))
