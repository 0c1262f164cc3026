"""Whatever carries names goes by them, or is refused; and labels are never taken for contents."""

import sqlite3
from collections import namedtuple
from contextlib import closing
from datetime import datetime, timezone
from types import MappingProxyType

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import alphafast as af
from alphafast import variations as v

AB = af.RowCodec.plain({"a": int, "b": int})


def named(fields):
    return namedtuple("Row", fields)(**fields)


def structured(fields):
    return np.array([tuple(fields.values())], [(name, "i8") for name in fields])[0]


def from_sqlite(fields):
    with closing(sqlite3.connect(":memory:")) as database:
        database.row_factory = sqlite3.Row
        query = ", ".join(f"{value} AS {name}" for name, value in fields.items())
        return database.execute(f"SELECT {query}").fetchone()


RECORDS = pytest.mark.parametrize(
    "make", [dict, MappingProxyType, named, structured, pd.Series, from_sqlite]
)


@RECORDS
def test_a_row_goes_by_name_in_every_call(make):
    row, key = make({"b": 3, "other": 7, "a": 1}), AB.encode((1, 3))
    assert AB.encode(row) == key
    assert AB.encode_many([row, make({"a": 1, "b": 3}), (1, 3), row]) == [key] * 4
    assert (
        AB.prefix_range(row) == AB.prefix_range(make({"b": 3, "a": 1})) == AB.prefix_range((1, 3))
    )
    assert AB.range(make({"a": 1}), gt=2) == AB.range((1,), gt=2)


@RECORDS
def test_a_row_that_lacks_a_column_is_refused(make):
    with pytest.raises(ValueError, match="row 1 has no columns named 'b'"):
        AB.encode_many([(1, 2), make({"c": 9, "a": 1})])
    with pytest.raises(ValueError, match="no columns named 'a'"):
        AB.range(make({"b": 1}))
    with pytest.raises(ValueError, match="no columns named 'b'"):
        AB.prefix_range(make({"a": 1, "bb": 1, "c": 1}))


@pytest.mark.parametrize("make", [named, structured, pd.Series, from_sqlite])
def test_a_row_with_no_name_out_of_place_goes_by_position(make):
    row, key = make({"x": 1, "y": 3}), AB.encode((1, 3))
    assert AB.encode(row) == key
    assert AB.range(make({"x": 1})) == AB.range((1,))
    assert af.RowCodec.train([row], types={"a": int, "b": int}).names == ("a", "b")
    with pytest.warns(UserWarning, match="bb is taken for 'b'"):
        assert AB.encode(make({"a": 1, "bb": 3})) == key
    with pytest.raises(ValueError, match="no columns named 'a'"):
        AB.encode({"x": 1, "y": 3})


def test_only_sqlites_names_ignore_case():
    assert AB.encode(from_sqlite({"B": 3, "A": 1})) == AB.encode((1, 3))
    for make in dict, named:
        with pytest.raises(ValueError, match="no columns named 'a'"):
            AB.encode(make({"B": 3, "A": 1}))


@pytest.mark.parametrize("make", [named, from_sqlite])
def test_weights_that_share_no_name_with_their_symbols_are_a_sequence(make):
    weights, lengths = make({"low": 5, "middle": 1, "high": 2}), make({"x": 1, "y": 2, "z": 2})
    assert af.optimal_code(weights, symbols="abc") == {"a": "0", "b": "10", "c": "11"}
    for beside in weights, {"a": 5, "b": 1, "c": 2}:
        assert af.is_optimal(lengths, beside)
        assert af.Code.from_lengths(lengths, weights=beside).cost == 11


@RECORDS
def test_a_sample_keeps_its_names(make):
    rows = [make({"b": 2**40, "a": 1}), make({"a": 1, "b": 2**40})] * 20
    codec = af.RowCodec.train(rows, descending="a")
    assert codec.names == ("b", "a")
    assert codec == af.RowCodec.train([named({"b": 2**40, "a": 1})] * 40, descending="a")


def test_types_give_the_order_of_dicts():
    assert af.RowCodec.train([{"b": 3, "a": 1}], types={"a": int, "b": int}).names == ("a", "b")


def test_containers_that_name_their_rows_fields():
    rows = np.array([(3, 1)], [("b", "i8"), ("a", "i8")])
    for array in (
        rows,
        rows.view(np.recarray),
        np.ma.array(rows),
        pd.MultiIndex.from_tuples([(3, 1)], names=[*"ba"]),
    ):
        assert AB.decode_many(AB.encode_many(array)) == [(1, 3)]
        assert af.RowCodec.train(array).names == ("b", "a")
    assert AB.encode_many(np.array([(1, 3)], "i8,i8")) == [AB.encode((1, 3))]


def test_fields_that_itertuples_renames():
    codec = af.RowCodec.plain({"unit price": int, "b": int})
    frame = pd.DataFrame({"unit price": [1], "b": [3]})
    with pytest.warns(UserWarning, match="_0 is taken for 'unit price'"):
        assert codec.decode_many(codec.encode_many(frame.itertuples(index=False))) == [(1, 3)]
    with pytest.raises(ValueError, match="no columns named 'unit price'; give dicts"):
        codec.encode_many(frame[["b", "unit price"]].itertuples(index=False))
    frame = pd.DataFrame({"a a": [1], "b b": [3]})
    codec = af.RowCodec.train(frame)
    with pytest.warns(UserWarning, match="_0 is taken for 'a a'"):
        assert codec.decode_many(codec.encode_many(frame.itertuples(index=False))) == [(1, 3)]


