import itertools
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import SURVEY, all_lengths, huffman_cost
from samples import SHAPES, shapes

import alphafast as af
from alphafast import bounds

pytestmark = pytest.mark.usefixtures("backend")

OURS = bounds.dips, bounds.paired_huffman, bounds.lower


def check(weights, optimum):
    by_dips, by_pairs, best = (bound(weights) for bound in OURS)
    assert bounds.entropy(weights) - 1e-12 <= by_dips <= optimum
    assert bounds.huffman(weights) - 1e-11 <= by_pairs <= optimum
    assert best == max(by_dips, by_pairs)


@pytest.mark.slow
@pytest.mark.parametrize("n", range(2, 6))
def test_never_above_the_best_tree(n):
    trees = np.array(all_lengths(n))
    for weights in filter(any, itertools.product([0, 1, 2, 7], repeat=n)):
        check(weights, int((trees @ weights).min()) / sum(weights))


@given(st.lists(st.floats(0, allow_infinity=False) | st.floats(0, 1), min_size=1, max_size=12))
def test_rounding_never_lifts_a_bound_over_the_optimum(weights):
    check(weights, af.optimal_code(weights).average_length)


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_large_inputs_of_each_type(shape):
    weights = shapes(3000)[shape]
    for each in weights, weights / 7, weights.astype(object) * 2**80:
        check(each, af.optimal_code(each).average_length)


@given(st.lists(st.integers(1, 9), min_size=2, max_size=25))
def test_against_the_definitions(weights):
    n, total = len(weights), sum(weights)

    def f(weight):
        return -weight / total * math.log2(weight / total)

    beside = [[k for k in (i - 1, i + 1) if 0 <= k < n] for i in range(n)]
    lows = {i for i in range(n) if all(weights[i] < weights[k] for k in beside[i])}

    def gain(i, k):
        s = len(lows.intersection(beside[k]))
        even = f((s * weights[i] + weights[k]) / (s + 1))
        return even - f(weights[i]) + (even - f(weights[k])) / s

    expected = sum(map(f, weights)) + sum(min(gain(i, k) for k in beside[i]) for i in lows)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("alphafast.bounds._lower._BLOCK", 4)
        assert bounds.dips(weights) == pytest.approx(expected)

    sums = [math.inf, *map(sum, itertools.pairwise(weights)), math.inf]
    pairs = {i: sums[i + 1] for i in range(n - 1) if sums[i] > sums[i + 1] <= sums[i + 2]}
    rest = [pairs.get(i, w) for i, w in enumerate(weights) if i - 1 not in pairs]
    assert bounds.paired_huffman(weights) == (sum(pairs.values()) + huffman_cost(rest)) / total


@pytest.mark.parametrize(
    ("weights", "expected"),
    [
        (SURVEY, [3.183166, 3.22, 3.22]),
        ([1, 8, 1], [1.584963, 1.9, 1.9]),
        ([1, 9, 1, 9, 1], [2.240251, 2.095238, 2.240251]),
        ([5], [0, 1, 1]),
        ([0] * 4, [2, 2, 2]),
    ],
)
def test_known_values(weights, expected):
    assert [bound(weights) for bound in OURS] == pytest.approx(expected, abs=1e-6)


def test_zero_weights_have_the_average_length_of_equal_ones():
    for n in range(1, 40):
        average = af.optimal_code([0] * n).average_length
        assert bounds.lower([0] * n) <= average == af.optimal_code([1] * n).average_length
