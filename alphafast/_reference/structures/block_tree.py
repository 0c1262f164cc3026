"""A sequence of weighted entries as a B+-tree, searched by weight.

Each node knows its size and its greatest weight. Full nodes are split, and only empty ones are
removed, so the depth is logarithmic in the number of insertions. Places count from the end of the
sequence, where the last entry is at 0, and so stay valid while entries to their left come and go.
"""

from typing import Any, NamedTuple

_FAN_OUT = 16


class Entry(NamedTuple):
    weight: Any
    node: int
    size: int = 1


class BlockTree:
    """Its parts are all entries or all trees, and are held from the last to the first."""

    def __init__(self, parts: list[Any]) -> None:
        self.parts = parts
        self.size: int = sum(part.size for part in parts)
        self.weight: Any = max(part.weight for part in parts)

    def _locate(self, place: int) -> tuple[int, int]:
        """The part that holds the place, and the place within that."""
        if self.size == len(self.parts):
            return place, 0
        i = 0
        while place >= self.parts[i].size:
            place -= self.parts[i].size
            i += 1
        return i, place

    def __getitem__(self, place: int) -> Entry:
        i, place = self._locate(place)
        part = self.parts[i]
        return part if isinstance(part, Entry) else part[place]

    def pop(self, place: int) -> Entry:
        i, place = self._locate(place)
        part = self.parts[i]
        entry = part if isinstance(part, Entry) else part.pop(place)
        if part is entry or not part.size:
            del self.parts[i]
        self.size -= 1
        if self.parts and entry.weight == self.weight:
            self.weight = max(part.weight for part in self.parts)
        return entry

    def insert(self, place: int, entry: Entry) -> None:
        """The entry takes the place, just right of the one that had it."""
        self._insert(place, entry)
        if len(self.parts) == _FAN_OUT:
            self.parts = self._halves()

    def _insert(self, place: int, entry: Entry) -> None:
        i, place = self._locate(place)
        part = self.parts[i]
        self.size, self.weight = self.size + 1, max(self.weight, entry.weight)
        if isinstance(part, Entry):
            self.parts.insert(i, entry)
        else:
            part._insert(place, entry)
            if len(part.parts) == _FAN_OUT:
                self.parts[i : i + 1] = part._halves()

    def _halves(self) -> list["BlockTree"]:
        return [BlockTree(self.parts[: _FAN_OUT // 2]), BlockTree(self.parts[_FAN_OUT // 2 :])]

    def search_left(self, start: int, weight: Any) -> int | None:
        """The nearest place, from `start` on, whose entry has at least this weight."""
        passed = 0
        for part in self.parts:
            if passed + part.size > start and part.weight >= weight:
                found = 0 if isinstance(part, Entry) else part.search_left(start - passed, weight)
                if found is not None:
                    return passed + found
            passed += part.size
        return None
