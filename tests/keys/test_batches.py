"""The batch kernels against one key at a time, with and without vector instructions."""

import contextlib
import random
from collections import deque
from functools import cache

import numpy as np
import pytest
from samples import decoded, sample_keys

import alphafast as af

# The prefix method's tables change their layout past 8, 300 and 4,096 contexts.
SIZES = {"prefix": [0, 1, 2, 4], "arithmetic": [0, 2, 4]}


@cache
def vocabulary():
    rng = random.Random(0)
    return [bytes(rng.choices(b"abcdefghijklmnopqrstuvw", k=7)) for _ in range(1500)]


@cache
def words(count, seed):
    """Text with thousands of useful contexts."""
    rng = random.Random(seed)
    return [b" ".join(rng.choices(vocabulary(), k=rng.randrange(4))) for _ in range(count)]


@cache
def stored(method, context):
    sample = words(6000, 1)
    return af.KeyCodec.train(sample, method=method, context=context, max_memory=10**8).to_bytes()


@pytest.fixture(params=[True, False], ids=["vectors", "portable"])
def vectors(request, monkeypatch):
    monkeypatch.setattr("alphafast._keys.automaton.VECTORS", request.param)


@pytest.fixture(params=[(method, k) for method in SIZES for k in SIZES[method]], ids=str)
def codec(request, vectors):
    return af.KeyCodec.from_bytes(stored(*request.param))


def test_the_codecs_here_have_every_layout():
    states = [int.from_bytes(stored("prefix", k)[8:12], "little") for k in SIZES["prefix"]]
    assert states[0] <= 8 < states[1] <= 300 < states[2] <= 4096 < states[3]


@pytest.mark.slow
def test_batches_agree_with_single_keys(codec):
    rng = random.Random(0)
    odd = [rng.randbytes(rng.randrange(30)) for _ in range(300)] + [b"\xff" * n for n in range(99)]
    long = [b" ".join(words(n, n)) for n in (20, 100, 300, 9000)]
    keys = [*words(9000, 2), *sample_keys(300), *odd, *long]
    rng.shuffle(keys)
    edges = [b"a" * n for n in (128, 0, 896, 0, 0, 1024, 127, 1, 2049)]
    for some in keys, edges, [b""] * 5000, [b"a"] * 9000, keys[:17], keys[:1], []:
        encoded = list(map(codec.encode, some))
        for workers in 1, 2:
            assert codec.encode_many(some, workers=workers) == encoded
            assert codec.decode_many(encoded, workers=workers) == some


@pytest.mark.parametrize("count", [1, 10, 40])
@pytest.mark.parametrize("collect", [list, tuple, iter, deque])
def test_any_collection_of_any_kind_of_bytes_gives_a_list(count, collect, backend):
    codec, keys = af.KeyCodec.from_bytes(stored("arithmetic", 0)), words(count, 4)
    encoded = list(map(codec.encode, keys))
    for kind in bytes, bytearray, memoryview, np.bytes_:
        assert codec.encode_many(collect(list(map(kind, keys)))) == encoded
        assert codec.decode_many(collect(list(map(kind, encoded)))) == keys
    with pytest.raises(ValueError, match=f"position {count} has no UTF-8"):
        codec.encode_many(collect([*keys, "\ud800"]))
    with pytest.raises(TypeError, match=f"position {count} must be bytes, not str"):
        codec.decode_many(collect([*encoded, "a"]))


@pytest.mark.slow
def test_a_batch_refuses_just_what_single_keys_do(codec):
    rng, good, refused = random.Random(0), codec.encode_many(words(200, 3)), 0
    for _ in range(300):
        data = bytes(rng.choices([0, 0, 0, 1, 255, *rng.randbytes(3)], k=rng.randrange(1, 12)))
        at, key = rng.randrange(200), None
        with contextlib.suppress(ValueError):
            key = codec.decode(data)
        if key is None:
            refused += 1
            with pytest.raises(ValueError, match=f"position {at}$"):
                codec.decode_many([*good[:at], data, *good[at:], data])
        else:
            assert codec.decode_many([*good[:at], data, *good[at:]])[at] == key
    assert refused > 30


def neighbours(codec, rng):
    """Keys that share from none to hundreds of their bytes, some across a carry."""
    stems = [b" ".join(words(n, n)) for n in (1, 2, 5, 9, 30, 90)] + [b"\xff" * 300, bytes(40)]
    keys = {
        stem[: rng.choice([len(stem), rng.randint(0, len(stem))])] + tail
        for stem in stems
        for tail in [*words(60, 5), b"\0", b"\xff", b"\xff" * 9]
    }
    for start in codec.encode_many(words(40, 6)):
        for end in b"\0" * 7, b"\xff" * 7, b"\0" * 13, b"\xff" * 13:
            near = (start[:4] + end + rng.randbytes(3) for _ in range(40))
            keys.update(filter(None, (decoded(codec, data) for data in near)))
    return sorted(keys)


@pytest.mark.slow
def test_keys_in_order_agree_with_single_keys(codec):
    keys = neighbours(codec, random.Random(0))
    doubled = sorted([*keys, *keys[::3], b"", b""])
    then_shuffled = keys + words(9000, 7)
    for some in keys, keys[::-1], doubled, keys[-40:], sorted(words(9000, 7)), then_shuffled:
        assert codec.decode_many(list(map(codec.encode, some))) == some


@pytest.mark.slow
def test_a_damaged_neighbour_is_refused_just_as_a_single_key_is(codec):
    rng, refused = random.Random(0), 0
    keys = neighbours(codec, rng)
    for _ in range(400):
        start = rng.randrange(len(keys) - 40)
        encoded, at = codec.encode_many(keys[start : start + 40]), rng.randrange(1, 40)
        near = encoded[at - 1][: rng.choice([None, -1, rng.randrange(99)])]
        encoded[at] = near + rng.choice([b"", b"\1", b"\0\1", bytes(30) + b"\1", rng.randbytes(2)])
        if (key := decoded(codec, encoded[at])) is None:
            refused += 1
            with pytest.raises(ValueError, match=f"position {at}$"):
                codec.decode_many(encoded)
        else:
            assert codec.decode_many(encoded)[at] == key
    assert 0 < refused < 400
