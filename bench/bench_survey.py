"""The level sweep, the linear test and the lower bounds, beside the calls that they rival."""

from functools import partial

import numpy as np
import pytest
from families import family
from real_weights import REAL

import alphafast as af

MILLION = 10**6


@pytest.mark.parametrize("name", ["below 256", "below 4", "geometric, below 256"])
def test_levels_grows_linearly(name, race, report):
    rng = np.random.default_rng(0)
    drawn = (
        rng.geometric(0.05, 10**7) % 256 if "geo" in name else rng.integers(0, int(name[6:]), 10**7)
    )
    levels = partial(af.optimal_lengths, method="levels")
    large, small, auto = race(
        partial(levels, drawn),
        lambda: [levels(row) for row in drawn.reshape(100, -1)],
        partial(af.optimal_lengths, drawn),
        rounds=5,
    )
    cells = {"10⁵, ns": small * 100, "10⁷, ns": large * 100, "growth": large / small}
    report("The level sweep", name, cells | {"times as long as auto": large / auto})


@pytest.mark.parametrize("name", REAL)
def test_levels_on_real_weights(name, data_file, race, report):
    weights = REAL[name](data_file)
    ours, auto = race(*(partial(af.optimal_lengths, weights, method=m) for m in ("levels", "auto")))
    report("The level sweep", name, {"times as long as auto": ours / auto})


def tree_and_weights(shape, n):
    rng = np.random.default_rng(0)
    if shape == "path":
        return np.array([*range(1, n), n - 1]), np.r_[4, 2, 1, np.zeros(n - 3, np.int64)]
    if shape == "width 256":
        lengths = np.r_[8 + np.arange(n // 128 * 128 - 256) // 128, np.full(256, n // 128 + 6)]
        return lengths, np.zeros(len(lengths), np.int64)
    weights = (1000 * 2 ** rng.uniform(0, int(shape[7:]) - 1.5, n)).astype(np.int64)
    return af.optimal_lengths(weights), weights


@pytest.mark.parametrize("shape", ["path", "width 256", "spread 3", "spread 6"])
def test_the_linear_test(shape, race, report):
    small, large = (tree_and_weights(shape, n) for n in (MILLION // 10, MILLION))
    linear = partial(af.is_optimal, method="linear")
    assert linear(*large)
    ours, tenth, auto = race(
        partial(linear, *large), partial(linear, *small), partial(af.is_optimal, *large), rounds=3
    )
    cells = {"ns": ours * 1e9 / MILLION, "10⁶, times as long as ten of 10⁵": ours / tenth / 10}
    report("The linear test", shape, cells | {"times as long as auto": ours / auto})


@pytest.mark.parametrize(
    "name", ["wiki-6-grams", "random", "floats", "ascending", "zigzag", "equal"]
)
def test_lower_bounds(name, data_file, race, report):
    weights = (
        REAL[name](data_file)
        if name in REAL
        else family(name.replace("floats", "lognormal"), MILLION)
    )
    weights = weights / 7 if name == "floats" else weights
    names = ["huffman", "dips", "paired_huffman", "lower"]
    peer, *ours = race(*(partial(getattr(af.bounds, each), weights) for each in names))
    cells = {each: seconds / peer for each, seconds in zip(names[1:], ours)}
    optimum = af.optimal_code(weights).average_length
    cells |= {
        f"bits under, {each}": optimum - getattr(af.bounds, each)(weights) for each in names[::3]
    }
    report("Lower bounds: times as long as `huffman`", name, cells)
