import copy
import math
import time
from functools import partial

import numpy as np
import pytest
from data_sets import range_sizes
from families import family

import alphafast as af
from alphafast import variations as v

NEAR_LINEAR, POLYNOMIAL = (10**4, 10**5, 10**6), (250, 500, 1000)
CASES = {
    "minimax, integers": (lambda w: v.minimax(w % 20), NEAR_LINEAR),
    "minimax, reals": (lambda w: v.minimax(w / 50_000), NEAR_LINEAR),
    "exponential, base 1.5": (lambda w: v.exponential(w, 1.5), NEAR_LINEAR),
    "max_sum": (v.max_sum, NEAR_LINEAR),
    "k_ary, ben-gal": (lambda w: v.k_ary(w, 4, method="ben-gal"), NEAR_LINEAR),
    "worst_order": (v.worst_order, NEAR_LINEAR),
    "parallel_search, 100 parts": (lambda w: v.parallel_search(w, 100), NEAR_LINEAR),
    "exponential, base 0.9, huffman": (
        lambda w: v.exponential(w, 0.9, method="huffman"),
        NEAR_LINEAR,
    ),
    "exponential, base 0.9, linear": (
        lambda w: v.exponential(w, 0.9, method="linear"),
        NEAR_LINEAR,
    ),
    "partial_order, n pairs": (
        lambda w: v.partial_order(w, [(i // 2, i) for i in range(1, len(w))]),
        (10**3, 10**4, 10**5),
    ),
    "split_tree, n prefixes": (lambda w: v.split_tree(w, map(range, range(len(w)))), POLYNOMIAL),
    "monotonic": (v.monotonic, (1000, 2000, 4000)),
    "minimum_delay": (lambda w: v.minimum_delay(w % 999, 0.1), (25, 50, 100)),
    "limited_ones, 4": (lambda w: v.limited_ones(w, 4), (1000, 2000, 4000)),
    "search_tree": (lambda w: v.search_tree(w[1:], w), (1000, 2000, 4000)),
    "k_best, 100": (lambda w: v.k_best(w, 100), POLYNOMIAL),
    "exponential, base 0.9": (lambda w: v.exponential(w, 0.9), POLYNOMIAL),
    "delayed_search": (v.delayed_search, POLYNOMIAL),
    "identification": (lambda w: v.identification(w % 999), POLYNOMIAL),
    "combine": (lambda w: v.combine(w, lambda a, b: a + 2 * b), (50, 100, 200)),
    "k_ary, 4": (lambda w: v.k_ary(w, 4), POLYNOMIAL),
    "general_cost": (lambda w: v.general_cost(np.outer(w, np.arange(len(w)) ** 2)), (75, 150, 300)),
}


@pytest.mark.parametrize("name", CASES)
def test_growth(name, race, report):
    solve, sizes = CASES[name]
    times = race(*(partial(solve, family("random", n)) for n in sizes), rounds=3)
    cells = {"n": ", ".join(map(str, sizes)), "ms": ", ".join(f"{t * 1e3:.0f}" for t in times)}
    cells["grows as n to the power"] = math.log(times[2] / times[1], sizes[2] / sizes[1])
    report("Variations", name, cells)


@pytest.mark.parametrize(
    ("name", "n", "method"),
    [
        ("search_tree", 2000, "knuth"),
        ("limited_ones, 4", 2000, "knuth"),
        ("k_ary, 4", 1000, "gilbert-moore"),
        ("exponential, base 0.9", 1000, "gilbert-moore"),
    ],
)
def test_against_the_plain_programme(name, n, method, race, report):
    weights = family("random", n)
    ours, plain = race(
        partial(CASES[name][0], weights), partial(af.optimal_code, weights, method=method)
    )
    report(
        "Dynamic programmes",
        f"{name}, n = {n:,}",
        {"compared with": method, "times as long": ours / plain},
    )


@pytest.mark.parametrize("delay", [2, 4])
@pytest.mark.parametrize("source", ["bytes of the word list", "bytes of IPv4 range sizes"])
def test_aifv(source, delay, data_file, ip_ranges, race, report):
    data = np.frombuffer(data_file("words").read_bytes(), np.uint8)
    if "IPv4" in source:
        data = range_sizes(ip_ranges).astype("<u4").view(np.uint8)
    counts = np.bincount(data, minlength=256)
    (seconds,), (code, value) = (
        race(partial(v.aifv, counts, delay=delay), rounds=2),
        v.aifv(counts, delay=delay),
    )
    # The value is for independent symbols.
    measured = code.encode(np.random.default_rng(0).permutation(data)).nbits / len(data)
    assert measured == pytest.approx(float(value), rel=0.002)
    prefix_code = af.optimal_code(counts)
    cells = {
        "seconds": seconds,
        "entropy": prefix_code.entropy,
        "prefix code": prefix_code.average_length,
    }
    report("AIFV", f"{source}, delay {delay}", cells | {"AIFV": float(value), "measured": measured})


@pytest.mark.parametrize("name", ["equal", "zipf-shuffled", "lognormal"])
@pytest.mark.parametrize(
    "options", [{"lies": 0}, {"lies": 3}, {"lies": 30}, {"noise": (0.1, 0.2)}], ids=str
)
def test_a_question(options, name, report):
    """Each question's time is its least over five games that are alike."""
    start, games = v.Search(family(name, 10**5), **options), []
    for _ in range(5):
        search, seconds = copy.copy(start), []
        while (question := search.question) is not None:
            began = time.perf_counter()
            search.tell((question > 61_803) != (len(seconds) in (1, 9)))
            seconds.append(time.perf_counter() - began)
        games.append(seconds)
    slowest = float(np.min(games, axis=0).max())
    report(
        "Search with lies: the slowest question of 10⁵ symbols, ms",
        str(options),
        {name: slowest * 1e3},
    )
