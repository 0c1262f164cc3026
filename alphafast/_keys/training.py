"""Chooses the method and the contexts for a sample of keys."""

from collections.abc import Iterator

from . import arithmetic, prefix
from .automaton import Automaton
from .batches.batch import Batch
from .sampling import Candidate, best_of, thinned

MAX_SAMPLE_BYTES = 1 << 23
MAX_ORDERS = {
    "auto": arithmetic.MAX_ORDER,
    "prefix": prefix.MAX_ORDER,
    "arithmetic": arithmetic.MAX_ORDER,
}
LEAST_MEMORY: int = prefix.table_bytes(1)


def train(keys: Batch, method: str, order: int | None, budget: int) -> Automaton:
    """With no `order`, takes the one that does best on held-out keys."""
    keys = keys if keys.size <= MAX_SAMPLE_BYTES else thinned(keys, MAX_SAMPLE_BYTES)
    if method == "prefix" and order is not None:
        return prefix.train(keys, order, budget)

    def candidates(some: Batch) -> Iterator[Candidate]:
        if method == "prefix":
            yield from prefix.candidates(some, range(prefix.MAX_ORDER + 1), budget)
            return
        if method == "auto":
            # It seldom wins, and the orders between these seldom beat both.
            orders = [0, prefix.MAX_ORDER] if order is None else [min(order, prefix.MAX_ORDER)]
            yield from prefix.candidates(some, orders, budget)
        yield from arithmetic.candidates(some, order, budget)

    tried = keys if method == "prefix" else thinned(keys, arithmetic.MAX_SAMPLE_BYTES)
    return best_of(tried, candidates)(keys)
