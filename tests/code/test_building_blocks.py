"""`to_tree`, `read`, `Bits.join` and short streams, against the spelled-out codewords."""

import mmap
import pickle
import random
import runpy
import tracemalloc
from bisect import bisect_left
from itertools import accumulate
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import fibonacci, spelled
from samples import SHAPES, sample_keys, shapes

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")
WORD_LIST = Path("/usr/share/dict/american-english-huge")


def as_bits(text):
    size = (len(text) + 7) // 8
    return af.Bits(int(text.ljust(8 * size, "0") or "0", 2).to_bytes(size, "big"), len(text))


def tree_by_splitting(words):
    """Each run of words parts at the first digit in which its ends differ."""
    left, right = [None] * (len(words) - 1), [None] * (len(words) - 1)

    def node(low, high):
        if low == high:
            return ~low
        place = next(k for k, (a, b) in enumerate(zip(words[low], words[high])) if a != b)
        last = max(i for i in range(low, high) if words[i][place] == "0")
        left[last], right[last] = node(low, last), node(last + 1, high)
        return last

    return node(0, len(words) - 1), left, right


def check_tree(code):
    tree = code.to_tree()
    assert (tree.root, tree.left.tolist(), tree.right.tolist()) == tree_by_splitting(
        code.codewords()
    )
    assert (type(tree.root), tree.left.dtype, tree.right.dtype) == (int, np.int32, np.int32)


@pytest.mark.parametrize("shape", SHAPES)
def test_trees_of_optimal_and_other_codes(shape):
    weights = shapes(150)[shape]
    check_tree(af.optimal_code(weights))
    for method in "yeung", "gilbert-moore":
        check_tree(af.approximate_code(weights, method=method))


@pytest.mark.parametrize("extra", [0, 55, 56, 57, 58, 200])
@given(st.lists(st.integers(1, 6), min_size=1, max_size=14))
def test_trees_with_gaps_at_any_depth(extra, lengths):
    for deeper in [n + extra for n in lengths], [n + extra * (n > 3) for n in lengths]:
        if af.is_feasible(deeper):
            check_tree(af.Code.from_lengths(deeper))


@pytest.mark.parametrize("count", [1, 2, 62, 63, 64, 65, 66, 150])
def test_deep_trees(count):
    for weights in fibonacci(count), fibonacci(count)[::-1]:
        check_tree(code := af.optimal_code(weights))
        check_tree(af.Code.from_codewords(["1" + word + "1" for word in code.codewords()]))


def test_a_tree_is_binary_and_pickles():
    with pytest.raises(ValueError, match="to_tree: only for binary codes"):
        af.Code.from_lengths([1, 1, 1], arity=3).to_tree()
    assert pickle.loads(pickle.dumps(af.optimal_code([1, 1]).to_tree())).root == 0


CODES = {
    "one symbol": lambda: af.optimal_code([1]),
    "bytes": lambda: af.optimal_code(shapes(256)["powers"]),
    "gaps": lambda: af.Code.from_codewords(["001", "01" + "0" * 20, "10", "111"], symbols=b"\0abz"),
    "text": lambda: af.optimal_code([9, 1, 3, 2, 1], symbols="\0aé€😀"),
    "long words": lambda: af.Code.from_lengths([*range(1, 70), 69]),
    "only long words": lambda: af.Code.from_lengths([60, 70, 60]),
    "many": lambda: af.optimal_code(shapes(700)["random"], symbols=range(-5, 695)),
    "five digits": lambda: af.variations.k_ary([5, 1, 1, 1, 5, 2, 9], 5).code,
}


def spelling(code, symbols):
    width = (code.arity - 1).bit_length()
    return "".join(format(int(digit), f"0{width}b") for s in symbols for digit in code[s])


@pytest.mark.slow
@pytest.mark.parametrize("name", CODES)
def test_read_starts_at_any_bit_and_stops_where_told(name):
    code, rng = CODES[name](), random.Random(0)
    into = {"text": str, "many": list}.get(name, bytes)
    for size in [*range(12), 70, 300, 2048, 2049, 5000] * 2:
        symbols, skipped = rng.choices(code.symbols, k=size), rng.randrange(20)
        places = list(accumulate((len(spelling(code, [s])) for s in symbols), initial=skipped))
        bits = as_bits("1" * skipped + spelling(code, symbols))
        assert code.read(bits, skipped) == (symbols, bits.nbits)
        for data in bits, bits.data + b"\xff", bytearray(bits.data), np.frombuffer(bits.data, "u1"):
            first = rng.choice([0, rng.randint(0, size)])
            last = rng.choice([size, rng.randint(first, size)])
            found, end = code.read(data, places[first], count=last - first, into=into)
            assert (type(found), list(found), end) == (into, symbols[first:last], places[last])
            if first < size:
                until = rng.choice(symbols[first:])
                stop = symbols.index(until, first) + 1
                expected = symbols[first:stop], places[stop]
                assert code.read(data, places[first], until=until) == expected
                stop = min(stop, last)
                found, end = code.read(
                    data, places[first], count=last - first, until=until, into=np.ndarray
                )
                assert (found.tolist(), end) == (symbols[first:stop], places[stop])


