import tracemalloc
from collections import Counter

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from oracles import spelled

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")


@pytest.mark.slow
@pytest.mark.parametrize("longest", [1, 12, 13, 56, 57, 65, 300])
@given(st.data())
def test_streams_are_the_joined_codewords(longest, data):
    code = af.Code.from_lengths([*range(1, longest + 1), longest])
    stream = data.draw(st.lists(st.integers(0, 1) | st.integers(0, longest), max_size=80))
    bits = code.encode(stream)
    assert spelled(bits) == "".join(code[symbol] for symbol in stream)
    assert len(bits.data) == (bits.nbits + 7) // 8
    assert code.encode(np.array(stream, int)) == bits
    assert code.decode(bits) == stream


@pytest.mark.parametrize(
    ("stream", "into"),
    [
        (bytes(range(256)) + b"abracadabra", bytes),
        ("plain text", str),
        ("naïve 🙂 \ud800 text", str),
        ([("a", 1), ("b", 2), ("a", 1)], list),
        (np.array([-5, 3, 3, 120], np.int8), np.ndarray),
        (np.array([2**64 - 1, 0, 0], np.uint64), np.ndarray),
        (np.array([-(2**63), 10**12, 7], ">i8"), np.ndarray),
        (np.arange(2000)[::-2], np.ndarray),
    ],
)
def test_kinds_of_stream(stream, into):
    items = stream.tolist() if into is np.ndarray else list(stream)
    code = af.optimal_code(Counter(items))
    bits = code.encode(stream)
    assert (bits, bits.nbits) == (code.encode(iter(items)), code.cost)
    assert code.decode(bits) == items == list(code.decode(bits, into=into))
    assert type(code.decode(bits, into=into)) is into


@pytest.mark.slow
def test_a_stream_of_several_blocks(monkeypatch):
    monkeypatch.setattr("alphafast._code.streams._BLOCK_SYMBOLS", 101)
    stream = np.random.default_rng(0).zipf(1.5, 40_000) % 5000
    code = af.optimal_code(np.bincount(stream.astype(np.intp)))
    assert code.decode(code.encode(stream)) == stream.tolist()


def test_padding_is_not_decoded():
    code = af.Code.from_lengths([1, 1])
    assert code.decode(code.encode([1])) == [1]
    assert code.decode(af.Bits(b"\xff\xff", 3)) == [1, 1, 1]


@pytest.mark.parametrize(
    "stream",
    [
        b"\0\1\7",
        [0, 1, "x"],
        np.array([0, 1, -1]),
        np.array([0, 1, 2**63 - 1]),
        np.array([0, 1, 2**32]),
        np.array([0, 1, 2**64 - 1], np.uint64),
    ],
)
def test_an_unknown_symbol_is_located(stream):
    with pytest.raises(ValueError, match="at position 2 is not in the code"):
        af.optimal_code([1, 1, 1]).encode(stream)


def test_a_cut_off_stream_is_located():
    code = af.Code.from_lengths([1, 2, 2], symbols="abc")
    data, nbits = code.encode("a" * 99 + "c")
    with pytest.raises(ValueError, match="bit 99 of 100, after 99 symbols"):
        code.decode(af.Bits(data, nbits - 1))
    with pytest.raises(ValueError, match="ends at bit 96 of 101"):
        code.decode(af.Bits(data[:-1], nbits))
    with pytest.raises(ValueError, match="into=bytes"):
        code.decode(af.Bits(data, nbits), into=bytes)


@pytest.mark.parametrize("unit", ["ns", "D"])
def test_time_spans_stay_time_spans(unit):
    spans = np.array([1, 5, 9], f"m8[{unit}]")
    code = af.optimal_code([1, 2, 3], symbols=spans)
    decoded = code.decode(code.encode(spans[::-1]), into=np.ndarray)
    assert (decoded.dtype, list(decoded)) == (spans.dtype, list(spans[::-1]))


@pytest.mark.parametrize("into", [str, np.ndarray, list])
def test_a_short_call_allocates_nothing_for_each_symbol_of_the_alphabet(into, backend):
    code = af.optimal_code([1] * 20_000, symbols=list(map(chr, range(20_000))))
    bits = code.encode("abc")
    code.decode(bits, into=into)
    tracemalloc.start()
    try:
        assert list(code.decode(bits, into=into)) == list("abc")
        assert tracemalloc.get_traced_memory()[1] < 20_000 or backend == "python"
    finally:
        tracemalloc.stop()
