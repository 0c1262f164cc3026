"""The compiled kernels at sizes that reach every part of their data structures."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache

import numpy as np
import pytest
from backends import on_both
from hypothesis import given
from hypothesis import strategies as st
from oracles import huffman_cost, is_full_tree, layered_dp_cost
from samples import SHAPES, sample_keys, shapes

import alphafast as af
from alphafast._input.weights import normalise

FAST = ["auto", "garsia-wachs", "garsia-wachs-tree", "hu-tucker", "levels"]
LARGE = shapes(100_000)
million = cache(lambda: shapes(10**6))


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize(
    ("method", "n"), [*((method, 5001) for method in FAST), ("knuth", 120), ("gilbert-moore", 50)]
)
def test_twins_give_identical_lengths(shape, method, n):
    weights = shapes(n)[shape]
    np.testing.assert_array_equal(*on_both(lambda: af.optimal_lengths(weights, method=method)))


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_methods_agree(shape):
    for weights, methods in ((shapes(1500)[shape], [*FAST, "knuth"]), (LARGE[shape], FAST)):
        codes = [af.optimal_code(weights, method=method) for method in methods]
        assert len({code.cost for code in codes}) == 1
        assert all(is_full_tree(code.lengths) for code in codes)


@pytest.mark.slow
@pytest.mark.parametrize("shape", ["ties", "powers", "plateaus", "walk", "zigzag-reversed"])
def test_autos_tie_rule_agrees_with_the_proven_one_at_a_million(shape):
    weights = million()[shape]
    lengths = af.optimal_lengths(weights)
    assert af.is_feasible(lengths)
    proven = af.optimal_code(weights, method="garsia-wachs-tree")
    assert af.Code.from_lengths(lengths, weights=weights).cost == proven.cost


@pytest.mark.parametrize("shape", ["ascending", "ascending-reversed", "stepped-valley"])
def test_a_valley_costs_what_huffman_does(shape):
    assert af.optimal_code(LARGE[shape]).cost == huffman_cost(LARGE[shape].tolist())


@given(st.lists(st.floats(0, allow_infinity=False), min_size=1, max_size=30))
def test_twins_scale_floats_alike(weights):
    compiled, twin = on_both(lambda: normalise(weights).integers.tolist())
    assert compiled == twin
    assert [integer > 0 for integer in compiled] == [weight > 0 for weight in weights]
    assert not any(weights) or 2**60 < sum(compiled) < 2**62


def test_calls_from_several_threads_do_not_interfere():
    with ThreadPoolExecutor(4) as pool:
        for weights, lengths in zip(LARGE.values(), pool.map(af.optimal_lengths, LARGE.values())):
            np.testing.assert_array_equal(lengths, af.optimal_lengths(weights))


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_twins_agree_under_a_limit(shape):
    weights = shapes(400)[shape]
    compiled, twin = on_both(lambda: af.optimal_lengths(weights, max_length=9))
    np.testing.assert_array_equal(compiled, twin)
    assert is_full_tree(compiled)
    assert weights @ compiled == layered_dp_cost(weights, 9)


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
@pytest.mark.parametrize("method", ["bddv", "yeung", "horibe", "dagan", "gilbert-moore"])
def test_twins_give_identical_approximations(shape, method):
    weights = shapes(2500)[shape]
    compiled, twin = on_both(lambda: af.approximate_code(weights, method=method).codewords())
    assert compiled == twin


def test_twins_train_and_encode_keys_alike():
    keys = sample_keys(300)

    def stored_and_encoded():
        codec = af.KeyCodec.train(keys[::2])
        return codec.to_bytes(), codec.encode_many([*keys, bytes(range(256))])

    compiled, twin = on_both(stored_and_encoded)
    assert compiled == twin


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES)
def test_twins_agree_on_the_variations(shape):
    weights, v = shapes(1500)[shape], af.variations

    def lengths():
        results = v.minimax(weights % 9, arity=3), v.exponential(weights, 1.2), v.max_sum(weights)
        return [code.lengths for code, _ in results]

    np.testing.assert_array_equal(*on_both(lengths))


@pytest.mark.slow
@pytest.mark.parametrize("most", [4, 10**6])
def test_hu_tucker_drains_part_of_a_large_queue_as_its_twin_does(most):
    weights = np.random.default_rng(0).integers(1, most, 40_000)
    weights[::10_000] = np.array([3, 5, 40, 4]) * most // 2
    np.testing.assert_array_equal(*on_both(lambda: af.optimal_lengths(weights, method="hu-tucker")))
