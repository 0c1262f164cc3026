"""The linear constructions and the bounds, against the definitions written out in fractions."""

import contextlib
import itertools
import math
from fractions import Fraction

import oracles
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import SURVEY, is_alphabetic, pruned_lengths
from samples import weight_lists

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")

METHODS = ["bddv", "yeung", "horibe", "dagan", "gilbert-moore"]
UPPER = ["gilbert_moore", "horibe", "yeung", "dagan", "bddv", "dyadic"]


@st.composite
def nearly_dyadic(draw):
    weights = [2 ** draw(st.sampled_from([12, 40, 90]))]
    for _ in range(draw(st.integers(1, 10))):
        half = weights.pop(draw(st.integers(0, len(weights) - 1))) // 2
        weights += [half, half]
    weights = draw(st.permutations(weights))
    weights[0] += draw(st.integers(-1, 1))
    weights[draw(st.integers(0, len(weights) - 1))] += draw(st.integers(-1, 1))
    return weights


positive = weight_lists(least=1, min_size=2, max_size=40) | nearly_dyadic()


def shannon(weights):
    return [next(k for k in itertools.count() if w * 2**k >= sum(weights)) for w in weights]


def is_dyadic(weights):
    return all(w * 2**k == sum(weights) for w, k in zip(weights, shannon(weights)))


def yeung(weights):
    return [k + (0 < i < len(weights) - 1) for i, k in enumerate(shannon(weights))]


def midpoint_words(weights):
    words = []
    for i, k in enumerate(shannon(weights)):
        midpoint = (sum(weights[:i]) + Fraction(weights[i], 2)) / sum(weights)
        words.append(format(math.floor(midpoint * 2 ** (k + 1)), f"0{k + 1}b"))
    return words


def bddv(weights):
    if is_dyadic(weights):
        return pruned_lengths(oracles.leftmost_words(yeung(weights)))
    extended = [k for length in yeung(weights) for k in (length, max(shannon(weights)) + 1)]
    return pruned_lengths(oracles.leftmost_words(extended[:-1])[::2])


def horibe(weights):
    if len(weights) == 1:
        return [0]
    k = min(range(1, len(weights)), key=lambda k: abs(sum(weights[:k]) - sum(weights[k:])))
    return [length + 1 for length in horibe(weights[:k]) + horibe(weights[k:])]


@given(positive)
def test_each_is_the_named_construction(weights):
    def lengths(method):
        return af.approximate_code(weights, method=method).lengths.tolist()

    assert af.approximate_code(weights, method="gilbert-moore").codewords() == midpoint_words(
        weights
    )
    assert lengths("dagan") == pruned_lengths(midpoint_words(weights))
    assert lengths("yeung") == yeung(weights)
    assert lengths("bddv") == bddv(weights)
    assert lengths("horibe") == horibe(weights)


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@given(positive)
def test_each_meets_its_theorem(method, weights):
    code = af.approximate_code(weights, method=method)
    theorem = "dyadic" if method == "bddv" and is_dyadic(weights) else method.replace("-", "_")
    assert is_alphabetic(code.codewords())
    assert code.average_length <= getattr(af.bounds, theorem)(weights) + 1e-12


@pytest.mark.slow
@pytest.mark.parametrize("method", METHODS)
@given(
    st.lists(st.sampled_from([0, 0, 0, 1, 2, 1000, 2**61]), min_size=1, max_size=30), st.booleans()
)
def test_zeros_get_codewords_within_the_guarantee(method, weights, as_floats):
    code = af.approximate_code([w / 1 for w in weights] if as_floats else weights, method=method)
    assert is_alphabetic(code.codewords())
    assert code.average_length <= code.entropy + 2 + 1e-7
    if method in ("horibe", "dagan") and len(weights) > 1:
        assert code.average_length <= getattr(af.bounds, method)(weights) + 1e-7


@pytest.mark.parametrize("method", METHODS)
def test_a_run_of_zeros_is_balanced(method):
    words = af.approximate_code([3, *[0] * 8, 1], method=method).codewords()[1:-1]
    assert words == [words[0][:-3] + format(i, "03b") for i in range(8)]
    assert af.approximate_code([0] * 4, method=method).codewords() == ["00", "01", "10", "11"]


@pytest.mark.parametrize("method", METHODS)
def test_codewords_of_thousands_of_bits(method):
    code = af.approximate_code([3**k for k in range(1200)], method=method)
    assert code.max_length >= 1199
    assert is_alphabetic(code.codewords())


@given(weight_lists() | nearly_dyadic())
def test_bounds_are_true_or_refuse(weights):
    optimum = af.optimal_code(weights).average_length
    assert af.bounds.entropy(weights) - 1e-12 <= af.bounds.huffman(weights) <= optimum + 1e-12
    answers = []
    for name in UPPER:
        with contextlib.suppress(ValueError):
            answers.append(getattr(af.bounds, name)(weights))
    assert optimum - 1e-12 <= min(answers) == af.bounds.best(weights)


def test_bounds_on_the_survey_example():
    entropy = -sum(w / 100 * math.log2(w / 100) for w in SURVEY)
    ends = 0.24 * (2 - math.log2(0.24) - 3) + 0.07 * (2 - math.log2(0.07) - 4)
    expected = {
        "entropy": entropy,
        "huffman": oracles.huffman_cost(SURVEY) / 100,
        "gilbert_moore": entropy + 2,
        "horibe": entropy + 1.05 - 0.02,
        "yeung": entropy + 2 - ends,
        "dagan": entropy + 2 - 0.31 - 0.64,
        "bddv": entropy + 2 - ends - 0.64,
    }
    assert {name: getattr(af.bounds, name)(SURVEY) for name in expected} == pytest.approx(expected)
    assert af.bounds.dyadic([1, 2, 1]) == 2


@pytest.mark.parametrize(
    ("name", "weights", "message"),
    [
        ("bddv", [0.5, 0.5], "dyadic"),
        ("dyadic", [2**60, 2**60 + 1], "power of 1/2"),
        ("yeung", [1, 0, 1], "position 1 is 0"),
        ("horibe", [1], "two symbols"),
        ("dagan", [1], "two symbols"),
    ],
)
def test_bounds_say_why_they_do_not_apply(name, weights, message):
    with pytest.raises(ValueError, match=message):
        getattr(af.bounds, name)(weights)
