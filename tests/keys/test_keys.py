import pickle
import random

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from samples import decoded, sample_keys, trained

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")

SAMPLE = sample_keys(400)
AWKWARD = [b"", b"\0", b"\0\0", b"user", b"user\0", b"user/", b"\xff", b"\xff" * 9, b"\x80" * 700]
pieces = st.sampled_from([b"\0", b"\xff", b"user/", b"u", b"2026"]) | st.binary(max_size=3)
keys = st.lists(pieces, max_size=8).map(b"".join)


@pytest.mark.slow
@given(st.lists(keys, max_size=20))
def test_order_and_round_trip(codec, some):
    ordered = sorted({*some, *AWKWARD[:-1]})
    encoded = [codec.encode(key) for key in ordered]
    assert encoded == sorted(set(encoded)) == codec.encode_many(ordered)
    assert [codec.decode(data) for data in encoded] == ordered == codec.decode_many(encoded)
    assert all(len(data) <= 3 * len(key) for key, data in zip(ordered, encoded))


@pytest.mark.slow
@given(keys, st.lists(keys, max_size=10))
def test_prefix_range(codec, prefix, others):
    low, high = codec.prefix_range(prefix)
    assert (high is None) == (set(prefix) <= {255})
    for key in [*others, prefix, prefix[:-1], *(prefix + other for other in others)]:
        data = codec.encode(key)
        assert (low <= data and (high is None or data < high)) == key.startswith(prefix)


def test_any_bytes_are_refused_or_are_exactly_one_keys_encoding(codec):
    rng, accepted = random.Random(0), 0
    for _ in range(3000):
        data = bytes(rng.choices([0, 0, 1, 255, *rng.randbytes(6)], k=rng.randrange(20)))
        if (key := decoded(codec, data)) is not None:
            assert codec.encode(key) == data
            accepted += 1
    assert 100 < accepted < 2900


@pytest.mark.slow
def test_a_huge_key(codec, backend):
    size = 2**19 if backend == "cython" else 2**14
    key = random.Random(0).randbytes(size) + b"user/" * size
    assert codec.decode(codec.encode(key)) == key


def test_text_is_utf8(codec):
    assert codec.encode("café") == codec.encode(bytearray("café".encode()))
    assert codec.encode_many(["é", b"x"]) == [codec.encode("é"), codec.encode("x")]


each_method = pytest.mark.parametrize("method", ["prefix", "arithmetic", "auto"])


@pytest.mark.slow
@each_method
def test_more_context_compresses_better(backend, method):
    unseen = sample_keys(300, seed=1)
    sizes = [sum(map(len, trained(k, backend, method).encode_many(unseen))) for k in (0, 1, "auto")]
    assert sum(map(len, unseen)) > 1.5 * sizes[0] > 1.5 * sizes[1] > 1.5 * sizes[2]


@pytest.mark.slow
@each_method
def test_auto_sees_that_context_is_useless_on_noise(method):
    rng = random.Random(0)
    noise = [bytes(rng.choices(b"0123456789", k=12)) for _ in range(1000)]
    assert af.KeyCodec.train(noise, method=method).context <= 1


@each_method
@pytest.mark.parametrize("budget", [6144, 30_000, 70_000])
def test_memory_budget(method, budget):
    codec = af.KeyCodec.train(SAMPLE, method=method, context=4, max_memory=budget)
    assert budget / 2 < codec.nbytes <= budget


@pytest.mark.slow
@each_method
@pytest.mark.parametrize(
    "sample", [[b""], [b""] * 9, [b"a"], [b"\xff" * 5] * 9, [bytes(range(256))] * 2]
)
def test_tiny_samples(method, sample):
    for budget in 6144, 10**30:
        codec = af.KeyCodec.train(sample, method=method, max_memory=budget)
        assert codec.decode_many(codec.encode_many(AWKWARD)) == AWKWARD


@each_method
def test_a_large_sample_is_thinned(method, monkeypatch):
    monkeypatch.setattr("alphafast._keys.training.MAX_SAMPLE_BYTES", 4096)
    codec = af.KeyCodec.train([b"z" * 10**5, *SAMPLE], method=method, context=1)
    assert sum(map(len, codec.encode_many(SAMPLE))) < sum(map(len, SAMPLE)) / 2


def test_auto_takes_the_method_that_does_better(backend):
    sizes = {
        method: sum(map(len, trained("auto", backend, method).encode_many(sample_keys(300, 1))))
        for method in ("auto", "prefix", "arithmetic")
    }
    assert sizes["auto"] == sizes["arithmetic"] < 0.7 * sizes["prefix"]
    # The prefix method ends a key for nothing, so it fits more of these into a byte.
    rng = random.Random(0)
    short = [bytes(rng.choices(b"\xfe\xff", k=rng.randrange(1, 5))) for _ in range(400)]
    assert af.KeyCodec.train(short).method == "prefix"


def test_codecs_are_equal_when_they_are_the_same_code(codec, backend):
    copy, other = af.KeyCodec.from_bytes(codec.to_bytes()), trained(2, backend)
    assert copy == codec != other
    assert copy.fingerprint == codec.fingerprint != other.fingerprint
    assert len({copy, codec, other, codec.to_bytes()}) == 3


@pytest.mark.parametrize("kind", ["S", "U", object])
def test_numpy_arrays(codec, kind):
    encoded = codec.encode_many(np.array(["", "a", "user/1"], kind))
    assert encoded.tolist() == codec.encode_many(["", "a", "user/1"])
    assert codec.decode_many(encoded.astype("S")).tolist() == [b"", b"a", b"user/1"]


def test_workers(codec, monkeypatch):
    monkeypatch.setattr("alphafast._keys.batches.coding._BLOCK_BYTES", 64)
    many = SAMPLE + AWKWARD
    encoded = codec.encode_many(many, workers=3)
    assert encoded == [codec.encode(key) for key in many]
    assert codec.decode_many(encoded, workers=-1) == many
    damaged = codec.encode_many(SAMPLE)
    damaged[250] = damaged[390] = b"\0"
    with pytest.raises(ValueError, match="position 250"):
        codec.decode_many(damaged, workers=3)


def test_ratio(codec):
    keys = ["é", *SAMPLE]
    assert codec.ratio(iter(keys)) == (2 + len(b"".join(SAMPLE))) / sum(
        map(len, map(codec.encode, keys))
    )
    assert codec.ratio([b""]) == 1
    with pytest.raises(ValueError, match="no keys to measure"):
        codec.ratio([])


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
        (lambda codec: codec.train(SAMPLE, method="prefix", context=5), ValueError, "at most 4"),
        (lambda codec: codec.train(SAMPLE, context=25), ValueError, "at most 24"),
        (lambda codec: codec.train(SAMPLE, method="range"), ValueError, "method must be one of"),
        (lambda codec: codec.train(SAMPLE, max_memory=9), ValueError, "at least 6144"),
    ],
)
def test_bad_arguments(backend, call, error, message):
    with pytest.raises(error, match=message):
        call(trained(0, backend))
