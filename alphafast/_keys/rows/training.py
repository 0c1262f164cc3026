"""Fits an automaton to packed rows, with the column and the place in it as context."""

from collections.abc import Iterator, Sequence

import numpy as np

from .. import arithmetic
from ..automaton import Automaton
from ..batches.batch import Batch
from ..codec import DEFAULT_MEMORY
from ..sampling import best_of, thinned
from . import growth, layouts
from .layouts import Layout
from .sample import Packing
from .schema import Column
from .types import TEXT

# Enough for a date or a code. The rest of a longer text shares the last place.
_TEXT_POSITIONS = 32
_TRIAL_BYTES, _TRIAL_ORDER = 1 << 17, 3


def _text_positions(column: Column, packed: Batch) -> int:
    """How many places a text should have, from that column packed alone.

    Position pays on fixed formats and hurts prose. Two places only set the first byte apart.
    """

    def candidates(some: Batch) -> Iterator[tuple[Automaton, int]]:
        longest = int(np.diff(some.offsets).max().clip(2, _TEXT_POSITIONS))
        for count in sorted({2, longest}):
            following, _ = layouts.of_row([layouts.of_column(column, count)])
            recipe = arithmetic.Recipe(following, _TRIAL_ORDER, DEFAULT_MEMORY)
            automaton, _ = next(arithmetic.try_recipe(some, recipe))
            yield automaton, count

    return best_of(thinned(packed, _TRIAL_BYTES), candidates)


def _layouts(columns: Sequence[Column], packing: Packing) -> Iterator[Layout]:
    """The best, and then those that take less memory."""
    positions = [
        _text_positions(column, packing([i])) if column.type.kind == TEXT else 0
        for i, column in enumerate(columns)
    ]
    numbers = {
        i: growth.numbers_in(c, packing([i])) for i, c in enumerate(columns) if growth.grows(c)
    }
    leading = max(numbers, key=lambda i: len(numbers[i].distinct), default=None)
    places = {
        i: growth.Places(columns[i], each, i == leading)
        for i, each in numbers.items()
        if each.distinct
    }
    for counts, with_room in (
        (positions, places),
        ([2] * len(columns), places),
        ([2] * len(columns), {}),
    ):
        parts = [layouts.of_column(c, counts[i], with_room.get(i)) for i, c in enumerate(columns)]
        yield layouts.of_row(parts)
    yield layouts.of_row([])


def train(columns: Sequence[Column], packing: Packing, budget: int) -> Automaton:
    following, room = next(
        layout for layout in _layouts(columns, packing) if arithmetic.fits(layout.following, budget)
    )
    recipe = arithmetic.Recipe(
        following, arithmetic.USUAL_ORDER, budget, room if room.any() else None
    )
    sample = thinned(packing(range(len(columns))), arithmetic.MAX_SAMPLE_BYTES)
    return best_of(sample, lambda some: arithmetic.try_recipe(some, recipe))(sample)
