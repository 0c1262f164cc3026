"""`combine`, `delayed_search` and `identification`, against every tree or strategy."""

from decimal import Decimal
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from backends import on_both
from hypothesis import given
from hypothesis import strategies as st
from oracles import SURVEY, all_codes
from samples import weight_lists

from alphafast import variations as v

pytestmark = pytest.mark.usefixtures("backend")

SMALL = weight_lists(min_size=2, max_size=7)
RULES = [
    lambda a, b: max(a, b) + 1,
    lambda a, b: 2 * (a + b),
    lambda a, b: a + 2 * b,
    lambda a, b: a * b + 1,
    lambda a, b: max(a + 1, b + 3),
]


def folded(words, values, rule, stem=""):
    if stem in words:
        return values[words.index(stem)]
    return rule(*(folded(words, values, rule, stem + bit) for bit in "01"))


@given(SMALL, st.sampled_from(RULES))
def test_combine_against_every_tree(values, rule):
    code, value = v.combine(values, rule)
    assert value == folded(code.codewords(), values, rule)
    assert value == min(folded(list(words), values, rule) for words in all_codes(len(values)))


def test_combine_takes_whatever_compares():
    assert [v.combine(SURVEY, rule).value for rule in RULES[:3]] == [25, 1056, 176]
    assert v.combine(np.full(9, 2**40), lambda a, b: a * b).value == 2**360
    code, value = v.combine(
        {"y": (1, 1), "x": (0, 1)}, lambda a, b: (max(a, b)[0] + 1, a[1] + b[1])
    )
    assert (dict(code), value) == ({"x": "0", "y": "1"}, (2, 2))
    assert v.combine([*"abc"], "({}{})".format).value == "((ab)c)"


def best_strategy(weights, delay):
    """Any cut may be asked at any time. The search ends `delay` ticks after its last question."""

    @cache
    def ticks(start, end, pending):
        if end - start == 1:
            return 0
        options = []
        for cut in range(start + 1, end):
            due, *rest = *pending, cut
            sides = [(start, end)] if due is None else [(start, due), (due, end)]
            options.append(
                sum(
                    ticks(a, b, tuple(c if c and a < c < b else None for c in rest))
                    for a, b in sides
                )
            )
        return sum(weights[start:end]) + min(options)

    return ticks(0, len(weights), (None,) * delay) - delay * sum(weights)


def cost_of_guessing(words, weights, delay):
    def stake(stem):
        return (stem not in words) * sum(w for x, w in zip(words, weights) if x.startswith(stem))

    stems = {word[:size] for word in words for size in range(len(word))}
    return sum(stake(stem) + delay * min(stake(stem + "0"), stake(stem + "1")) for stem in stems)


@pytest.mark.slow
@given(SMALL, st.integers(0, 3))
def test_delayed_search_against_every_strategy(weights, delay):
    code, value = v.delayed_search(weights, delay)
    assert value == cost_of_guessing(code.codewords(), weights, delay)
    assert value == min(cost_of_guessing(x, weights, delay) for x in all_codes(len(weights)))
    best = best_strategy(weights, delay)
    assert value == best if delay < 2 else value >= best


def test_known_delays():
    assert [v.delayed_search(SURVEY, delay).value for delay in range(4)] == [322, 378, 410, 427]
    beaten = [8, 8, 8, 1, 8, 9, 4, 3, 9]
    assert (v.delayed_search(beaten, 2).value, best_strategy(beaten, 2)) == (239, 238)
    assert v.delayed_search([Decimal(w) / 100 for w in SURVEY]).value == Decimal("3.78")
    assert v.delayed_search([w / 100 for w in SURVEY]).value == pytest.approx(3.78)


def bits_read(words, weights, worst):
    def read(word, wanted):
        return next((i + 1 for i, (a, b) in enumerate(zip(word, wanted)) if a != b), len(word))

    shares = [Fraction(w + (not any(weights)), sum(weights) or len(weights)) for w in weights]
    means = [sum(p * read(x, wanted) for x, p in zip(words, shares)) for wanted in words]
    return max(means) if worst else sum(mean * p for mean, p in zip(means, shares))


@pytest.mark.slow
@given(weight_lists(min_size=2, max_size=6), st.booleans(), st.sampled_from([1, 2**28, 2**70]))
def test_identification_against_every_tree(weights, worst, scale):
    code, value = v.identification([w * scale for w in weights], worst=worst)
    assert value == bits_read(code.codewords(), weights, worst)
    assert value == min(bits_read(words, weights, worst) for words in all_codes(len(weights)))
    assert v.identification(np.array(weights, float), worst=worst).value == pytest.approx(value)


def test_known_identifications():
    assert v.identification(SURVEY).value == Fraction(4411, 2500)
    assert v.identification(SURVEY, worst=True).value == Fraction(193, 100)


@pytest.mark.parametrize(
    "solve", [v.delayed_search, v.identification, lambda w: v.identification(w, worst=True)]
)
def test_twins_zeros_and_one_symbol(solve):
    weights = np.random.default_rng(0).integers(0, 5, 60) ** 3
    for each in weights, weights / 7:
        compiled, twin = on_both(lambda each=each: solve(each))
        assert compiled.code == twin.code
    assert solve([1] + [0] * 64).code.max_length <= 8
    assert solve({"a": 1}) == ({"a": "0"}, 1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: v.combine([1] * 501, max), "from 1 to 500"),
        (lambda: v.combine([1, np.nan], max), "position 1 is nan"),
        (lambda: v.combine([np.inf, -np.inf], lambda a, b: a + b), "the rule gave nan"),
        (lambda: v.combine([1, 2], "max"), "must be a function"),
        (lambda: v.delayed_search([1] * 2001), "needs n"),
        (lambda: v.delayed_search([1, 1], -1), "at least 0"),
        (lambda: v.identification([2**40] * 600), "with numbers this large"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
