"""From arrays of lengths straight to arrays of codewords, with no `Code` between."""

import numpy as np

from .._backend import kernels
from .._input.exact.numbers import name_cell
from .._input.order.pairing import separate, warn_if_reordered
from .._support.public import public
from .._support.types import PerSymbol, UInt64Array
from .lengths import infeasible, read_word_lengths


@public
def codewords(lengths: PerSymbol) -> UInt64Array:
    """The leftmost codewords of these lengths, in the low bits of a uint64 array of their shape.

    Raises ValueError, with the row and the symbol, if no alphabetic code has the lengths.

    Parameters
    ----------
    lengths
        From 0 to 64, in symbol order. Two-dimensional lengths are one code per row. A symbol of
        length 0 is unused: it takes no room, and gets 0. A mapping is ordered by its sorted keys.

    References
    ----------
    Yeung (1991).

    Examples
    --------
    >>> codewords([[1, 2, 3, 3], [2, 0, 2, 1]]).tolist()
    [[0, 2, 6, 7], [0, 0, 1, 1]]
    """
    column, labels = separate(lengths, None, "lengths")
    checked = read_word_lengths(column, labels)
    if labels is not None:
        warn_if_reordered(lengths, labels)
    words = np.empty(checked.shape, np.uint64)
    if (fitted := kernels.coding.leftmost_rows(checked, words)) < checked.size:
        raise infeasible(checked.flat[fitted], name_cell(fitted, checked.shape, labels))
    return words
