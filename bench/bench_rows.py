"""RowCodec against DuckDB's sort keys, its own packing and single calls, on one thread."""

import random
import struct
from datetime import datetime, timedelta
from functools import partial
from uuid import UUID

import duckdb
import numpy as np
import pyarrow as pa
import pytest
from data_sets import read_ip_rows, read_unicode_rows

import alphafast as af


def geoip(data_file):
    return pa.table(list(zip(*read_ip_rows(data_file))), ["country", "start"]), ["start"]


def unicode_data(data_file):
    return pa.table(list(zip(*read_unicode_rows(data_file))), ["category", "name", "code"]), []


@pytest.mark.parametrize(("name", "read"), [("IPv4 ranges", geoip), ("Unicode", unicode_data)])
def test_against_duckdb(name, read, data_file, race, report):
    table, descending = read(data_file)
    orders = {c: "descending" if c in descending else "ascending" for c in table.column_names}
    table, in_sample = table.sort_by(list(orders.items())), np.arange(len(table)) % 10 == 5
    codec = af.RowCodec.train(table.filter(in_sample), descending=descending)
    rest = table.filter(~in_sample)
    keys, rows = codec.encode_table(rest), list(zip(*rest.to_pydict().values()))
    assert keys.to_pylist() == sorted(keys.to_pylist())

    # The peer reads its own table, and gives Arrow as we do.
    database = duckdb.connect(config={"threads": 1})
    database.from_arrow(rest).create("t")
    parts = (f"{c}, '{'DESC' if c in descending else 'ASC'} NULLS FIRST'" for c in orders)
    query = f"SELECT create_sort_key({', '.join(parts)}) FROM t"
    encode, peer, decode, one_by_one = race(
        lambda: codec.encode_table(rest),
        lambda: database.sql(query).to_arrow_table(),
        lambda: codec.decode_table(keys),
        lambda: list(map(codec.encode, rows)),
    )
    theirs, ours = (
        sum(map(len, column.to_pylist())) / len(rest)
        for column in (database.sql(query).to_arrow_table()[0], keys)
    )
    cells = {
        "DuckDB, bytes a key": theirs,
        "RowCodec, bytes a key": ours,
        "times smaller": theirs / ours,
        "file, kB": len(codec.to_bytes()) / 1000,
        "tables, kB": codec.nbytes / 1000,
        "`encode_table`, times as long as DuckDB": encode / peer,
        "`encode_table`, ns a row": encode * 1e9 / len(rest),
        "`decode_table`, ns a row": decode * 1e9 / len(rest),
        "`encode` of one tuple, ns": one_by_one * 1e9 / len(rest),
    }
    for row, value in cells.items():
        report("Rows", row, {name: value})


START, SAMPLE_ROWS = datetime(2026, 1, 1), 30_000


def moment(i, rng):
    return START + timedelta(milliseconds=3000 * i + rng.randrange(3000))


def uuid7(i, rng):
    random_bits = rng.getrandbits(12) << 64 | rng.getrandbits(62)
    return UUID(int=(1_767_225_600_000 + 300 * i) << 80 | 7 << 76 | 2 << 62 | random_bits)


# The row that is written at step i.
GROWING = {
    "id": lambda i, rng: (i,),
    "date, id": lambda i, rng: (START.date() + timedelta(i // 1000), i),
    "datetime": lambda i, rng: (moment(i, rng),),
    "UUIDv7": lambda i, rng: (uuid7(i, rng),),
    "tenant, datetime, id": lambda i, rng: (f"tenant{rng.randrange(50)}", moment(i, rng), i),
    "`order/%09d`": lambda i, rng: (f"order/{i:09}",),
}


@pytest.mark.parametrize("name", GROWING)
def test_growth(name, report):
    rng = random.Random(0)

    def rows(stretch):
        return [GROWING[name](stretch * SAMPLE_ROWS + i, rng) for i in range(SAMPLE_ROWS)]

    codec = af.RowCodec.train(rows(0))
    cells = {"in the sample's range": 0, "10 times further on": 10, "100 times": 100}
    report("Growth", name, {label: codec.ratio(rows(k)) for label, k in cells.items()})


@pytest.fixture(scope="module")
def orders():
    rng = random.Random(0)
    rows = [(rng.randrange(100), rng.randrange(10**6), rng.random()) for _ in range(100_000)]
    return af.RowCodec.train(rows[:10_000]), sorted(rows)


def repeated(call, *arguments):
    return lambda: [call(*arguments) for _ in range(300)]


@pytest.mark.parametrize("kind", ["KeyCodec", "RowCodec"])
@pytest.mark.parametrize("verb", ["encode", "decode"])
def test_small_batches(kind, verb, orders, data_file, race, report):
    codec, given = orders
    if kind == "KeyCodec":
        given = data_file("words").read_bytes().splitlines()
        codec = af.KeyCodec.train(given[::10])
    ten = random.Random(0).sample(given, 10)
    ten = ten if verb == "encode" else codec.encode_many(ten)
    one, many = getattr(codec, verb), getattr(codec, f"{verb}_many")
    calls = (many, ten), (lambda: [one(each) for each in ten],), (many, ten[:1]), (one, ten[0])
    times = race(*(repeated(*call) for call in calls), rounds=50)
    cells = {"ten, over a loop": times[0] / times[1], "one, over a call": times[2] / times[3]}
    report("Small batches", f"`{kind}.{verb}_many`", cells)


def test_a_short_scan(orders, race, report):
    codec, rows = orders[0], orders[1][50_000:50_100]
    packed = [struct.pack(">qqd", *row) for row in rows]
    ours, peer = race(
        repeated(partial(codec.decode_many, codec.encode_many(rows))),
        repeated(lambda: [struct.unpack(">qqd", each) for each in packed]),
        rounds=30,
    )
    row = "`decode_many` of 100 adjacent rows, over `struct.unpack`"
    report("Keys: other measures", row, {"result": ours / peer})


@pytest.mark.parametrize("kind", ["trained", "plain"])
def test_ranges(kind, orders, race, report):
    codec = orders[0] if kind == "trained" else af.RowCodec.plain(orders[0].types)
    row = orders[1][50_000]
    calls = {
        "leading values": lambda: codec.range((50,)),
        "and one condition": lambda: codec.range((50,), ge=1000),
        "and two": lambda: codec.range((50,), ge=1000, lt=900_000),
    }
    encode, *times = race(*map(repeated, [lambda: codec.encode(row), *calls.values()]), rounds=50)
    report("`range` over `encode`", kind, {name: t / encode for name, t in zip(calls, times)})
