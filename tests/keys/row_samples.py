"""Typed rows full of edges, and their order by the definition."""

import math
from datetime import date, datetime, time, timedelta, timezone
from decimal import Decimal
from functools import cache, cmp_to_key
from uuid import UUID

import numpy as np
from backends import using
from hypothesis import strategies as st

import alphafast as af


def integers(least, most):
    edges = [s * 256**k + step for k in range(9) for s in (-1, 1) for step in (-1, 0, 1)]
    edges = [n for n in [*edges, least, most] if least <= n <= most]
    return st.sampled_from(edges) | st.integers(least, most)


def joined(pieces, empty):
    return st.lists(st.sampled_from(pieces), max_size=5).map(empty.join)


_moments = (
    st.builds(
        lambda start, step: start + timedelta(microseconds=step),
        st.sampled_from([datetime.min, datetime(1969, 12, 31, 23, 59, 59), datetime(2026, 1, 1)]),
        st.sampled_from([0, 1, 999, 1000, 1001, 999_000, 999_999, 10**6]),
    )
    | st.sampled_from([datetime.max])
    | st.datetimes()
)
_zones = st.sampled_from([timezone.utc, timezone(timedelta(hours=-5, minutes=-30))])
LEVELS = ("lo", "mid", "hi")
VALUES = {
    "bool": st.booleans(),
    "int64": integers(-(2**63), 2**63 - 1),
    "uint64": integers(0, 2**64 - 1),
    "float64": st.sampled_from([0.0, -0.0, 5e-324, -5e-324, math.nan, -math.nan]) | st.floats(),
    "str": joined([*"\0\1\2\3aé\uffff\U0010ffff", "abcdefgh"], ""),
    "bytes": joined([*map(bytes, zip(b"\0\1\2\3\xfd\xfe\xff")), b"abcdefg"], b""),
    "date": st.sampled_from([date.min, date.max, date(1969, 12, 31)]) | st.dates(),
    "datetime": _moments,
    "datetime[UTC]": st.datetimes(datetime(2025, 12, 31), datetime(2026, 1, 1), timezones=_zones),
    "datetime[ns]": integers(2 - 2**63, 2**63 - 2).map(lambda n: np.datetime64(n, "ns")),
    "uuid": st.sampled_from([UUID(int=n) for n in (0, 1, 2**127, 2**128 - 1)]) | st.uuids(),
    "decimal": st.builds(
        lambda digits, power: Decimal(f"{digits}E{power}"),
        st.sampled_from([0, 1, 10, -100, 15, 150, -15, 101, 10**76 - 1])
        | integers(1 - 10**76, 10**75),
        st.integers(-3, 3) | st.integers(-290, 200),
    ),
    "time": st.sampled_from([time.min, time.max, time(0, 0, 0, 1000)]) | st.times(),
    "duration": st.sampled_from([timedelta.min, timedelta.max])
    | st.timedeltas()
    | integers(-(2**63), 2**63).map(lambda n: timedelta(microseconds=n)),
    "duration[ns]": integers(2 - 2**63, 2**63 - 2).map(lambda n: np.timedelta64(n, "ns")),
    LEVELS: st.sampled_from(LEVELS),
}
# Each type comes first in one schema and last in another, in all four orders between them.
_names = list(VALUES)
SCHEMAS = [
    ((name, _names[(i + 4) % len(_names)]), falling, last)
    for i, name in enumerate(_names)
    for falling, last in ([((), (1,)), ((0, 1), (0,))], [((0,), ()), ((1,), (0, 1))])[i % 2]
]


def rows_of(types, values=VALUES):
    """With few values in a column, so that later columns get to decide."""
    pools = st.tuples(*(st.lists(values[name], min_size=1, max_size=6) for name in types))
    return pools.flatmap(
        lambda pool: st.lists(
            st.tuples(*(st.sampled_from([None, *some]) for some in pool)),
            min_size=2,
            max_size=25,
        )
    )


@cache
def codec_for(schema, backend):
    types, descending, nulls_last = schema
    some = {"str": "abcdefgh", "int64": 255, "bool": True, "date": date.max}
    sample = [tuple(map(some.get, types)), (None,) * len(types)] * 20
    with using(backend):
        return af.RowCodec.train(sample, types=types, descending=descending, nulls_last=nulls_last)


def _compare(a, b, kind, falling, last):
    if a is None or b is None:
        return ((a is None) - (b is None)) * (1 if last else -1)
    a, b = map(kind.index, (a, b)) if kind == LEVELS else (a, b)
    a, b = ((x != x, 0 if x != x else x) for x in (a, b))  # NaN is the largest, and equals itself
    return (int(a > b) - int(a < b)) * (-1 if falling else 1)


def order_of(schema):
    types, descending, nulls_last = schema

    def compare(first, second):
        pairs = enumerate(zip(first, second))
        results = (
            _compare(a, b, types[i], i in descending, i in nulls_last) for i, (a, b) in pairs
        )
        return next(filter(None, results), 0)

    return cmp_to_key(compare)


def order_by(schema):
    types, descending, nulls_last = schema
    return ", ".join(
        f"c{i}{' DESC' * (i in descending)} NULLS {'LAST' if i in nulls_last else 'FIRST'}"
        for i in range(len(types))
    )


def dense_ranks(keys):
    return [sorted(set(keys)).index(key) + 1 for key in keys]
