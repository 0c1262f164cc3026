"""`RowCodec.range` against SQLite's WHERE, and Python's own comparisons."""

import contextlib
import math
import operator
import sqlite3
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from itertools import product
from uuid import UUID

import numpy as np
import pytest
from backends import on_both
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


def check_bounds(kind, values, bounds, key=lambda value: value):
    """`key` makes values and bounds comparable, where Python does not."""
    for falls in False, True:
        codec = af.RowCodec.plain([str, kind], descending=[1] * falls, nulls_last=[1] * falls)
        keys = codec.encode_many([("a", value) for value in [*values, None]])
        for name, bound in product(OPERATORS, bounds):
            low, high = codec.range(["a"], **{name: bound})
            expected = [getattr(operator, name)(key(value), key(bound)) for value in values]
            assert [low <= each < high for each in keys] == [*expected, False], (name, bound)


TINY, HUGE = Decimal("1E-1000000"), Decimal("9" * 76 + "E999924")
FLOATS = [
    0.0,
    5e-324,
    0.1,
    1.0,
    1.5,
    2.0**53,
    2.0**53 + 2,
    2.0**63,
    2.0**64,
    1.7976931348623157e308,
]
INTEGERS = [0, 1, 2, 2**53, 2**53 + 1, 2**63 - 1, 2**63, 2**64 - 1, 2**64, 10**76 + 1, 10**400]
DECIMALS = [
    Decimal("0.1"),
    Decimal.from_float(0.1),
    Decimal("0." + "3" * 76),
    Decimal(10**76),
    TINY,
    HUGE,
]
ODD_DECIMALS = ["1.5", "inf", "1E-1000001", "1E+1000000", "1E+999999999", "1." + "0" * 900 + "1"]


def either_sign(*numbers):
    return [*numbers, *(x.copy_negate() if isinstance(x, Decimal) else -x for x in numbers)]


@pytest.mark.parametrize(
    ("kind", "values"),
    [
        ("int64", [-(2**63), *either_sign(*INTEGERS[:6])]),
        ("uint64", INTEGERS[:8]),
        ("float64", either_sign(*FLOATS, math.nextafter(0.1, 0), math.inf)),
        ("decimal", either_sign(*DECIMALS, *INTEGERS[:9], 10**76 + 10)),
    ],
)
def test_any_number_bounds_any_column_of_numbers(kind, values, backend):
    bounds = [*FLOATS, *INTEGERS, *DECIMALS, *map(Decimal, ODD_DECIMALS), Fraction(1, 3), math.inf]
    check_bounds(kind, values, either_sign(*bounds))
    scalars = [np.float32(0.1), np.float16("-inf"), np.uint64(2**64 - 1), np.int8(-1)]
    check_bounds(kind, values, scalars, lambda x: x.item() if isinstance(x, np.generic) else x)


def picoseconds(value):
    if isinstance(value, np.datetime64 | np.timedelta64):
        unit = {"ps": 1, "ns": 1000, "s": 10**12}[np.datetime_data(value.dtype)[0]]
        return int(value.astype(np.int64)) * unit
    if isinstance(value, time):
        value = datetime.combine(date(1970, 1, 1), value)
    elif type(value) is date:
        value = datetime.combine(value, time())
    if isinstance(value, datetime):
        value -= datetime(1970, 1, 1, tzinfo=value.tzinfo and timezone.utc)
    return value // timedelta.resolution * 10**6 if isinstance(value, timedelta) else value


def test_any_time_bounds_a_column_of_its_family(backend):
    counts = [(1, "ps"), (1, "ns"), (1000, "ns"), (1001, "ns"), (86_400, "s"), (2**62, "s")]
    instants, spans = (
        [math.inf, -math.inf, *(kind(sign * n, unit) for n, unit in counts for sign in (-1, 1))]
        for kind in (np.datetime64, np.timedelta64)
    )
    steps = [timedelta(microseconds=n) for n in (-2, -1, 0, 1, 2, 86_400 * 10**6)]
    moments = [datetime.min, datetime.max, *(datetime(1970, 1, 1) + step for step in steps)]
    days, durations = [each.date() for each in moments], [timedelta.min, timedelta.max, *steps]
    zoned = [each.replace(tzinfo=timezone.utc) for each in moments]
    too_early = datetime.min.replace(tzinfo=timezone(timedelta(hours=1)))
    nanoseconds = [1 - 2**63, -1, 0, 1, 2, 1000, 2**63 - 1]
    for kind, values, bounds in [
        ("date", days, instants + moments),
        ("datetime", moments, instants + days),
        ("datetime[UTC]", zoned, [*instants, too_early]),
        ("datetime[ns]", [np.datetime64(n, "ns") for n in nanoseconds], instants + moments + days),
        ("duration", durations, spans),
        ("duration[ns]", [np.timedelta64(n, "ns") for n in nanoseconds], spans + durations),
        ("time", [each.time() for each in moments], spans),
    ]:
        check_bounds(kind, values, bounds, picoseconds)


def test_a_surrogate_bounds_text():
    check_bounds("str", ["a", "a\ud7ff", "a\ue000", "b"], ["a\ud800"])


@pytest.mark.parametrize(
    ("kind", "bound", "message"),
    [
        ("datetime[UTC]", date(2024, 1, 1), "has no time zone"),
        ("date", datetime(2024, 1, 1, tzinfo=timezone.utc), "has a time zone"),
        ("duration", np.timedelta64(1, "M"), "has no unit of a fixed length"),
        (["lo", "hi"], "mid", "is not one of the column's labels"),
    ],
)
def test_a_bound_with_no_plain_meaning_is_refused(kind, bound, message):
    with pytest.raises(ValueError, match=f"^lt, column 'x': the bound {message}"):
        af.RowCodec.plain({"x": kind}).range(lt=bound)


@pytest.mark.parametrize("falls", [[], [0, 1]])
def test_the_twins_give_the_same_bounds(falls):
    pool = [None, b"", b"\0", b"a", b"a\xff", b"\xff" * 3000]

    def ranges():
        codec = af.RowCodec.plain([bytes, bytes], descending=falls, nulls_last=[0, 1], tag=3)
        return [codec.range(leading) for leading in product(pool, pool)] + [
            codec.range(leading, **dict(zip((*names, "startswith"), bounds)))
            for leading in ((), (None,), (pool[-1],))
            for names in (("gt", "le"), ("ge", "lt"))
            for bounds in product(pool, repeat=3)
        ]

    compiled, twin = on_both(ranges)
    assert compiled == twin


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
        ((), {"gt": "1"}, TypeError, "^gt, column 0: expected int64, not str"),
        ((), {"le": True}, TypeError, "^le, column 0: expected int64, not bool"),
        ((), {"ge": math.nan}, ValueError, "^ge, column 0: the bound is NaN"),
        ((), {"lt": Decimal("sNaN")}, ValueError, "^lt, column 0: the bound is NaN"),
        ((1.5,), {}, TypeError, "column 0: expected int64, not float"),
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
