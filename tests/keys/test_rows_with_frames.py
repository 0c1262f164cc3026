"""Tables of Arrow, pandas and polars, and the order against DuckDB's."""

from datetime import date, datetime, time, timedelta
from decimal import Decimal
from uuid import UUID

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from row_samples import LEVELS, SCHEMAS, VALUES, codec_for, dense_ranks, integers, order_by, rows_of

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")

ARROW_TYPES = {
    **{"bool": pa.bool_(), "int64": pa.int64(), "uint64": pa.uint64(), "float64": pa.float64()},
    **{"str": pa.string(), "bytes": pa.binary(), "date": pa.date32(), "uuid": pa.uuid()},
    **{"datetime": pa.timestamp("us"), "datetime[ns]": pa.timestamp("ns")},
    "datetime[UTC]": pa.timestamp("us", "UTC"),
    **{"decimal": pa.decimal128(38, 9), "time": pa.time64("us"), LEVELS: pa.string()},
    **{"duration": pa.duration("us"), "duration[ns]": pa.duration("ns")},
}
# Those that Arrow and DuckDB hold.
TABLE_VALUES = VALUES | {
    "decimal": integers(1 - 10**38, 10**38 - 1).map(lambda n: Decimal(f"{n}E-9")),
    "duration": integers(-(2**62), 2**62).map(lambda n: timedelta(microseconds=n)),
    "duration[ns]": integers(-(2**52), 2**52).map(lambda n: np.timedelta64(1000 * n, "ns")),
}


def table_of(rows, types):
    columns = zip(zip(*rows), types)
    arrays = [pa.array([getattr(x, "bytes", x) for x in xs], ARROW_TYPES[t]) for xs, t in columns]
    return pa.table(arrays, [f"c{i}" for i in range(len(types))])


@pytest.fixture(scope="module")
def database():
    with duckdb.connect(config={"threads": 1, "autoinstall_known_extensions": False}) as connection:
        yield connection


@pytest.mark.slow
@pytest.mark.parametrize("schema", SCHEMAS, ids=str)
@settings(max_examples=10)
@given(data=st.data())
def test_tables_give_the_keys_of_their_rows_in_duckdbs_order(schema, backend, database, data):
    codec, rows = codec_for(schema, backend), data.draw(rows_of(schema[0], TABLE_VALUES))
    table, keys = table_of(rows, schema[0]), codec.encode_many(rows)
    database.register("t", table.append_column("n", pa.array(range(len(rows)))))
    query = f"SELECT dense_rank() OVER (ORDER BY {order_by(schema)}) FROM t ORDER BY n"
    for i in (i for i, kind in enumerate(schema[0]) if kind == LEVELS):
        query = query.replace(f"c{i}", f"c{i}::ENUM{LEVELS}")
    assert dense_ranks(keys) == [rank for (rank,) in database.execute(query).fetchall()]

    assert codec.encode_table(pa.concat_tables([table[:1], table[1:]])).to_pylist() == keys
    assert codec.encode_table(table[1:]).to_pylist() == keys[1:]
    for column in pa.array(keys), pl.Series(keys), pd.Series(keys):
        decoded = codec.decode_table(column)
        if "float64" not in schema[0] or not isinstance(column, pd.Series):  # which has no NaN
            assert np.asarray(codec.encode_table(decoded)).tolist() == keys
    codec.decode_table(pa.array(keys)).validate(full=True)


FRAME = pd.DataFrame(
    {
        "city": pd.Series(["Oslo", None, "Åre"], dtype="category"),
        "visits": pd.array([2**53 + 1, None, -3], "Int64"),
        "share": np.array([0.5, np.nan, -2], np.float32),
        "day": [date(2026, 1, 2), None, date.min],
        "seen": pd.to_datetime(["2026-01-01 01:00", None, "1970-01-01 01:00"])
        .as_unit("s")
        .tz_localize("Europe/Oslo"),
        "id": [UUID(int=1), UUID(int=2), None],
    }
).set_axis([7, 7, 1])