@pytest.mark.parametrize("name", [name for name in CODES if name != "many"])
def test_short_streams_are_the_joined_codewords(name):
    code, rng, into = CODES[name](), random.Random(0), str if name == "text" else bytes
    for size in [*range(30), 2047, 2048, 2049]:
        symbols = rng.choices(code.symbols, k=size)
        stream = "".join(symbols) if into is str else bytes(symbols)
        bits = code.encode(stream)
        expected = as_bits(spelling(code, symbols))
        assert (type(bits), bits, hash(bits)) == (af.Bits, expected, hash(expected))
        assert into is str or code.encode(bytearray(stream)) == expected
        assert code.read(af.Bits(memoryview(bits.data), bits.nbits), np.int64(0))[0] == symbols
        assert (code.decode(bits, into=into), code.decode(bits)) == (stream, symbols)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda c: c.read(b"\x20", 9), ValueError, "start is bit 9, past the data's end at bit 8"),
        (lambda c: c.read(b"\x20", 2**70, count=0), ValueError, "past the data's end"),
        (lambda c: c.read(b"\x20", -1), ValueError, "start must be at least 0"),
        (lambda c: c.read(b"\x20", 1.0), TypeError, "start must be an integer"),
        (lambda c: c.read(b"\x20", count=-1), ValueError, "count must be at least 0"),
        (lambda c: c.read(b"\xaa", count=5), ValueError, "after 4 symbols of the 5 wanted"),
        (lambda c: c.read(b"\xaa", count=2**70), ValueError, "the data ends at bit 8"),
        (lambda c: c.read(b"\xaa", until="a"), ValueError, "ends at bit 8.*before 'a'"),
        (lambda c: c.read(b"", until="a", count=1), ValueError, "ends at bit 0"),
        (lambda c: c.read(b"\xaa", until="z"), ValueError, "until must be a symbol.*'z'"),
        (lambda c: c.read(b"\xaa", until=([],)), ValueError, "until must be a symbol"),
        (lambda c: c.read(b"\x80", count=2), ValueError, "no whole codeword starts at bit 2"),
        (lambda c: c.read(af.Bits(b"\xaa", 3)), ValueError, "starts at bit 2 of 3"),
        (lambda c: c.read(af.Bits(b"\xaa", 9), count=1), ValueError, "cut off"),
        (lambda c: c.read(np.array([None]), count=1), TypeError, "it holds objects"),
        (lambda c: c.read(np.zeros(1, "M8[s]"), count=1), TypeError, "contiguous bytes"),
        (lambda c: c.read(b"\xaa", True), TypeError, "start must be an integer"),
        (lambda c: c.read("text"), TypeError, "contiguous bytes, not str"),
        (lambda c: c.read(memoryview(b"abc")[::2]), TypeError, "contiguous bytes"),
        (lambda c: c.read(b"\xaa", into=[]), ValueError, "into must be"),
        (lambda c: c.decode(b"\xaa"), TypeError, "expected Bits"),
        (lambda c: c.decode(af.Bits(b"\xaa", -1)), ValueError, "nbits must be at least 0"),
        (lambda c: c.encode("ab\0"), ValueError, "position 2 is not in the code"),
        (lambda c: c.encode("az"), ValueError, "position 1 is not in the code"),
        (lambda c: af.Bits.join([c.encode("a"), b"a"]), TypeError, "position 1: expected Bits"),
        (lambda c: af.Bits.join([af.Bits(b"", 1)]), ValueError, "position 0: the stream is cut"),
        (lambda c: af.Bits.join(c.encode("a")), TypeError, "collection of Bits"),
    ],
)
def test_bad_arguments_name_their_cause_before_and_after_a_good_call(call, error, message):
    code = af.Code.from_codewords(["001", "10", "111"], symbols="abc")
    for _ in range(2):
        with pytest.raises(error, match=message):
            call(code)
        assert code.decode(code.encode("ab")) == ["a", "b"]


def test_read_takes_only_what_it_needs_of_a_mapped_file_and_lets_it_close(tmp_path):
    code = af.Code.from_codewords(["0", "10"], symbols="ab")
    (tmp_path / "bits").write_bytes(bytes(4_000_000) + b"\x20\xff" + bytes(4_000_000))
    with (tmp_path / "bits").open("rb") as file:
        data = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
    code.read(data, count=1)
    tracemalloc.start()
    for start in 31_999_990, 31_997_000:
        assert code.read(data, start, until="b") == (
            ["a"] * (32_000_002 - start) + ["b"],
            32_000_004,
        )
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 500_000
    with pytest.raises(ValueError, match="bit 32000008"), data:
        code.read(data, 32_000_000, count=99)
    assert data.closed


@given(st.lists(st.tuples(st.binary(max_size=20), st.integers(0, 160))))
def test_join_leaves_out_padding_and_spare_bytes(pairs):
    parts = [af.Bits(data, min(nbits, 8 * len(data))) for data, nbits in pairs]
    expected = as_bits("".join(map(spelled, parts)))
    assert af.Bits.join(parts) == expected
    assert af.Bits.join(af.Bits(bytearray(data), np.int64(n)) for data, n in parts) == expected


def test_a_code_is_generic_at_run_time():
    assert (af.Code[str].__origin__, af.Code[str].__args__) == (af.Code, (str,))


@pytest.mark.slow
def test_the_dictionary_example_agrees_with_bisect(backend, tmp_path, capsys):
    example = runpy.run_path(Path(__file__).parents[2] / "examples" / "sorted_dictionary.py")
    listed = WORD_LIST.read_bytes().split() if WORD_LIST.exists() else sample_keys(20_000)
    words, rng = sorted(set(listed))[:: 5 if backend == "cython" else 200], random.Random(0)
    dictionary, some = (
        example["Dictionary"](words),
        rng.sample(words, 100) + words[:33] + words[-33:],
    )
    for word in [b"", b"\xff", *some, *(w[:-1] for w in some), *(w + b"\1" for w in some)]:
        assert dictionary.rank(word) == bisect_left(words, word)
    assert len(dictionary.data) < 0.6 * sum(map(len, words))
    (tmp_path / "words").write_bytes(b"pear\napple\npeach\n")
    example["main"](tmp_path / "words", "pear")
    assert capsys.readouterr().out.endswith("pear comes after 2\n")
