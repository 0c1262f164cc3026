import numpy as np
import pytest
from families import family
from memory import peak_bytes_and_seconds
from real_weights import REAL

import alphafast as af

ON_REAL = "Length limits on real weights: times as long as with none"
ON_SMALL = "Length limits on small problems"
ON_FAMILIES = "Length limits on the families"


@pytest.mark.parametrize("name", REAL)
def test_real_weights(name, data_file, race, report, tmp_path):
    weights = REAL[name](data_file)
    depth, least = int(af.optimal_lengths(weights).max()), (len(weights) - 1).bit_length()
    limits = {"depth - 1": depth - 1, "least + 1": least + 1, '`"shortest"`': "shortest"}
    free, *limited = race(
        *(lambda L=L: af.optimal_lengths(weights, max_length=L) for L in (None, *limits.values()))
    )
    np.save(saved := tmp_path / "weights.npy", weights)
    peak, _ = peak_bytes_and_seconds(
        f"np.load({str(saved)!r})", f"af.optimal_lengths(weights, max_length={depth - 1})"
    )
    cells = {label: seconds / free for label, seconds in zip(limits, limited)}
    cells["bytes a symbol"] = peak / len(weights)
    report(ON_REAL, name, {"depth": depth, "least": least, **cells}, mean=True)


def test_rows(race, report):
    rows = family("lognormal", 2000 * 256).reshape(2000, 256)
    limited, free = race(
        lambda: af.optimal_lengths(rows, max_length=12), lambda: af.optimal_lengths(rows)
    )
    row = "2,000 lognormal rows of 256, `max_length=12`"
    report(ON_SMALL, row, {"times as long as with no limit": limited / free})


@pytest.mark.parametrize(("limit", "effect"), [(15, "does not bind"), (5, "binds")])
def test_sixteen_weights(limit, effect, race, report):
    rows = family("lognormal", 16 * 3000).reshape(-1, 16)
    problems = list(rows[af.optimal_lengths(rows).max(axis=1) > 5])

    def call_on_each(max_length):
        for weights in problems:
            af.optimal_lengths(weights, max_length=max_length)

    limited, free = race(lambda: call_on_each(limit), lambda: call_on_each(None), rounds=25)
    row = f"one call on 16 weights, with a limit that {effect}"
    report(ON_SMALL, row, {"times as long as with no limit": limited / free})


@pytest.mark.parametrize(("n", "limit"), [(65_537, 20), (10**6, 24), (2 * 10**7, 32)])
@pytest.mark.parametrize("name", ["lognormal", "ascending", "bell"])
def test_families(name, n, limit, report):
    peak, seconds = peak_bytes_and_seconds(
        f"family({name!r}, {n})",
        f"assert af.optimal_lengths(weights, max_length={limit}).max() == {limit}",
    )
    cells = {"ns a symbol": seconds * 1e9 / n, "bytes a symbol": peak / n}
    report(ON_FAMILIES, f"{name}, n = {n:,}, L = {limit}", cells)
