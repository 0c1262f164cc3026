"""The Garsia-Wachs work list.

Leaves join at the right end, and pairs leave from there. A merged node moves left, past every
entry that is no heavier. So the list never rises, except just after an isolated dip, and a
merged node's place follows from its weight alone. It can therefore wait in a priority queue
until that place is among the last three, which are all that a step looks at.
"""

import heapq
import math
from collections.abc import Iterator
from typing import Any

# (weight, node). Merged nodes are numbered in the order in which they are inserted.
Entry = tuple[Any, int]


class WorkList:
    def __init__(self) -> None:
        self._stack: list[Entry] = [(math.inf, -1)] * 3
        self._deferred: list[Entry] = []

    def append(self, leaf: Entry) -> None:
        """Only after `take_pairs` is exhausted for this leaf's weight."""
        self._stack.append(leaf)

    def insert(self, entry: Entry) -> None:
        heapq.heappush(self._deferred, entry)

    def last_node(self) -> int:
        """Only after `take_pairs` is exhausted. It is -1 if the list is empty."""
        return self._stack[-1][1]

    def take_pairs(self, upcoming: Any) -> Iterator[tuple[Entry, Entry]]:
        """Removes the locally minimal pairs that the upcoming weight makes at the right end.

        Of equal weights, the one further right counts as lighter.
        """
        stack = self._stack
        while True:
            self._settle()
            if stack[-2][0] >= upcoming:
                return
            place = -2 if stack[-3][0] < stack[-1][0] else -1
            right = stack.pop(place)
            yield stack.pop(place), right

    def _settle(self) -> None:
        stack, deferred = self._stack, self._deferred
        while deferred and deferred[0][0] < max(stack[-3][0], stack[-2][0]):
            entry = heapq.heappop(deferred)
            place = len(stack)
            while stack[place - 1][0] <= entry[0]:
                place -= 1
            stack.insert(place, entry)
