"""The weights of searches that find a key, and of those that end between two, as one row."""

from .._support.types import PerSymbol
from .exact.numbers import Weights, own_numbers
from .order.pairing import warn_if_reordered
from .order.symbols import Symbols
from .weights import Problem, normalise


def read_searches(hits: PerSymbol, misses: PerSymbol | None, most: int) -> tuple[Weights, Symbols]:
    """A miss, a hit, and so on to the last miss; and the keys. Without misses, those weigh 0."""
    _, on_keys, keys = _normalise("hits", hits)
    if (n := len(keys)) > most:
        raise ValueError(f"a search tree here needs n <= {most:,} keys, not {n:,}")
    row = [0] * (2 * n + 1)
    row[1::2] = own_numbers(on_keys)
    if misses is not None:
        _, between, gaps = _normalise("misses", misses)
        warn_if_reordered(misses, gaps)
        if len(gaps) != n + 1:
            raise ValueError(f"{n} hits need {n + 1} misses, not {len(gaps)}")
        row[::2] = own_numbers(between)
    return normalise(row).weights, keys


def _normalise(name: str, weights: PerSymbol) -> Problem:
    try:
        return normalise(weights)
    except (TypeError, ValueError) as error:
        raise type(error)(f"{name}: {error}") from None
