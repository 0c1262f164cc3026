"""SearchTree against np.searchsorted, which needs NumPy 2.5 to be the strongest peer."""

import itertools
from functools import partial
from statistics import geometric_mean

import numpy as np
import pytest
from memory import peak_bytes_and_seconds

import alphafast as af

MILLION = 10**6
TABLE, OTHER = "Search: times faster than np.searchsorted", "Search: other measures"
SETS = [*itertools.product([15, 255, 4096, 10**7], ["spread", "clustered"]), (None, "GeoIP")]
speedups = []


@pytest.fixture(autouse=True)
def newest_numpy():
    if np.lib.NumpyVersion(np.__version__) < "2.5.0":
        pytest.skip("needs NumPy 2.5, and so Python 3.12")


def edges_of(n, spacing, rng):
    """The boundaries, and an end on either side."""
    edges = rng.uniform(0, 2**50, n + 2) if spacing == "spread" else rng.lognormal(25, 2, n + 2)
    return np.sort(edges).astype(np.int64)


def traffic(kind, count, rng):
    return rng.permutation(np.arange(1.0, count + 1) ** -1.1) if kind == "Zipf" else np.ones(count)


def draw(edges, weights, size, rng):
    ranges = rng.permutation(
        np.arange(len(weights)).repeat(rng.multinomial(size, weights / weights.sum()))
    )
    return (edges[ranges] + rng.random(size) * (edges[ranges + 1] - edges[ranges])).astype(
        edges.dtype
    )


@pytest.mark.parametrize("dtype", ["int64", "float64"])
@pytest.mark.parametrize(("n", "spacing"), SETS)
def test_against_numpy(n, spacing, dtype, request, race, report):
    rng = np.random.default_rng(0)
    edges = edges_of(n, spacing, rng) if n else request.getfixturevalue("ip_ranges")[:, 0]
    edges = edges.astype(dtype)
    boundaries, calls = edges[1:-1].copy(), []
    zipf, even = (traffic(kind, len(edges) - 1, rng) for kind in ("Zipf", "even"))
    skewed, plain = af.SearchTree(boundaries, zipf), af.SearchTree(boundaries)
    # The last is the worst surprise: the traffic goes where it was least expected.
    for tree, weights in ((skewed, zipf), (plain, even), (skewed, 1 / zipf)):
        values = draw(edges, weights, MILLION, rng)
        calls += partial(tree.search, values), partial(np.searchsorted, boundaries, values, "right")
        assert (calls[-2]() == calls[-1]()).all()
    *times, unweighted = race(
        *calls, partial(plain.search, *calls[0].args), rounds=2 if n == 10**7 else 7
    )
    ratios = [peer / ours for ours, peer in zip(times[::2], times[1::2])]
    speedups.extend(ratios[:2])
    cells = {f"{dtype}, {name}": ratio for name, ratio in zip(["Zipf", "even", "unlike"], ratios)}
    report(TABLE, row := f"{len(boundaries):,}, {spacing}", cells)
    report("Search: times faster with Zipf's weights", row, {dtype: unweighted / times[0]})
    report(
        OTHER, "times faster, geometric mean of Zipf and even", {"result": geometric_mean(speedups)}
    )


@pytest.mark.parametrize("kind", [int, float])
def test_one_number(kind, race, report):
    edges = edges_of(4096, "spread", np.random.default_rng(0)).astype(kind)
    tree, values = af.SearchTree(edges), (edges + 1).tolist()
    ours, peer = race(
        lambda: [tree.search(value) for value in values],
        lambda: [np.searchsorted(edges, value, "right") for value in values],
    )
    report(OTHER, f"times faster, one Python {kind.__name__}", {"result": peer / ours})


def test_ipv6(race, report):
    rng = np.random.default_rng(0)
    edges = edges_of(10**5, "clustered", rng).astype(object) << 76
    values = edges[rng.integers(0, len(edges), 200_000)] + 12345
    tree = af.SearchTree(edges)
    ours, peer = race(
        partial(tree.search, values), partial(np.searchsorted, edges, values, "right"), rounds=3
    )
    report(OTHER, "times faster, 100,000 boundaries of 128 bits", {"result": peer / ours})


def test_two_workers(ip_ranges, race, report):
    rng, edges = np.random.default_rng(0), ip_ranges[:, 0]
    weights = traffic("Zipf", len(edges) - 1, rng)
    search = partial(af.SearchTree(edges[1:-1], weights).search, draw(edges, weights, 10**7, rng))
    two, one = race(partial(search, workers=2), search, rounds=11)
    report(OTHER, "two workers, times faster than one, on 10⁷ values", {"result": one / two})


@pytest.mark.parametrize("spacing", ["uniform(0, 2**50", "lognormal(25, 2"])
def test_building(spacing, report):
    boundaries = f"np.sort(np.random.default_rng(0).{spacing}, 10**7)).astype(int)"
    given = f"{boundaries}, family('zipf-shuffled', 10**7 + 1)"
    peak, seconds = peak_bytes_and_seconds(given, "af.SearchTree(*weights).search([1])")
    name = "spread" if "uniform" in spacing else "clustered"
    report(OTHER, f"10⁷ {name} boundaries: seconds to build", {"result": seconds})
    report(OTHER, f"10⁷ {name} boundaries: peak bytes each", {"result": peak / 1e7})
