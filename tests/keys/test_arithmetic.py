"""Format version 2, against its specification and at its edges."""

import random
from itertools import product

import pytest
import specification
from released import GOLDEN
from samples import decoded, sample_keys, trained

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")


def one_state(roots):
    """A codec file whose only state has these roots, by symbol."""
    symbols = sorted(roots)
    gaps = [b - a - 1 for a, b in zip([-1, *symbols], symbols)]
    return specification.sealed(
        [[0], [0], [len(roots)], [0], gaps, [*map(roots.get, symbols)], [], [], []]
    )


STORED = {
    "golden": (GOLDEN / "codec-v2.afk").read_bytes(),
    "nearly certain": one_state({0: 1, 98: 15}),
    "a rare end": one_state({0: 1, 1: 9, 98: 9, 256: 9}),
    "only the end": one_state({0: 1}),
    "every byte": one_state({0: 2, **dict.fromkeys(range(1, 257), 1)}),
}
each_file = pytest.mark.parametrize("stored", STORED.values(), ids=STORED)


@pytest.mark.slow
@each_file
def test_keys_encode_as_specified(stored):
    codec, written = af.KeyCodec.from_bytes(stored), specification.Codec(stored)
    rng = random.Random(0)
    pieces = [b"\0", b"\xff", b"a", b"aaaaaaaaa", b"user/", b"2026", b"\x80"]
    keys = [b"".join(rng.choices(pieces, k=rng.randrange(25))) for _ in range(400)]
    keys += sample_keys(100)
    encoded = list(map(written.encode, keys))
    assert codec.encode_many(keys) == list(map(codec.encode, keys)) == encoded
    assert codec.decode_many(encoded) == list(map(written.decode, encoded)) == keys


@each_file
def test_damaged_keys_decode_as_specified(stored):
    codec, written = af.KeyCodec.from_bytes(stored), specification.Codec(stored)
    rng = random.Random(0)
    for key in sample_keys(60):
        data = codec.encode(key[: rng.randrange(1, 9)])
        nearby = [data[:-1] + bytes([(data[-1] + step) % 256]) for step in (-1, 1)]
        longer = [data + bytes(zeros) + b"\1" for zeros in (0, rng.randrange(40))]
        for damaged in data[:-1], *nearby, *longer, b"\xff" * rng.randrange(40):
            assert decoded(codec, damaged) == written.decode(damaged)


@pytest.mark.slow
def test_a_long_key_around_a_short_number_is_not_cut_short():
    # These keys also carry through long runs of 0xFF.
    stored = STORED["a rare end"]
    codec, written = af.KeyCodec.from_bytes(stored), specification.Codec(stored)
    found = {data: written.read(data, 300) for data in map(bytes, zip(range(1, 256)))}
    found = {data: key for data, key in found.items() if key}
    keys, encoded = list(found.values()), list(map(written.encode, found.values()))
    assert codec.encode_many(keys) == encoded
    assert codec.decode_many(encoded) == keys
    kept_long = {short: data for short, data in zip(found, encoded) if data != short}
    assert 50 < len(kept_long) < len(found) - 20
    for short, data in kept_long.items():
        for wrong in short, data[:-1] + b"\2", data[:-2] + b"\1", data[:-1] + b"\0\1":
            assert decoded(codec, wrong) == written.decode(wrong) != found[short]


def test_decoding_stops_where_no_end_is_ever_met():
    # A first byte leads to state 1, and any other to state 2, which gives nearly all to "a".
    lists = [[0, 0, 0], [0, 1, 0], [2, 0, 1], [1, 1, 1], [0, 97, 98], [1, 9, 1]]
    stored = specification.sealed([*lists, [0] * 3, [255] * 3, [1, 1, 0]])
    codec, written = af.KeyCodec.from_bytes(stored), specification.Codec(stored)
    sizes = [len(decoded(codec, bytes([byte])) or b"") for byte in range(0, 256, 16)]
    assert sizes == [len(written.decode(bytes([byte])) or b"") for byte in range(0, 256, 16)]
    data = codec.encode(b"a" * 100_000)
    assert 1000 * len(data) < len(codec.decode(data)) == 100_000 < 1420 * (len(data) + 20)


def test_the_shortest_keys_grow_at_most_three_times(backend):
    fixed = af.KeyCodec.train([b"abcdefgh"] * 3000, method="arithmetic")
    keys = [bytes(key) for n in (1, 2, 3) for key in product(b"\0ab\x80\xff", repeat=n)]
    keys += map(bytes, zip(range(256)))
    for codec in fixed, trained("auto", backend, "arithmetic"):
        assert all(len(data) <= 3 * len(key) for key, data in zip(keys, codec.encode_many(keys)))
    with pytest.raises(ValueError, match="damaged.*grow too much"):
        af.KeyCodec.from_bytes(one_state({0: 1, 98: 16}))


def test_fuzzed_files_are_refused_or_keep_every_guarantee():
    lists, start = specification.lists_of(STORED["golden"])
    keys, rng, loaded = sorted({b"", b"\0", b"\xff\xfe", *sample_keys(8)}), random.Random(0), 0
    for _ in range(150):
        changed = [each[:] for each in lists]
        numbers = rng.choice(changed)
        numbers[rng.choice([0, rng.randrange(len(numbers))])] = rng.choice([0, 1, 200, 257, 65535])
        try:
            codec = af.KeyCodec.from_bytes(specification.sealed(changed, start))
        except ValueError as error:
            assert "damaged" in str(error)  # noqa: PT017
            continue
        encoded, loaded = codec.encode_many(keys), loaded + 1
        assert (sorted(encoded), codec.decode_many(encoded)) == (encoded, keys)
    assert 20 < loaded < 130


def test_position_is_learnt_on_fixed_formats():
    # With its format known, a key has 40 bits. No few bytes of context tell where a digit stands.
    rng = random.Random(0)
    keys = [b"%05x-%05x" % (rng.getrandbits(20), rng.getrandbits(20)) for _ in range(3000)]
    codec = af.KeyCodec.train(keys[:2500], context=2)
    assert codec.method == "arithmetic"
    assert sum(map(len, codec.encode_many(keys[2500:]))) < 500 * 5.15


def test_long_repeats_cost_next_to_nothing():
    keys = [b"/usr/share/doc/packages/%d/changelog.Debian.gz" % n for n in range(600)]
    assert sum(map(len, af.KeyCodec.train(keys[::2]).encode_many(keys))) < 600 * 3
