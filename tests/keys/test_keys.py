import contextlib
import pickle
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import sample_keys, trained

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")

SAMPLE = sample_keys(400)
AWKWARD = [b"", b"\0", b"\0\0", b"user", b"user\0", b"user/", b"\xff", b"\xff" * 9, b"\x80" * 700]
pieces = st.sampled_from([b"\0", b"\xff", b"user/", b"u", b"2026"]) | st.binary(max_size=3)
keys = st.lists(pieces, max_size=8).map(b"".join)


@given(st.lists(keys, max_size=20))
def test_order_and_round_trip(codec, some):
    ordered = sorted({*some, *AWKWARD[:-1]})
    encoded = [codec.encode(key) for key in ordered]
    assert encoded == sorted(set(encoded)) == codec.encode_many(ordered)
    assert [codec.decode(data) for data in encoded] == ordered == codec.decode_many(encoded)
    assert all(len(data) <= 3 * len(key) for key, data in zip(ordered, encoded))


@given(keys, st.lists(keys, max_size=10))
def test_prefix_range(codec, prefix, others):
    low, high = codec.prefix_range(prefix)
    assert (high is None) == (set(prefix) <= {255})
    for key in [*others, prefix, prefix[:-1], *(prefix + other for other in others)]:
        data = codec.encode(key)
        assert (low <= data and (high is None or data < high)) == key.startswith(prefix)


def test_any_bytes_are_refused_or_are_exactly_one_keys_encoding(codec):
    rng, decoded = random.Random(0), 0
    for _ in range(3000):
        data = bytes(rng.choices([0, 0, 1, 255, *rng.randbytes(6)], k=rng.randrange(20)))
        with contextlib.suppress(ValueError):
            assert codec.encode(codec.decode(data)) == data
            decoded += 1
    assert 100 < decoded < 2900


def test_a_megabyte_key(codec):
    key = random.Random(0).randbytes(2**19) + b"user/" * 110_000
    assert codec.decode(codec.encode(key)) == key


def test_text_is_utf8(codec):
    assert codec.encode("café") == codec.encode(bytearray("café".encode()))
    assert codec.encode_many(["é", b"x"]) == [codec.encode("é"), codec.encode("x")]


def test_more_context_compresses_better(backend):
    unseen = sample_keys(300, seed=1)
    sizes = [sum(map(len, trained(k, backend).encode_many(unseen))) for k in (0, 1, "auto")]
    assert sum(map(len, unseen)) > 1.5 * sizes[0] > 1.5 * sizes[1] > 1.5 * sizes[2]


def test_auto_sees_that_context_is_useless_on_noise():
    rng = random.Random(0)
    noise = [bytes(rng.choices(b"0123456789", k=12)) for _ in range(1000)]
    assert af.KeyCodec.train(noise).context <= 1


@pytest.mark.parametrize("budget", [6152, 30_000, 200_000])
def test_memory_budget(budget):
    assert budget / 2 < af.KeyCodec.train(SAMPLE, context=4, max_memory=budget).nbytes <= budget


@pytest.mark.parametrize("sample", [[b""], [b"a"], [b"\xff" * 5] * 9])
def test_tiny_samples(sample):
    codec = af.KeyCodec.train(sample)
    assert codec.decode_many(codec.encode_many(AWKWARD)) == AWKWARD


def test_a_large_sample_is_thinned(monkeypatch):
    monkeypatch.setattr("alphafast._keys.training.MAX_SAMPLE_BYTES", 4096)
    codec = af.KeyCodec.train([b"z" * 10**5, *SAMPLE], context=1)
    assert sum(map(len, codec.encode_many(SAMPLE))) < sum(map(len, SAMPLE)) / 2


@pytest.mark.parametrize("kind", ["S", "U", object])
def test_numpy_arrays(codec, kind):
    encoded = codec.encode_many(np.array(["", "a", "user/1"], kind))
    assert encoded.tolist() == codec.encode_many(["", "a", "user/1"])
    assert codec.decode_many(encoded.astype("S")).tolist() == [b"", b"a", b"user/1"]


def test_workers(codec, monkeypatch):
    monkeypatch.setattr("alphafast._keys.batches._BLOCK_BYTES", 64)
    many = SAMPLE + AWKWARD
    encoded = codec.encode_many(many, workers=3)
    assert encoded == [codec.encode(key) for key in many]
    assert codec.decode_many(encoded, workers=-1) == many
    damaged = codec.encode_many(SAMPLE)
    damaged[250] = damaged[390] = b"\0"
    with pytest.raises(ValueError, match="position 250"):
        codec.decode_many(damaged, workers=3)


def test_pickles(codec):
    assert pickle.loads(pickle.dumps(codec)).encode_many(SAMPLE) == codec.encode_many(SAMPLE)


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda codec: codec.encode(3), TypeError, "bytes or str, not int"),
        (lambda codec: codec.encode("\ud800"), ValueError, "UTF-8"),
        (lambda codec: codec.decode("text"), TypeError, "must be bytes"),
        (lambda codec: codec.encode_many("text"), TypeError, "collection of keys"),
        (lambda codec: codec.encode_many([b"a", None]), TypeError, "position 1"),
        (lambda codec: codec.encode_many(np.array([["a"]])), ValueError, "one dimension"),
        (lambda codec: codec.train([]), ValueError, "no keys"),
        (lambda codec: codec.train(SAMPLE, context=5), ValueError, "at most 4"),
        (lambda codec: codec.train(SAMPLE, max_memory=9), ValueError, "at least 6152"),
    ],
)
def test_bad_arguments(backend, call, error, message):
    with pytest.raises(error, match=message):
        call(trained(0, backend))
