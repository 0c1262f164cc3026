from functools import partial

import pyarrow as pa
import pytest
from bitarray import bitarray, decodetree
from bitarray.util import huffman_code
from dahuffman import HuffmanCodec

import alphafast as af

# The best of HOPE's five schemes, on the same split. docs/performance.md has the method.
HOPE = {"words": 1.68, "titles": 1.51, "urls": 1.48, "unicode-data": 2.77}
SPEED = "Key speed, against bitarray on the same bytes"
OTHER = "Key training and single calls"


@pytest.fixture(scope="module")
def split(data_file):
    def sample_and_rest(name):
        lines = data_file(name).read_bytes().splitlines()
        if name == "unicode-data":
            names = (line.split(b";")[1] for line in lines)
            lines = [name for name in names if not name.startswith(b"<")]
        keys = sorted(set(lines))
        return keys[5::10], [key for i, key in enumerate(keys) if i % 10 != 5]

    return sample_and_rest


@pytest.mark.parametrize("name", HOPE)
def test_ratio(name, split, report):
    sample, rest = split(name)
    cells = {"HOPE": HOPE[name]}
    for context in ("auto", 0, 1, 2, 3, 4):
        encoded = af.KeyCodec.train(sample, context=context).encode_many(rest)
        assert encoded == sorted(set(encoded))
        cells[f"context={context}"] = sum(map(len, rest)) / sum(map(len, encoded))
    report("Key compression ratios", name, cells)


def test_training(split, data_file, race, report):
    sample, words = split("words")[0], data_file("words").read_bytes()
    peer = HuffmanCodec.from_data(words)
    ours, once = race(lambda: af.KeyCodec.train(sample), lambda: peer.encode(words), rounds=3)
    report(OTHER, f"train on {len(sample):,} words: seconds", {"result": ours})
    report(OTHER, "the same ÷ dahuffman encoding the list twice", {"result": ours / (2 * once)})


@pytest.mark.parametrize("context", [0, 1, "auto"])
def test_batches(context, split, race, report):
    sample, rest = split("words")
    codec, keys = af.KeyCodec.train(sample, context=context), pa.array(rest)
    encoded, text = codec.encode_many(keys), b"".join(rest)
    assert codec.decode_many(encoded).equals(keys)
    code, bits = huffman_code({byte: text.count(byte) for byte in set(text)}), bitarray()
    bits.encode(code, text)
    tree = decodetree(code)
    encode, decode, peer_encode, peer_decode = race(
        lambda: codec.encode_many(keys),
        lambda: codec.decode_many(encoded),
        lambda: bitarray().encode(code, text),
        lambda: bytes(bits.decode(tree)),
        rounds=15,
    )
    cells = {"encode, ns a byte": encode * 1e9 / len(text), "encode, ×": peer_encode / encode}
    cells |= {"decode, ns a byte": decode * 1e9 / len(text), "decode, ×": peer_decode / decode}
    report(SPEED, f"context={context}", cells)


@pytest.mark.parametrize("copies", [1, 10])
def test_two_workers(copies, split, race, report):
    sample, rest = split("words")
    codec, keys = af.KeyCodec.train(sample), pa.array(rest * copies)
    encode, decode = (
        partial(codec.encode_many, keys),
        partial(codec.decode_many, codec.encode_many(keys)),
    )
    times = race(
        *(partial(call, workers=w) for call in (encode, decode) for w in (1, 2)), rounds=15
    )
    cells = {"encode": times[0] / times[1], "decode": times[2] / times[3]}
    report("Keys on two workers, × one", f"{len(keys):,} words", cells)


def test_single_calls(split, race, report):
    sample, rest = split("words")
    codec = af.KeyCodec.train(sample)
    encoded = codec.encode_many(rest)
    times = race(lambda: list(map(codec.encode, rest)), lambda: list(map(codec.decode, encoded)))
    for name, seconds in zip(("encode", "decode"), times):
        report(OTHER, f"{name} one word: ns", {"result": seconds * 1e9 / len(rest)})
