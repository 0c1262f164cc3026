import contextlib
import itertools
import json
import math
import pickle
import random
import sqlite3
import struct
import zlib
from collections import namedtuple
from datetime import date, datetime, time, timedelta, timezone
from decimal import Context, Decimal, localcontext
from uuid import UUID

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from released import GOLDEN, golden_rows, newer_golden_rows
from row_samples import SCHEMAS, codec_for, dense_ranks, order_by, order_of, rows_of
from samples import decoded

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")
each_schema = pytest.mark.parametrize("schema", SCHEMAS, ids=str)
GOLDEN_FILE = (GOLDEN / "rows-v1.afr").read_bytes()


@pytest.mark.slow
@each_schema
@settings(max_examples=20)
@given(data=st.data())
def test_order_round_trip_and_ranges(schema, backend, data):
    codec, order, rows = codec_for(schema, backend), order_of(schema), data.draw(rows_of(schema[0]))
    keys = codec.encode_many(rows)
    assert keys == list(map(codec.encode, rows))
    decoded = codec.decode_many(keys)
    assert repr(decoded) == repr(list(map(codec.decode, keys)))
    assert list(map(order, decoded)) == list(map(order, rows))
    assert [[a < b for a in keys] for b in keys] == [
        [order(a) < order(b) for a in rows] for b in rows
    ]
    for width in range(3):
        low, high = codec.prefix_range(leading := rows[0][:width])
        inside = [low <= key and (high is None or key < high) for key in keys]
        assert inside == [order(row[:width]) == order(leading) for row in rows]


SQLITE_TYPES = ("str", "bytes", "int64", "float64", "bool")


@pytest.mark.slow
@pytest.mark.parametrize("first", range(4))
@pytest.mark.parametrize("orders", [((), (0, 2)), ((0, 2), (1, 3)), ((1, 3, 4), ())], ids=str)
@settings(max_examples=10)
@given(data=st.data())
def test_the_order_is_sqlites(first, orders, backend, data):
    schema = (SQLITE_TYPES[first:] + SQLITE_TYPES[:first], *orders)
    # SQLite stores a NaN as a null.
    rows = [tuple(x if x == x else None for x in row) for row in data.draw(rows_of(schema[0]))]
    with contextlib.closing(sqlite3.connect(":memory:")) as database:
        database.execute("CREATE TABLE t (c0, c1, c2, c3, c4)")
        database.executemany("INSERT INTO t VALUES (?, ?, ?, ?, ?)", rows)
        query = f"SELECT dense_rank() OVER (ORDER BY {order_by(schema)}) FROM t ORDER BY rowid"
        ranks = [rank for (rank,) in database.execute(query)]
    assert dense_ranks(codec_for(schema, backend).encode_many(rows)) == ranks


def test_zeros_and_nans_have_one_place_each(backend):
    codec = codec_for((("float64",), (), (0,)), backend)
    values = [-math.inf, -5e-324, -0.0, 0.0, 5e-324, math.inf, math.nan, -math.nan, None]
    keys = codec.encode_many(zip(values))
    assert dense_ranks(keys) == [1, 2, 3, 3, 4, 5, 6, 6, 7]
    assert repr(codec.decode(keys[2])) == "(0.0,)"


def inner_codec(codec):
    stored = codec.to_bytes()
    return af.KeyCodec.from_bytes(stored[12 + int.from_bytes(stored[8:12], "little") : -4])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "value", "packed"),
    [
        ("bool", True, "8101"),
        ("int64", 0, "80"),
        ("int64", -1, "7f"),
        ("int64", -257, "7dfeff"),
        ("uint64", 2**64 - 1, "88" + "ff" * 8),
        ("float64", 1.0, "01bff0" + "00" * 6),
        ("float64", math.nan, "01fff8" + "00" * 6),
        ("bytes", b"a\0\xff\3", "610200feff0301"),
        ("date", date(1970, 1, 3), "8102"),
        ("datetime", datetime(1969, 12, 31, 23, 59, 59, 2000), "7f0004"),
        ("datetime[ns]", np.datetime64(10**9 + 7, "ns"), "810100010001000e"),
        ("decimal", Decimal("-0.00"), "80"),
        ("decimal", Decimal("12.50"), "a01964"),
        ("decimal", Decimal("-100.07"), "5efefcfef1"),
        ("decimal", Decimal("0.003"), "9efe3c"),
        ("time", time(0, 1, 0, 5000), "813c000a"),
        ("duration", timedelta(microseconds=-1000), "7f07ce"),
        (("lo", "mid", "hi"), "hi", "8102"),
        ("uuid", UUID(int=5), "01" + "00" * 15 + "05"),
    ],
)
def test_values_pack_as_specified(name, value, packed, backend):
    codec = codec_for(((name, name, name), (1,), (2,)), backend)
    rising = bytes.fromhex(packed)
    expected = rising + bytes(255 - byte for byte in rising) + b"\xff"
    assert inner_codec(codec).decode(codec.encode((value, value, None))) == expected
    plain = af.RowCodec.plain([name] * 3, descending=[1], nulls_last=[2])
    assert plain.encode((value, value, None)) == expected
    assert repr(plain.decode(expected)) == repr(codec.decode(codec.encode((value, value, None))))


