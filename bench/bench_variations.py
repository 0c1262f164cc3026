import math
from functools import partial

import numpy as np
import pytest
from families import family

from alphafast import variations as v

NEAR_LINEAR, POLYNOMIAL = (10**4, 10**5, 10**6), (250, 500, 1000)
CASES = {
    "minimax, integers": (lambda w: v.minimax(w % 20), NEAR_LINEAR),
    "minimax, reals": (lambda w: v.minimax(w / 50_000), NEAR_LINEAR),
    "exponential, base 1.5": (lambda w: v.exponential(w, 1.5), NEAR_LINEAR),
    "max_sum": (v.max_sum, NEAR_LINEAR),
    "k_ary, ben-gal": (lambda w: v.k_ary(w, 4, method="ben-gal"), NEAR_LINEAR),
    "worst_order": (v.worst_order, NEAR_LINEAR),
    "limited_ones, 4": (lambda w: v.limited_ones(w, 4), (1000, 2000, 4000)),
    "search_tree": (lambda w: v.search_tree(w[1:], w), (1000, 2000, 4000)),
    "k_best, 100": (lambda w: v.k_best(w, 100), POLYNOMIAL),
    "exponential, base 0.9": (lambda w: v.exponential(w, 0.9), POLYNOMIAL),
    "k_ary, 4": (lambda w: v.k_ary(w, 4), POLYNOMIAL),
    "general_cost": (lambda w: v.general_cost(np.outer(w, np.arange(len(w)) ** 2)), (75, 150, 300)),
}


@pytest.mark.parametrize("name", CASES)
def test_growth(name, race, report):
    solve, sizes = CASES[name]
    times = race(*(partial(solve, family("random", n)) for n in sizes), rounds=3)
    cells = {"n": ", ".join(map(str, sizes)), "ms": ", ".join(f"{t * 1e3:.0f}" for t in times)}
    cells["exponent"] = math.log(times[2] / times[1], sizes[2] / sizes[1])
    report("Variations", name, cells)
