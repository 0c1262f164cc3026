"""`is_optimal(method="linear")` against the cost of every tree, and of the optimal one."""

import itertools
import random

import numpy as np
import pytest
from oracles import SURVEY, SURVEY_LENGTHS, all_lengths, cost

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")


def passes(lengths, weights):
    return af.is_optimal(lengths, weights, method="linear")


@pytest.mark.slow
@pytest.mark.parametrize("n", range(2, 9))
def test_every_small_tree(n):
    rng, trees = random.Random(n), all_lengths(n)
    every = list(itertools.product([0, 1, 2, 5], repeat=n))
    for weights in rng.sample(every, min(len(every), 4000 // len(trees))):
        costs = [cost(weights, tree) for tree in trees]
        assert [passes(tree, weights) for tree in trees] == [c == min(costs) for c in costs]


@pytest.mark.slow
@pytest.mark.parametrize("spread", [1, 2, 3, 5, 30])
def test_trees_that_are_optimal_for_nearly_these_weights(spread, backend):
    rng, verdicts = random.Random(spread), set()
    for _ in range(400 if backend == "cython" else 25):
        scale, n = rng.choice([2, 4, 100]), rng.randint(20, 250 if spread > 3 else 700)
        weights = [round(scale * 2 ** rng.uniform(0, spread)) for _ in range(n)]
        tree = af.optimal_lengths(weights, method=rng.choice(["auto", "hu-tucker", "levels"]))
        for i in rng.sample(range(n), rng.randint(1, 4)):
            weights[i] = round(weights[i] * rng.uniform(0.6, 1.5))
        verdicts.add(verdict := passes(tree, weights))
        assert verdict == af.is_optimal(tree, weights)
    assert verdicts == {False, True}


@pytest.mark.parametrize("unit", [1, 0.01, 2**70, 2**2000], ids=["int", "float", "wide", "huge"])
def test_the_surveys_example(unit):
    weights = [w * unit for w in SURVEY]
    assert passes(SURVEY_LENGTHS, weights)
    assert passes([2, 3, 3, 4, 4, 5, 5, 4, 3, 4, 4], weights)
    assert not passes([2, 3, 4, 4, 4, 4, 4, 4, 3, 4, 4], weights)


def test_a_long_path_and_a_wide_balanced_tree():
    path = [*range(1, 20_000), 19_999]
    assert passes(path, [4, 2, 1] + [0] * 19_997)
    assert not passes(path, [4, 2, 1] + [0] * 19_996 + [1])
    weights = np.random.default_rng(0).integers(100, 300, 5000)
    assert passes(af.optimal_lengths(weights), weights)


def test_what_it_does_not_cover():
    weights = np.random.default_rng(0).lognormal(0, 3, 3000)
    with pytest.raises(ValueError, match=r"at most 256 nodes .* within 6 .* use method='auto'"):
        passes(af.optimal_lengths(weights), weights)
    for lengths in [2, 2, 2], [1, 2], [1, 2**31 - 1]:
        with pytest.raises(ValueError, match="full tree"):
            passes(lengths, [1] * len(lengths))
    assert not passes([2, 1, 2], [1, 1, 1])
    assert (passes([1], [5]), passes([2], [5])) == (True, False)
    assert passes([1, 2, 2], [1.0, 1.0, 1 + 1e-12])
