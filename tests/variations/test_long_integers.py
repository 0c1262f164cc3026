"""The limits count cells, so long integers must take little memory, or come with a warning."""

import tracemalloc
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from alphafast import variations as v
from alphafast.variations._shared import intervals

LONG = 1 << 2_000_000


def test_a_search_tree_of_long_fractions_needs_no_table_of_them():
    # Such a table has a million integers of 14,000 bits: 1.9 GB.
    weights = [Fraction(999, 1000) ** i for i in range(1400)]
    tracemalloc.start()
    try:
        tree = v.search_tree(weights).tree
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert peak < 100e6
    assert tree == v.search_tree(list(map(float, weights))).tree


@pytest.mark.usefixtures("backend")
@given(
    st.lists(
        st.tuples(st.integers(0, 3), st.integers(-9, 9), st.integers(0, 9)), min_size=4, max_size=41
    )
)
def test_leading_bits_choose_as_the_whole_integers_do(digits):
    # The middle digits are about where the leading bits end.
    weights = [abs((a << 100) + (b << 46) + c) for a, b, c in digits]
    before = np.cumsum(np.array([0, *weights], object))
    begins, ends = before[:-1:2], before[1::2]
    table, split = intervals.monotone_table(begins, ends), intervals.monotone_splits(begins, ends)
    exact = intervals.leaf_depths(len(ends), lambda _, *at: intervals.best_split(table, table, *at))
    assert intervals.leaf_depths(len(ends), lambda _, *at: split(*at)) == exact


@pytest.mark.parametrize(
    "call",
    [
        lambda: v.search_tree([LONG] * 100),
        lambda: v.limited_ones([LONG] * 100, 3),
        lambda: v.k_ary([LONG] * 100, 3),
        lambda: v.k_best([LONG] * 20, 100),
        lambda: v.general_cost([[0, *[LONG] * 30]] * 30),
        lambda: v.minimum_delay([LONG] * 30, 0),
        lambda: v.delayed_search([LONG] * 100),
        lambda: v.identification([LONG >> 1_900_000] * 200),
        lambda: v.partial_order([LONG] * 15, []),
        lambda: v.split_tree([LONG] * 15, [[i] for i in range(14)], method="optimal"),
        lambda: v.blocks([[LONG], [LONG] * 12, [LONG]]),
    ],
)
def test_a_warning_comes_before_the_memory_is_taken(call):
    # The tests make warnings errors, so the call ends there.
    with pytest.raises(UserWarning, match=r"integers of [\d,]+ bits may take [\d.]+ GB"):
        call()
