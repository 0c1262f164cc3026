"""Fits an automaton to packed rows."""

from collections.abc import Iterator, Sequence

import numpy as np

from .. import arithmetic, intervals
from ..automaton import Automaton
from ..batches.batch import Batch
from ..codec import DEFAULT_MEMORY
from ..sampling import best_of, thinned
from . import growth, layouts
from .future import later_rows
from .layouts import Layout
from .sample import Packing
from .schema import Column
from .types import TEXT

# Enough for a date or a code. The rest of a longer text shares the last place.
_TEXT_POSITIONS = 32
_TRIAL_BYTES, _TRIAL_ORDER = 1 << 17, 3
# For so many rows, the intervals method also learns from one of the future.
_LATER_ONE_IN = 7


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


def _by_arithmetic(columns: Sequence[Column], packing: Packing, budget: int) -> Automaton:
    """With the column and the place in it as context."""
    following, room = next(
        layout for layout in _layouts(columns, packing) if arithmetic.fits(layout.following, budget)
    )
    recipe = arithmetic.Recipe(
        following, arithmetic.USUAL_ORDER, budget, room if room.any() else None
    )
    sample = thinned(packing(range(len(columns))), arithmetic.MAX_SAMPLE_BYTES)
    return best_of(sample, lambda some: arithmetic.try_recipe(some, recipe))(sample)


def _by_intervals(columns: Sequence[Column], packing: Packing, budget: int) -> Automaton:
    rows = thinned(packing(range(len(columns))), intervals.MAX_SAMPLE_BYTES * 3 // 4)
    if not any(map(growth.grows, columns)):
        return intervals.train(rows, budget)
    later = later_rows(columns, rows, 0)
    taught = later.select(np.arange(later.key_count) % _LATER_ONE_IN == 0)
    data = np.r_[rows.data, taught.data]
    both = Batch(data, np.r_[rows.offsets, rows.size + taught.offsets[1:]])
    return intervals.train(both, budget, later_rows(columns, rows, 1))


METHODS = {"auto": _by_arithmetic, "intervals": _by_intervals}
