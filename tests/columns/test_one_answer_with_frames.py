"""The same values, through every container to every caller, give the answer of a plain list."""

import contextlib
import io
import json
from bisect import bisect_right
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from typing import NamedTuple

import dask.dataframe as dd
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xarray as xr
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import brute_force_cost
from samples import trained

import alphafast as af
from alphafast._cli import main

EPOCH = datetime(1970, 1, 1)
XARRAY_HAS_UNITS = hasattr(xr, "coders")
STEP = {"s": 10**6, "ms": 1000, "us": 1, "ns": 1}


class Kind(NamedTuple):
    values: st.SearchStrategy
    arrow: pa.DataType
    row_type: str
    pandas: object = None  # its own dtype that has nulls


def spans(unit):
    most = 4 * 10**15 // STEP[unit]
    return st.integers(-most, most).map(lambda n: timedelta(microseconds=n * STEP[unit]))


def times(unit, zone):
    epoch = EPOCH.replace(tzinfo=zone and timezone.utc)
    own = pd.DatetimeTZDtype(unit, zone) if zone else f"M8[{unit}]"
    name = "datetime[UTC]" if zone else "datetime"
    return Kind(spans(unit).map(epoch.__add__), pa.timestamp(unit, zone), name, own)


CENTS = st.integers(0, 10**22).map(lambda n: Decimal(f"{n}E-2"))
KINDS = {
    "uint8": Kind(st.integers(0, 255), pa.uint8(), "int64", "UInt8"),
    "int64": Kind(st.integers(2**53 - 3, 2**53 + 3), pa.int64(), "int64", "Int64"),
    "uint64": Kind(st.integers(2**64 - 9, 2**64 - 1), pa.uint64(), "uint64", "UInt64"),
    "float": Kind(st.integers(0, 99).map(lambda n: n / 4), pa.float32(), "float64", "Float32"),
    "decimal": Kind(CENTS, pa.decimal128(38, 2), "decimal[2]"),
    "str": Kind(st.text("abé🙂", min_size=1, max_size=3), pa.string(), "str", "string"),
    "bytes": Kind(st.text("ab", min_size=1, max_size=3).map(str.encode), pa.binary(), "bytes"),
    "date": Kind(st.dates(date(1000, 1, 1)), pa.date32(), "date"),
    **{f"{u} {z}": times(u, z) for u in STEP for z in (None, "Asia/Tokyo")},
    **{f"{u} long": Kind(spans(u), pa.duration(u), "duration", f"m8[{u}]") for u in STEP},
}
NUMBERS = ("uint8", "int64", "uint64", "float", "decimal")


def columns(values, kind):
    """Every column that can be a table's."""
    array = pa.array(values, kind.arrow)
    present = sorted({x for x in values if x is not None}, reverse=True)
    codes = [-1 if x is None else present.index(x) for x in values]
    labels = pd.Index(present, dtype=object)
    yield from (array, pa.chunked_array([array[:1], array[:0], array[1:]]))
    yield pa.concat_arrays([array, array])[len(array) :]
    # The nulls are among the dictionary's values.
    yield pa.DictionaryArray.from_arrays(pa.array(range(len(array))), array)
    yield from (pl.from_arrow(array), pl.Series(values, dtype=pl.Object))
    yield from (pd.Series(pd.arrays.ArrowExtensionArray(array)), pd.Series(values, dtype=object))
    if kind.pandas:
        yield pd.Series(pd.array(values, kind.pandas))
        labels = pd.Index(pd.array(present, kind.pandas))
    yield pd.Series(pd.Categorical.from_codes(codes, labels))


def sequences(values, kind):
    """Those, and what only weights and searches take."""
    yield from (values, np.array(values, object), *columns(values, kind))
    typed = pd.Series(pd.arrays.ArrowExtensionArray(pa.array(values, kind.arrow)))
    yield from (typed.array, pd.Index(typed), dd.from_pandas(typed, npartitions=2))
    if None not in values and kind.row_type != "datetime[UTC]":
        array = pa.array(values, kind.arrow).to_numpy(zero_copy_only=False)
        # Older xarray holds times only in nanoseconds.
        if array.dtype.kind not in "mM" or "ns" in array.dtype.name or XARRAY_HAS_UNITS:
            yield xr.DataArray(array)


