"""Keys that are written long after training, against the plain packing."""

import random
from datetime import datetime, timedelta
from uuid import UUID

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from row_samples import VALUES

import alphafast as af

START, COUNT = datetime(2026, 1, 1), 30_000


def moment(i, rng):
    return START + timedelta(milliseconds=3000 * i + rng.randrange(3000))


def uuid7(i, rng):
    milliseconds = 1_767_225_600_000 + 300 * i
    return UUID(int=milliseconds << 80 | 7 << 76 | 2 << 62 | rng.getrandbits(62))


# The row that is written at step i.
TABLES = {
    "id": lambda i, rng: (i,),
    "ids that just reach a third byte": lambda i, rng: (38_000 + i,),
    "ids that fill two bytes": lambda i, rng: (2 * i + rng.randrange(2),),
    "ids, with 0 for none": lambda i, rng: (rng.choice([0, 5_000_000 + i]),),
    "ids, or null": lambda i, rng: (rng.choice([None, i]),),
    "date": lambda i, rng: (START.date() + timedelta(i // 100),),
    "date, id": lambda i, rng: (START.date() + timedelta(i // 1000), i),
    "one day, id": lambda i, rng: (START.date() + timedelta(i // COUNT), i),
    "datetime": lambda i, rng: (moment(i, rng),),
    "duration": lambda i, rng: (timedelta(seconds=i),),
    "UUIDv7": lambda i, rng: (uuid7(i, rng),),
    "tenant, datetime, id": lambda i, rng: (f"tenant{rng.randrange(50)}", moment(i, rng), i),
    "shard, id": lambda i, rng: (rng.randrange(256), i),
    "flags, id": lambda i, rng: (*(rng.randrange(2) for _ in range(6)), 7, i),
    "text": lambda i, rng: (f"order/{i:09}",),
}


def size(codec, rows):
    return sum(map(len, codec.encode_many(rows)))


@pytest.mark.slow
@pytest.mark.parametrize("name", TABLES)
@pytest.mark.parametrize("descending", [(), (0,)], ids=str)
def test_later_keys_are_no_larger_than_the_packing(name, descending, monkeypatch):
    rng = random.Random(0)

    def rows(stretch, count):
        steps = rng.sample(range(stretch * COUNT, (stretch + 1) * COUNT), count)
        return [TABLES[name](i, rng) for i in steps]

    sample, inside = rows(0, 600 if descending else 6000), rows(0, 3000)
    codec = af.RowCodec.train(sample, descending=descending)
    plain = af.RowCodec.plain(codec.types, descending=descending)
    for stretch in 1, 10, 40, 99, -10, -100:
        later = rows(stretch, 300)
        assert size(codec, later) <= size(plain, later), stretch
        assert codec.decode_many(codec.encode_many(later)) == later
    monkeypatch.setattr("alphafast._keys.rows.growth.grows", lambda column: False)
    without_room = af.RowCodec.train(sample, descending=descending)
    assert size(codec, inside) <= 1.03 * size(without_room, inside)


@pytest.mark.slow
@pytest.mark.parametrize("name", [name for name in TABLES if name != "text"])
@pytest.mark.parametrize("descending", [(), (0,)], ids=str)
def test_later_keys_by_intervals_are_hardly_larger_than_the_packing(name, descending):
    rng = random.Random(0)

    def rows(stretch, count):
        return [TABLES[name](stretch * COUNT + rng.randrange(COUNT), rng) for _ in range(count)]

    sample = rows(0, 600 if descending else 4000)
    codec = af.RowCodec.train(sample, descending=descending, method="intervals")
    assert codec.ratio(rows(0, 300)) > 1.1
    for stretch in 1, 10, 40, 99, -10, -100:
        later = rows(stretch, 300)
        assert codec.ratio(later) >= 0.96, stretch
        assert codec.decode_many(codec.encode_many(later)) == later


BRIEF = {
    "duration": lambda n: timedelta(microseconds=n),
    "milliseconds": lambda n: timedelta(milliseconds=n // 1000),
    "duration[ns]": lambda n: np.timedelta64(n, "ns"),
    "time, across a second": lambda n: (START + timedelta(0.5, 0, n - 2000)).time(),
    "datetime[ns]": lambda n: np.datetime64(START, "ns") + np.timedelta64(n, "ns"),
}


@pytest.mark.parametrize("name", BRIEF)
@pytest.mark.parametrize("span", [5000, 400_000])
@pytest.mark.parametrize("descending", [(), (0,)], ids=str)
def test_times_that_span_under_a_second_have_room_too(name, span, descending):
    rng = random.Random(0)

    def rows(stretch, count):
        return [(BRIEF[name](stretch * span + rng.randrange(span)),) for _ in range(count)]

    codec = af.RowCodec.train(rows(0, 1000), descending=descending)
    assert codec.ratio(rows(0, 100)) > 1.6
    for stretch in 1, 10, 40, 100, 250, -1, -10, -100:
        later = rows(stretch, 100)
        assert codec.ratio(later) >= 1, stretch
        assert codec.decode_many(codec.encode_many(later)) == later


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["int64", "uint64", "date", "datetime[ns]", "duration", "uuid"])
@pytest.mark.parametrize("method", ["auto", "intervals"])
@settings(max_examples=15)
@given(data=st.data())
def test_any_range_trains(kind, method, data):
    values = data.draw(st.lists(VALUES[kind], min_size=1, max_size=12))
    codec = af.RowCodec.train(list(zip(values[::2] + values[3:])), types=[kind], method=method)
    rows = list(zip(sorted(values)))
    assert codec.decode_many(sorted(codec.encode_many(rows))) == rows


@pytest.mark.slow
@pytest.mark.parametrize("budget", [6144, 60_000, 150_000, 400_000])
@pytest.mark.parametrize("method", ["auto", "intervals"])
def test_memory_budget(budget, method):
    rng = random.Random(0)
    rows = [TABLES["tenant, datetime, id"](i, rng) for i in range(2000)]
    codec = af.RowCodec.train(rows, max_memory=budget, method=method)
    assert codec.nbytes <= budget
    assert codec.ratio(rows) > 1 or (method, budget) == ("intervals", 6144)
    with pytest.raises(ValueError, match="max_memory must be at least 6144"):
        af.RowCodec.train(rows, max_memory=6143)
