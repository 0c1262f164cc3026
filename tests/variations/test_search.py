"""`Search` against every adversary, and against the strategy in plain fractions."""

import copy
import itertools
import pickle
import random
import runpy
from collections import defaultdict
from fractions import Fraction
from math import comb
from pathlib import Path

import numpy as np
import pytest
from oracles import SURVEY

from alphafast.variations import Search


def after(search, answer):
    branch = copy.copy(search)
    branch.tell(answer)
    return branch


def worst_cases(weights, lies):
    """Plays every sequence of answers, counting the lies that each symbol would mean."""
    start, n = Search(weights, lies=lies), len(weights)
    worst, games = [0] * n, [(start, 0, [0] * n)]
    while games:
        search, asked, told = games.pop()
        if (question := search.question) is None:
            found = search.result
            assert [s for s in range(n) if told[s] <= lies] == [found]
            assert asked <= max(start.bound(found) - (lies - told[found]), 0)
            worst[found] = max(worst[found], asked)
            continue
        for answer in False, True:
            counts = [count + ((s < question) != answer) for s, count in enumerate(told)]
            games.append((after(search, answer), asked + 1, counts))
    return worst


@pytest.mark.slow
@pytest.mark.parametrize(("lies", "most"), [(0, 5), (1, 4), (2, 3), (3, 2)])
def test_the_bound_holds_against_every_adversary(lies, most):
    for n in range(1, most + 1):
        for weights in itertools.product([0, 1, 3, 20], repeat=n):
            assert all(worst_cases(weights, lies)) == (n > 1)


def test_known_bounds_and_worst_cases():
    assert list(map(Search(SURVEY).bound, range(11))) == [3, 5, 5, 5, 6, 7, 7, 6, 4, 5, 4]
    search = Search(SURVEY, lies=1)
    assert list(map(search.bound, range(11))) == [6, 9, 10, 10, 11, 12, 12, 11, 9, 9, 8]
    assert worst_cases(SURVEY, 1) == [5, 6, 7, 7, 8, 9, 9, 9, 7, 7, 7]
    assert [worst_cases([1, 1000, 1], lies)[1] for lies in range(4)] == [2, 5, 8, 11]
    assert list(map(Search([1, 0, 1], lies=1).bound, range(3))) == [5, 7, 5]


def questions(search, target):
    asked = []
    assert search.run(lambda symbol: asked.append(symbol) or target < symbol) == target
    return asked


def test_known_questions():
    assert questions(Search(SURVEY, lies=1), 5) == [4, 8, 5, 8, 6, 5, 6]
    assert questions(Search(SURVEY, noise=(0.1, 0.1)), 5) == [4, 8, 6, 4, 5, 6, 5, 6, 5, 6]
    assert questions(Search([1, 1], noise=(0.1, 0.1)), 0) == [1, 1, 1]
    assert questions(Search([999, 1], noise=(0.1, 0.1)), 0) == []


@pytest.mark.parametrize("lies", [0, 1, 4, 25])
@pytest.mark.parametrize("seed", range(6))
def test_floats_never_move_the_median(lies, seed):
    """Heavy symbols that tie, with light ones between that floats cannot see."""
    rng = random.Random(seed)
    weights = rng.choices([[1], [1, 1, 1, 2, 2**90], [1, 2**400, 2**400]][seed % 3], k=24)
    search, total = Search(weights, lies=lies), sum(weights)

    def clock(weight):
        fits = (sum(comb(q, i) for i in range(lies + 1)) * total <= weight << q for q in range(999))
        return next(q for q, fit in enumerate(fits) if fit)

    live = {s: (clock(weight), lies) for s, weight in enumerate(weights)}
    while len(live) > 1:
        masses = [Fraction(comb(q - 1, j), 2**q) for q, j in live.values()]
        sums, symbols = [0, *itertools.accumulate(masses)], list(live)
        place = next(i for i in range(len(live)) if 2 * sums[i + 1] >= sums[-1])
        cut = symbols[place + (sums[place] < sums[-1] - sums[place + 1])]
        assert search.question == cut
        search.tell(answer := rng.random() < 0.5)
        moved = {
            s: (q - (s != symbols[place]), j) if (s < cut) == answer else (q - 1, j - 1)
            for s, (q, j) in live.items()
        }
        live = {s: state for s, state in moved.items() if state[1] >= 0}
    assert [search.result] == list(live)


