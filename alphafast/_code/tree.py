"""The `CodeTree` class."""

from typing import NamedTuple

import numpy as np

from .._backend import kernels
from .._support.public import public
from .._support.types import Array, Int32Array


@public
class CodeTree(NamedTuple):
    """A code's tree, from `Code.to_tree`. Inner node i parts symbols 0 to i from the rest.

    A child, or the root, is an inner node's number, or ~position for a leaf.

    >>> root, left, right = optimal_code([5, 1, 2]).to_tree()
    >>> root, int(~left[root]), int(right[root])
    (0, 0, 1)
    """

    root: int
    left: Int32Array
    right: Int32Array


def tree_of(lengths: Array, longest: int) -> CodeTree:
    """Of the leftmost codewords."""
    left, right = np.empty(len(lengths) - 1, np.int32), np.empty(len(lengths), np.int32)
    kernels.coding.link_tree(lengths, longest, left, right)
    return CodeTree(int(right[0]), left, right[1:])
