"""`encode_column` and `decode_column`, alone and inside polars and Dask."""

import os
import random
import runpy
import sys
import warnings
from decimal import Decimal
from pathlib import Path

import dask.dataframe as dd
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from distributed import Client, LocalCluster
from samples import sample_keys, trained

import alphafast as af

WORDS = ["user/é", None, "", "order\0", "user/é"]


def expected(codec):
    return [word if word is None else codec.encode(word) for word in WORDS]


@pytest.mark.slow
@pytest.mark.parametrize(
    "dtype", [object, "str", "string[python]", "category", pd.ArrowDtype(pa.string())], ids=str
)
def test_pandas(codec, dtype):
    column = pd.Series(WORDS, list("aabcd"), object, "path")
    column = column.astype(dtype).where(column.notna())
    encoded = codec.encode_column(column)
    assert pa.array(encoded).to_pylist() == expected(codec)
    assert (
        encoded.dtype == codec.encode_column(column[:0]).dtype == pd.ArrowDtype(pa.large_binary())
    )
    decoded = codec.decode_column(encoded, text=True)
    assert (decoded.name, decoded.index.tolist()) == ("path", list("aabcd"))
    assert pa.array(decoded).to_pylist() == WORDS
    assert codec.decode_column(pd.Series(expected(codec))).iloc[3] == b"order\0"
    index = codec.encode_column(pd.Index(column))
    assert (type(index), index.name, index[0]) == (pd.Index, "path", encoded.iloc[0])


@pytest.mark.parametrize("dtype", [pl.String, pl.Binary, pl.Categorical, pl.Object], ids=str)
def test_polars(codec, dtype):
    values = [w and w.encode() if w != "" else b"" for w in WORDS] if dtype == pl.Binary else WORDS
    encoded = codec.encode_column(pl.Series("path", values, dtype))
    assert (encoded.name, encoded.to_list()) == ("path", expected(codec))
    assert codec.decode_column(encoded, text=True).equals(
        pl.Series("path", WORDS), check_names=True
    )


def test_arrow(codec):
    column = pa.chunked_array([WORDS[:2], WORDS[2:]])
    assert codec.encode_column(column) == codec.encode_many(column)
    assert codec.decode_column(codec.encode_column(column), text=True) == column


def test_a_column_of_nothing_but_nulls(codec):
    in_pandas = [pd.Series([None] * 2, dtype=dtype) for dtype in (float, object, "category")]
    for column in *in_pandas, pl.Series([None] * 2), pa.nulls(2).dictionary_encode("encode"):
        assert pa.array(codec.decode_column(codec.encode_column(column))).to_pylist() == [None] * 2


def test_fixed_width_bytes_are_not_cut_at_a_nul(codec):
    keys = [b"a\0b", b"a\0c"]
    column = pd.Series(keys).astype("S3")
    assert (
        codec.encode_column(column).tolist() == codec.encode_many(column) == codec.encode_many(keys)
    )


@pytest.mark.parametrize(
    "make", [pd.Series, pd.Index, pl.Series, lambda w: pd.Series(w, dtype=object)]
)
@pytest.mark.parametrize("has_arrow", [True, False])
def test_series_still_give_lists(make, has_arrow, monkeypatch):
    codec, words = trained(1, "cython"), ["user/é", "", "b"]
    whole, gappy = make(words), make(["a", None])
    if not has_arrow:
        monkeypatch.setattr("alphafast._columns.read.has_arrow", lambda: False)
    assert codec.encode_many(whole) == codec.encode_many(words)
    assert codec.decode_many(make(codec.encode_many(words))) == [word.encode() for word in words]
    assert af.KeyCodec.train(whole) == af.KeyCodec.train(words)
    assert af.KeyCodec.train(gappy) == af.KeyCodec.train(["a"])
    with pytest.raises(TypeError, match="position 1"):
        codec.encode_many(gappy)


def test_bad_columns(monkeypatch):
    codec = trained(1, "cython")
    encoded = pd.Series(codec.encode_many([b"a", b"\xff"]))
    for call, error, message in [
        (lambda: codec.encode_column(["a"]), TypeError, "column, not list"),
        (lambda: codec.encode_column(dd.from_pandas(encoded)), TypeError, "its map_partitions"),
        (lambda: codec.encode_many(pd.MultiIndex.from_tuples([(1, 2)])), TypeError, "not tuple"),
        (lambda: codec.encode_column(pd.Series([1])), TypeError, "not int64"),
        (lambda: codec.encode_column(pd.Series(["a", 1])), TypeError, "position 1"),
        (
            lambda: codec.encode_column(pd.Series(["a", "\ud800"], dtype=object)),
            ValueError,
            "position 1",
        ),
        (lambda: codec.decode_column(pd.Series([encoded[0], "a"])), TypeError, "position 1"),
        (lambda: codec.decode_column(pd.Series([None, b"\0"])), ValueError, "position 1"),
        (lambda: codec.decode_column(encoded, text=True), ValueError, "position 1 is not UTF-8"),
    ]:
        with pytest.raises(error, match=message):
            call()
    monkeypatch.setitem(sys.modules, "pyarrow", None)
    with pytest.raises(ImportError, match="pip install pyarrow"):
        codec.encode_column(encoded)


