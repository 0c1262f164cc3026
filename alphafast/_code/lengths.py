"""Checks users' codeword lengths."""

from typing import Any

import numpy as np

from .._backend import kernels
from .._input.frames import first_masked
from .._input.symbols import Symbols, name_position
from .._support.types import Array
from .digits import count_fitting

MAX_LENGTH = 2**31 - 1


def read_lengths(column: Any, symbols: Symbols | None) -> Array:
    """A fresh int32 array."""
    if (masked := first_masked(column)) is not None:
        raise ValueError(f"the length at {name_position(masked, symbols)} is masked")
    array = np.asarray(column) if hasattr(column, "__array__") else np.array(list(column), object)
    if array.ndim != 1 or not array.size:
        raise ValueError(f"lengths must be one non-empty row, not of shape {array.shape}")
    if array.dtype.kind not in "iu":
        for position, item in enumerate(array):
            if isinstance(item, bool) or not isinstance(item, int | np.integer):
                where = name_position(position, symbols)
                raise TypeError(f"the length at {where} must be an integer, not {item!r}")
    if int(array.min()) < 1 or int(array.max()) > MAX_LENGTH:
        position = next(i for i, item in enumerate(array) if not 1 <= int(item) <= MAX_LENGTH)
        raise ValueError(
            f"the length at {name_position(position, symbols)} is {array[position]}; "
            f"lengths must be from 1 to {MAX_LENGTH}"
        )
    return array.astype(np.int32, order="C")


def require_feasible(lengths: Array, symbols: Symbols | None, arity: int) -> None:
    fitted = kernels.coding.fit_by_yeung(lengths) if arity == 2 else count_fitting(lengths, arity)
    if fitted < len(lengths):
        raise ValueError(
            f"no alphabetic code has these lengths: no codeword of length {lengths[fitted]} "
            f"is left for {name_position(fitted, symbols)}"
        )