def test_pandas_keeps_its_index_and_its_nulls():
    codec = af.RowCodec.train(FRAME, descending=["visits"])
    assert codec.types == ("str", "int64", "float64", "date", "datetime[UTC]", "uuid")
    keys = codec.encode_table(FRAME.assign(other=1).iloc[:, ::-1])
    assert (keys.name, keys.index.tolist()) == ("key", [7, 7, 1])
    assert codec.decode(keys.iloc[1]) == (None,) * 5 + (UUID(int=2),)
    assert keys.iloc[0] == codec.encode(next(FRAME.itertuples(index=False)))
    decoded = codec.decode_table(keys)
    assert decoded.index.tolist() == [7, 7, 1]
    assert decoded.isna().equals(FRAME.isna())
    assert decoded.iloc[0].tolist() == FRAME.iloc[0].tolist()
    assert codec.decode_table(codec.encode_table(FRAME[:0])).dtypes.equals(decoded.dtypes)


def test_ratio_is_packed_bytes_over_encoded_ones():
    rows = [("DE", n) for n in range(256, 400)]
    codec, table = af.RowCodec.train(rows, tag=1), table_of(rows, ["str", "int64"])
    expected = 6 * len(rows) / sum(map(len, codec.encode_many(rows)))
    for form in rows, iter(rows), table, table.to_pandas(), pl.from_arrow(table):
        assert codec.ratio(form) == expected
    for empty in [], table[:0]:
        with pytest.raises(ValueError, match="no rows to measure"):
            codec.ratio(empty)


