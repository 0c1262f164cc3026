import itertools
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import cost, dp_cost, is_full_tree

import alphafast as af
from alphafast._construct.optimal import METHODS

pytestmark = pytest.mark.usefixtures("backend")
histograms = st.lists(st.just(0) | st.integers(0, 9).map(lambda k: 2**k), min_size=1, max_size=20)


@given(histograms, st.sampled_from(list(METHODS)), st.sampled_from([None, 0, 1, "shortest"]))
def test_the_used_bins_get_the_best_code_and_the_rest_nothing(weights, method, slack):
    used = [weight for weight in weights if weight]
    limit = max(1, (len(used) - 1).bit_length()) + slack if slack in (0, 1) else slack
    lengths = af.optimal_lengths(weights, method=method, max_length=limit, skip_zeros=True)
    assert [length > 0 for length in lengths] == [weight > 0 for weight in weights]
    if used:
        assert is_full_tree(lengths[lengths > 0])
        assert cost(weights, lengths) == dp_cost(used, limit if slack in (0, 1) else None)
        code = af.optimal_code(weights, method=method, max_length=limit, skip_zeros=True)
        assert code.symbols == tuple(np.flatnonzero(weights))
        assert code.lengths.tolist() == lengths[lengths > 0].tolist()


@pytest.mark.slow
@pytest.mark.parametrize("limit", [None, 3, "shortest"])
@pytest.mark.parametrize("unit", [1, 0.1, -0.0, Fraction(1, 3), 2**58, 2**100, 2**200])
def test_each_row_is_solved_as_its_used_bins_alone(unit, limit):
    rows = list(itertools.product([0, 1, 2, 9], repeat=4))
    table = [[unit * weight for weight in (*row, 0, 0, 0, *row[::-1])] for row in rows]
    lengths = af.optimal_lengths(table, max_length=limit, skip_zeros=True, workers=2)
    for weights, row in zip(table, lengths):
        used = [weight for weight in weights if weight]
        alone = af.optimal_lengths(used, max_length=limit).tolist() if used else []
        assert row[np.flatnonzero(weights)].tolist() == alone
        assert np.count_nonzero(row) == len(used)


def test_one_used_bin_gets_a_bit_and_none_gets_nothing():
    lengths = af.optimal_lengths([[0, 7, 0], [0, 0, 0]], skip_zeros=True, max_length=1)
    assert lengths.tolist() == [[0, 1, 0], [0, 0, 0]]
    assert af.optimal_lengths([0], skip_zeros=True).tolist() == [0]
    with pytest.raises(ValueError, match="every weight is zero"):
        af.optimal_code([0, 0], skip_zeros=True)


def test_a_tiny_float_is_not_a_zero():
    lengths = af.optimal_lengths([1e300, 0, 5e-324, -0.0, 1], skip_zeros=True, max_length=2)
    assert lengths.tolist() == [1, 0, 2, 0, 2]


def test_the_least_limit_counts_only_the_used_bins():
    table = [[1, 0, 1, 0, 1, 0, 0, 0, 9], [1, 1, 1, 0, 0, 0, 0, 1, 1]]
    assert af.optimal_lengths(table[0], max_length=2, skip_zeros=True).max() == 2
    with pytest.raises(ValueError, match=r"5 symbols; the least possible is 3 \(row 1\)"):
        af.optimal_lengths(table, max_length=2, skip_zeros=True)
    for solve in (af.optimal_lengths, af.optimal_code):
        with pytest.raises(ValueError, match="5 symbols; the least possible is 3"):
            solve(table[1], max_length=2, skip_zeros=True)


def test_a_methods_limit_on_size_counts_only_the_used_bins():
    weights = np.zeros(50_000, int)
    weights[::10_000] = 1
    assert af.optimal_lengths(weights, method="knuth", skip_zeros=True).sum() == 12


@pytest.mark.parametrize(
    ("symbols", "kept"),
    [
        (None, (0, 2, 3)),
        ("abcd", ("a", "c", "d")),
        (range(10, 2, -2), (10, 6, 4)),
        (np.array([5, 6, 7, 8]), (5, 7, 8)),
    ],
)
def test_a_code_keeps_its_symbols_and_can_be_used_and_saved(symbols, kept):
    weights = [Decimal("0.5"), 0, Decimal("0.1"), Decimal("0.2")]
    code = af.Code.from_bytes(af.optimal_code(weights, symbols=symbols, skip_zeros=True).to_bytes())
    assert dict(code) == dict(zip(kept, ["0", "10", "11"]))
    assert code.cost == Decimal("1.1")
    assert code.decode(code.encode(kept[::-1])) == list(kept[::-1])


def test_bad_input_is_named_by_its_place_among_all_bins():
    with pytest.raises(ValueError, match="position 2"):
        af.optimal_code([0, 1, -1], skip_zeros=True)
    for solve in (af.optimal_lengths, af.optimal_code):
        with pytest.raises(TypeError, match="skip_zeros must be True or False"):
            solve([0, 1], skip_zeros="no")
