import pytest
from families import family
from memory import peak_bytes_and_seconds

import alphafast as af


@pytest.mark.parametrize(("n", "limit"), [(65_537, 20), (10**6, 24)])
@pytest.mark.parametrize("name", ["random", "lognormal", "zipf-shuffled", "ascending", "bell"])
def test_a_limit_that_binds(name, n, limit, race, report):
    weights = family(name, n)
    if af.optimal_lengths(weights).max() <= limit:
        pytest.skip("the limit does not bind")
    limited, hu_tucker = race(
        lambda: af.optimal_lengths(weights, max_length=limit),
        lambda: af.optimal_lengths(weights, method="hu-tucker"),
        rounds=5,
    )
    peak, _ = peak_bytes_and_seconds(
        f"family({name!r}, {n})", f"af.optimal_lengths(weights, max_length={limit})"
    )
    cells = {
        "ms": limited * 1e3,
        "times as long as hu-tucker": limited / hu_tucker,
        "bytes a symbol": peak / n,
    }
    report("Length limits", f"{name}, n = {n:,}, L = {limit}", cells)


@pytest.mark.parametrize("name", ["lognormal", "ascending"])
def test_twenty_million(name, report):
    peak, seconds = peak_bytes_and_seconds(
        f"family({name!r}, 2 * 10**7)",
        "assert af.optimal_lengths(weights, max_length=32).max() == 32",
    )
    cells = {"ms": seconds * 1e3, "bytes a symbol": peak / 2e7}
    report("Length limits", f"{name}, n = 20,000,000, L = 32", cells)
