"""Builds Python lists from arrays."""

from itertools import pairwise
from typing import Any

from ..._support.types import Array


def split_bytes(data: Array, offsets: Array) -> list[bytes]:
    whole = data.tobytes()
    return [whole[start:end] for start, end in pairwise(offsets.tolist())]


def take_items(items: tuple[Any, ...], indices: Array) -> list[Any]:
    return [items[index] for index in indices.tolist()]