def test_polars_frames_and_structs():
    frame = pl.DataFrame({"word": ["b", None, "a"], "n": [1, 2, None], "at": [datetime.min] * 3})
    codec = af.RowCodec.train(frame)
    keys = codec.encode_table(frame)
    assert keys.to_list() == codec.encode_many(frame.rows())
    assert codec.decode_table(keys).equals(frame)
    lazy = frame.lazy().select(pl.struct(pl.all()).map_batches(codec.encode_table))
    assert lazy.collect().to_series().to_list() == keys.to_list()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "array", "values"),
    [
        ("int64", pa.array([200, None], pa.uint8()), [200, None]),
        ("uint64", pa.array([5, None], pa.int8()).dictionary_encode(), [5, None]),
        ("float64", pa.array([-(2**63), 2**53]), [-(2.0**63), 2.0**53]),
        ("float64", pa.array([-128], pa.int8()), [-128.0]),
        ("float64", pa.array(np.array([1.5], np.float16)), [1.5]),
        ("str", pa.array(["a", None], pa.string_view()), ["a", None]),
        ("str", pa.array(["a", None]).dictionary_encode("encode"), ["a", None]),
        ("int64", pa.array([4, None]).dictionary_encode("encode"), [4, None]),
        ("str", pa.array([None, None], pa.float64()), [None, None]),
        ("int64", pa.array([None, None]).dictionary_encode("encode"), [None, None]),
        (
            "uuid",
            pa.DictionaryArray.from_arrays([0], pa.array([bytes(16)], pa.uuid())),
            [UUID(int=0)],
        ),
        ("date", pa.array([date.max], pa.date64()), [date.max]),
        ("datetime", pa.array([-1000, None], pa.timestamp("ns")), [np.datetime64(-1, "us"), None]),
        ("datetime[ns]", pa.array([-2], pa.timestamp("s")), [np.datetime64(-2, "s")]),
        ("uuid", pa.array([None, bytes(16)]), [None, UUID(int=0)]),
        ("decimal", pa.array([2**64 - 1, None], pa.uint64()), [2**64 - 1, None]),
        ("decimal", pa.array([Decimal("-1.50")]).dictionary_encode(), [Decimal("-1.5")]),
        ("decimal", pa.array([7], pa.decimal128(5)).view(pa.decimal128(5, 99)), [Decimal("7E-99")]),
        ("decimal", pa.array([7], pa.decimal256(5)).view(pa.decimal256(5, -3)), [7000]),
        ("time", pa.array([1, None], pa.time32("s")), [time(0, 0, 1), None]),
        ("time[ns]", pa.array([1], pa.time32("ms")), [time(0, 0, 0, 1000)]),
        ("duration", pa.array([-2, None], pa.duration("s")), [timedelta(seconds=-2), None]),
        (LEVELS, pa.array(["hi", None], pa.string_view()), ["hi", None]),
        (LEVELS, pa.array(["hi", None, "x"]).dictionary_encode("encode")[:2], ["hi", None]),
        ((3, 1), pa.array([1, None, 3], pa.int8()), [1, None, 3]),
    ],
)
def test_other_arrow_types_convert_exactly(name, array, values, backend):
    codec = codec_for(((name,), (), ()), backend)
    assert codec.encode_table(pa.table({"x": array})).to_pylist() == codec.encode_many(zip(values))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "column", "error", "message"),
    [
        ("int64", pa.array([None, "1"]), TypeError, "expected int64, not string"),
        ("int64", pa.array([None, 1.0]), TypeError, "expected int64, not double"),
        ("int64", pa.array([1, 2**63], pa.uint64()), ValueError, "out of range"),
        ("uint64", pa.array([1, -1], pa.int8()), ValueError, "out of range"),
        ("float64", pa.array([0, 2**63 - 1]), ValueError, "not exactly"),
        ("str", pa.array([None, b"x"]), TypeError, "expected str, not binary"),
        ("date", pa.array([0, 2**31 - 1], pa.date32()), ValueError, "out of range"),
        ("datetime", pa.array([0, 1], pa.timestamp("ns")), ValueError, "finer"),
        ("datetime", pa.array([0, 2**62], pa.timestamp("s")), ValueError, "out of range"),
        ("datetime", pa.array([None, 0], pa.timestamp("s", "UTC")), TypeError, "tz=UTC"),
        ("uuid", pa.array([None, b"short"]), ValueError, "16 bytes"),
        ("float64", pa.array([None, Decimal(1)]), TypeError, "decimal"),
        ("decimal", pa.array([None, 0.5]), TypeError, "expected decimal, not double"),
        ("time", pa.array([0, 86_400], pa.time32("s")), ValueError, "out of range"),
        ("time", pa.array([None, 1], pa.duration("s")), TypeError, "expected time, not duration"),
        ("duration", pa.array([0, 10**13], pa.duration("s")), ValueError, "out of range"),
        ("duration", pd.Series([None, timedelta.max], dtype=object), ValueError, "too long"),
        (LEVELS, pa.array(["lo", "top"]), ValueError, "'top' is not one of"),
        (LEVELS, pd.Series(["lo", "top"], dtype="category"), ValueError, "'top' is not one of"),
        (LEVELS, pa.array([None, 1]), TypeError, "expected str labels, not int64"),
        # Arrow would convert each of these without a word.
        ("str", pd.Series(["a", b"b"]), TypeError, "expected str, not bytes"),
        ("date", pd.Series([date.min, datetime.max]), TypeError, "not datetime"),
        ("int64", pl.Series([1, 2**64], dtype=pl.Int128), ValueError, "out of range"),
    ],
)
def test_a_bad_value_is_named_with_its_row_and_column(name, column, error, message):
    codec = af.RowCodec.train([(None,)], types={"x": name})
    make = {pd.Series: pd.DataFrame, pl.Series: pl.DataFrame}.get(type(column), pa.table)
    with pytest.raises(error, match=f"^row 1, column 'x': .*{message}"):
        codec.encode_table(make({"x": column}))


