"""Replaces optimal lengths that are deeper than a limit."""

from itertools import compress
from operator import mul

from ..._support.types import TOTAL_BITS, Array
from ..support.rows import each_row
from ..weights.fixed_point import scale_floats
from . import package_merge


def _is_too_deep(lengths: Array, limit: int) -> bool:
    return len(lengths) > 1 and int(lengths.max()) > (limit or (len(lengths) - 1).bit_length())


def solve_limited(weights: Array, limit: int, tie_bits: int, lengths: Array) -> bool:
    """Replaces each row's optimal `lengths`, if any is over `limit`, by the best that are not.

    A limit of 0 asks for the lowest code that costs no more than they do. With `tie_bits`, it may
    cost total / 2^tie_bits more. A kernel leaves a row that is too heavy for its width, and then
    answers False. Symbols of length 0 take no part.
    """
    for all_tiles, whole_row in each_row(weights, lengths):
        tiles, row = list(compress(all_tiles, whole_row)), whole_row[whole_row > 0]
        if not _is_too_deep(row, limit):
            continue
        if limit:
            package_merge.solve(tiles, limit, 0, row)
        else:
            cost = sum(map(mul, tiles, row.tolist())) + (sum(tiles) >> tie_bits if tie_bits else 0)
            package_merge.solve(tiles, int(row.max()) - 1, cost + 1, row)
        whole_row[whole_row > 0] = row
    return True


def solve_limited_floats(values: Array, limit: int, tie_bits: int, lengths: Array) -> None:
    """Likewise for sound floats, which are scaled to leave room for a sum times the height."""
    n = values.shape[-1]
    for all_floats, whole_row in zip(values.reshape(-1, n), lengths.reshape(-1, n)):
        floats, row = all_floats[whole_row > 0], whole_row[whole_row > 0]
        if _is_too_deep(row, limit):
            integers = scale_floats(floats, min(TOTAL_BITS, 64 - int(row.max()).bit_length()))
            assert integers is not None
            solve_limited(integers, limit, tie_bits, row)
            whole_row[whole_row > 0] = row
