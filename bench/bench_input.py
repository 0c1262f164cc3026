"""The main job on input other than a large int64 array."""

import random
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from families import family

import alphafast as af

MILLION = 10**6
TABLE = "Other kinds of input"


def record(report, row, yardstick, ours, theirs):
    report(TABLE, row, {"compared with": yardstick, "times as long": ours / theirs})


@pytest.mark.parametrize("kind", ["int64 below 2⁶⁰", "a list of 100-bit ints"])
def test_wide_weights(kind, race, report):
    small, rng = family("random", MILLION), random.Random(0)
    wide = [rng.getrandbits(100 if "list" in kind else 60) for _ in range(MILLION)]
    wide = wide if "list" in kind else np.array(wide)
    times = race(lambda: af.optimal_lengths(wide), lambda: af.optimal_lengths(small))
    record(report, kind, "int64 below 10⁶", *times)


def test_decimals(race, report):
    weights = family("lognormal", 300_000)
    decimals = [Decimal(f"{share:.16e}") for share in (weights / weights.sum()).tolist()]

    def split_each():
        for decimal in decimals:
            decimal.as_integer_ratio()

    times = race(lambda: af.optimal_lengths(decimals), split_each)
    record(report, "probabilities as 17-digit Decimals", "`as_integer_ratio` on each", *times)


@pytest.fixture(scope="module")
def word_counts(data_file):
    words = data_file("words").read_text("utf-8").split()
    chosen = random.Random(0).sample(words, 300_000)
    return dict(zip(chosen, family("zipf-shuffled", len(chosen)).tolist()))


def test_a_dict(word_counts, race, report):
    times = race(lambda: af.optimal_code(word_counts), lambda: sorted(word_counts))
    record(report, "`optimal_code` of a dict of 300,000 words", "`sorted` of it", *times)


def test_a_series(word_counts, race, report):
    series = pd.Series(word_counts)
    times = race(lambda: af.optimal_code(series), series.sort_index)
    record(report, "the same as a pandas Series", "its `sort_index()`", *times)


@pytest.mark.parametrize("kind", [np.array, list])
@pytest.mark.parametrize("solve", [af.optimal_lengths, af.optimal_code])
def test_eight_weights(solve, kind, race, report):
    problems = [kind(row) for row in family("random", 8 * 5000).reshape(-1, 8).tolist()]

    def call_on_each(function):
        for weights in problems:
            function(weights)

    times = race(lambda: call_on_each(solve), lambda: call_on_each(np.cumsum), rounds=15)
    row = f"`{solve.__name__}` of 8 weights, in {'a list' if kind is list else 'an array'}"
    record(report, row, "`np.cumsum` of them", *times)
