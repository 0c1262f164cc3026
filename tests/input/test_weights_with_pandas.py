from decimal import Decimal
from functools import partial

import dask.dataframe as dd
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
import xarray as xr
from oracles import SURVEY, brute_force_cost

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")


@pytest.mark.parametrize("dtype", ["int64", "Int64"])
def test_a_series_of_weights(dtype):
    code = af.optimal_code(pd.Series(SURVEY, dtype=dtype))
    assert code.cost == 322
    assert code.lengths.tolist() == af.optimal_lengths(SURVEY).tolist()


def test_counts_are_ordered_by_key():
    code = af.optimal_code(pd.Series(list("mississippi")).value_counts())
    assert code.symbols == tuple("imps")
    assert code.cost == brute_force_cost([4, 1, 2, 4])


def test_symbols_state_another_order():
    assert af.optimal_code(pd.Series([1, 1, 5], [7, 8, 9]), symbols=[9, 8, 7])[9] == "0"


def test_an_ordered_categorical_keeps_its_order():
    levels = pd.Categorical(["lo", "mid", "hi", "hi"], ["lo", "mid", "hi"], ordered=True)
    assert af.optimal_code(pd.Series(levels).value_counts()).symbols == ("lo", "mid", "hi")


def test_a_row_is_read_as_it_would_be_alone():
    rows = [pd.Series({"b": 1, "c": 1, "a": 9}), [1, 1, 9]]
    with pytest.warns(UserWarning, match="sorted index") as seen:
        lengths = af.optimal_lengths(rows)
    assert seen[0].filename == __file__
    assert lengths.tolist() == [[1, 2, 2], [2, 2, 1]]


@pytest.mark.parametrize(
    ("weights", "message"),
    [
        ([1, pd.NA], "position 1 is missing"),
        (pd.Series([1, 2], ["x", "x"]), "duplicate symbol 'x'"),
    ],
)
def test_bad_values(weights, message):
    with pytest.raises(ValueError, match=message):
        af.optimal_code(weights)


@pytest.mark.parametrize("dtype", [object, "string", "string[pyarrow]", None])
def test_a_long_index_of_text(dtype):
    words = [f"word {number * 7919 % 101}" for number in range(101)]
    series = pd.Series(range(101), pd.Index(words, dtype=dtype))
    assert af.optimal_code(series) == af.optimal_code(dict(zip(words, range(101))))
    with pytest.raises(ValueError, match="duplicate symbol 'word 0' at positions 0 and 101"):
        af.optimal_code(pd.concat([series, series[:1]]))


FRAME = pd.DataFrame({"n": [100, 1, 1, 5]}, list("dabc"))


def test_lengths_without_labels_warn_when_the_order_changes():
    with pytest.warns(UserWarning, match=r"to_pandas\(\)") as caught:
        assert af.optimal_lengths(FRAME.n).tolist() == [3, 3, 2, 1]
    assert caught[0].filename == __file__
    for call in (af.explain.tables, lambda weights: af.SearchTree([1, 2, 3], weights)):
        with pytest.warns(UserWarning, match="sorted index"):
            call(FRAME.n)
        call(FRAME.n.sort_index())
    assert af.optimal_lengths(FRAME.n.sort_index()).tolist() == [3, 3, 2, 1]


def test_to_pandas_aligns_with_the_frame_that_it_came_from():
    table = af.optimal_code(FRAME.n).to_pandas()
    assert table.to_dict("split") == {
        "index": list("abcd"),
        "columns": ["weight", "length", "codeword"],
        "data": [[1, 3, "000"], [1, 3, "001"], [5, 2, "01"], [100, 1, "1"]],
    }
    assert FRAME.assign(length=table.length).length.tolist() == [1, 3, 3, 2]
    table.loc["a", "length"] = 9


@pytest.mark.parametrize(
    "symbols",
    [
        range(2),
        [1, 2.5],
        [("a", 1), ("b", 2)],
        [(1, 2**60 + 1), (2, 0.5)],
        [(1,), (1, 2)],
        [None, "x"],
    ],
)
def test_to_pandas_keeps_symbols_and_weights_as_they_are(symbols):
    table = af.optimal_code([Decimal("0.1"), 2**70], symbols=symbols).to_pandas()
    assert list(map(repr, table.index)) == list(map(repr, symbols))
    assert table.weight.tolist() == [Decimal("0.1"), 2**70]
    assert af.Code.from_lengths([1, 1], symbols=symbols).to_pandas().weight.isna().all()