def table_of(column):
    return {pd.Series: pd.DataFrame, pl.Series: pl.DataFrame}.get(type(column), pa.table)(
        {"x": column}
    )


def labelled(column, labels):
    return column.set_axis(labels) if isinstance(column, pd.Series) else column


def check_weights(values, kind):
    for weights in sequences(values, kind):
        if None in values:
            with pytest.raises((TypeError, ValueError), match=f"position {values.index(None)}"):
                af.optimal_code(weights)
        else:
            assert af.optimal_code(weights) == af.optimal_code(values)
            assert af.optimal_code(weights).cost == brute_force_cost(values)


def check_labels(values, kind, folder):
    """As the symbols of a Series, of `symbols=` and of a Parquet file."""
    symbols = list(dict.fromkeys(x for x in values if x is not None))
    counts = dict(zip(symbols, range(1, 9)))
    expected = [counts[symbol] for symbol in sorted(symbols)]
    for column in columns(symbols, kind) if symbols else ():
        assert af.optimal_code(counts, symbols=column).symbols == tuple(symbols)
        if isinstance(column, pd.Series):
            code = af.optimal_code(pd.Series(counts.values(), pd.Index(column, column.dtype)))
            assert (list(code.symbols), code.to_pandas().weight.tolist()) == (
                sorted(symbols),
                expected,
            )
        elif not isinstance(column, pl.Series):
            pq.write_table(
                pa.table({"symbol": column, "count": list(counts.values())}), folder / "w"
            )
            with contextlib.redirect_stderr(io.StringIO()):
                main(["build", str(folder / "w"), "--format=json", "-o", str(folder / "out")])
            assert json.loads((folder / "out").read_text("utf-8"))["weights"] == expected


def check_search(values, kind):
    boundaries = sorted(x for x in values if x is not None)
    expected = [len(boundaries) if x is None else bisect_right(boundaries, x) for x in values]
    for tree in map(af.SearchTree, sequences(boundaries, kind) if boundaries else ()):
        assert tree.search(values).tolist() == expected
    for column in sequences(values, kind):
        assert af.SearchTree(boundaries).search(column).tolist() == expected


def check_keys(values, kind):
    codec, labels = trained(1, "cython"), list("zyxwvu"[: len(values)])
    expected = [x and codec.encode(x) for x in values]
    for column in columns(values, kind):
        keys = codec.encode_column(labelled(column, labels))
        assert pa.array(keys).to_pylist() == expected
        assert not isinstance(column, pd.Series) or keys.index.tolist() == labels


def check_rows(values, kind):
    codec, labels = af.RowCodec.plain({"x": kind.row_type}), list("zyxwvu"[: len(values)])
    expected = codec.encode_many(zip(values))
    for column in columns(values, kind):
        keys = codec.encode_table(table_of(labelled(column, labels)))
        assert pa.array(keys).to_pylist() == expected
        decoded = codec.decode_table(keys)["x"]
        items = decoded.to_pylist() if isinstance(decoded, pa.ChunkedArray) else decoded.to_list()
        assert [None if x is pd.NA or x != x else x for x in items] == values
        assert not isinstance(column, pd.Series) or decoded.index.tolist() == labels


@pytest.mark.slow
@pytest.mark.parametrize("name", KINDS)
@settings(max_examples=5)
@given(data=st.data())
def test_one_answer(name, tmp_path_factory, data):
    kind = KINDS[name]
    values = data.draw(st.lists(kind.values, min_size=2, max_size=5))
    if data.draw(st.booleans()):
        values.insert(data.draw(st.integers(0, len(values))), None)
    if name in NUMBERS:
        check_weights(values, kind)
    (check_keys if name in ("str", "bytes") else check_search)(values, kind)
    check_rows(values, kind)
    check_labels(values, kind, tmp_path_factory.mktemp("parquet"))


def test_nanoseconds_tell_symbols_apart():
    times = pa.array([1, 2], pa.timestamp("ns", "UTC"))
    for symbols in times, pl.from_arrow(times), times.to_pandas():
        assert [s.value for s in af.optimal_code([1, 1], symbols=symbols).symbols] == [1, 2]
