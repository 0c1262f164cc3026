"""The order of symbols, as Python's `sorted` would give it."""

from itertools import pairwise
from typing import Any

import numpy as np

from ..._backend import kernels
from ..._support.types import Array

# Fewer are sorted sooner than their arrays are made.
_MANY = 64
_ADVICE = "; give a list of the values, in the order that you want"


def sorted_order(keys: Any) -> Any:
    """For distinct keys of any type."""
    if isinstance(keys, np.ndarray):
        return np.argsort(keys)
    try:
        order = sorted(range(len(keys)), key=keys.__getitem__)
    except TypeError as error:
        raise TypeError(f"the keys cannot be sorted ({error}){_ADVICE}") from None
    for a, b in pairwise(order):
        if not keys[a] < keys[b]:
            raise ValueError(f"keys {keys[a]!r} and {keys[b]!r} have no order{_ADVICE}")
    return order


def quick_order(keys: tuple[Any, ...]) -> Array | None:
    """For many distinct str, bytes, ints or floats. None for anything else."""
    if len(keys) < _MANY:
        return None
    types = set(map(type, keys))
    if types == {str}:
        # UTF-8 sorts as code points do.
        return _order_of_joined("\0".join(keys).encode("utf-8", "surrogatepass"), len(keys))
    if types == {bytes}:
        return _order_of_joined(b"\0".join(keys), len(keys))
    numbers = kernels.weights.pack_numbers(list(keys))
    if numbers is None:
        return None
    order = np.argsort(numbers)
    return order if (numbers[order[:-1]] < numbers[order[1:]]).all() else None


def _order_of_joined(joined: bytes, count: int) -> Array | None:
    data = np.frombuffer(joined, np.uint8)
    gaps = np.flatnonzero(data == 0)
    if len(gaps) != count - 1:
        return None
    ends, order = (
        np.concatenate([[-1], gaps, [len(data)]], dtype=np.int64),
        np.empty(count, np.int32),
    )
    return order if kernels.weights.sort_texts(data, ends, order) else None
