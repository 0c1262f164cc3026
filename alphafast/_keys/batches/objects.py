"""Keys that are Python's objects."""

import contextlib
from collections.abc import Iterable
from typing import Any

import numpy as np

from ..._columns.column import Column, of_bytes


def as_bytes(key: Any, text: bool, where: str = "") -> bytes:
    """`text` allows a str, as UTF-8."""
    if text and isinstance(key, str):
        try:
            return key.encode()
        except UnicodeEncodeError as error:
            raise ValueError(f"the key{where} has no UTF-8 form: {error}") from None
    if isinstance(key, bytes | bytearray | memoryview):
        return bytes(key)
    expected = f"the key{where} must be bytes or str" if text else f"the data{where} must be bytes"
    raise TypeError(f"{expected}, not {type(key).__name__}")


def pack_objects(keys: Any, text: bool) -> Column:
    if isinstance(keys, str | bytes | bytearray | memoryview) or not isinstance(keys, Iterable):
        raise TypeError(f"expected a collection of keys, not one {type(keys).__name__}")
    if len(shape := getattr(keys, "shape", [0])) != 1:
        raise ValueError(f"an array of keys must have one dimension, not shape {shape}")
    items = _as_bytes_list(keys.tolist() if isinstance(keys, np.ndarray) else list(keys), text)
    return of_bytes(items)


def _as_bytes_list(items: list[Any], text: bool) -> list[bytes]:
    types = set(map(type, items))
    if types == {bytes}:
        return items
    if text and types == {str}:
        with contextlib.suppress(UnicodeEncodeError):
            return list(map(str.encode, items))
    return [as_bytes(item, text, f" at position {i}") for i, item in enumerate(items)]
