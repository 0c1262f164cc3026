from functools import partial

import pytest
from families import family

import alphafast as af


@pytest.mark.parametrize("method", ["bddv", "dagan", "horibe", "yeung", "gilbert-moore"])
def test_speed_against_bits_lost(method, race, report):
    small, large = family("random", 10**6), family("random", 10**7)
    ours, optimal, ten_million = race(
        lambda: [af.approximate_code(small, method=method).max_length for _ in range(10)],
        lambda: [af.optimal_code(small).max_length for _ in range(10)],
        lambda: af.approximate_code(large, method=method).max_length,
    )
    cells = {
        "times faster than exact": optimal / ours,
        "10⁷ weights, times as long as ten of 10⁶": ten_million / ours,
    }
    for name in ("random", "lognormal", "zipf-sorted"):
        weights = family(name, 10**6)
        average = af.approximate_code(weights, method=method).average_length
        cells[f"bits lost, {name}"] = average - af.optimal_code(weights).average_length
    report("Approximations", method, cells)


@pytest.mark.parametrize(
    "options",
    [
        {"method": "levcopoulos", "epsilon": 0.5},
        {"method": "farina"},
        {"method": "gupta", "max_length": 22},
        {"method": "laber", "max_length": 22},
    ],
    ids=lambda options: options["method"],
)
def test_near_optimal(options, race, report):
    """Those with a limit are set against the exact code under the same limit."""
    limit, cells = options.get("max_length"), {}
    for name in ("random", "lognormal", "zipf-sorted"):
        weights = family(name, 10**6)
        ours, exact = (
            partial(af.approximate_code, weights, **options),
            partial(af.optimal_code, weights, max_length=limit),
        )
        if name == "random":
            seconds, exact_seconds = race(ours, exact, rounds=2)
            cells["times faster than exact"] = exact_seconds / seconds
        cells[f"bits lost, {name}"] = ours().average_length - exact().average_length
    report("Approximations", ", ".join(map(str, options.values())), cells)
