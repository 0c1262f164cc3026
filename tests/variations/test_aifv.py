import itertools
import json
import pickle
from fractions import Fraction
from functools import cache

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from oracles import SURVEY, is_alphabetic, spelled
from released import GOLDEN
from samples import weight_lists

import alphafast as af
from alphafast import variations as v
from alphafast.variations._stream.aifv_storage import FORMAT

pytestmark = pytest.mark.usefixtures("backend")


def interval(tree, word=""):
    corner = Fraction(1, 2 ** int(tree[1:] or 1))
    low, high = {"F": (0, 1), "L": (corner, 1), "R": (0, 1 - corner)}[tree[0]]
    return tuple((int(word or "0", 2) + end) * Fraction(1, 2 ** len(word)) for end in (low, high))


def is_valid(name, entries):
    ends = [end for word, following in entries for end in interval(following, word)]
    low, high = interval(name)
    return [low, *ends, high] == sorted([low, *ends, high])


@cache
def every_tree(n, delay, longest):
    """For each kind of tree, the lengths and next trees of all that the definition allows."""
    names = ["F", *(f"{side}{d}" for d in range(2, delay + 1) for side in "LR")]
    words = [
        "".join(bits) for k in range(longest + 1) for bits in itertools.product("01", repeat=k)
    ]
    cells = [
        (*interval(name, word), len(word), i) for word in words for i, name in enumerate(names)
    ]

    @cache
    def fill(low, high, count):
        fitting = (cell for cell in cells if low <= cell[0] and cell[1] <= high)
        if not count:
            return {()}
        return {(cell[2:], *rest) for cell in fitting for rest in fill(cell[1], high, count - 1)}

    return [np.array(sorted(fill(*interval(name), n))) for name in names]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "delay", "longest"), [(2, 2, 4), (3, 2, 4), (2, 3, 4), (3, 3, 4), (2, 4, 5)]
)
@settings(max_examples=15)
@given(st.lists(st.integers(1, 4).map(lambda k: k**4), min_size=3, max_size=3))
def test_against_value_iteration_over_every_tree(n, delay, longest, weights):
    p, trees = np.array(weights[:n]) / sum(weights[:n]), every_tree(n, delay, longest)
    h = np.zeros(len(trees))
    for _ in range(2000):
        gains = np.array([((tree[..., 0] + h[tree[..., 1]]) @ p).min() for tree in trees]) - h
        h += (gains - gains[0]) / 2
        if np.ptp(gains) < 1e-10:
            break
    code, value = v.aifv(weights[:n], delay=delay)
    assert all(is_valid(name, tree.values()) for name, tree in code.trees.items())
    # With longer words than were tried, it may do better still.
    is_tried = (
        max(len(word) for tree in code.trees.values() for word, _ in tree.values()) <= longest
    )
    assert value <= gains[0] + 1e-9
    assert value >= gains[0] - 1e-9 or not is_tried


@pytest.mark.parametrize(
    ("weights", "values"),
    [
        ([9, 1], ["119/190", "1461/2710", "18049/34390"]),
        ([1, 8, 1], ["32/25"] * 3),
        ([45, 30, 20, 5], ["87/50"] * 3),
        (SURVEY, ["3373/1050"] * 3),
    ],
)
def test_known_values(weights, values):
    assert [v.aifv(weights, delay=delay).value for delay in (2, 3, 4)] == list(
        map(Fraction, values)
    )
    assert v.aifv([w / 4 for w in weights]).value == float(Fraction(values[0]))


def test_differences_that_floats_cannot_see_still_count():
    for weights in ([10**40, 5 * 10**39, 10**40 + 1], [10**40, 1, 1, 10**40 + 1, 3, 10**40]):
        assert v.aifv(weights).value == v.aifv(weights[::-1]).value
        assert v.aifv(weights).value <= Fraction(af.optimal_code(weights).cost, sum(weights))


@pytest.mark.slow
@pytest.mark.parametrize("delay", [2, 3, 4])
@settings(max_examples=25)
@given(weight_lists(max_size=6))
def test_streams_keep_their_order_and_decode(delay, weights):
    code, value = v.aifv(weights, delay=delay)
    assert len(code.trees) == 2 * delay - 1
    assert all(is_valid(name, tree.values()) for name, tree in code.trees.items())
    prefix_code = af.optimal_code(weights)
    assert prefix_code.entropy - 1e-9 <= value <= prefix_code.average_length + 1e-9
    streams = list(map(list, itertools.product(range(len(weights)), repeat=3)))
    encoded = list(map(code.encode, streams))
    assert is_alphabetic(list(map(spelled, encoded)))
    assert [code.decode(bits, 3) for bits in encoded] == streams