def test_a_plain_codec_is_stored_and_named_like_any_other():
    codec = af.RowCodec.plain({"city": str, "visits": int}, descending="visits", tag=3)
    assert repr(codec) == "<RowCodec: city str, visits int64 descending; plain; tag 3>"
    assert (codec.nbytes, pickle.loads(pickle.dumps(codec))) == (0, codec)
    assert codec.encode({"visits": 1, "city": "a"}) == b"\3a\1\x7e\xfe"
    assert af.RowCodec.plain({1: int, 0: str}) == af.RowCodec.plain(iter(["str", "int64"]))


@pytest.mark.slow
@each_schema
@settings(max_examples=8)
@given(data=st.data())
def test_damaged_rows_are_refused_or_are_exactly_one_rows_key(schema, backend, data):
    codec, rng = codec_for(schema, backend), random.Random(0)
    inner = inner_codec(codec)
    for row in data.draw(rows_of(schema[0])):
        packed = inner.decode(codec.encode(row))
        at = rng.randrange(len(packed))
        same, flipped = packed[at : at + 1], bytes([packed[at] ^ 1])
        for byte in same, b"", b"\0", b"\1", b"\xff", flipped, rng.randbytes(2):
            key = inner.encode(packed[:at] + byte + packed[at + 1 :])
            if byte == same or decoded(codec, key) is not None:
                assert codec.encode(codec.decode(key)) == key
                assert codec.encode_many(codec.decode_many([key])) == [key]
            else:
                with pytest.raises(ValueError, match="position 0"):
                    codec.decode_many([key])
    for wrong in b"", b"\0", inner.encode(packed + b"\0"), inner.encode(packed[:-1]):
        with pytest.raises(ValueError, match="no row encodes to these bytes"):
            codec.decode(wrong)
        with pytest.raises(ValueError, match="no row encodes to the bytes at position 1"):
            codec.decode_many([codec.encode(row), wrong])


def test_types_are_those_of_the_sample():
    noon = datetime(2026, 1, 1, 12)
    first = (True, 1, 1, 1, "", b"", noon.date(), noon, noon.astimezone(), UUID(int=0), None)
    second = (None, -1, 2**63, 0.5, *[None] * 6, np.datetime64(1, "ns"))
    assert af.RowCodec.train([first, second]).types == (
        *("bool", "int64", "uint64", "float64", "str", "bytes", "date", "datetime"),
        *("datetime[UTC]", "uuid", "datetime[ns]"),
    )


def test_decimals_times_and_durations_are_told_from_the_sample():
    first = (Decimal("1.50"), 3, time(), timedelta(0), np.timedelta64("NaT", "s"))
    second = (Decimal("0.125"), Decimal("1E+3"), None, None, np.timedelta64(1, "ns"))
    codec = af.RowCodec.train([first, second])
    assert codec.types == ("decimal[2]", "decimal", "time", "duration", "duration[ns]")
    assert [str(codec.decode(codec.encode(row))[0]) for row in (first, second)] == ["1.50", "0.125"]
    assert af.RowCodec.plain([Decimal, time, timedelta, [3, 1]]).types == (
        *codec.types[1:4],
        (3, 1),
    )


def test_equal_decimals_have_equal_keys_whatever_the_context():
    codec = af.RowCodec.plain(["decimal"])
    hundreds = [100, Decimal("1E+2"), Decimal("100." + "0" * 99), Decimal("0.001e5"), np.int8(100)]
    edges = [Decimal("1E-1000000"), Decimal("-9.9E+999999"), Decimal("0." + "7" * 76), 10**99]
    with localcontext(Context(prec=2, capitals=0)):
        (key,) = set(codec.encode_many(zip(hundreds)))
        assert str(codec.decode(key)[0]) == "100"
        assert codec.decode_many(codec.encode_many(zip(edges))) == list(zip(edges))
    for packed in "a2ffff" + "03" * 38 + "02", "a307a12002", "a00102", "a00300", "a0c8", "a1000a":
        with pytest.raises(ValueError, match="no row"):
            codec.decode(bytes.fromhex(packed))