@pytest.mark.slow
@given(st.lists(VALUES["decimal"] | st.none(), max_size=4), st.sampled_from([0, 2, 76]))
def test_decimals_of_any_scale_come_back_from_a_table(values, places):
    codec = af.RowCodec.plain({"x": f"decimal[{places}]"})
    keys = codec.encode_table(pd.DataFrame({"x": pd.Series(values, dtype=object)}))
    for column in keys, pl.Series(keys.tolist(), dtype=pl.Binary):
        decoded = codec.decode_table(column)
        assert [None if x is pd.NA else x for x in decoded["x"].to_list()] == values
        assert list(codec.encode_table(decoded)) == keys.tolist()


def test_newer_types_keep_their_form_in_each_library():
    table = pa.table(
        {
            "price": pa.array([Decimal("1.50"), None], pa.decimal128(38, 2)),
            "at": pa.array([1, None], pa.time64("ns")),
            "took": pa.array([-1, None], pa.duration("us")),
            "level": pa.DictionaryArray.from_arrays(
                pa.array([2, None], "int32"), LEVELS, ordered=True
            ),
        }
    )
    codec = af.RowCodec.train(table, types={"level": LEVELS})
    keys = codec.encode_table(table)
    assert codec.decode_table(keys).equals(table)
    assert codec.decode_table(keys[:0]).schema == table.schema
    levels = pd.CategoricalDtype(LEVELS, ordered=True), pl.Enum(LEVELS)
    for column, kind in zip((pd.Series(keys.to_pylist()), pl.Series(keys)), levels):
        frame = codec.decode_table(column)
        assert frame["level"].dtype == kind
        assert af.RowCodec.train(frame, types={"level": kind}) == codec


def test_what_no_arrow_type_holds_is_named():
    codec = af.RowCodec.plain({"x": Decimal, "y": timedelta})
    for rows, message in [
        ([(Decimal("1E-40"), None), (10**40, None)], "column 'x': no one Arrow type"),
        ([(None, None), (None, timedelta.max)], "position 1 has a duration that is too long"),
    ]:
        with pytest.raises(ValueError, match=message):
            codec.decode_table(pa.array(codec.encode_many(rows)))


@pytest.mark.parametrize("convert", [pd.DataFrame, pl.from_pandas, pa.Table.from_pandas])
def test_a_categorical_sorts_by_value_and_warns_if_its_own_order_differs(convert):
    def frame(order):
        made = convert(pd.DataFrame({"level": pd.Categorical(LEVELS, order, ordered=True)}))
        return made.cast(pl.String).cast(pl.Enum(order)) if convert is pl.from_pandas else made

    with pytest.warns(UserWarning, match=r"types=\{'level': \['lo', 'mid', 'hi'\]") as caught:
        codec = af.RowCodec.train(frame(LEVELS))
    assert caught[0].filename == __file__
    assert codec.decode_many(sorted(codec.encode_many(zip(LEVELS)))) == list(zip(sorted(LEVELS)))
    assert af.RowCodec.train(frame(LEVELS), types=[str]) == codec
    assert af.RowCodec.train(frame(sorted(LEVELS))) == codec


def named_tuples(frame):
    return list(frame.itertuples(index=False))


@pytest.mark.parametrize("convert", [pd.DataFrame, pl.from_pandas, pa.table, named_tuples])
def test_types_in_another_order_than_the_sample_do_not_pass_unseen(convert):
    sample = convert(pd.DataFrame({"a": [1, 2], "b": [20, 10]}))
    with pytest.warns(UserWarning, match=r"order, \['a', 'b'\], not .* \['b', 'a'\]") as caught:
        codec = af.RowCodec.train(sample, types={"b": int, "a": int})
    assert (codec.names, caught[0].filename) == (("a", "b"), __file__)
    assert af.RowCodec.train(sample, types={"a": int, "b": int}) == codec
    assert af.RowCodec.train(sample, types={"b": int}) == codec


