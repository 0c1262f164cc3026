"""Python's numbers, and int64, as machine integers of one or two words."""

from typing import Any

import numpy as np

from ..._support.types import Array

_TOO_WIDE = 128


def pack_numbers(items: list[Any]) -> Array | None:
    """An array, if all are ints that fit int64, or all are floats."""
    types = set(map(type, items))
    if types <= {int} and all(-(2**63) <= item < 2**63 for item in items):
        return np.array(items, np.int64)
    return np.array(items, np.float64) if types == {float} else None


def is_plain_row(values: object) -> bool:
    """Whether it is a row of int64 or float64 that a kernel can read as it is."""
    if type(values) is not np.ndarray or not (values.flags.c_contiguous and values.flags.aligned):
        return False
    return values.ndim == 1 and values.dtype in (np.int64, np.float64)


def widen(values: Array | list[int], wide: Array) -> int:
    """Copies into a WIDE array, and returns the number of bits in the largest total of a row.

    That is 128 if a value is negative or a total would need more, and `wide` is then undefined.
    """
    rows = np.array(values, object).reshape(-1, wide.shape[-1])
    bits: int = max(map(sum, rows.tolist())).bit_length()
    if bits >= _TOO_WIDE or rows.min() < 0:
        return _TOO_WIDE
    wide["low"] = (rows & (2**64 - 1)).reshape(wide.shape)
    wide["high"] = (rows >> 64).reshape(wide.shape)
    return bits
