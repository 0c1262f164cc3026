"""How far to trust a context's own counts, and how far its parent.

The rule is Pitman and Yor's: each symbol that was seen gives up a discount, and the parent gets
those and a fixed strength. Both numbers are chosen for each level and place, by how well each
occurrence is predicted from all the others.
"""

from itertools import product
from typing import NamedTuple

import numpy as np

from ..._support.types import Array
from .contexts import Level

# From "the context decides" to "it says nothing".
_DISCOUNTS, _STRENGTHS = np.array(
    [*product([0.02, 0.3, 0.55, 0.7, 0.85], [0.02, 0.5, 2, 8]), *product([0], [32, 200, 2e3, 1e6])]
).T
_MOST_PAIRS_TRIED = 1 << 13
# In nats. Or a place whose byte is certain would overrule one whose bytes are all as likely.
_LARGEST_VOTE = 50


class Blend(NamedTuple):
    own: Array  # for each pair
    kept: Array  # for each context
    # For each pair: its probability, and what that would be with one occurrence fewer.
    with_all: Array
    with_others: Array


def blend(level: Level, counts: Array, inherited: Array, inherited_by_others: Array) -> Blend:
    """Every count is at least 1. The last two give each pair's probability in the parent."""
    contexts, size = level.contexts, len(level.places)
    totals, kinds = np.bincount(contexts, counts, size), np.bincount(contexts, minlength=size)
    others, other_kinds = totals[contexts] - 1, kinds[contexts] - (counts == 1)

    def predict(pairs: slice, discount: Array, strength: Array) -> Array:
        kept = (strength + discount * other_kinds[pairs]) * inherited_by_others[pairs]
        own = np.maximum(counts[pairs] - 1 - discount, 0)
        return np.asarray((own + kept) / (others[pairs] + strength))

    some = slice(None, None, len(counts) // _MOST_PAIRS_TRIED + 1)
    places, place_count = level.places[contexts[some]], level.places.max() + 1
    scores = np.array(
        [
            np.bincount(places, counts[some] * np.log(predict(some, *rule)), place_count)
            for rule in zip(_DISCOUNTS, _STRENGTHS)
        ]
    )
    # A place with little to show follows the rest.
    votes = (scores - scores.max(axis=0)).clip(-_LARGEST_VOTE).sum(axis=1, keepdims=True)
    best = np.argmax(scores + votes * 10 / len(places), axis=0)
    discounts, strengths = _DISCOUNTS[best][level.places], _STRENGTHS[best][level.places]
    own, kept = counts - discounts[contexts], strengths + discounts * kinds
    with_all = (own + kept[contexts] * inherited) / (totals + strengths)[contexts]
    return Blend(
        own, kept, with_all, predict(slice(None), discounts[contexts], strengths[contexts])
    )
