"""Saved codes over pandas' scalars."""

from datetime import timedelta, timezone

import pandas as pd
import pytest
from released import GOLDEN
from test_stored_symbols import loaded_symbol

import alphafast as af

SYMBOLS = [
    pd.Timestamp("2024-01-01 00:00:00.000000001"),
    pd.Timestamp("2024-01-01", tz=timezone(timedelta(hours=-5))).as_unit("s"),
    pd.Timedelta(-1, "ns"),
    pd.Period("2024-01", "M"),
    pd.Period("2024-01-01", "2W-WED"),
    pd.Interval(0, 2**60),
    pd.Interval(0.5, float("inf"), "neither"),
    ("a", pd.Interval(pd.Timedelta(1, "ns"), pd.Timedelta(2, "ns"), "left")),
    pd.NaT,
    pd.NA,
]
# The clocks go back in these.
HOURS = pd.date_range("2024-10-26 23:00", periods=5, freq="h", tz="UTC")


def test_golden_file():
    loaded = af.Code.load(GOLDEN / "code-v2-pandas.json")
    assert repr(loaded.symbols) == repr(tuple(SYMBOLS))
    code = af.optimal_code(range(len(SYMBOLS)), symbols=SYMBOLS)
    assert code.to_bytes() == (GOLDEN / "code-v2-pandas.json").read_bytes()


@pytest.mark.parametrize(
    "index",
    [
        HOURS,
        HOURS.tz_localize(None) + pd.Timedelta(1, "ns"),
        HOURS.tz_convert("Europe/Oslo"),
        HOURS - HOURS[2],
        pd.period_range("2024-01", periods=5, freq="Q-MAR"),
        pd.IntervalIndex.from_breaks(HOURS.tz_convert("Europe/Oslo")),
        pd.interval_range(HOURS[0].tz_convert("dateutil/Europe/Oslo"), periods=3),
        pd.cut(pd.Series([1, 2, 15, 25]), [0, 10, 20, 30]).value_counts().index,
        pd.qcut(pd.Series([1, 2, 15, 25]), 3).value_counts().index,
        pd.MultiIndex.from_product([["a", "b"], HOURS]),
    ],
    ids=lambda index: str(index.dtype),
)
def test_labels_come_back_and_still_find_their_words(index):
    code = af.optimal_code(pd.Series(range(len(index)), index))
    loaded = af.Code.from_bytes(code.to_bytes())
    assert list(loaded.items()) == list(code.items())
    assert list(map(type, loaded)) == list(map(type, code))
    assert [loaded[symbol] for symbol in code] == code.codewords()


@pytest.mark.parametrize(
    "stored",
    [
        {"Timestamp": ["now", None, None]},
        {"Timestamp": [{"datetime64": [1, "s", 1]}, 10**15, None]},
        {"Timestamp": [{"datetime64": [2**62, "s", 1]}, 0, "Europe/Oslo"]},
        {"Timestamp": [{"datetime64": [2**63 - 1, "s", 1]}, -(10**9), None]},
        {"Timedelta": [{"timedelta64": [1, "Y", 1]}]},
        {"Period": [1, "nonsense"]},
        {"Period": [2**63, "D"]},
        {"Interval": [2, 1, "left"]},
        {"Interval": ["a", "b", "left"]},
        {"Interval": [1, 2, "ajar"]},
        {"NaT": [1]},
    ],
    ids=str,
)
def test_bad_parts_are_refused(stored):
    with pytest.raises(ValueError, match="damaged"):
        loaded_symbol(stored)
