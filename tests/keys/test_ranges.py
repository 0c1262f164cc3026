"""`RowCodec.range` against SQLite's WHERE."""

import contextlib
import math
import sqlite3
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from itertools import product
from uuid import UUID

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from row_samples import VALUES, codec_for

import alphafast as af

OPERATORS = {"gt": ">", "ge": ">=", "lt": "<", "le": "<="}


def for_sqlite(value, kind):
    """What SQLite has no type for becomes text of a fixed width, or a label's number."""
    if value is None:
        return None
    if isinstance(kind, tuple):
        return kind.index(value)
    if isinstance(value, np.datetime64 | np.timedelta64):
        return int(value.astype(np.int64))
    if isinstance(value, datetime) and value.tzinfo:
        value = value.astimezone(timezone.utc)
    if isinstance(value, datetime | time):
        return value.isoformat(timespec="microseconds")
    if isinstance(value, timedelta):
        value = (
            (value.days - timedelta.min.days) * 10**11 + value.seconds * 10**6 + value.microseconds
        )
    elif isinstance(value, Decimal):
        numerator, denominator = value.as_integer_ratio()
        value = 10**600 + numerator * 10**300 // denominator
    elif kind != "uint64":
        return str(value) if isinstance(value, date | UUID) else value
    return str(value).zfill(601)


@pytest.fixture(scope="module")
def database():
    with contextlib.closing(sqlite3.connect(":memory:")) as connection:
        connection.execute("CREATE TABLE t (position, c0, c1, c2)")
        yield connection


def fill(database, rows, types):
    database.execute("DELETE FROM t")
    stored = ([i, *map(for_sqlite, row, types)] for i, row in enumerate(rows))
    database.executemany("INSERT INTO t VALUES (?, ?, ?, ?)", stored)


def selected(database, types, leading, conditions):
    column, clauses = f"c{len(leading)}", [f"c{i} IS ?" for i in range(len(leading))]
    values = list(map(for_sqlite, leading, types))
    for name, value in conditions.items():
        if name == "startswith":
            # LIKE would fold case, and stop at a NUL.
            clauses.append(f"{column} IS NOT NULL AND hex({column}) GLOB hex(?) || '*'")
        else:
            clauses.append(f"{column} {OPERATORS[name]} ?")
        values.append(for_sqlite(value, types[len(leading)]))
    query = f"SELECT position FROM t WHERE {' AND '.join(clauses) or 1} ORDER BY 1"
    return [position for (position,) in database.execute(query, values)]


@pytest.mark.slow
@pytest.mark.parametrize("kind", VALUES, ids=str)
@pytest.mark.parametrize(("falls", "nulls_last"), list(product([False, True], repeat=2)))
@settings(max_examples=12)
@given(data=st.data())
def test_ranges_hold_the_rows_that_sqlite_selects(kind, falls, nulls_last, database, data):
    # SQLite stores a NaN as a null.
    pool = data.draw(st.lists(VALUES[kind].filter(lambda x: x == x), min_size=1, max_size=5))
    rng = data.draw(st.randoms(use_true_random=True))
    if kind in ("str", "bytes"):
        pool += [value[: rng.randint(0, len(value))] for value in pool]
    types, orders = (kind, kind, "bool"), ((0, 1) * falls, (0, 1, 2) * nulls_last)
    rows = list(product([None, *pool], [None, *pool], [None, True]))
    codecs = [
        codec_for((types, *orders), "cython"),
        af.RowCodec.plain(types, descending=orders[0], nulls_last=orders[1], tag=255),
    ]
    stored = [codec.encode_many(rows) for codec in codecs]
    fill(database, rows, types)
    for _ in range(15):
        leading = rng.choice(rows)[: rng.choice([0, 0, 1, 1, 1, 2, 3])]
        names = [rng.choice(["gt", "ge", None]), rng.choice(["lt", "le", None])]
        names += ["startswith"] * (kind in ("str", "bytes")) * rng.randrange(2)
        conditions = {name: rng.choice(pool) for name in names if name and len(leading) < 2}
        expected = selected(database, types, leading, conditions)
        for codec, keys in zip(codecs, stored):
            low, high = codec.range(leading, **conditions)
            assert low <= high
            assert [i for i, key in enumerate(keys) if low <= key < high] == expected
        assert low[0] == high[0] == 255


def test_a_contradiction_is_empty(backend):
    codec = codec_for((("int64", "str"), (1,), ()), backend)
    for low, high in [
        codec.range(gt=5, lt=2),
        codec.range(gt=5, le=5),
        codec.range([1], startswith="b", lt="b"),
    ]:
        assert low == high


def test_nan_is_above_every_number():
    codec = af.RowCodec.plain([float])
    low, high = codec.range(gt=math.inf)
    assert low <= codec.encode([math.nan]) < high


@pytest.mark.parametrize(
    ("leading", "conditions", "error", "message"),
    [
        ((), {"gt": 1, "ge": 1}, ValueError, "gt or ge, not both"),
        ((), {"lt": 0, "le": 0}, ValueError, "lt or le, not both"),
        ((), {"startswith": "1"}, TypeError, "needs str or bytes, and column 0 is int64"),
        ((), {"gt": 1.5}, TypeError, "column 0: expected int64, not float"),
        ((), {"gt": np.datetime64("NaT", "s")}, ValueError, "gt is null"),
        ((1,), {"startswith": b"a"}, TypeError, "expected str, not bytes"),
        ((1, "a"), {"lt": "b"}, ValueError, "leave none for a condition"),
        ((1, "a", 2), {}, ValueError, "has 3 values, not 2"),
        ("a", {}, TypeError, "must be a tuple"),
    ],
)
def test_bad_conditions(leading, conditions, error, message):
    with pytest.raises(error, match=message):
        af.RowCodec.plain([int, str]).range(leading, **conditions)