def test_a_time_of_day_keeps_its_nanoseconds():
    codec, values = (
        af.RowCodec.plain(["time[ns]"]),
        [time(1), np.timedelta64(3600 * 10**9 + 1, "ns")],
    )
    assert codec.decode_many(sorted(codec.encode_many(zip(values)))) == list(zip(values))


def test_columns_go_by_name_or_position():
    row = namedtuple("Row", "city visits")("Oslo", 3)
    codecs = {
        af.RowCodec.train([row], descending="visits", nulls_last=[0]),
        af.RowCodec.train([row], types={1: int}, descending=[-1], nulls_last={"city"}),
        af.RowCodec.train(
            [list(row)], types={"city": str, "visits": "int64"}, descending=1, nulls_last=0
        ),
    }
    assert list(map(repr, codecs)) == ["<RowCodec: city str nulls last, visits int64 descending>"]
    assert af.RowCodec.train([row]) not in codecs
    codec, swapped = codecs.pop(), namedtuple("Row", "Index visits city")(0, 3, "Oslo")
    assert codec.encode_many([swapped, swapped._asdict()]) == [codec.encode(("Oslo", 3))] * 2


def test_equal_values_of_other_types_give_the_same_key(backend):
    types = ("float64", "int64", "bytes", "date", "datetime", "datetime[UTC]")
    codec, noon = codec_for((types, (), ()), backend), datetime(2026, 1, 1, 12)
    east = noon.replace(hour=14, tzinfo=timezone(timedelta(hours=2)))
    times = np.datetime64("2026-01-01"), np.datetime64("2026-01-01T12"), east
    plain = (2.0**1023, 4, b"x", noon.date(), noon, noon.replace(tzinfo=timezone.utc))
    assert codec.decode(codec.encode([2**1023, np.uint8(4), bytearray(b"x"), *times])) == plain
    assert codec.decode(codec.encode([None] * 3 + [np.datetime64("NaT", "D")] * 3)) == (None,) * 6


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "value", "error", "message"),
    [
        ("int64", "1", TypeError, "expected int64, not str"),
        ("int64", 1.0, TypeError, "expected int64, not float"),
        ("int64", True, TypeError, "expected int64, not bool"),
        ("int64", 2**63, ValueError, "out of range for int64"),
        ("int64", 10**5000, ValueError, "out of range for int64"),
        ("uint64", -1, ValueError, "out of range for uint64"),
        ("bool", 1, TypeError, "expected bool"),
        ("float64", 2**53 + 1, ValueError, "not exactly a float64"),
        ("float64", 10**400, ValueError, "not exactly a float64"),
        ("float64", Decimal(1), TypeError, "not Decimal"),
        ("str", b"x", TypeError, "expected str, not bytes"),
        ("str", "\ud800", ValueError, "no UTF-8 form"),
        ("bytes", "x", TypeError, "expected bytes, not str"),
        ("date", datetime(2026, 1, 1), TypeError, "expected date, not datetime"),
        ("date", np.datetime64("10000-01-01"), ValueError, "out of range"),
        ("datetime", date(2026, 1, 1), TypeError, "not date"),
        ("datetime", datetime(2026, 1, 1, tzinfo=timezone.utc), ValueError, "has a time zone"),
        ("datetime", np.datetime64(1, "ns"), ValueError, "finer"),
        ("datetime", np.datetime64(2**62, "Y"), ValueError, "out of range"),
        ("datetime[UTC]", datetime.min, ValueError, "has no time zone"),
        ("datetime[ns]", datetime.min, ValueError, "out of range"),
        ("datetime", np.datetime64(2**62, "D"), ValueError, "out of range"),
        ("decimal", 0.5, TypeError, "expected decimal, not float"),
        ("decimal", Decimal("NaN"), ValueError, "not finite"),
        ("decimal", Decimal("-Infinity"), ValueError, "not finite"),
        ("decimal", 10**76 + 1, ValueError, "more than 76 digits"),
        ("decimal", Decimal("1E+1000000"), ValueError, "out of range"),
        ("decimal", Decimal("9E-1000001"), ValueError, "out of range"),
        ("time", time(tzinfo=timezone.utc), ValueError, "has a time zone"),
        ("time", timedelta(0), TypeError, "expected time, not timedelta"),
        ("time[ns]", np.timedelta64(24, "h"), ValueError, "out of range"),
        ("duration", 5, TypeError, "expected duration, not int"),
        ("duration", np.timedelta64(1, "M"), ValueError, "no unit of a fixed length"),
        ("duration", np.timedelta64(1, "ns"), ValueError, "finer"),
        ("duration[ns]", timedelta.max, ValueError, "out of range"),
        (("lo", "hi"), "mid", ValueError, "not one of the column's labels"),
        (("lo", "hi"), 0, TypeError, "expected str labels, not int"),
        ("uuid", bytes(16), TypeError, "expected uuid"),
    ],
    ids=lambda value: value if isinstance(value, str) and value.isascii() else "",
)
def test_a_bad_value_is_named_with_its_row_and_column(name, value, error, message, backend):
    codec = codec_for((("str", name), (), ()), backend)
    with pytest.raises(error, match=f"^row 1, column 1: .*{message}"):
        codec.encode_many([("a", None), ("b", value)])
    for call in codec.encode, codec.prefix_range:
        with pytest.raises(error, match=rf"^row \('b', .*\), column 1: .*{message}"):
            call(("b", value))


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda rows: rows.encode(("a",)), ValueError, "has 1 values, not 2"),
        (lambda rows: rows.encode("ab"), TypeError, "must be a tuple, not str"),
        (lambda rows: rows.encode({"a": 1, "b": 2}), TypeError, "must be a tuple, not dict"),
        (lambda rows: rows.encode_many(("a", 1)), TypeError, "row 0 must be a tuple"),
        (lambda rows: rows.prefix_range("a"), TypeError, "must be a tuple"),
        (lambda rows: rows.prefix_range(("a", 1, 2)), ValueError, "has 3 values, not 2"),
        (lambda rows: rows.decode("a"), TypeError, "must be bytes"),
        (lambda rows: rows.encode_table([("a", 1)]), TypeError, "table, not list"),
        (lambda rows: rows.train([]), ValueError, "no rows"),
        (lambda rows: rows.train([()]), ValueError, "from 1 to 128 columns"),
        (lambda rows: rows.train([(1, 2), (1,)]), ValueError, "row 1 has 1 values"),
        (lambda rows: rows.train([(None,)]), ValueError, "column 0 has no value.*give types"),
        (lambda rows: rows.train([(1,), ("a",)]), TypeError, "row 1, column 0: expected int64"),
        (lambda rows: rows.train([(1j,)]), TypeError, "cannot hold complex"),
        (lambda rows: rows.train([(1,)], types=["long"]), ValueError, "type must be one of"),
        (lambda rows: rows.train([(1,)], types=[int, int]), ValueError, "2 types for 1"),
        (lambda rows: rows.train([(1,)], descending=["x"]), ValueError, "no column 'x'"),
        (
            lambda rows: rows.train([(1, 2)], descending=[False, True]),
            TypeError,
            "name or position",
        ),
        (lambda rows: rows.plain([[]]), TypeError, "at least one"),
        (lambda rows: rows.plain([["a", 1]]), TypeError, "all str"),
        (lambda rows: rows.plain([["a", "a"]]), ValueError, "distinct"),
        (lambda rows: rows.plain([[1.0, math.nan]]), ValueError, "finite"),
        (lambda rows: rows.plain([{"a", "b"}]), ValueError, "a list of labels"),
        (lambda rows: rows.plain(["decimal[77]"]), ValueError, "type must be one of"),
        (lambda rows: rows.plain([]), ValueError, "from 1 to 128 columns"),
        (lambda rows: rows.plain("str"), TypeError, "a list or a mapping"),
        (lambda rows: rows.plain({str, int}), TypeError, "a list or a mapping"),
        (lambda rows: rows.plain({"a": int, "b": None}), ValueError, "'b' has no type"),
        (lambda rows: rows.plain([int], tag=256), ValueError, "tag must be at most 255"),
        (lambda rows: af.RowCodec(), TypeError, "RowCodec.train"),
    ],
)
def test_bad_arguments(call, error, message, backend):
    with pytest.raises(error, match=message):
        call(codec_for((("str", "int64"), (), ()), backend))


