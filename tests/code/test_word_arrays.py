import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import leftmost_words

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")


def check(lengths):
    used = [length for length in lengths if length]
    if (expected := leftmost_words(used)) is not None:
        words = iter(expected)
        assert af.codewords(lengths).tolist() == [n and int(next(words), 2) for n in lengths]
        return
    first = next(
        i for i in range(len(lengths)) if leftmost_words([*filter(None, lengths[: i + 1])]) is None
    )
    with pytest.raises(ValueError, match=f"length {lengths[first]} is left for position {first}$"):
        af.codewords(lengths)


def test_every_short_row():
    for lengths in itertools.product(range(5), repeat=5):
        check(list(lengths))


@given(st.lists(st.integers(0, 6) | st.integers(60, 64), min_size=1, max_size=12))
def test_words_of_up_to_64_bits(lengths):
    check(lengths)


def test_the_last_word_of_64_bits_is_all_ones_and_none_follows_it():
    lengths = [*range(1, 65), 64]
    assert af.codewords(lengths)[-1] == 2**64 - 1
    check([*lengths, 0, 64])


@pytest.mark.parametrize("kind", [np.int32, np.uint8, ">i8", object])
def test_rows_match_their_codes(kind):
    rng = np.random.default_rng(0)
    weights = rng.integers(0, 2, (50, 17)) << rng.integers(0, 20, (50, 17))
    lengths = af.optimal_lengths(weights, skip_zeros=True)
    words = af.codewords(np.asfortranarray(lengths.astype(kind)))
    assert (words.dtype, words.shape) == (np.uint64, lengths.shape)
    for row, found in zip(weights, words):
        values, _ = af.optimal_code(row, skip_zeros=True).to_arrays()
        assert found[row > 0].tolist() == values.tolist()
        assert not found[row == 0].any()


@pytest.mark.parametrize(
    ("lengths", "error", "message"),
    [
        ([[1, 1, 0], [2, 1, 2]], ValueError, "length 2 is left for row 1, position 2"),
        ({"a": 1, "b": 1, "c": 1}, ValueError, r"position 2 \(symbol 'c'\)"),
        ([[1, 1], [65, 1]], ValueError, "row 1, position 0 is 65; lengths must be from 0 to 64"),
        (np.array([1, 2**32 + 1]), ValueError, "position 1 is 4294967297"),
        ([1, -1], ValueError, "position 1 is -1"),
        (np.ma.array([[1, 1]], mask=[[0, 1]]), ValueError, "row 0, position 1 is masked"),
        ([[1, 1.0]], TypeError, "row 0, position 1 must be an integer"),
        ([[1, 1], [1]], TypeError, "position 0 must be an integer"),
        ([], ValueError, "non-empty"),
        (np.ones((2, 2, 2), int), ValueError, r"shape \(2, 2, 2\)"),
    ],
)
def test_bad_lengths_are_named(lengths, error, message):
    with pytest.raises(error, match=message):
        af.codewords(lengths)