def test_bad_tables():
    codec = af.RowCodec.train(pa.table({"a": ["x"], "b": [1]}))
    good = codec.encode(("x", 1))
    periods = pd.DataFrame({"p": pd.period_range("2020", periods=2)}).astype("category")
    for call, error, message in [
        (lambda: codec.encode_table(pa.table({"a": ["x"]})), ValueError, "no columns named 'b'"),
        (lambda: codec.encode_many(pa.table({"a": ["x"]})), TypeError, "encode_table"),
        (lambda: codec.decode_table(pa.array([good, None])), TypeError, "position 1 is null"),
        (lambda: codec.decode_table(pa.array([good, b""]), workers=2), ValueError, "position 1"),
        (lambda: codec.train(periods), TypeError, "cannot hold (dictionary|Period)"),
        (lambda: codec.train(pl.LazyFrame({"a": [1]})), TypeError, "collect it"),
        (lambda: codec.train(FRAME[:0]), ValueError, "no rows"),
        (lambda: codec.train(FRAME[["id", "id"]]), ValueError, "not distinct"),
        (lambda: codec.train(pa.table({"a": [[1]]})), TypeError, "'a': .* cannot hold list"),
        (
            lambda: codec.train(pd.DataFrame({1: [0], 2: [0]}), descending=[1]),
            ValueError,
            "another",
        ),
    ]:
        with pytest.raises(error, match=message):
            call()


@pytest.mark.parametrize("tag", [None, 5])
@pytest.mark.parametrize("plain", [False, True])
def test_workers(tag, plain, monkeypatch):
    monkeypatch.setattr("alphafast._keys.rows.codec._BLOCK_VALUES", 64)
    table = pa.table(
        {"word": pa.array([f"w{n % 37}" for n in range(500)], pa.large_string()), "n": range(500)}
    )
    types = {"word": str, "n": int}
    codec = af.RowCodec.plain(types, tag=tag) if plain else af.RowCodec.train(table, tag=tag)
    keys = codec.encode_table(table, workers=3)
    assert keys.to_pylist() == codec.encode_many(zip(*table.to_pydict().values()))
    assert codec.decode_table(keys, workers=3).equals(table)


def test_a_refusal_shows_what_the_table_holds():
    with pytest.raises(ValueError, match="5881580-07-11.* is out of range for date"):
        af.RowCodec.plain([date]).encode_table(pa.table({"d": pa.array([2**31 - 1], pa.date32())}))
    with pytest.raises(TypeError, match="a null makes pandas .* Int64"):
        af.RowCodec.plain([int]).encode_table(pd.DataFrame({"n": [1, None]}))


def test_a_stream_of_batches_and_a_column_of_structs_are_tables():
    table = pa.concat_tables([pa.table({"a": [1, 2, None], "b": ["x", "y", "z"]})] * 2)
    codec = af.RowCodec.train(table)
    for make in table.to_reader, table.to_struct_array:
        assert af.RowCodec.train(make()) == codec
        assert codec.ratio(make()) == codec.ratio(table)
        assert codec.encode_table(make()).to_pylist() == codec.encode_many(table.to_pylist())
    with pytest.raises(TypeError, match="join a stream's batches"):
        af.RowCodec.train(table.to_batches())


def test_polars_categorical_type_sorts_as_polars_does():
    others = pl.Series(["zebra", "mango"], dtype=pl.Categorical)
    frame = pl.DataFrame({"x": pl.Series(["pear", "apple", "fig"], dtype=others.dtype)})
    codec = af.RowCodec.train(frame, types=frame.schema)
    assert frame.sort(codec.encode_table(frame))["x"].to_list() == ["apple", "fig", "pear"]
    assert codec.types == ("str",)


def test_the_bytes_of_a_uuid_are_refused_in_a_row_with_the_way_round():
    with pytest.raises(TypeError, match=r"give UUID\(bytes="):
        af.RowCodec.plain([UUID]).encode((bytes(16),))
    with pytest.raises(TypeError, match=r"give UUID\(bytes="):
        af.RowCodec.plain(["uuid"]).range(ge=bytes(16))
