import pandas as pd
import pytest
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
    assert af.optimal_lengths(rows).tolist() == [[1, 2, 2], [2, 2, 1]]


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