def test_a_codec_without_names():
    codec = af.RowCodec.plain([int, int])
    key = codec.encode((3, 1))
    assert codec.encode(named({"b": 3, "a": 1})) == key
    assert codec.encode_table(pd.DataFrame({1: [3], 0: [1]})).tolist() == [key]
    assert codec.encode(pd.Series({1: 3, 0: 1})) == codec.encode({1: 1, 0: 3}) == key
    with pytest.raises(TypeError, match="not dict: the columns have no names"):
        codec.encode({"b": 3, "a": 1})


def test_a_subclass_of_datetime_with_its_own_subtraction():
    class Moment(datetime):
        """As pendulum's is."""

        def __sub__(self, other):
            return "an interval"

    moment = Moment(2020, 1, 1, tzinfo=timezone.utc)
    codec = af.RowCodec.train([(moment,)])
    assert codec.decode(codec.encode((moment,))) == (datetime(2020, 1, 1, tzinfo=timezone.utc),)
    assert af.SearchTree([moment]).search(moment) == 1


def test_a_null_among_a_dictionarys_values_stays_null():
    for values in ["a", None], [5, None]:
        codec = af.RowCodec.train([(values[0],)])
        keys = codec.encode_table(pa.table({"x": pa.DictionaryArray.from_arrays([0, 1], values)}))
        assert codec.decode_many(keys.to_pylist()) == [(values[0],), (None,)]


def test_a_named_tuple_of_weights_goes_by_name_beside_other_names():
    weights, lengths = named({"c": 1, "b": 1, "a": 9}), named({"c": 2, "b": 2, "a": 1})
    assert af.optimal_code(weights).symbols == (0, 1, 2)
    assert af.optimal_code(weights, symbols="abc") == {"a": "0", "b": "10", "c": "11"}
    assert af.is_optimal(lengths, {"a": 9, "b": 1, "c": 1})
    assert af.is_optimal({"a": 1, "b": 2, "c": 2}, weights)
    assert af.Code.from_lengths(lengths, weights={"a": 9, "b": 1, "c": 1}).cost == 13
    assert af.Code.from_path_vector([named({"ones": 0, "zeros": 1})]).codewords() == ["0"]
    with pytest.raises(ValueError, match="no fields named 'x'"):
        af.optimal_code(weights, symbols="xbc")


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
@pytest.mark.parametrize(
    "call",
    [
        lambda table: v.blocks([table]),
        v.blocks,
        v.general_cost,
        lambda table: v.general_cost([table]),
        lambda table: v.split_tree({"0": 1, "1": 1}, table),
        lambda table: v.split_tree({"0": 1, "1": 1}, [table]),
        lambda table: v.partial_order([1, 1], table),
        lambda table: af.optimal_code([1, 1], symbols=table),
        lambda table: af.optimal_code({"0": 1, "1": 1}).encode(table),
        lambda table: v.aifv({"0": 1, "1": 1}).code.encode(table),
        af.Code.from_codewords,
        af.Code.from_path_vector,
        AB.encode,
    ],
)
def test_a_table_is_not_taken_for_its_labels(call, make):
    with pytest.raises(TypeError, match="cannot be a table|not (pyarrow.)?Table"):
        call(make({"0": [50], "1": [60]}))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: v.split_tree(dict.fromkeys("abc", 1), {"a": ["c"], "b": ["a"]}), "not a dict"),
        (lambda: v.split_tree([1, 1], [{0: True, 1: False}]), "split 0 must be a list"),
        (lambda: v.split_tree([1, 1], [[True, False]]), "True in split 0 is not one of"),
        (lambda: v.blocks({(1, 2): [3]}), "not a dict"),
        (lambda: v.partial_order(dict.fromkeys("abc", 1), {"ab": "c"}), "not a dict"),
        (lambda: v.partial_order([1, 1], [{1, 0}]), "must be a pair"),
        (lambda: v.general_cost([pd.Series([5, 6], [1, 2])] * 2), "indexed 0, 1, 2"),
        (lambda: v.k_ary({1: 1, "a": 2}, 3), "cannot be sorted .*; give a list"),
    ],
)
def test_what_would_be_misread_is_refused(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_misses_that_are_reordered_are_warned_of():
    with pytest.warns(UserWarning, match="sorted index"):
        v.search_tree([1, 1], pd.Series([100, 1, 1], ["z", "a", "b"]))
    with pytest.warns(UserWarning, match="sorted index"):
        af.is_optimal([1, 2, 2], pd.Series([9, 1, 1], ["z", "a", "b"]))


def test_a_table_is_no_row_of_weights():
    with pytest.raises(TypeError, match="cannot be a table"):
        af.optimal_lengths([pd.DataFrame([[50, 1, 1]])])


@pytest.mark.parametrize("make", [named, from_sqlite])
def test_a_later_column_in_another_case_is_no_leading_value(make):
    with pytest.raises(ValueError, match="no columns named 'a'"):
        AB.range(make({"B": 1}))
