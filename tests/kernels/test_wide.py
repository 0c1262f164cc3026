"""Weights that total 2^62 or more."""

import random
from decimal import Decimal

import numpy as np
import oracles
import pytest
from backends import on_both
from hypothesis import given
from hypothesis import strategies as st
from oracles import cost, dp_cost, is_full_tree
from samples import SHAPES, shapes

import alphafast as af
from alphafast import _reference

FAST = ["auto", "garsia-wachs", "garsia-wachs-tree", "hu-tucker"]
OPTIONS = [*({"method": method} for method in FAST), {"max_length": 12}, {"max_length": "shortest"}]


@pytest.fixture
def without_twins(monkeypatch):
    for name in vars(_reference.optimal):
        if name.startswith("solve_"):
            monkeypatch.setattr(_reference.optimal, name, None)


@pytest.mark.slow
@pytest.mark.usefixtures("without_twins")
@pytest.mark.parametrize("options", OPTIONS, ids=str)
@pytest.mark.parametrize("shape", SHAPES)
def test_a_common_factor_changes_nothing(shape, options):
    weights = shapes(3000)[shape].tolist()
    expected = af.optimal_lengths(weights, **options).tolist()
    for total in (2**66, 2**121):
        factor = total // sum(weights) - 1
        assert af.optimal_lengths([w * factor for w in weights], **options).tolist() == expected


@pytest.mark.slow
@pytest.mark.parametrize("bits", [60, 61, 62, 63, 64, 65, 122, 123, 124, 125, 126, 127, 128, 129])
@given(st.lists(st.integers(0, 9), min_size=2, max_size=9), st.integers(-1, 1))
def test_totals_at_each_change_of_width(bits, shifts, offset):
    weights = [(1 << bits) >> (shift + 4) | shift for shift in shifts]
    weights[0] += (1 << bits) + offset - sum(weights)
    least = (len(weights) - 1).bit_length()
    for method in FAST:
        assert af.optimal_code(weights, method=method).cost == dp_cost(weights)
    assert af.optimal_code(weights, max_length=least).cost == dp_cost(weights, least)
    shortest = af.optimal_code(weights, max_length="shortest")
    assert shortest.cost == dp_cost(weights) < dp_cost(weights, shortest.max_length - 1)


@pytest.mark.parametrize("options", OPTIONS, ids=str)
def test_both_words_decide_the_order(options):
    rng = random.Random(0)
    weights = [rng.randrange(4) << 64 | rng.choice([0, 1, 2**63, 2**64 - 1]) for _ in range(1500)]
    np.testing.assert_array_equal(*on_both(lambda: af.optimal_lengths(weights, **options)))


@pytest.mark.usefixtures("without_twins")
@pytest.mark.parametrize("method", FAST)
def test_the_deepest_trees(method):
    weights = [0] * 500 + oracles.fibonacci(178)
    code = af.optimal_code(weights, method=method)
    assert is_full_tree(code.lengths)
    assert code.cost == oracles.huffman_cost(weights)


@pytest.mark.usefixtures("without_twins")
@pytest.mark.parametrize(
    "weights",
    [
        np.array([2**63 - 1, 5, 2**63 - 2, 7, 2**62]),
        np.array([2**64 - 1, 5, 2**64 - 2, 7, 2**63], np.uint64),
        [Decimal(text) for text in ("0.5", "1.2345678901234567e-9", "0.49999999999999994", "0.1")],
        [2**96, 2**80, 2**112, 2**64, 2**80],
    ],
)
def test_ordinary_wide_input_is_compiled(weights):
    exact = [oracles.Fraction(weight) for weight in np.array(weights, object)]
    lengths = af.optimal_lengths(weights)
    assert cost(exact, lengths) == dp_cost(exact)
    assert af.is_optimal(lengths, weights)
    assert af.SearchTree(range(1, len(exact)), weights).max_comparisons == lengths.max()


@pytest.mark.parametrize("options", [*OPTIONS[:1], {"method": "knuth"}, {"max_length": 3}], ids=str)
def test_rows_of_every_width(options):
    rows = [[w << shift for w in (1, 2, 4, 8, 16, 33)] for shift in (0, 58, 100, 119, 200)]
    for some in (rows, rows[:3]):
        expected = af.optimal_lengths(rows[0], **options).tolist()
        assert af.optimal_lengths(some, **options).tolist() == [expected] * len(some)


@pytest.mark.parametrize(
    "weights", [[2**100, -1, 2**100], np.array([2**62, -1, 2**62]), [1, -(2**127)]]
)
def test_a_negative_weight_is_found_among_wide_ones(weights, backend):
    with pytest.raises(ValueError, match="position 1 is -1"):
        af.optimal_lengths(weights)
