"""Sorts strings by their bytes."""

from itertools import pairwise

from ..._support.types import Array


def sort_texts(data: Array, ends: Array, order: Array) -> bool:
    """String i lies between ends[i] and ends[i + 1], and holds no zero byte.

    Tells whether they are distinct. If they are not, `order` is undefined.
    """
    whole = data.tobytes()
    texts = [whole[before + 1 : end] for before, end in pairwise(ends.tolist())]
    order[:] = sorted(range(len(texts)), key=texts.__getitem__)
    return len(set(texts)) == len(texts)
