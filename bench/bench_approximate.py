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
    cells = {"× optimal_code": optimal / ours, "10⁷ ÷ 10⁶, a symbol": ten_million / ours}
    for name in ("random", "lognormal", "zipf-sorted"):
        weights = family(name, 10**6)
        average = af.approximate_code(weights, method=method).average_length
        cells[f"bits lost, {name}"] = average - af.optimal_code(weights).average_length
    report("Linear constructions", method, cells)
