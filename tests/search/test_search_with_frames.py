"""Values from pandas and polars keep every digit."""

import numpy as np
import pandas as pd
import polars as pl

from alphafast import SearchTree


def test_pandas_times_keep_their_nanoseconds():
    times = pd.date_range("2020", periods=3, freq="1ns") + pd.Timedelta(500)
    for tree in SearchTree(times), SearchTree(list(times)):
        assert tree.search([*times, pd.NaT]).tolist() == [1, 2, 3, 3]
        assert tree.search(times[1]) == 2
    spans = SearchTree(np.array([500], "m8[ns]"))
    assert spans.search([pd.Timedelta(499), pd.Timedelta(900), pd.NaT]).tolist() == [0, 1, 1]


def test_a_null_does_not_round_the_integers_beside_it():
    values = [2**53, None, 2**53 + 1]
    for column in (
        pd.Series(values, dtype="Int64"),
        pl.Series(values),
        pl.Series(values, dtype=pl.Int128),
    ):
        assert SearchTree([2**53 + 1, 2**60]).search(column).tolist() == [0, 2, 1]
