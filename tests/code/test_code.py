import copy
import math
import pickle

import numpy as np
import pytest
from oracles import SURVEY, SURVEY_LENGTHS, all_codes

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")


def test_mapping_and_statistics():
    code = af.optimal_code({"c": 1, "a": 2, "b": 1})
    assert list(code.items()) == [("a", "0"), ("b", "10"), ("c", "11")]
    assert (len(code), code.max_length, code.cost) == (3, 2, 6)
    assert code.average_length == code.entropy == 1.5
    assert "z" not in code
    assert repr(code) == "<Code: 3 symbols, max_length=2, average_length=1.5>"


def test_positions_are_keys_not_indices():
    code = af.optimal_code([2, 1, 1])
    assert code[np.int8(2)] == code[2] == "11"
    assert not any(key in code for key in (-1, 3, "0", 0.5))


def test_statistics_without_a_distribution():
    bare = af.Code.from_lengths([1, 1])
    assert bare.cost is bare.average_length is bare.entropy is None
    zeros = af.optimal_code([0, 0, 0])
    assert (zeros.cost, zeros.average_length) == (0, pytest.approx(5 / 3))
    assert zeros.entropy == pytest.approx(math.log2(3))


def test_is_immutable():
    code = af.optimal_code(SURVEY)
    with pytest.raises(ValueError, match="read-only"):
        code.lengths[0] = 1
    with pytest.raises(ValueError, match="WRITEABLE"):
        code.lengths.flags.writeable = True
    with pytest.raises(AttributeError):
        code.cost = 0
    with pytest.raises(TypeError):
        code[0] = "1"
    code.to_arrays()[0][:] = 1
    assert code[0] == "00"


@pytest.mark.parametrize("clone", [copy.deepcopy, lambda code: pickle.loads(pickle.dumps(code))])
def test_copies(clone):
    code = af.Code.from_codewords(["01", "110"], symbols="xy", weights=[1, 2])
    assert (clone(code), clone(code).cost) == (code, 8)
    assert not clone(code).lengths.flags.writeable


@pytest.mark.parametrize("n", range(1, 8))
def test_from_lengths_rebuilds_every_tree(n):
    for words in all_codes(n):
        assert af.Code.from_lengths(map(len, words)).codewords() == list(words)


def test_from_lengths_takes_the_leftmost_free_words():
    assert af.Code.from_lengths([3, 2, 4, 2]).codewords() == ["000", "01", "1000", "11"]
    assert af.Code.from_lengths([100, 1]).codewords() == ["0" * 100, "1"]
    assert af.Code.from_lengths(SURVEY_LENGTHS, weights=SURVEY).cost == 322
    assert dict(af.Code.from_lengths([1, 2], weights={"b": 1, "a": 1})) == {"a": "0", "b": "10"}


def test_to_arrays_reaches_64_bits():
    values, lengths = af.Code.from_lengths([*range(1, 65), 64]).to_arrays()
    assert (values.dtype, lengths.dtype) == (np.uint64, np.int32)
    assert values[-2:].tolist() == [2**64 - 2, 2**64 - 1]
    with pytest.raises(ValueError, match="65 bits"):
        af.Code.from_lengths([65, 1]).to_arrays()


def test_from_codewords_keeps_the_words():
    words = {"a": "001", "b": "1" * 70}
    assert af.Code.from_codewords(words) == words


@pytest.mark.parametrize(
    ("build", "argument", "error", "message"),
    [
        ("from_lengths", {"a": 2, "b": 1, "c": 2}, ValueError, r"position 2 \(symbol 'c'\)"),
        ("from_lengths", [1, 0], ValueError, "position 1 is 0"),
        ("from_lengths", [1, 2**32 + 1], ValueError, "position 1 is 4294967297"),
        ("from_lengths", [], ValueError, "non-empty"),
        ("from_lengths", [1, 1.5], TypeError, "position 1 must be an integer"),
        ("from_codewords", [], ValueError, "empty"),
        ("from_codewords", ["1", "0"], ValueError, "sorts before"),
        ("from_codewords", ["0", "01"], ValueError, "not prefix-free"),
        ("from_codewords", ["0", "1_0"], ValueError, "0s and 1s"),
        ("from_codewords", [""], ValueError, "non-empty"),
        ("from_codewords", [0, 1], TypeError, "must be a str"),
    ],
)
def test_bad_constructions(build, argument, error, message):
    with pytest.raises(error, match=message):
        getattr(af.Code, build)(argument)


def test_weights_must_match_the_lengths():
    with pytest.raises(ValueError, match="2 codewords but 3 weights"):
        af.Code.from_lengths([1, 1], weights=[1, 2, 3])


def test_one_long_word_does_not_spell_all_the_others():
    code = af.Code.from_lengths(np.r_[1:300_000, 299_999])
    assert (code[0], code[299_998]) == ("0", "1" * 299_998 + "0")
    uneven = af.Code.from_lengths([70, 3, 80, 80, 79, 66, 2, 90])
    assert list(uneven.values()) == uneven.codewords()
