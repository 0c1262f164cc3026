"""The layouts and contexts that are worth trying on a sample."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np

from ..._support.types import Array
from ..automaton import Automaton
from ..batches.batch import Batch
from ..sampling import Candidate
from .contexts import NO_PLACES, count_levels, positions
from .tables import compile_model
from .training import fit, gains_of

# Callers thin a sample to this. More would hardly improve the few thousand states that fit.
MAX_SAMPLE_BYTES = 1 << 21
# Longer contexts pay only on long repeats, and each byte of them costs a sort of the sample.
USUAL_ORDER = 16
POSITIONS = 64
_ORDER_WITH_POSITIONS = 4
# The bits that a context must save on the sample. Text gains from many contexts that save little,
# but among random digits those are only noise.
_STRICT, _LENIENT = 12.0, 2.5


class Recipe(NamedTuple):
    layout: Array
    order: int
    budget: int
    # For each place and byte, a share that is set aside, whatever the sample says.
    room: Array | None = None


def candidates(keys: Batch, order: int | None, budget: int) -> Iterator[Candidate]:
    order = USUAL_ORDER if order is None else order
    places = positions(min(POSITIONS, int(np.diff(keys.offsets).max()) + 1))
    yield from try_recipe(keys, Recipe(NO_PLACES, order, budget))
    if len(places) > 1:
        recipe = Recipe(places, min(order, _ORDER_WITH_POSITIONS), budget)
        yield from try_recipe(keys, recipe, (_STRICT,))


def try_recipe(
    keys: Batch, recipe: Recipe, least_gains: tuple[float, ...] = (_STRICT, _LENIENT)
) -> Iterator[Candidate]:
    """Nothing, if the budget lacks room for the layout."""
    for least_gain, automaton in _automata(keys, recipe, least_gains):
        yield automaton, partial(_train, recipe=recipe, least_gain=least_gain, first=automaton)


def _automata(
    keys: Batch, recipe: Recipe, least_gains: tuple[float, ...]
) -> Iterator[tuple[float, Automaton]]:
    levels = count_levels(keys, recipe.layout, recipe.order)
    gains = gains_of(levels)
    for least_gain in least_gains:
        if model := fit(levels, gains, least_gain, recipe.layout, recipe.budget, recipe.room):
            yield least_gain, compile_model(model)


def _train(keys: Batch, recipe: Recipe, least_gain: float, first: Automaton) -> Automaton:
    """The first fit stands if all the keys have more kinds of byte than there is room for."""
    return next((automaton for _, automaton in _automata(keys, recipe, (least_gain,))), first)
