"""`is_feasible` and `is_optimal` with `skip_zeros` and `max_length`, against every tree."""

from fractions import Fraction
from itertools import product

import pytest
from oracles import all_lengths, cost, leftmost_words

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")
LENGTHS = list(product(range(4), repeat=4))


def is_feasible(lengths):
    return leftmost_words([length for length in lengths if length]) is not None


def is_optimal(lengths, weights, limit, skip_zeros):
    used = [weight for weight in weights if weight or not skip_zeros]
    trees = [(cost(used, tree), max(tree)) for tree in all_lengths(len(used))] if used else [(0, 0)]
    least, height = min(each for each in trees if limit in (None, "shortest") or each[1] <= limit)
    return (
        is_feasible(lengths)
        and all(length or not weight for length, weight in zip(lengths, weights))
        and cost(weights, lengths) == least
        and max(lengths) <= (height if limit == "shortest" else limit or 9)
    )


@pytest.mark.parametrize("method", ["yeung", "nakatsu"])
def test_feasible_with_skipped_zeros(method):
    for lengths in LENGTHS:
        assert af.is_feasible(lengths, method=method, skip_zeros=True) == is_feasible(lengths)


@pytest.mark.parametrize("limit", [None, 2, "shortest"])
@pytest.mark.parametrize("skip_zeros", [False, True])
def test_optimal_by_the_definition(limit, skip_zeros):
    for weights in [(8, 4, 2, 1), (2, 2, 1, 1), (8, 0, 2, 1), (0, 5, 0, 0), (0, 0, 0, 0)]:
        for lengths in filter(lambda each: skip_zeros or all(each), LENGTHS):
            found = af.is_optimal(lengths, weights, max_length=limit, skip_zeros=skip_zeros)
            assert found == is_optimal(lengths, weights, limit, skip_zeros), (lengths, weights)


def test_the_linear_test_with_skipped_zeros():
    for weights, tree in product(product([0, 1, 3], repeat=4), all_lengths(3) + all_lengths(4)):
        lengths = (tree[0], 0, *tree[1:]) if len(tree) == 3 else tree
        found = af.is_optimal(lengths, weights, method="linear", skip_zeros=True)
        assert found == is_optimal(lengths, weights, None, True), (lengths, weights)


@pytest.mark.parametrize("unit", [1, 0.1, Fraction(1, 3), 2**58, 2**100, 2**200])
@pytest.mark.parametrize("limit", [None, 3, "shortest"])
def test_results_pass_in_every_form(unit, limit):
    weights = [unit * weight for weight in (16, 0, 8, 4, 0, 2, 1)]
    options = {"max_length": limit, "skip_zeros": True}
    for given in weights, dict(zip("abcdefg", weights)):
        lengths, code = af.optimal_lengths(given, **options), af.optimal_code(given, **options)
        for form in lengths, code.lengths, dict(zip(code, code.lengths)):
            assert af.is_optimal(form, given, **options)
        assert not af.is_optimal([3, 0, 3, 2, 0, 2, 2], given, **options)
    assert af.is_optimal(dict(zip("gfedcba", lengths[::-1])), given, **options)


def test_a_tiny_float_needs_its_codeword():
    assert not af.is_optimal([1, 0, 1], [1.0, 5e-324, 1.0], skip_zeros=True)


@pytest.mark.parametrize(
    ("lengths", "weights", "options", "message"),
    [
        ([1, 0, 1], [1, 0, 1], {}, "position 1 is 0"),
        ([1, 1], [1, 0, 1], {}, "2 lengths but 3 weights"),
        ([1], [1, 0, 1], {"skip_zeros": True}, "1 lengths but 3 weights"),
        ({"a": 1, "b": 1}, {"a": 1, "b": 0, "c": 1}, {"skip_zeros": True}, "'b' is in the lengths"),
        ([1, 2, 2], [1, 1, 1], {"max_length": 1}, "too small for 3 symbols"),
        ([1, 1], [1, 1], {"max_length": 1, "method": "linear"}, "takes no max_length"),
    ],
)
def test_bad_arguments(lengths, weights, options, message):
    with pytest.raises(ValueError, match=message):
        af.is_optimal(lengths, weights, **options)
