"""Parquet's types that Arrow does not give as they were meant."""

import io
import subprocess
import sys
from datetime import datetime

import duckdb
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest


def old_timestamps(times):
    file, table = io.BytesIO(), pa.table({"until": times, "count": [3, 5]})
    pq.write_table(table, file, use_deprecated_int96_timestamps=True, store_schema=False)
    return file.getvalue()


def test_old_timestamps_have_nanoseconds_and_every_year(build):
    near = build(old_timestamps(pa.array([2, 1], pa.timestamp("ns"))))
    assert near == [(f"1970-01-01 00:00:00.00000000{n}", w) for n, w in [(1, 5), (2, 3)]]
    far = old_timestamps([datetime(9999, 12, 31), datetime(1, 1, 1)])
    assert build(far) == [("0001-01-01 00:00:00", 5), ("9999-12-31 00:00:00", 3)]


def test_old_timestamps_may_have_both_at_once(build):
    file, times = io.BytesIO(), [datetime.max, datetime(2020, 1, 1)]
    options = {"use_deprecated_int96_timestamps": True, "compression": "none"}
    pq.write_table(pa.table({"until": times, "count": [3, 5]}), file, store_schema=False, **options)
    last, finer = ((86_400 * 10**9 - n).to_bytes(8, "little") for n in (1000, 1))
    assert build(file.getvalue().replace(last, finer)) == [
        ("2020-01-01 00:00:00.000000000", 5),
        ("9999-12-31 23:59:59.999999999", 3),
    ]


@pytest.mark.parametrize(
    ("freq", "first"), [("M", "2024-01"), ("Q", "2024Q1"), ("D", "2024-01-01")]
)
def test_periods_are_named(build, tmp_path, freq, first):
    periods = pd.period_range("2024-01", periods=2, freq=freq, name="when")
    frame = pd.DataFrame({"count": [3, 5]}, periods)[::-1]
    assert build(frame.to_parquet()) == [(first, 3), (str(periods[1]), 5)]
    # Arrow knows the type only once pandas has been imported.
    frame.reset_index().to_parquet(tmp_path / "w")
    command = [sys.executable, "-m", "alphafast", "build", tmp_path / "w", "--format=json"]
    assert f'"{first}"'.encode() in subprocess.check_output(command)


def test_intervals_are_not_taken_for_their_bytes(build, tmp_path):
    rows = "(INTERVAL 10 DAY, 'a', 3), (INTERVAL 2 DAY, 'b', 5)"
    duckdb.sql(f"FROM (VALUES {rows}) t(wait, symbol, count)").write_parquet(str(tmp_path / "w"))
    content = (tmp_path / "w").read_bytes()
    assert build(content) == [("a", 3), ("b", 5)]
    assert "'wait' holds Interval" in build(content, "--symbol-column", "wait")


@pytest.mark.parametrize(
    ("order", "options", "is_kept"),
    [("cab", {}, True), ("cab", {"use_dictionary": False}, False), ((3, 1, 2), {}, False)],
)
def test_an_order_of_categories_that_the_file_has_lost_is_noted(build, order, options, is_kept):
    labels = pd.Categorical(sorted(order), list(order), ordered=True)
    found = build(pd.DataFrame({"symbol": labels, "count": [3, 5, 1]}).to_parquet(**options))
    assert ([symbol for symbol, _ in found] == list(order)) == is_kept
    assert ("not kept the order of the categories" in build.messages) != is_kept