@pytest.mark.slow
def test_the_measured_rate_is_the_value(backend):
    rng = np.random.default_rng(0)
    weights = (rng.lognormal(0, 3, 256 if backend == "cython" else 40) * 9).astype(int)
    weights[7] = 4 * weights.sum()
    code, value = v.aifv(weights, delay=3)
    stream = rng.permutation(
        np.arange(len(weights)).repeat(weights * (1 + 300_000 // weights.sum()))
    )[:400_000]
    bits = code.encode(stream)
    assert bits.nbits / len(stream) == pytest.approx(float(value), rel=0.02)
    assert value < af.optimal_code(weights).average_length - 0.2
    assert pickle.loads(pickle.dumps(code)).decode(bits, len(stream)) == stream.tolist()


def test_bad_streams_and_arguments():
    code, _ = v.aifv({"a": 9, "b": 1, "c": 2})
    bits = code.encode("abcab")
    for wrong in ((bits, 4), (bits, 10**12), (af.Bits(bits.data, bits.nbits - 2), 5)):
        with pytest.raises(ValueError, match="damaged"):
            code.decode(*wrong)
    with pytest.raises(ValueError, match="'x' at position 1 is not in"):
        code.encode("ax")
    with pytest.raises(ValueError, match="delay must be at least 2"):
        v.aifv([1, 2], delay=1)
    with pytest.raises(ValueError, match="at most 1,000"):
        v.aifv([1] * 1001)


@pytest.mark.slow
@given(weight_lists(), st.integers(2, 4))
def test_a_saved_code_is_the_same_code(weights, delay):
    code = v.aifv(weights, delay=delay).code
    assert v.AIFVCode.from_bytes(code.to_bytes()) == code
    stream = bytes(range(len(weights))) * 2
    assert code.decode(code.encode(stream), len(stream), into=bytes) == stream
    assert pickle.loads(pickle.dumps(code)).decode(code.encode([0]), 1, into=np.ndarray) == [0]


@pytest.mark.slow
@given(weight_lists(max_size=6), st.integers(2, 4), st.data())
def test_a_stream_decodes_from_the_file_as_specified(weights, delay, data):
    code = v.aifv(weights, delay=delay).code
    stream = data.draw(st.lists(st.integers(0, len(weights) - 1)))
    trees, name = dict(json.loads(code.to_bytes())["trees"]), "F"
    left = spelled(code.encode(stream))
    for symbol in stream:
        x = Fraction(int(left or "0", 2), 2 ** len(left))
        cells = [interval(following, word) for word, following in trees[name]]
        assert [i for i, (low, high) in enumerate(cells) if low <= x < high] == [symbol]
        word, name = trees[name][symbol]
        left = left[len(word) :]
    assert left == {"F": "", "L": "1", "R": "0"}[name[0]]


def test_the_golden_file():
    code = v.AIFVCode.load(GOLDEN / "aifv-v1.json")
    assert code.symbols == ("a", "b", "c")
    assert code.decode(af.Bits(b"\x9a", 8), 6, into=str) == "aabaca"
    assert code.to_bytes() == (GOLDEN / "aifv-v1.json").read_bytes()


@pytest.mark.parametrize(
    ("trees", "message"),
    [
        ([["F", [["0", "F"], ["0", "F"]]]], "overlap"),
        ([["F", [["1", "F"], ["0", "F"]]]], "overlap"),
        (
            [["F", [["0", "F"], ["1", "L2"]]], ["L2", [["00", "F"], ["1", "F"]]]],
            "leave its interval",
        ),
        ([["F", [["0", "F"], ["1", "R2"]]]], "unknown 'R2'"),
        ([["F", [["0", "F"], ["2", "F"]]]], "not up to"),
        ([["F", [["0", "F"]]]], "1 words for 2 symbols"),
        ([["L2", [["01", "F"], ["1", "F"]]]], "start with F"),
    ],
)
def test_trees_that_could_misdecode_are_refused(trees, message):
    with pytest.raises(ValueError, match=message):
        v.AIFVCode.from_bytes(FORMAT.seal({"symbols": [0, 1], "trees": trees}))
