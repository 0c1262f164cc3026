"""Builds Python lists from arrays."""

from itertools import pairwise
from typing import Any

from .._support.types import Array


def split(data: Array, offsets: Array) -> list[bytes]:
    whole = data.tobytes()
    return [whole[start:end] for start, end in pairwise(offsets.tolist())]


def take(items: tuple[Any, ...], indices: Array) -> list[Any]:
    return [items[index] for index in indices.tolist()]
