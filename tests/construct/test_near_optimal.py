"""The constructions whose guarantee is against an optimum."""

import math
from fractions import Fraction

import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import dp_cost, is_full_tree, leftmost_words, pruned_lengths
from samples import SHAPES, shapes, weight_lists

import alphafast as af

skewed = st.lists(st.integers(0, 12).map(lambda k: 3**k - 1), min_size=2, max_size=20)
weights_and_limit = st.tuples(
    weight_lists(min_size=2, max_size=14) | skewed, st.integers(0, 3)
).map(lambda pair: (pair[0], (len(pair[0]) - 1).bit_length() + pair[1]))


def build(weights, method, **options):
    code = af.approximate_code(weights, method=method, **options)
    assert is_full_tree(code.lengths)
    assert code.max_length <= options.get("max_length", math.inf)
    return code


def farinas_ratio(n):
    root = math.sqrt(math.log2(n))
    height, cut = math.ceil(math.log2(n)) + math.ceil(root) + 3, max(1, math.ceil(root**2 - root))
    return (1 + 1 / math.ceil(root)) * height / cut


@given(weights_and_limit.filter(lambda pair: any(pair[0])))
def test_gupta_is_the_named_construction_and_within_two_bits(backend, case):
    weights, limit = case
    floor = Fraction(1, 2**limit)
    for raised, _ in enumerate(weights):
        scale = (1 - raised * floor) / sum(sorted(weights)[raised:])
        q = [max(weight * scale, floor) for weight in weights]
        if sum(q) == 1:
            break
    shannon = [next(k for k in range(99) if share * 2**k >= 1) for share in q]
    lengths = [min(limit, k + (0 < i < len(q) - 1)) for i, k in enumerate(shannon)]
    code = build(weights, "gupta", max_length=limit)
    assert code.lengths.tolist() == pruned_lengths(leftmost_words(lengths))
    assert code.cost <= dp_cost(weights, limit) + 2 * sum(weights)


@given(weights_and_limit)
def test_laber_is_within_a_bit_of_the_limited_prefix_code(backend, case):
    weights, limit = case
    code = build(weights, "laber", max_length=limit)
    assert code.cost <= dp_cost(sorted(weights), limit) + sum(weights)
    assert build(weights, "laber", max_length=999) == af.optimal_code(weights)


@given(weight_lists(min_size=9, max_size=30) | skewed, st.sampled_from([0.1, 1.4, 2, 4, 50]))
def test_levcopoulos_and_farina(backend, weights, epsilon):
    least = dp_cost(weights)
    assert build(weights, "levcopoulos", epsilon=epsilon).cost <= (1 + epsilon) * least
    assert build(weights, "levcopoulos").cost == least
    assert build(weights, "farina").cost <= farinas_ratio(len(weights)) * least


@pytest.mark.slow
@pytest.mark.parametrize("shape", SHAPES[:16])
def test_the_guarantees_hold_for_many_symbols(shape):
    weights, limit = shapes(50_000)[shape], 17
    least, total = af.optimal_code(weights).cost, int(weights.sum())
    for epsilon in (0.3, 0.5, 1):
        assert least <= build(weights, "levcopoulos", epsilon=epsilon).cost <= (1 + epsilon) * least
    farina = build(weights, "farina")
    assert farina.cost <= farinas_ratio(len(weights)) * least
    below = {}
    for word in farina.codewords():
        below.setdefault(word[:12], []).append(len(word))
    assert all(
        each == sorted(each, reverse=True) and each[0] - each[-1] <= 1 for each in below.values()
    )
    limited = af.optimal_code(weights, max_length=limit).cost
    assert limited <= build(weights, "gupta", max_length=limit).cost <= limited + 2 * total
    prefix = af.optimal_code(sorted(weights.tolist()), max_length=limit).cost
    assert limited <= build(weights, "laber", max_length=limit).cost <= prefix + total


@pytest.mark.parametrize(
    ("method", "options"),
    [
        ("levcopoulos", {"epsilon": 2}),
        ("farina", {}),
        ("gupta", {"max_length": 10**9}),
        ("laber", {"max_length": 9}),
    ],
)
def test_odd_weights(method, options):
    assert build([5], method, **options) == {0: "0"}
    assert build([0] * 64, method, **options).max_length == 6
    for weights in (oracles.fibonacci(300), [0.5**k for k in range(300)], [1, *[0] * 64, 1]):
        assert build(weights, method, **options).cost >= af.optimal_code(weights).cost * (1 - 1e-9)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"method": "gupta"}, "max_length is needed"),
        ({"method": "laber", "max_length": 1}, "least possible is 2"),
        ({"method": "horibe", "max_length": 5}, "not an option"),
        ({"method": "farina", "epsilon": 1}, "not an option"),
        ({"method": "levcopoulos", "epsilon": 0}, "finite and positive"),
    ],
)
def test_bad_options(options, message):
    with pytest.raises(ValueError, match=message):
        af.approximate_code([1, 2, 3], **options)
