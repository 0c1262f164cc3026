import contextlib
import random
from collections import Counter

import pytest
from bitarray import bitarray, decodetree, frozenbitarray
from oracles import spelled

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")


@pytest.mark.parametrize("words", [["01", "100", "11"], ["0", "1000000000000001", "11"]])
def test_random_bits_decode_exactly_or_not_at_all(words):
    code, rng, decoded = af.Code.from_codewords(words), random.Random(0), 0
    for _ in range(1500):
        bits = bitarray("".join(rng.choices([*words * 9, "0", "1"], k=rng.randrange(60))))
        expected = None
        with contextlib.suppress(ValueError):
            expected = list(bits.decode(code.to_bitarray()))
        if expected is None:
            with pytest.raises(ValueError, match="cut off or damaged"):
                code.decode(bits)
        else:
            assert code.decode(bits) == expected
            decoded += 1
    assert 100 < decoded < 1400


def test_drops_in_for_bitarrays_huffman_code():
    text = "an alphabetic code keeps the order"
    code = af.optimal_code(Counter(text))
    for endian in ("big", "little"):
        bits = bitarray(endian=endian)
        bits.encode(code.to_bitarray(), text)
        assert bits.to01() == spelled(code.encode(text))
        assert "".join(bits.decode(decodetree(code.to_bitarray()))) == text
        assert code.decode(bits, into=str) == text


def test_the_bitarrays_are_frozen():
    assert {type(word) for word in af.optimal_code([1, 2]).to_bitarray().values()} == {
        frozenbitarray
    }


@pytest.mark.parametrize("endian", ["big", "little"])
def test_read_and_join_take_bitarrays(endian):
    code = af.Code.from_lengths([1, 2, 2], symbols="abc")
    bits = bitarray("1" + "0" + "11" + "10" * 5, endian=endian)
    for _ in range(2):
        assert code.read(bits, 1, into=str) == ("acbbbbb", 14)
        assert code.read(bits, 2, until="b", into=str) == ("cb", 6)
        assert code.decode(bits[1:], into=str) == "acbbbbb"
        with pytest.raises(ValueError, match="ends at bit 14"):
            code.read(bits, 1, count=8)
    bits.append(0)
    assert af.Bits.join([bits[1:4], code.encode("b")]) == code.encode("acb")
