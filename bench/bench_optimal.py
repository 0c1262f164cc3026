import numpy as np
import pytest
from families import FAMILIES, family
from memory import peak_bytes_and_seconds
from real_weights import REAL, byte_counts
from shapes import shape

import alphafast as af

MILLION = 10**6
REAL_AGAINST_SDSL = "Real weights against SDSL"
AGAINST_SDSL = "Optimal lengths against SDSL"
THREADS = "One problem on two threads"
ROWS = "Rows of problems"
SCALING = "Small, large and float input"
OTHER = "Other measures"


@pytest.mark.parametrize("name", [*REAL, *FAMILIES])
def test_against_sdsl(name, data_file, sdsl, race, report):
    weights = REAL[name](data_file) if name in REAL else family(name, MILLION)
    methods = ["auto", "garsia-wachs", "garsia-wachs-tree", "hu-tucker"]
    calls = [lambda method=method: af.optimal_lengths(weights, method=method) for method in methods]
    tight, theirs = (len(weights) - 1).bit_length() + 1, []
    numbers = family("random", len(weights))
    *ours, limited, _, sorting = race(
        *calls,
        lambda: af.optimal_lengths(weights, max_length=tight),
        lambda: theirs.append(sdsl(weights)),  # which times itself, without the copying
        lambda: np.sort(numbers),
        rounds=9 if name in REAL else 5,
    )
    lengths, peer = min(theirs, key=lambda result: result[1])
    assert all(weights @ call() == weights @ lengths for call in calls)
    seconds = {"SDSL": peer, "auto": ours[0], "limit of least + 1": limited, "np.sort": sorting}
    cells = {f"{label}, ns": each * 1e9 / len(weights) for label, each in seconds.items()}
    cells |= {f"{method}, times faster": peer / each for method, each in zip(methods, ours)}
    if name in REAL:
        report(REAL_AGAINST_SDSL, name, {"symbols": f"{len(weights):,}", **cells}, mean=True)
    else:
        report(AGAINST_SDSL, name, cells, mean=True)


@pytest.mark.parametrize("name", [*REAL, "random", "lognormal"])
def test_to_tree(name, data_file, race, report):
    weights = REAL[name](data_file) if name in REAL else family(name, MILLION)
    tree, lengths = race(
        af.optimal_code(weights).to_tree, lambda: af.optimal_lengths(weights), rounds=30
    )
    cells = {"ns": tree * 1e9 / len(weights), "times as long as `optimal_lengths`": tree / lengths}
    report("`to_tree`", name, cells, mean=True)


@pytest.mark.parametrize("name", REAL)
def test_two_threads(name, data_file, race, report, tmp_path):
    weights = REAL[name](data_file)
    two, one = race(
        lambda: af.optimal_lengths(weights, workers=2),
        lambda: af.optimal_lengths(weights),
        rounds=100,
    )
    np.save(saved := tmp_path / "weights.npy", weights)
    peak, _ = peak_bytes_and_seconds(
        f"np.load({str(saved)!r})", "af.optimal_lengths(weights, workers=2)"
    )
    cells = {"ns": two * 1e9 / len(weights), "times faster than on one": one / two}
    report(THREADS, name, cells | {"bytes a symbol": peak / len(weights)}, mean=True)


@pytest.mark.parametrize("source", ["wiki", "japanese", "city", 16, 64, 256])
def test_rows(source, data_file, sdsl, race, report):
    if isinstance(source, str):
        name, rows = f"byte counts of `{source}`", byte_counts(data_file, source)
    else:
        name, rows = f"lognormal, {source}", family("lognormal", 2000 * source).reshape(-1, source)
    used, theirs = [row[row > 0] for row in rows], []
    ours, limited, singly, _ = race(
        lambda: af.optimal_lengths(rows, skip_zeros=True),
        lambda: af.optimal_lengths(rows, skip_zeros=True, max_length=11),
        lambda: [af.optimal_lengths(row, skip_zeros=True) for row in rows],
        lambda: theirs.append(sum(sdsl(row)[1] for row in used)),
        rounds=15,
    )
    seconds = {"SDSL": min(theirs), "a batch": ours, "a call each": singly, "limit of 11": limited}
    cells = {f"{label}, µs": each * 1e6 / len(rows) for label, each in seconds.items()}
    report(ROWS, name, {"used": round(np.mean([*map(len, used)])), **cells})


@pytest.mark.parametrize("name", FAMILIES)
def test_small(name, sdsl, race, report):
    # Random families get fresh weights for each call, which the branch predictor cannot learn.
    problems = [family(name, 256, seed) for seed in range(200)]
    theirs = []
    ours, _ = race(
        lambda: [af.optimal_lengths(weights) for weights in problems],
        lambda: theirs.append(sum(sdsl(weights)[1] for weights in problems)),
    )
    peer = min(theirs)
    report(
        SCALING,
        name,
        {"256 weights, µs": ours * 1e6 / 200, "256 weights, times faster than SDSL": peer / ours},
    )


@pytest.mark.parametrize("name", FAMILIES)
def test_floats(name, race, report):
    integers = family(name, MILLION)
    floats = integers.astype(np.float64)
    slow, fast = race(
        lambda: af.optimal_lengths(floats), lambda: af.optimal_lengths(integers), rounds=25
    )
    report(SCALING, name, {"floats, times as long as integers": slow / fast})


@pytest.mark.parametrize("name", FAMILIES)
def test_ten_million(name, race, report):
    small, large = family(name, MILLION), family(name, 10 * MILLION)
    slow, fast = race(
        lambda: af.optimal_lengths(large), lambda: [af.optimal_lengths(small) for _ in range(10)]
    )
    peak, _ = peak_bytes_and_seconds(f"family({name!r}, 10**7)", "af.optimal_lengths(weights)")
    report(
        SCALING,
        name,
        {"10⁷ weights, times as long as ten of 10⁶": slow / fast, "bytes a symbol": peak / 1e7},
    )


# The slowest that shapes.py has found.
@pytest.mark.parametrize("seed", [102, 279, 73, 32])
def test_slow_shapes(seed, race, report):
    (name, weights), yardstick = shape(seed, MILLION), family("random", MILLION)
    ours, random = race(
        lambda: af.optimal_lengths(weights), lambda: af.optimal_lengths(yardstick), rounds=15
    )
    report(
        "Slow shapes",
        name,
        {"ns": ours * 1e9 / MILLION, "times as long as the random family": ours / random},
    )


def test_hundred_million(report):
    peak, seconds = peak_bytes_and_seconds("family('random', 10**8)", "af.optimal_lengths(weights)")
    report(OTHER, "random, n = 10⁸: seconds", {"result": seconds})
    report(OTHER, "random, n = 10⁸: bytes a symbol", {"result": peak / 1e8})


def test_two_workers(race, report):
    rows = family("random", 2_560_000).reshape(10_000, 256)
    two, one = race(
        lambda: af.optimal_lengths(rows, workers=2), lambda: af.optimal_lengths(rows), rounds=15
    )
    report(OTHER, "10,000 rows of 256: times faster on two workers", {"result": one / two})
