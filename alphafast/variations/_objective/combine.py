"""The bracketing of least value, under any rule for joining two."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..._code import make_code
from ..._columns.column import as_objects
from ..._columns.read import to_plain_list
from ..._input.order.pairing import separate
from ..._input.order.symbols import name_position, symbols_or_positions
from ..._support.public import public
from ..._support.types import PerSymbol
from .._shared import intervals
from .._shared.results import CodeResult

# The rule is called n^3 / 6 times: here, twenty million.
_MOST_VALUES = 500


@public
def combine(values: PerSymbol, rule: Callable[[Any, Any], Any]) -> CodeResult:
    """The way to join the values, two neighbours at a time, that leaves the least. O(n^3).

    `code` is the tree of joins. A lone value is its own result.

    Parameters
    ----------
    values
        At most 500, in a sequence or a mapping. They, and what `rule` gives, need only compare.
    rule
        rule(left, right) is the value of a node. It must never fall as either argument rises. That
        cannot be checked; without it, the value is still the tree's, but may not be the least.

    References
    ----------
    Hu, Kleitman and Tamaki (1979) for the problem, with their regular cost functions. The algorithm
    is our own, and slower than theirs.

    Examples
    --------
    >>> code, value = combine([3, 1, 1, 2], lambda a, b: max(a, b) + 1)
    >>> code.codewords(), value
    (['0', '100', '101', '11'], 4)
    """
    if not callable(rule):
        raise TypeError(f"rule must be a function of two values, not {rule!r}")
    column, labels = separate(values, None, "values")
    # NumPy's own numbers would overflow.
    items = [x.item() if isinstance(x, np.number) else x for x in to_plain_list(column)]
    if not 1 <= (n := len(items)) <= _MOST_VALUES:
        raise ValueError(f"combine takes from 1 to {_MOST_VALUES} values, not {n:,}")
    for position in (i for i, item in enumerate(items) if item != item):
        raise ValueError(f"the value at {name_position(position, labels)} is nan")
    call = np.frompyfunc(rule, 2, 1)

    def join(left: Any, right: Any) -> Any:
        with np.errstate(all="ignore"):  # or NumPy would warn of what the rule's floats did
            joined = call(left, right)
            if (joined != joined).any():
                raise ValueError("the rule gave nan, which has no order")
        return joined

    (table,) = intervals.new_tables(as_objects(items)[None], None)
    intervals.fill_by_calls(table, join)
    lengths = np.maximum(intervals.joined_depths(table, join), 1)
    return CodeResult(
        make_code(lengths, symbols_or_positions(labels, n, "values"), None), table[0, n]
    )