@pytest.mark.slow
def test_long_values_between_short_ones(backend):
    codec = codec_for((("int64", "bytes", "str", "int64"), (1,), ()), backend)
    rows = [(n, b"\0" * n, "é" * 3 * n, None) for n in (*range(100, 520, 7), 3000)]
    assert codec.decode_many(codec.encode_many(rows)) == rows


@pytest.mark.slow
def test_the_widest_rows_train():
    row = ("x" * 40, *[UUID(int=1)] * 127)
    codec = af.RowCodec.train([row] * 8)
    assert codec.decode(codec.encode(row)) == row


@pytest.mark.slow
def test_rows_cost_little_more_than_their_information():
    rng = random.Random(0)
    start, kinds = datetime(2026, 1, 1), ["click", "view", "purchase", None]
    rows = [
        (
            rng.choice(kinds),
            start + timedelta(seconds=rng.getrandbits(14)),
            "{:03x}-{:x}".format(*divmod(rng.getrandbits(16), 16)),
        )
        for _ in range(4000)
    ]
    codec = af.RowCodec.train(rows[:3500], descending=[1])
    assert sum(map(len, codec.encode_many(rows[3500:]))) < 500 * (32 / 8 + 0.5)


def test_golden_file(tmp_path):
    codec = af.RowCodec.from_bytes(GOLDEN_FILE)
    keys = list(map(bytes.fromhex, (GOLDEN / "rows-v1-keys.txt").read_text().split()))
    assert (codec.encode_many(golden_rows()), codec.decode_many(keys)) == (keys, golden_rows())
    codec.save(tmp_path / "copy")
    for copy in af.RowCodec.load(tmp_path / "copy"), pickle.loads(pickle.dumps(codec)):
        assert (copy, copy.fingerprint) == (codec, "c3fb36b6c4b06e2aeacb17591c1f6df7")
    assert b"_keys" not in pickle.dumps(codec)


