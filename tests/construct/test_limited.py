import itertools

import numpy as np
import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import SURVEY, cost, dp_cost, is_full_tree, plain_package_merge
from samples import SHAPES, shapes, tied_problems, weight_lists

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")


@pytest.mark.parametrize("weights", [SURVEY, [weight / 100 for weight in SURVEY]])
@pytest.mark.parametrize("method", ["auto", "hu-tucker", "knuth"])
def test_survey_example(weights, method):
    for limit, height, average in ((4, 4, 3.26), (5, 5, 3.22), ("shortest", 5, 3.22)):
        code = af.optimal_code(weights, method=method, max_length=limit)
        assert (code.max_length, code.average_length) == (height, pytest.approx(average))


skewed = st.lists(st.integers(0, 9).map(lambda k: 2**k - 1), min_size=2, max_size=24)


@pytest.mark.slow
@given(weight_lists(min_size=2, max_size=18) | skewed)
def test_against_a_height_limited_dp(weights):
    least = (len(weights) - 1).bit_length()
    for limit in range(least, least + 3):
        lengths = af.optimal_lengths(weights, max_length=limit)
        assert is_full_tree(lengths)
        assert lengths.max() <= limit
        assert cost(weights, lengths) == dp_cost(weights, limit)


@given(weight_lists(min_size=2, max_size=14) | skewed)
def test_shortest_is_optimal_and_no_lower_code_is(weights):
    code = af.optimal_code(weights, max_length="shortest")
    assert is_full_tree(code.lengths)
    assert code.cost == dp_cost(weights) < dp_cost(weights, code.max_length - 1)


@pytest.mark.slow
@pytest.mark.parametrize("workers", [1, 2])
def test_every_pattern_of_ties_in_rows(workers):
    table = np.array(list(itertools.product([0, 1, 3], repeat=7)))
    trees = np.array([lengths for lengths in oracles.all_lengths(7) if max(lengths) <= 3])
    lengths = af.optimal_lengths(table, max_length=3, workers=workers)
    assert ((table * lengths).sum(axis=1) == (table @ trees.T).min(axis=1)).all()
    assert set(map(tuple, lengths)) <= set(map(tuple, trees))


def test_a_limit_that_does_not_bind_changes_nothing():
    assert af.optimal_code(SURVEY, max_length=10**30) == af.optimal_code(SURVEY)
    assert af.optimal_lengths([3], max_length=1).tolist() == [1]


def test_zeros_stay_balanced_under_a_limit():
    lengths = af.optimal_lengths([*(2**k for k in range(30, 0, -1)), *[0] * 16], max_length=20)
    assert len(set(lengths[30:])) == 1


def test_packages_may_outweigh_64_bits():
    weights = [2**k for k in range(42, 61)]
    assert af.optimal_code(weights, max_length=17).cost == dp_cost(weights, 17)


@pytest.mark.parametrize(
    ("limit", "error", "message"),
    [
        (3, ValueError, "least possible is 4"),
        (-1, ValueError, "least possible is 4"),
        ("longest", ValueError, "'shortest'"),
        (4.0, TypeError, "integer"),
    ],
)
def test_bad_limits(limit, error, message):
    with pytest.raises(error, match=message):
        af.optimal_code(SURVEY, max_length=limit)


@pytest.mark.parametrize("limit", [6, "shortest"])
def test_float_rows_of_unlike_depth_are_each_solved_as_if_alone(limit):
    rng = np.random.default_rng(0)
    table = np.round(rng.lognormal(0, np.linspace(0, 12, 30)[:, None], (30, 40)), 9)
    expected = [af.optimal_lengths(row, max_length=limit).tolist() for row in table]
    assert af.optimal_lengths(table, max_length=limit).tolist() == expected


@pytest.mark.slow
def test_freezing_pairs_changes_no_tie(backend):
    count = 10_000 if backend == "cython" else 2000
    for weights, limit in itertools.islice(tied_problems(), count):
        lengths = af.optimal_lengths(weights, max_length=limit)
        assert lengths.tolist() == plain_package_merge(weights, limit), (weights, limit)


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_freezing_pairs_changes_nothing_in_long_lists(shape):
    weights = shapes(420)[shape].tolist()
    free = af.optimal_lengths(weights).tolist()
    for limit in {9, max(9, max(free) - 1)}:
        expected = free if max(free) <= limit else plain_package_merge(weights, limit)
        assert af.optimal_lengths(weights, max_length=limit).tolist() == expected


@pytest.mark.parametrize("limit", [4, "shortest"])
@pytest.mark.parametrize("unit", [2**54 + 2**53, 2**56, 2**119, 2**120, 2**140])
def test_one_heavy_row_among_light_ones(limit, unit):
    light = [1, 1, 1, 2, 3, 5, 8, 13, 1, 1, 21]
    table = [light, [weight * unit for weight in light], [1] * 11, light[::-1]]
    lengths = af.optimal_lengths(table, max_length=limit).tolist()
    assert lengths == [af.optimal_lengths(row, max_length=limit).tolist() for row in table]
    assert lengths[0] == lengths[1]
    assert cost(light, lengths[1]) == dp_cost(light, None if limit == "shortest" else limit)


@pytest.mark.parametrize("n", [8, 128, 130])
@pytest.mark.parametrize("bits", [60, 61, 62, 124, 125, 126])
def test_totals_on_either_side_of_what_a_width_holds(n, bits):
    light = [1, 1, 2, 4, 8, *[32] * (n - 6), 64]
    limit, unit = (n - 1).bit_length(), (2**bits - 1) // sum(light)
    table = [[weight * each for weight in light] for each in (1, unit, unit + 1)]
    expected = plain_package_merge(light, limit)
    assert af.optimal_lengths(light).max() > limit
    assert af.optimal_lengths(table, max_length=limit).tolist() == [expected] * 3
    assert af.optimal_lengths(table[1], max_length=limit).tolist() == expected


@pytest.mark.slow
@pytest.mark.parametrize("limit", [270, "shortest"])
def test_big_integers_may_need_more_rounds_than_a_byte_counts(limit):
    weights = oracles.fibonacci(300)
    lengths = af.optimal_lengths(weights, max_length=limit).tolist()
    assert 255 < max(lengths) <= (299 if limit == "shortest" else limit)
    assert cost(weights, lengths) == cost(weights, plain_package_merge(weights, max(lengths)))
