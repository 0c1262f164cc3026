import numpy as np
import pyarrow as pa
import pytest
from samples import sample_keys

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")


@pytest.mark.slow
@pytest.mark.parametrize(
    "kind", [pa.binary(), pa.string(), pa.large_binary(), pa.large_string(), pa.string_view()]
)
@pytest.mark.parametrize(
    "shape",
    [
        lambda array: array,
        lambda array: array[3:12],
        lambda array: array[:0],
        lambda array: pa.chunked_array([array[:5], array[5:5], array[9:]]),
        lambda array: pa.chunked_array([], array.type),
    ],
)
def test_arrow(codec, kind, shape):
    source = ["user/é", None, "", "order", None] * 3
    given_keys = shape(pa.array(source, kind))
    encoded = codec.encode_many(given_keys)
    encoded.validate(full=True)
    assert isinstance(encoded, pa.ChunkedArray) == isinstance(given_keys, pa.ChunkedArray)
    plain = [key if key is None else key.encode() for key in shape(pa.array(source)).to_pylist()]
    assert encoded.to_pylist() == [key and codec.encode(key) for key in plain]
    assert codec.decode_many(encoded).to_pylist() == plain


def test_arrow_dictionaries_and_fixed_sizes(codec):
    for array in (
        pa.array(["ab", "cd"]).dictionary_encode(),
        pa.array([b"ab", b"cd"], pa.binary(2)),
    ):
        assert codec.encode_many(array).to_pylist() == codec.encode_many(["ab", "cd"])


def raw_arrow(validity, offsets):
    buffers = [validity, np.array(offsets, np.int32), b"\0\0\0\0"]
    return pa.Array.from_buffers(pa.binary(), 2, [pa.py_buffer(part) for part in buffers])


def test_arrow_buffers_are_not_trusted(codec):
    assert codec.decode_many(raw_arrow(b"\2", [0, 4, 4])).to_pylist() == [None, b""]
    with pytest.raises(ValueError, match="offsets"):
        codec.encode_many(raw_arrow(b"\3", [0, 10**9, 4]))


def test_workers(codec, monkeypatch):
    monkeypatch.setattr("alphafast._keys.batches.coding._BLOCK_BYTES", 64)
    keys = [*sample_keys(400), b"", b"\0", b"\x80" * 700]
    encoded = [codec.encode(key) for key in keys]
    assert codec.encode_many(pa.array(keys), workers=3) == pa.array(encoded)
    assert codec.decode_many(pa.array(encoded), workers=-1) == pa.array(keys)
    encoded[250] = encoded[390] = b"\0"
    with pytest.raises(ValueError, match="position 250"):
        codec.decode_many(pa.array(encoded), workers=3)


def test_training_leaves_out_nulls():
    assert (
        af.KeyCodec.train(pa.array([None, "ab"])).to_bytes() == af.KeyCodec.train(["ab"]).to_bytes()
    )


def test_numbers_are_not_keys(codec):
    with pytest.raises(TypeError, match="not int64"):
        codec.encode_many(pa.array([1]))


@pytest.mark.parametrize("kind", [pa.string_view(), pa.binary_view(), pa.large_string()])
def test_dictionaries_of_any_layout(codec, kind):
    keys = pa.DictionaryArray.from_arrays(
        pa.array([1, None, 0, 1], pa.uint32()), pa.array(["a", "bc"], kind)
    )
    assert codec.encode_many(keys) == codec.encode_many(
        pa.array(["bc", None, "a", "bc"], pa.large_string())
    )


def test_extension_types_go_by_their_storage():
    keys = [bytes(16), bytes(range(16))]
    codec = af.KeyCodec.train(pa.array(keys, pa.uuid()))
    assert codec.encode_many(pa.array(keys, pa.uuid())).to_pylist() == codec.encode_many(keys)
    with pytest.raises(TypeError, match="binary or string"):
        codec.encode_many(
            pa.ExtensionArray.from_storage(pa.opaque(pa.int8(), "string", "x"), pa.array([1], "i1"))
        )


def test_empty_chunks_are_kept(codec):
    keys = pa.chunked_array([["a"], [], ["b", "c"], []], pa.string_view())
    assert list(map(len, codec.encode_many(keys).chunks)) == [1, 0, 2, 0]