@pytest.mark.parametrize("kind", [int, float])
def test_many_symbols_with_lies_at_random(kind):
    rng = np.random.default_rng(0)
    start = Search(rng.lognormal(3, 4, 20_000).astype(kind), lies=3)
    for target in rng.integers(0, 20_000, 12).tolist():
        search, lies, asked = copy.copy(start), set(rng.integers(0, 40, 3)), 0
        while search.result is None:
            search.tell((target < search.question) != (asked in lies))
            asked += 1
        assert (search.result, asked <= start.bound(target)) == (target, True)


@pytest.mark.slow
@pytest.mark.parametrize("noise", [("1/10", "1/10"), ("0", "3/10"), ("1/5", "1/20")])
def test_with_noise_every_stop_is_within_the_error(noise):
    (a, b), error = map(Fraction, noise), Fraction(1, 20)
    for weights in filter(any, itertools.product([0, 1, 5], repeat=4)):
        layer, stops = (
            {tuple(weights): Search(weights, noise=(a, b), error=error)},
            defaultdict(int),
        )
        for _ in range(9):
            searches, layer = layer, {}
            for joint, search in searches.items():
                if search.question is None:
                    assert sum(joint) - joint[search.result] <= error * sum(joint)
                    stops[search.result] += 1
                    continue
                for answer, chances in (True, (b, 1 - a)), (False, (1 - b, a)):
                    moved = tuple(p * chances[s < search.question] for s, p in enumerate(joint))
                    layer[moved] = after(search, answer)
        assert set(stops) == {s for s, weight in enumerate(weights) if weight}


def test_a_tiny_error_is_not_rounded_away():
    assert len(questions(Search([1, 1], noise=(0.1, 0.1), error=1e-40), 0)) == 42


@pytest.mark.parametrize("options", [{"lies": 1}, {"noise": (0.1, 0.2)}])
def test_symbols_and_pickles(options):
    weights = {"new": 1, "mid": 5, "old": 2}
    assert Search(weights, **options).run(lambda symbol: symbol > "new") == "new"
    order = ["old", "mid", "new"]
    search = Search(weights, symbols=order, **options)
    search.tell(False)
    stored = pickle.dumps(search)
    assert b"._" not in stored.replace(b"numpy._", b"")
    assert pickle.loads(stored).run(lambda symbol: order.index(symbol) > 2) == "new"


def test_out_of_turn():
    search = Search([1, 1, 1])
    for meddle in search.tell, search.run:
        with pytest.raises(ValueError, match="waiting for an answer"):
            search.run(lambda _, meddle=meddle: meddle(True))
    with pytest.raises(TypeError, match="answer must be True or False, not None"):
        search.run(lambda _: None)
    assert search.run(lambda symbol: symbol > 2) == 2
    with pytest.raises(ValueError, match="the search is over"):
        search.tell(True)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Search([1, 1], lies=101), "at most 100"),
        (lambda: Search([1, 1], lies=1, noise=(0, 0)), "not both"),
        (lambda: Search([1, 1], noise=(0.3, 0.7)), "less than 1"),
        (lambda: Search([1, 1], noise=(-0.1, 0)), "not negative"),
        (lambda: Search([1, 1], noise=0.1), "a pair"),
        (lambda: Search([1, 1], noise=(0, 0), error=1), "under 1"),
        (lambda: Search([1, 1], noise=(0, 0)).bound(0), "with noise"),
        (lambda: Search([1, 1]).bound(2), "not one of the symbols"),
        (lambda: Search([1, 1], symbols=[None, 1]), "None cannot be a symbol"),
        (lambda: Search([1, 2**6000]), "limit of 5,000 questions"),
    ],
)
def test_bad_arguments(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_the_flaky_example_needs_fewer_runs_than_bisection():
    example = runpy.run_path(Path(__file__).parents[2] / "examples" / "flaky_bisect.py")
    plain, even, weighted = example["main"](200).values()
    assert weighted[0] < even[0] < plain[0]
    assert max(plain[1], even[1], weighted[1]) < 0.03