def test_in_polars_map_batches(codec):
    frame = pl.LazyFrame({"path": WORDS}).with_columns(
        key=pl.col("path").map_batches(codec.encode_column)
    )
    frame = frame.with_columns(back=pl.col("key").map_batches(codec.decode_column).cast(pl.String))
    result = frame.collect()
    assert (result["key"].to_list(), result["back"].to_list()) == (expected(codec), WORDS)


@pytest.fixture(scope="module")
def cluster():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of the cluster's own sockets and ports
        with LocalCluster(n_workers=2, processes=True, **options) as local, Client(local) as client:
            yield client


@pytest.mark.slow
@pytest.mark.parametrize("method", ["auto", "intervals"])
def test_in_dask_map_partitions_on_two_processes(cluster, method):
    assert len({os.getpid(), *cluster.run(os.getpid).values()}) == 3
    paths = [None, *(key.decode() for key in sample_keys(200))]
    frame = pd.DataFrame({"path": paths, "size": range(201)}, range(1000, 1201))
    parts, codec = dd.from_pandas(frame, npartitions=5), trained("auto", "cython", method)
    keys = parts.path.map_partitions(codec.encode_column)
    pd.testing.assert_series_equal(keys.compute(), codec.encode_column(frame.path))
    back = keys.map_partitions(codec.decode_column, text=True).compute()
    assert (back.index.tolist(), pa.array(back).to_pylist()) == (frame.index.tolist(), paths)

    rows = af.RowCodec.train(frame, descending=["size"], method=method)
    row_keys = parts.map_partitions(rows.encode_table)
    pd.testing.assert_series_equal(row_keys.compute(), rows.encode_table(frame))
    assert row_keys.map_partitions(rows.decode_table).compute()["size"].tolist() == list(range(201))
    # Only Dask's made-up values are excused.
    with pytest.raises(ValueError, match="no row encodes"):
        keys.dropna().map_partitions(rows.decode_table).compute()


@pytest.mark.slow
def test_the_parquet_example_sorts_into_even_parts_and_keeps_every_digit(tmp_path, cluster):
    rng = random.Random(0)
    rows = [
        {"group": "ab"[n % 9 == 0], "id": None if n == 5 else 2**53 + n, "other": n or None}
        for n in rng.sample(range(2000), 2000)
    ]
    (tmp_path / "plain").mkdir()
    for i in range(4):
        pq.write_table(pa.Table.from_pylist(rows[i::4]), tmp_path / f"plain/{i}.parquet")
    example = runpy.run_path(Path(__file__).parents[2] / "examples" / "dask_parquet.py")
    example["main"](tmp_path / "plain", tmp_path / "sorted", "group", "id:desc")
    parts = [pq.read_table(path).to_pylist() for path in sorted(tmp_path.glob("sorted/*.parquet"))]
    codec = af.RowCodec.load(tmp_path / "sorted" / "_key.codec")
    rows = [row | {"key": codec.encode(row)} for row in rows]
    rows.sort(key=lambda row: (row["group"], -(row["id"] or 0)))
    assert [row for part in parts for row in part] == rows
    assert max(map(len, parts)) < len(rows) / 2


@pytest.mark.slow
@pytest.mark.parametrize("make", [pa.array, pl.Series, pd.Series])
def test_a_null_needs_no_tag(make):
    codec, keys = af.KeyCodec.train(["a", "b"], tag=200), [b"a", None, b""]
    encoded = [key if key is None else codec.encode(key) for key in keys]
    assert pa.array(codec.encode_column(make(keys))).to_pylist() == encoded
    for column in make(encoded), codec.encode_column(make(keys)):
        assert pa.array(codec.decode_column(column)).to_pylist() == keys
    assert codec.ratio(make(keys)) == 1 / (len(encoded[0]) + 1)


def test_polars_made_up_values_are_excused_but_no_real_ones():
    codec = af.KeyCodec.train(["a", "b"], tag=7)
    frame = pl.DataFrame({"k": codec.encode_many(["a", "b"])})
    assert frame.select(pl.col("k").map_batches(codec.decode_column))["k"].to_list() == [b"a", b"b"]
    rows, table = af.RowCodec.plain({"level": ["lo", "hi"]}), pl.DataFrame({"level": ["hi", "lo"]})
    keys = table.select(pl.struct("level").map_batches(rows.encode_table)).to_series()
    assert keys.to_list() == rows.encode_many(table.rows())
    # Older versions wrap the error.
    with pytest.raises((ValueError, pl.exceptions.ComputeError), match="no key encodes"):
        pl.DataFrame({"k": [b"", b""]}).select(pl.col("k").map_batches(codec.decode_column))


@pytest.mark.filterwarnings("ignore:Running on a single-machine scheduler")
def test_decimals_that_outgrow_dasks_meta_are_warned_of():
    def decoded(kind):
        rows = af.RowCodec.plain({"price": kind})
        keys = pd.Series(rows.encode_many(zip(prices)), dtype=pd.ArrowDtype(pa.large_binary()))
        assert rows.decode_table(keys).price.tolist() == prices
        lazy = dd.from_pandas(keys, npartitions=2).map_partitions(rows.decode_table)
        return lazy.partitions[1].compute(scheduler="sync").price.dtype, lazy.price.dtype

    prices = [Decimal(text) for text in ("1.5", "2", "0.125", "7")]
    assert len(set(decoded("decimal[3]"))) == 1
    with pytest.warns(UserWarning, match="'price' has values with more than 2 places"):
        decoded("decimal[2]")
