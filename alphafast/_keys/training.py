"""Chooses the method and the contexts for a sample of keys."""

from collections.abc import Callable, Iterator
from functools import partial

from . import arithmetic, intervals, prefix
from .automaton import Automaton
from .batches.batch import Batch
from .sampling import best_of, thinned

MAX_SAMPLE_BYTES = 1 << 23
MAX_ORDERS = {
    "auto": arithmetic.MAX_ORDER,
    "prefix": prefix.MAX_ORDER,
    "arithmetic": arithmetic.MAX_ORDER,
    "intervals": 0,
}
LEAST_MEMORY: int = prefix.table_bytes(1)


def train(keys: Batch, method: str, order: int | None, budget: int) -> Automaton:
    """With no `order`, takes the one that does best on held-out keys."""
    if method == "intervals":
        return intervals.train(keys, budget)
    keys = keys if keys.size <= MAX_SAMPLE_BYTES else thinned(keys, MAX_SAMPLE_BYTES)
    if method == "prefix" and order is not None:
        return prefix.train(keys, order, budget)

    if method == "prefix":
        every = range(prefix.MAX_ORDER + 1)
        return best_of(keys, lambda some: prefix.candidates(some, every, budget))(keys)
    fewer = thinned(keys, arithmetic.MAX_SAMPLE_BYTES)

    def candidates(some: Batch) -> Iterator[tuple[Automaton, Callable[[], Automaton]]]:
        if method == "auto":
            # It seldom wins, and the orders between these seldom beat both.
            orders = [0, prefix.MAX_ORDER] if order is None else [min(order, prefix.MAX_ORDER)]
            for trial, finish in prefix.candidates(some, orders, budget):
                yield trial, partial(finish, keys)
        for trial, finish in arithmetic.candidates(some, order, budget):
            yield trial, partial(finish, fewer)

    return best_of(fewer, candidates)()
