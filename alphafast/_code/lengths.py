"""Checks users' codeword lengths."""

from typing import Any

import numpy as np

from .._backend import kernels
from .._input.frames import first_masked
from .._input.symbols import Symbols, is_integer, name_position
from .._support.types import Array
from .digits import count_fitting

MAX_LENGTH = 2**31 - 1
_MOST_SPELLED = 2**24
# Beyond 64 digits a word.
_MOST_SPELLED_IN_ALL = 2**30


def read_lengths(column: Any, symbols: Symbols | None) -> Array:
    """A fresh int32 array."""
    if (masked := first_masked(column)) is not None:
        raise ValueError(f"the length at {name_position(masked, symbols)} is masked")
    array = np.asarray(column) if hasattr(column, "__array__") else np.array(list(column), object)
    if array.ndim != 1 or not array.size:
        raise ValueError(f"lengths must be one non-empty row, not of shape {array.shape}")
    if array.dtype.kind not in "iu":
        for position, item in enumerate(array):
            if isinstance(item, bool) or not is_integer(item):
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


def require_spellable(lengths: Array) -> None:
    """A few lengths can stand for more digits than any memory holds."""
    longest, total = int(lengths.max()), int(lengths.sum(dtype=np.int64))
    if longest > _MOST_SPELLED or total > _MOST_SPELLED_IN_ALL + 64 * len(lengths):
        raise ValueError(
            f"these codewords are too long to spell out: the longest has {longest:,} digits and "
            f"all have {total:,}, and the limits are {_MOST_SPELLED:,} and {_MOST_SPELLED_IN_ALL:,}"
        )
