"""Checks users' codeword lengths."""

from typing import Any

import numpy as np

from .._backend import kernels
from .._columns.recognise import first_masked
from .._input.exact.numbers import name_cell
from .._input.order.symbols import Symbols, is_integer, name_position
from .._support.types import Array
from .digits import count_fitting

MAX_LENGTH = 2**31 - 1
_MOST_SPELLED = 2**24
# Beyond 64 digits a word.
_MOST_SPELLED_IN_ALL = 2**30


def read_lengths(column: Any, symbols: Symbols | None, least: int = 1) -> Array:
    """A fresh int32 array."""
    return _read(column, symbols, 1, least, MAX_LENGTH).astype(np.int32, order="C")


def read_word_lengths(column: Any, symbols: Symbols | None) -> Array:
    """One or more rows of int32, from 0 to 64. It may be the input itself."""
    return np.require(_read(column, symbols, 2, 0, 64), np.int32, ["C", "A"])


def _read(column: Any, symbols: Symbols | None, most_axes: int, least: int, most: int) -> Array:
    array = np.asarray(column) if hasattr(column, "__array__") else np.array(list(column), object)
    if not 1 <= array.ndim <= most_axes or not array.size:
        expected = "one non-empty row" + ", or a table of them" * (most_axes > 1)
        raise ValueError(f"lengths must be {expected}, not of shape {array.shape}")

    def length_at(flat: int) -> str:
        return f"the length at {name_cell(flat, array.shape, symbols)}"

    if (masked := first_masked(column)) is not None:
        raise ValueError(f"{length_at(masked)} is masked")
    if array.dtype.kind not in "iu":
        for flat, item in enumerate(array.flat):
            if isinstance(item, bool) or not is_integer(item):
                raise TypeError(f"{length_at(flat)} must be an integer, not {item!r}")
    if int(array.min()) < least or int(array.max()) > most:
        flat = next(i for i, item in enumerate(array.flat) if not least <= int(item) <= most)
        raise ValueError(
            f"{length_at(flat)} is {array.flat[flat]}; lengths must be from {least} to {most}"
        )
    return array


def infeasible(length: int, where: str) -> ValueError:
    return ValueError(
        f"no alphabetic code has these lengths: no codeword of length {length} is left for {where}"
    )


def require_feasible(lengths: Array, symbols: Symbols | None, arity: int) -> None:
    fitted = kernels.coding.fit_by_yeung(lengths) if arity == 2 else count_fitting(lengths, arity)
    if fitted < len(lengths):
        raise infeasible(lengths[fitted], name_position(fitted, symbols))


def require_spellable(lengths: Array) -> None:
    """A few lengths can stand for more digits than any memory holds."""
    longest, total = int(lengths.max()), int(lengths.sum(dtype=np.int64))
    if longest > _MOST_SPELLED or total > _MOST_SPELLED_IN_ALL + 64 * len(lengths):
        raise ValueError(
            f"these codewords are too long to spell out: the longest has {longest:,} digits and "
            f"all have {total:,}, and the limits are {_MOST_SPELLED:,} and {_MOST_SPELLED_IN_ALL:,}"
        )
