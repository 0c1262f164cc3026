"""Every pair of types and containers, against Python's exact comparison."""

import itertools
import math
import tracemalloc
from bisect import bisect_left, bisect_right
from collections import deque
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from ipaddress import IPv4Address, IPv6Address
from typing import NamedTuple

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from alphafast import SearchTree

TOKYO, EPOCH, BIG = timezone(timedelta(hours=9)), datetime(1970, 1, 1), 2**53
SECONDS = {"W": 604_800, "D": 86_400, "s": 1, "7s": 7} | {
    unit: Fraction(1, 1000**k) for k, unit in enumerate(["ms", "us", "ns", "ps"], 1)
}


class Kind(NamedTuple):
    """A type, whose members stand for exact numbers (seconds, if they are times)."""

    family: str
    near: object  # from a number to members' numbers near it
    containers: list  # each takes such numbers, with None for a null


def steps(size, least, most):
    return lambda x: [min(max(x // size + d, least), most) * size for d in (-1, 0, 1)]


def floats(kind):
    def near(x):
        most = float(np.finfo(kind).max)
        with np.errstate(all="ignore"):
            middle = kind(min(max(x, -most), most))
            return [float(np.nextafter(middle, kind(end))) for end in (-np.inf, middle, np.inf)]

    return near


def each(convert):
    return lambda numbers: [None if x is None else convert(x) for x in numbers]


def objects(convert):
    items = each(convert)
    return [
        items,
        lambda x: deque(items(x)),
        lambda x: np.array(items(x), object),
        lambda x: pd.Series(items(x), dtype=object),
    ]


def columns(convert, kind):
    """Arrow's array, and all that wrap or come from it."""

    def array(numbers):
        items = each(convert)(numbers)
        if not pa.types.is_temporal(kind):
            return pa.array(items, kind)
        return pa.array(items, pa.int64() if kind.bit_width == 64 else pa.int32()).view(kind)

    return [
        array,
        lambda x: pa.chunked_array([array(x)[:1], array(x)[1:]]),
        lambda x: array(x).dictionary_encode(),
        lambda x: pd.Series(pd.arrays.ArrowExtensionArray(array(x))),
        lambda x: pl.from_arrow(array(x)),
    ]


def arrays(convert, kind):
    def masked(numbers):
        filled = np.array([convert(x or 0) for x in numbers], "i8" if "[" in kind else kind)
        return np.ma.array(filled.view(kind), mask=[x is None for x in numbers])

    def plain(numbers):
        return masked(numbers) if None in numbers else masked(numbers).data

    return [plain, lambda x: list(masked(x)), lambda x: tuple(plain(x))]


def integer_kind(name):
    limits = np.iinfo(name)

    def series(numbers):
        filled, nulls = np.array([x or 0 for x in numbers], name), [x is None for x in numbers]
        return pd.Series(pd.arrays.IntegerArray(filled, np.array(nulls)))

    def categories(numbers):
        labels = sorted({int(x) for x in numbers if x is not None})
        codes = [-1 if x is None else labels.index(x) for x in numbers]
        return pd.Categorical.from_codes(codes, np.array(labels, name))

    containers = [*arrays(int, name), *columns(int, pa.type_for_alias(name)), series, categories]
    return Kind("number", steps(1, limits.min, limits.max), containers)


def numpy_time(family, unit):
    size, letter = SECONDS[unit], "m" if family == "duration" else "M"

    def count(x):
        return int(x // size)

    containers = [] if family == "zoned" else arrays(count, f"{letter}8[{unit}]")
    if unit in ("ms", "us", "ns"):
        zone = "Asia/Tokyo" if family == "zoned" else None
        kind = pa.duration(unit) if letter == "m" else pa.timestamp(unit, zone)

        def series(numbers):
            counts = np.array([-(2**63) if x is None else count(x) for x in numbers], "i8")
            made = pd.Series(counts.view(f"{letter}8[{unit}]"))
            return made.dt.tz_localize("UTC").dt.tz_convert(TOKYO) if zone else made

        containers += [*columns(count, kind), series, lambda x: pd.Index(series(x))]
        containers += [lambda x: list(series(x))] * (unit == "ns")
    # pandas cannot show the last few hours of its range in Tokyo.
    most = 2**63 - 1 - (10**15 if family == "zoned" else 0)
    return Kind(family, steps(size, -most, most), containers)


def months(x):
    year = min(max(1970 + int(x // 31_556_952), 2), 9998)
    firsts = (date(year, month, 1) for month in (1, 2, 12))
    return [(first - EPOCH.date()).days * 86_400 for first in firsts]


def month_count(x):
    day = EPOCH + timedelta(seconds=x)
    return (day.year - 1970) * 12 + day.month - 1


def span(x):
    return timedelta(microseconds=int(x * 10**6))


def cents(x):
    return Decimal(f"{int(x * 100)}E-2")


MICRO, DAYS = SECONDS["us"], (-719_161, 2_932_895)
YEARS = [days * 86_400 * 10**6 for days in DAYS]
KINDS = {
    **{name: integer_kind(name) for name in ("int8", "uint32", "int64", "uint64")},
    "int": Kind("number", steps(1, -(2**127), 2**127 - 1), objects(int)),
    "float32": Kind(
        "number", floats(np.float32), arrays(float, "f4") + columns(float, pa.float32())
    ),
    "float64": Kind(
        "number",
        floats(np.float64),
        [*arrays(float, "f8"), *objects(float), lambda x: pd.array(each(float)(x), "Float64")],
    ),
    "mixed": Kind("number", lambda x: [float(x), math.floor(x), Fraction(x)], objects(lambda x: x)),
    "decimal": Kind(
        "number",
        steps(Fraction(1, 100), -(10**37), 10**37),
        objects(cents) + columns(cents, pa.decimal128(38, 2)),
    ),
    **{f"{f}[{u}]": numpy_time(f, u) for f in ("local", "duration") for u in SECONDS},
    **{f"zoned[{unit}]": numpy_time("zoned", unit) for unit in ("ms", "ns")},
    "local[M]": Kind("local", months, arrays(month_count, "M8[M]")),
    "date32": Kind(
        "local", steps(86_400, -(2**31), 2**31 - 1), columns(lambda x: x // 86_400, pa.date32())
    ),
    "date": Kind("local", steps(86_400, *DAYS), objects(lambda x: (EPOCH + span(x)).date())),
    "datetime": Kind("local", steps(MICRO, *YEARS), objects(lambda x: EPOCH + span(x))),
    "zoned datetime": Kind(
        "zoned",
        steps(MICRO, *YEARS),
        objects(lambda x: (EPOCH.replace(tzinfo=timezone.utc) + span(x)).astimezone(TOKYO)),
    ),
    "timedelta": Kind("duration", steps(MICRO, -(8 * 10**19), 8 * 10**19), objects(span)),
    "IPv4": Kind("IPv4", steps(1, 0, 2**32 - 1), objects(lambda x: IPv4Address(int(x)))),
    "IPv6": Kind("IPv6", steps(1, 0, 2**128 - 1), objects(lambda x: IPv6Address(int(x)))),
}
# Where types end, or stop being exact.
EDGES = [0, 1, 127, 2**24, 2**32, 2**63 // 10**9, 253_402_300_800, BIG, 2**63, 2**64, 2**100]
ANCHORS = st.builds(
    lambda edge, sign, offset: sign * edge + offset,
    st.sampled_from(EDGES),
    st.sampled_from([-1, 1]),
    st.integers(-2, 2) | st.fractions(-2, 2, max_denominator=10**10),
)


@pytest.mark.slow
@pytest.mark.parametrize("of_boundaries", KINDS)
@settings(max_examples=6)
@given(
    st.lists(ANCHORS, min_size=1, max_size=8),
    st.sampled_from(["left", "right"]),
    st.booleans(),
    st.integers(0, 99),
)
def test_every_pair_of_types_and_containers(of_boundaries, anchors, side, with_null, choice):
    kind, find = KINDS[of_boundaries], bisect_left if side == "left" else bisect_right
    boundaries = sorted(x for anchor in anchors for x in kind.near(anchor))
    finite = [Fraction(x) for x in boundaries if abs(x) < math.inf]
    trees = [SearchTree(make(boundaries), side=side) for make in kind.containers]
    for other in (other for other in KINDS.values() if other.family == kind.family):
        values = [None] * with_null + [x for b in finite[1::3] + anchors for x in other.near(b)]
        expected = [len(boundaries) if x is None else find(boundaries, x) for x in values]
        for i, make in enumerate(other.containers):
            assert trees[(choice + i) % len(trees)].search(make(values)).tolist() == expected


@pytest.mark.slow
@pytest.mark.parametrize("of_boundaries", KINDS)
def test_every_pair_of_families_is_refused(of_boundaries):
    kind = KINDS[of_boundaries]
    trees = itertools.cycle(SearchTree(make(sorted(kind.near(99)))) for make in kind.containers)
    # Integers stand for addresses, and count a timedelta64's unit.
    counted = {"IPv4", "IPv6"} | ({"duration"} if kind.family == "duration" else set())
    for other in KINDS.values():
        pair = {kind.family, other.family}
        if len(pair) == 1 or ("number" in pair and pair & counted):
            continue
        for make in other.containers:
            with pytest.raises(TypeError, match="values must be"):
                next(trees).search(make(other.near(99)))


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_each_column_of_a_table_keeps_its_own_type(make):
    counts = pd.array([BIG, None], "Int64") if make is pd.DataFrame else [BIG, None]
    table = make({"count": counts, "size": [0.5, 1e30]})
    assert SearchTree([BIG + 1, 2**200 / 1]).search(table).tolist() == [[0, 0], [2, 1]]


def test_a_null_does_not_round_the_integers_beside_it():
    values = [BIG, None, BIG + 1]
    nullable = pd.Series(values, dtype="Int64")
    for column in (
        dd.from_pandas(nullable, npartitions=2),
        pl.Series(values, dtype=pl.Int128),
        pl.Series([values], dtype=pl.Array(pl.Int64, 3)),
        pd.arrays.SparseArray(
            np.array([BIG, np.nan, BIG + 1], object), dtype=pd.SparseDtype("i8", np.nan)
        ),
        [BIG, pd.NA, BIG + 1],
        [nullable],
    ):
        assert SearchTree([BIG + 1, 2**60]).search(column).ravel().tolist() == [0, 2, 1]


def test_a_column_of_text_that_is_all_null_is_in_the_last_range():
    column = pd.Series(["1.1.1.1", np.nan])
    assert SearchTree([IPv4Address("9.0.0.0")]).search(column[1:]).tolist() == [1]


@pytest.mark.parametrize("make", [np.array, list, pd.Series, pd.Index, pa.array, pl.Series])
def test_integers_count_in_the_unit_of_any_column_of_durations(make):
    tree = SearchTree(make(np.array([10, 20], "m8[ms]")))
    assert tree.search([5, 15, 25]).tolist() == [0, 1, 2]


def test_one_long_text_does_not_widen_the_dates_beside_it():
    tree, values = SearchTree([date(2020, 1, 1)]), ["2020-01-02"] * 2000 + ["x" * 20_000]
    tracemalloc.start()
    try:
        with pytest.raises(ValueError, match="position 2000"):
            tree.search(values)
        assert tracemalloc.get_traced_memory()[1] < 2000 * 20_000
    finally:
        tracemalloc.stop()


def test_a_very_fine_time_beside_a_date():
    found = SearchTree([date(2020, 1, 1)]).search(
        ["1970-01-01T00:00:00.123456789012", "2021-01-01"]
    )
    assert found.tolist() == [0, 1]
    with pytest.raises(ValueError, match="position 0 .* too far from 1970"):
        SearchTree([date(2020, 1, 1)]).search(["2020-06-01T10:00:00.123456789012", "2019-01-01"])


def test_rows_of_a_few_types_are_searched_a_type_at_a_time(monkeypatch):
    tree, calls, ranges = SearchTree([0.5, BIG + 1]), [], SearchTree._ranges
    monkeypatch.setattr(SearchTree, "_ranges", lambda *given: calls.append(1) or ranges(*given))
    rows = [np.array([BIG + 1, 0]), np.array([0.5, BIG]), [0, Fraction(BIG + 1)]] * 100
    assert tree.search(rows).tolist() == [[2, 0], [1, 1], [0, 2]] * 100
    assert len(calls) == 4
    with pytest.raises(ValueError, match="dimension|shape"):
        tree.search([np.arange(2), np.arange(3.0)])
