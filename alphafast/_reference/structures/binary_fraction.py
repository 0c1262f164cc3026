"""A number below 2, held as the ascending places of its one-bits: place p is worth 2^-p.

Each operation takes amortised O(1) time, however deep the places are.
"""


class BinaryFraction:
    def __init__(self) -> None:
        self._places = [-1]

    def truncate(self, place: int) -> bool:
        """Clears the bits after `place`, and tells whether any was set."""
        inexact = self._places[-1] > place
        while self._places[-1] > place:
            self._places.pop()
        return inexact

    def add_unit(self, place: int) -> int:
        """Adds 2^-place to a number below 1 with no later bits. Returns where the carry ends."""
        while self._places[-1] == place:
            self._places.pop()
            place -= 1
        self._places.append(place)
        return place

    def reaches_one(self) -> bool:
        return self._places[-1] == 0

    def ones(self) -> int:
        return len(self._places) - 1
