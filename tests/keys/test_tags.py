"""A tag keeps the keys of two codecs apart."""

import pickle
import struct
import zlib

import numpy as np
import pytest
from samples import sample_keys

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")
KEYS = [b"", b"\0", b"\xff\xff", b"x" * 3000, *sample_keys(60, 1)]
each_method = pytest.mark.parametrize("method", ["prefix", "arithmetic", "intervals"])


def trained(method, tag):
    context = "auto" if method == "intervals" else 1
    return af.KeyCodec.train(sample_keys(100), method=method, context=context, tag=tag)


@pytest.mark.slow
@each_method
@pytest.mark.parametrize("tag", [0, 7, 255])
def test_a_tag_is_one_byte_before_the_same_key(method, tag):
    bare, codec = trained(method, None), trained(method, tag)
    expected = [bytes([tag]) + data for data in bare.encode_many(KEYS)]
    assert list(map(codec.encode, KEYS)) == expected
    assert list(map(codec.decode, expected)) == KEYS
    for count in 0, 1, 5, len(KEYS):
        for workers in 1, 2:
            assert codec.encode_many(KEYS[:count], workers=workers) == expected[:count]
            assert codec.decode_many(expected[:count], workers=workers) == KEYS[:count]
    for copy in af.KeyCodec.from_bytes(codec.to_bytes()), pickle.loads(pickle.dumps(codec)):
        assert (copy, copy.tag, copy.encode_many(KEYS)) == (codec, tag, expected)
    assert len({bare, codec, trained(method, 1)}) == 3


@each_method
def test_another_tags_key_is_refused(method):
    old, new = trained(method, 1), trained(method, 2)
    stale, good = old.encode(KEYS[9]), new.encode_many(KEYS)
    with pytest.raises(ValueError, match="these bytes: they have the tag 1, and this codec has 2"):
        new.decode(stale)
    for at in 0, 3, 50:
        with pytest.raises(ValueError, match=f"position {at}: they have the tag 1"):
            new.decode_many([*good[:at], stale, *good[at:]])
        for invalid in b"", b"\2\0":
            with pytest.raises(ValueError, match=f"position {at}$"):
                new.decode_many([*good[:at], invalid, stale])


@pytest.mark.parametrize("tag", [0, 254, 255])
def test_ranges_stay_inside_the_tag(tag):
    codec = trained("arithmetic", tag)
    others = [bytes([other]) + key for other in {0, 1, 253, 254, 255} - {tag} for key in KEYS]
    for prefix in b"", b"\xff", b"user":
        low, high = codec.prefix_range(prefix)
        assert high is not None or tag == 255
        stored = [*others, *codec.encode_many(KEYS)]
        found = [key for key in stored if low <= key and (high is None or key < high)]
        assert codec.decode_many(found) == [key for key in KEYS if key.startswith(prefix)]


@pytest.mark.parametrize("tag", [-1, 256, "1", b"\1", 1.0, True])
def test_a_tag_is_a_byte(tag):
    with pytest.raises((TypeError, ValueError), match="tag must be"):
        trained("prefix", tag)
    assert trained("prefix", np.uint8(3)).tag == 3


def test_only_a_tagged_codec_takes_the_newer_format():
    stored = [trained(m, tag).to_bytes() for tag in (None, 0) for m in ("prefix", "arithmetic")]
    assert [each[4] for each in stored] == [1, 2, 3, 3]
    for method in 0, 3:
        framed = stored[3][:9] + bytes([method]) + stored[3][10:-4]
        with pytest.raises(ValueError, match="damaged: it has no known method"):
            af.KeyCodec.from_bytes(framed + struct.pack("<I", zlib.crc32(framed)))


ROWS = [(word, n) for word in ("a", "b", None) for n in (-1, 0, 300, None)]


def row_codecs(tag):
    options = {"descending": [1], "nulls_last": [0, 1], "tag": tag}
    return af.RowCodec.train(ROWS, **options), af.RowCodec.plain([str, int], **options)


@pytest.mark.parametrize("tag", [0, 255])
def test_rows_take_a_tag(tag):
    for bare, codec, other in zip(row_codecs(None), row_codecs(tag), row_codecs(9)):
        keys = [bytes([tag]) + key for key in bare.encode_many(ROWS * 3)]
        assert codec.encode_many(ROWS * 3) == list(map(codec.encode, ROWS * 3)) == keys
        for copy in af.RowCodec.from_bytes(codec.to_bytes()), pickle.loads(pickle.dumps(codec)):
            assert (copy, copy.tag, copy.decode_many(keys)) == (codec, tag, ROWS * 3)
        assert len({bare, codec, other}) == 3
        with pytest.raises(ValueError, match=f"no row .* the tag {tag}, and this codec has 9"):
            other.decode(keys[0])
        with pytest.raises(ValueError, match=f"position 1: they have the tag {tag}"):
            other.decode_many([other.encode(ROWS[0]), *keys])
        assert codec.prefix_range((None,))[1] == (b"\1" if tag == 0 else None)


def test_only_rows_that_need_it_take_the_newer_format():
    assert [codec.to_bytes()[4] for codec in (*row_codecs(None), *row_codecs(0))] == [1, 2, 2, 2]