@pytest.mark.parametrize(
    ("name", "fingerprint", "rows"),
    [
        ("rows-v2", "50b121429700caafeb03fbd2a07f302a", newer_golden_rows()),
        ("rows-v2-plain", "f36174165b0330e775154f08510afc53", newer_golden_rows()),
        ("rows-v3", "de2fcc864f0d8df4d6c64d719ab0cefc", golden_rows()),
    ],
)
def test_later_golden_files(name, fingerprint, rows):
    codec = af.RowCodec.load(GOLDEN / f"{name}.afr")
    keys = list(map(bytes.fromhex, (GOLDEN / f"{name}-keys.txt").read_text().split()))
    assert (codec.encode_many(rows), codec.decode_many(keys)) == (keys, rows)
    assert af.RowCodec.from_bytes(codec.to_bytes()).fingerprint == fingerprint


@pytest.mark.parametrize(
    "columns",
    [
        [],
        5,
        [["a", "int128", False, False]],
        [["a", [], False, False]],
        [["a", "time", False, False]],
        [["a", "str", 1, False]],
        [[1, "str", False, False]],
        [[0, "str", False, False], ["a", "str", False, False]],
        [["a", "str", False, False]] * 2,
    ],
)
def test_files_with_valid_checksums_are_still_checked(columns):
    text = json.dumps(columns, separators=(",", ":")).encode()
    inner = inner_codec(af.RowCodec.from_bytes(GOLDEN_FILE)).to_bytes()
    framed = struct.pack("<4sII", b"AFRC", 1, len(text)) + text + inner
    with pytest.raises(ValueError, match="RowCodec is damaged: its columns"):
        af.RowCodec.from_bytes(framed + struct.pack("<I", zlib.crc32(framed)))


@pytest.mark.parametrize("names", [(0, 1, 2), ("2", "level", "0")])
def test_a_stored_codec_tells_all_that_its_successor_needs(names):
    types = dict(zip(names, ["decimal[2]", ["lo", "hi"], "datetime[ns, UTC]"]))
    first = af.RowCodec.plain(types, descending=[0, 2], nulls_last=[1])
    old = af.RowCodec.from_bytes(first.to_bytes())
    assert (old.descending, old.nulls_last) == (names[::2], names[1:2])
    options = {"descending": old.descending, "nulls_last": old.nulls_last}
    assert af.RowCodec.plain(dict(zip(old.names, old.types)), **options) == first


def test_a_huge_integer_is_a_decimal_only_if_it_has_few_digits():
    codec = af.RowCodec.plain([Decimal])
    for digits, power in itertools.product([1, -7, 10**76 - 1], [300, 301, 5000]):
        assert codec.decode(codec.encode((digits * 10**power,))) == (Decimal(f"{digits}E{power}"),)
    with pytest.raises(ValueError, match="more than 76 digits"):
        codec.encode(((10**77 - 1) * 10**300,))
    with pytest.raises(ValueError, match="out of range"):
        codec.encode((1 << 3_400_000,))