@pytest.mark.parametrize("index", [None, [7, 3, 5]])
def test_columns_of_one_frame_pair_row_by_row(index):
    frame = pd.DataFrame({"s": [1, 2, 0], "w": [50, 1, 2], "l": [1, 2, 2], "b": [3, 6, 9]}, index)
    for code in (
        af.optimal_code(frame.w, symbols=frame.s),
        af.approximate_code(frame.w, symbols=frame.s),
        af.Code.from_lengths(frame.l, symbols=frame.s, weights=frame.w),
    ):
        assert (code, code.cost) == ({1: "0", 2: "10", 0: "11"}, 56)
    for boundaries in (frame.b.iloc[:-1], frame.b.iloc[1:]):
        assert af.SearchTree(boundaries, frame.w).expected_comparisons == 56 / 53


def test_ordered_categories_keep_their_order_at_any_level():
    levels = pd.Categorical(["lo", "mid", "hi", "hi", None], ["lo", "mid", "hi"], ordered=True)
    frame = pd.DataFrame({"a": levels, "b": list("yxyxx")})
    assert af.optimal_code(frame[["a"]].value_counts()).symbols == (("lo",), ("mid",), ("hi",))
    counts = frame.groupby(["b", "a"], observed=True).size()[::-1]
    assert af.optimal_code(counts).symbols == (("x", "mid"), ("x", "hi"), ("y", "lo"), ("y", "hi"))
    for column in (["a"], "a", ["b", "a"]):
        with pytest.raises(ValueError, match="is missing"):
            af.optimal_code(frame[column].value_counts(dropna=False))


@pytest.mark.parametrize("column", [pa.array, lambda items: pa.chunked_array([items]), pl.Series])
def test_arrow_and_polars_columns_give_plain_objects(column):
    code = af.optimal_code(column([2, 1]), symbols=column(["a", "b"]))
    assert (code["a"], code.decode(code.encode(column(["b", "a"])))) == ("0", ["b", "a"])
    assert af.Code.from_codewords(column(["0", "1"]), symbols=column([5, 7])) == {5: "0", 7: "1"}


def test_wide_polars_integers_stay_exact():
    assert af.optimal_code(pl.Series([2**100, 1], dtype=pl.Int128)).cost == 2**100 + 1


SIZES = [5] * 9 + [7] * 2 + [8]


@pytest.mark.parametrize(
    ("make", "column"),
    [
        (lambda: pd.DataFrame({"n": [9, 2, 1]}), "n"),
        (lambda: pl.DataFrame({"n": [9, 2, 1]}), "n"),
        (lambda: pa.table({"n": [9, 2, 1]}), "n"),
        (lambda: dd.from_pandas(pd.DataFrame({"n": [9, 2, 1]})), "n"),
        (lambda: pd.Series(SIZES).value_counts().reset_index(), "count"),
        (lambda: pd.Series(SIZES).value_counts(normalize=True).reset_index(), "proportion"),
        (lambda: pd.DataFrame({"x": SIZES}).groupby("x", as_index=False).size(), "size"),
        (lambda: pl.Series("size", SIZES).value_counts(), "count"),
        (lambda: pl.Series("size", SIZES).value_counts().to_struct(), "count"),
        (lambda: pl.DataFrame({"x": SIZES}).group_by("x").len(), "len"),
        (lambda: pa.array(SIZES).value_counts(), "counts"),
        (lambda: pa.table({"x": SIZES}).group_by("x").aggregate([("x", "count")]), "x_count"),
    ],
)
def test_a_table_of_counts_is_a_problem_a_row_with_a_warning(make, column):
    with pytest.warns(UserWarning, match=f"its column '{column}' alone") as caught:
        assert len(af.optimal_lengths(make())) == 3
    assert caught[0].filename == __file__


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_a_wide_table_needs_no_warning(make):
    table = make({"a_count": [8, 1], "b_count": [4, 1], "c_count": [2, 9]})
    assert af.optimal_lengths(table).tolist() == [[1, 2, 2], [2, 2, 1]]


@pytest.mark.parametrize(
    "convert", [partial(dd.from_pandas, npartitions=2, sort=False), xr.DataArray]
)
def test_labels_that_are_not_read_are_warned_of_where_they_matter(convert):
    def weights(index=None):
        return convert(pd.Series([1, 2, 4, 8], index and pd.Index(list(index), object)))

    for call in (
        lambda: af.optimal_lengths(weights("dcba")),
        lambda: af.optimal_code(weights("abcd")).lengths,
        lambda: af.optimal_code(weights("dcba"), symbols="abcd").lengths,
    ):
        with pytest.warns(UserWarning, match="labels are not read"):
            assert call().tolist() == [3, 3, 2, 1]
    for lengths in (
        af.optimal_lengths(weights("abcd")),
        af.optimal_code(weights()).lengths,
        af.optimal_code(weights("dcba"), symbols="dcba").lengths,
        af.optimal_code(weights("dcba"), symbols="wxyz").lengths,
    ):
        assert lengths.tolist() == [3, 3, 2, 1]
