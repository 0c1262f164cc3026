"""Fits an automaton to packed rows, with the column and the place in it as context."""

from collections.abc import Iterator, Sequence

import numpy as np

from ..._support.types import Array
from .. import arithmetic
from ..automaton import Automaton
from ..batches.batch import Batch
from ..codec import DEFAULT_MEMORY
from ..sampling import best_of, thinned
from .schema import Column
from .types import DECIMAL, FIXED, FLOAT, TEXT, TIME

# Enough for a date or a code. The rest of a longer text shares the last place.
_TEXT_POSITIONS = 32
_DECIMAL_PAIRS = 6
_TRIAL_BYTES, _TRIAL_ORDER = 1 << 17, 3


def _decimal_places() -> Array:
    """Each sign has places for an exponent's three bytes, and then for the pairs of digits."""
    size = 3 + _DECIMAL_PAIRS
    layout = np.full((1 + 2 * size, 256), 1 + 2 * size)
    for start, direction in (1, 1), (1 + size, -1):
        part, heads = layout[start : start + size, ::direction], layout[0, ::direction]
        heads[0x9C:0xA4] = start + 3 - np.r_[3:-1:-1, 0:4]
        following = np.arange(start + 1, start + size + 1).clip(0, start + size - 1)[:, None]
        part[:3], part[3:, 1::2] = following[:3], following[3:]
    return layout


def _places(column: Column, positions: int) -> Array:
    """A column's layout, in which the place after the last stands for the next column."""
    kind = column.type.kind
    if kind == DECIMAL:
        return _decimal_places()[:, :: -1 if column.descending else 1]
    groups = 0 if kind != TIME else 2 if column.type.per_second == 10**6 else 3
    count = {TEXT: positions + 1, FIXED: 17}.get(kind, 9 + 2 * groups)
    layout = np.arange(1, count + 1)[:, None].repeat(256, axis=1)
    if kind == TEXT:
        # The last place is the one after an escape.
        layout[-2:] = positions - 1
        layout[:-1, [2, 0xFE]], layout[:-1, 1] = positions, count
    elif kind not in (FLOAT, FIXED):
        # An integer's first byte tells how many follow, and a group's last whether another does.
        layout[0, 0x77:0x89] = 9 - np.r_[8:-1:-1, 0:9]
        layout[10::2, ::2] = count
    layout = layout[:, ::-1] if column.descending else layout
    layout[0, [0, 0xFF]] = count
    return layout


def _layout(columns: Sequence[Column], positions: Sequence[int]) -> Array:
    parts, start = [], 0
    for places in map(_places, columns, positions):
        parts.append(places + start)
        start += len(places)
    return np.vstack([*parts, np.full(256, start)])


def text_positions(column: Column, packed: Batch) -> int:
    """How many places a text should have, from that column packed alone.

    Position pays on fixed formats and hurts prose. Two places only set the first byte apart.
    """

    def candidates(some: Batch) -> Iterator[tuple[Automaton, int]]:
        longest = int(np.diff(some.offsets).max().clip(2, _TEXT_POSITIONS))
        for count in sorted({2, longest}):
            recipe = arithmetic.Recipe(_layout([column], [count]), _TRIAL_ORDER, DEFAULT_MEMORY)
            automaton, _ = next(arithmetic.try_recipe(some, recipe))
            yield automaton, count

    return best_of(thinned(packed, _TRIAL_BYTES), candidates)


def train(columns: Sequence[Column], positions: Sequence[int], packed: Batch) -> Automaton:
    recipe = arithmetic.Recipe(_layout(columns, positions), arithmetic.USUAL_ORDER, DEFAULT_MEMORY)
    sample = thinned(packed, arithmetic.MAX_SAMPLE_BYTES)
    return best_of(sample, lambda some: arithmetic.try_recipe(some, recipe))(sample)
