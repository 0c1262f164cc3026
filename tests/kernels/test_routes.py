"""Vectors and threads must give the scalar scan's lengths, ties included.

`python tests/kernels/test_routes.py ROUNDS` runs the comparisons for longer.
"""

import contextlib
import itertools
import sys
from pathlib import Path

import numpy as np
import pytest

if __name__ == "__main__":
    sys.path.append(str(Path(__file__).parents[1]))

from backends import reference_backend
from oracles import cost, dp_cost, is_full_tree, plain_package_merge
from samples import SHAPES, shapes, tied_problems
from tied_weights import tied_weights

import alphafast as af
from alphafast._kernels import optimal, wide

NAMES = ["plain", "NEON", "AVX2", "AVX-512"]
BEST = NAMES.index(optimal.INSTRUCTION_SET)
SETS = [0, *range(min(BEST, 2), BEST + 1)] if BEST else [0]
ROUTES = [(0, 16), *itertools.product(SETS[1:], [16, 32, 64])]
METHODS = ["auto", "garsia-wachs"]
on_each_route = pytest.mark.parametrize("route", ROUTES, ids=lambda r: f"{NAMES[r[0]]}-{r[1]}")


@contextlib.contextmanager
def forced(instruction_set, bits):
    """With any bits, small problems are cut up too."""
    before = [module._force(instruction_set, bits) for module in (optimal, wide)]
    try:
        assert before[0] == instruction_set
        yield
    finally:
        for module in (optimal, wide):
            module._force(BEST, 0)


def scanned(weights, **options):
    with forced(0, 0):
        return af.optimal_lengths(weights, **options)


def check(route, weights, workers=1, **options):
    expected = scanned(weights, **options)
    with forced(*route):
        found = af.optimal_lengths(weights, workers=workers, **options)
    assert np.array_equal(found, expected), (route, workers, options, np.asarray(weights).tolist())


def some_options(rng):
    return {"method": METHODS[rng.integers(2)], "skip_zeros": bool(rng.random() < 0.2)}


def some_problem(rng):
    return tied_weights(rng, int(2 ** rng.uniform(1, 11)))


def some_rows(rng):
    n = int(2 ** rng.uniform(1, 8.5))
    rows = [tied_weights(rng, n) for _ in range(rng.integers(2, 40))]
    # The heaviest row decides the width of all the lanes.
    most = 2 ** int(rng.choice([14, 15, 30, 31, 62])) + int(rng.integers(-2, 2))
    return np.array([row if row.sum() <= most else row % (most // n) for row in rows])


@pytest.mark.slow
@on_each_route
def test_one_problem(route):
    rng = np.random.default_rng(route)
    for _ in range(600):
        check(route, some_problem(rng), rng.integers(1, 5) + (route[0] < 2), **some_options(rng))


@pytest.mark.slow
@on_each_route
def test_rows(route):
    rng = np.random.default_rng(route)
    for _ in range(60):
        check(route, some_rows(rng), **some_options(rng))


@pytest.mark.slow
@on_each_route
@pytest.mark.parametrize("method", METHODS)
def test_every_pattern_of_ties(route, method):
    rows = np.array(list(itertools.product([0, 1, 2, 4], repeat=7)))
    check(route, rows, method=method)
    for weights in rows[::37]:
        check(route, weights, 2, method=method)


@on_each_route
def test_against_the_twin_and_a_plain_programme(route):
    rng = np.random.default_rng(route)
    rows = np.array([tied_weights(rng, 24) % 2**40 for _ in range(20)])
    with reference_backend():
        expected = af.optimal_lengths(rows).tolist()
    with forced(*route):
        assert af.optimal_lengths(rows).tolist() == expected
        assert [af.optimal_lengths(weights, workers=3).tolist() for weights in rows] == expected
    for weights, lengths in zip(rows.tolist(), expected):
        assert is_full_tree(lengths)
        assert cost(weights, lengths) == dp_cost(weights)


@pytest.mark.slow
@on_each_route
def test_floats_limits_and_wide_weights(route):
    rng = np.random.default_rng(route)
    for _ in range(60):
        weights = some_problem(rng)
        check(route, weights / rng.choice([1, 7]), 2)
        check(route, weights, 2, max_length="shortest")
        check(route, [weight * 3**35 for weight in weights.tolist()], 3)


@pytest.mark.slow
@pytest.mark.parametrize("bits", [16, 32, 64])
def test_package_merge_runs_again_the_rounds_that_it_could_not_store(bits):
    ramps = [(weights.tolist(), 7) for weights in shapes(100).values()]
    ramps = [(weights, limit) for weights, limit in ramps if max(scanned(weights)) > limit]
    for weights, limit in [*itertools.islice(tied_problems(), 500), *ramps]:
        with forced(0, bits):
            found = af.optimal_lengths(weights, max_length=limit).tolist()
        assert found == plain_package_merge(weights, limit), (weights, limit)


def counts(n):
    rng = np.random.default_rng(0)
    zipf = np.minimum(rng.zipf(1.7, n), 10**7)
    return {
        "zipf": zipf,
        "zipf, then flat": np.r_[zipf[: n // 2], rng.integers(500, 900, n // 2)],
        "a flat stretch": np.where(np.arange(n) * 16 // n == 9, rng.integers(1, 900, n), zipf),
        "spikes on a ramp": np.where(np.arange(n) % 997, np.arange(n, 0, -1), 10**8),
        "powers": 1 << rng.geometric(0.2, n) % 28,
        "lognormal": rng.lognormal(8, 2, n).astype(np.int64),
        "floats": rng.lognormal(0, 2, n),
    }


LARGE = shapes(150_000) | counts(150_000)


@pytest.mark.slow
@pytest.mark.parametrize("shape", [*SHAPES, *counts(2)])
def test_the_routes_that_large_problems_take_unforced(shape):
    for instruction_set, workers in itertools.product(SETS, [1, 2, 4]):
        check((instruction_set, 0), LARGE[shape], workers)
    for instruction_set, n in itertools.product(SETS, [2, 16, 100, 250, 5000]):
        check((instruction_set, 0), LARGE[shape][:50_000].reshape(-1, n))


if __name__ == "__main__":
    rng, compared = np.random.default_rng(), 0
    for _ in range(int(sys.argv[1])):
        weights = some_rows(rng) if rng.random() < 0.02 else some_problem(rng)
        workers, options = rng.integers(1, 4), some_options(rng)
        check(ROUTES[rng.integers(len(ROUTES))], weights, workers, **options)
        compared += weights.size // weights.shape[-1]
    print(f"{compared:,} problems agree, each on one of {len(ROUTES)} routes")
