"""The intervals method against its definition, on trained tables and on random ones."""

import itertools
import random
from datetime import timedelta

import interval_codes as spec
import numpy as np
import pytest
from backends import on_both
from samples import decoded, sample_keys, trained

import alphafast as af
from alphafast._backend import kernels

each_seed = pytest.mark.parametrize("seed", range(12))


def random_codec(seed):
    rng = random.Random(seed)
    tables, tag = spec.random_tables(rng, [2, 3, 9, 64][seed % 4]), [None, None, 0][seed % 3]
    codec = af.KeyCodec.from_bytes(spec.stored_form(tables, tag))
    return codec, tables, b"" if tag is None else bytes([tag]), rng


@pytest.fixture(params=[True, False], ids=["vectors", "portable"])
def vectors(request, monkeypatch):
    monkeypatch.setattr("alphafast._keys.automaton.VECTORS", request.param)


@pytest.mark.slow
@each_seed
def test_any_sound_tables_code_as_defined_and_keep_order(seed, backend):
    codec, tables, tag, rng = random_codec(seed)
    keys = sorted(set(spec.keys_near(tables, rng, 300)))
    expected = [tag + spec.encode(tables, key) for key in keys]
    assert expected == sorted(set(expected))
    assert list(map(codec.encode, keys)) == expected == codec.encode_many(keys)
    assert list(map(codec.decode, expected)) == keys == codec.decode_many(expected)
    assert all(len(data) <= 2 * len(key) + len(tag) for key, data in zip(keys, expected))
    assert codec.to_bytes() == spec.stored_form(tables, codec.tag)


def test_trained_tables_are_as_specified(backend):
    codec = trained("auto", backend, "intervals")
    tables, keys = spec.tables_of(codec.to_bytes()), sample_keys(50, 1)
    assert codec.encode_many(keys) == [spec.encode(tables, key) for key in keys]
    assert (codec.method, codec.context) == ("intervals", 0)
    for table in tables:
        lows, lengths, _ = zip(*table)
        assert lengths == tuple(map(spec.longest_prefix, lows, [*lows[1:], None]))


@pytest.mark.slow
@each_seed
@pytest.mark.usefixtures("vectors")
def test_a_batch_refuses_just_the_bytes_that_no_key_encodes_to(seed):
    codec, tables, tag, rng = random_codec(seed)
    keys = spec.keys_near(tables, rng, 400)
    good, refused = codec.encode_many(keys), 0
    for _ in range(400):
        codes, at = bytearray(rng.choice(good)[len(tag) :] + rng.randbytes(1)), rng.randrange(400)
        place = rng.randrange(len(codes))
        codes[place] = (codes[place] + rng.choice([-1, 0, 1])) % 256
        codes = bytes(codes[: rng.choice([None, -1, place + 1])])
        key, batch = spec.spelt(tables, codes), [*good[:at], tag + codes, *good[at:]]
        assert codec.decode_many(batch, check=False) == [*keys[:at], key, *keys[at:]]
        if spec.encode(tables, key) == codes:
            assert codec.decode(tag + codes) == key == codec.decode_many(batch)[at]
        else:
            refused += 1
            assert decoded(codec, tag + codes) is None
            with pytest.raises(ValueError, match=f"position {at}$"):
                codec.decode_many(batch)
    assert 20 < refused < 380


@pytest.mark.slow
@each_seed
@pytest.mark.usefixtures("vectors")
def test_batches_of_any_shape_agree_with_single_keys(seed):
    codec, tables, _, rng = random_codec(seed)
    short = spec.keys_near(tables, rng, 20_000)
    long = [b"".join(short[:n]) for n in (60, 99, 150, 1500, 2000, 9000)]
    mixed = rng.sample(short + long, len(short))
    # The results outgrow the room that their start suggests.
    skewed = [b""] * 30_000 + [b"\x80\x01" * 3] * 9000 + short
    for keys in mixed, long, skewed, [b""] * 5000, *(short[:n] for n in (0, 1, 3, 4, 25, 200)):
        encoded = list(map(codec.encode, keys))
        for workers, check in itertools.product((1, 2), (True, False)):
            assert codec.encode_many(keys, workers=workers) == encoded
            assert codec.decode_many(encoded, workers=workers, check=check) == keys


@pytest.mark.parametrize("method", ["prefix", "arithmetic", "intervals"])
def test_the_tag_is_checked_even_without_the_check(method, backend):
    codec = af.KeyCodec.train(sample_keys(30), method=method, tag=3)
    good = codec.encode_many(sample_keys(20))
    assert codec.decode_many(good, check=False) == sample_keys(20)
    for bad in b"", b"\4" + good[0][1:]:
        with pytest.raises(ValueError, match="position 20"):
            codec.decode_many([*good, bad], check=False)
    with pytest.raises(TypeError, match="check must be True or False"):
        codec.decode_many(good, check=None)


@pytest.mark.slow
@each_seed
def test_a_changed_file_is_refused_or_is_a_sound_code(seed):
    rng, refused = random.Random(seed), 0
    stored = spec.stored_form(spec.random_tables(rng, 3))

    def opened(data):
        try:
            return af.KeyCodec.from_bytes(data)
        except ValueError as error:
            return str(error)

    for changed in spec.damaged_files(stored, rng, 80):
        codec, twin = on_both(lambda: opened(changed))  # noqa: B023
        assert codec == twin
        if isinstance(codec, str):
            refused += 1
            assert "damaged" in codec or "version" in codec
        else:
            keys = sorted(set(spec.keys_near(spec.tables_of(changed), rng, 2000)))
            assert codec.decode_many(sorted(codec.encode_many(keys))) == keys
    assert 20 < refused < 80


def test_tables_that_could_stall_for_ever_are_refused(backend):
    table = [(low, int(low != b"a"), 0) for low in spec.EACH_BYTE]
    with pytest.raises(ValueError, match="damaged: its tables are unsound"):
        af.KeyCodec.from_bytes(spec.stored_form([table]))


@pytest.mark.parametrize("count", [0, 65])
def test_a_file_has_from_1_to_64_tables(count, backend):
    with pytest.raises(ValueError, match="damaged"):
        af.KeyCodec.from_bytes(spec.stored_form([[(low, 1, 0) for low in spec.EACH_BYTE]] * count))


def samples():
    rng = random.Random(0)
    yield sample_keys(150)
    yield [bytes(range(256)) * 2, b"abab", b"abc", b"xyz" * 3]
    for alphabet in spec.ALPHABETS:
        yield [bytes(rng.choices(alphabet, k=rng.randrange(20))) for _ in range(200)]


@pytest.mark.slow
@pytest.mark.parametrize("index", range(7))
def test_the_twins_train_the_same_codec(index):
    keys = list(samples())[index]
    compiled, twin = on_both(lambda: af.KeyCodec.train(keys, method="intervals").to_bytes())
    assert compiled == twin


def best_cut(items, price, miss, bonus):
    """Tries every length for every item."""

    def value(lengths):
        total, last = 0, 0
        for (weight, shared, _, adjoins, size), length in zip(items, lengths):
            is_parted = min(length, last) > shared and not (
                adjoins and length == last == shared + 1
            )
            total -= price * ((length != last or length > shared) + is_parted)
            total += weight * ((8 * length or miss) + bonus * (max(length, 1) == size))
            last = length
        return total

    return value, max(map(value, itertools.product(*(range(item[2] + 1) for item in items))))


def test_the_cutter_finds_the_best_cut(backend):
    rng = random.Random(0)
    for _ in range(150):
        items = [
            [rng.randrange(1, 9), shared := rng.randrange(3) * (i > 0), 3, rng.randrange(2), shared]
            for i in range(4)
        ]
        choices, terms = np.empty(4, np.uint8), (rng.randrange(1, 150), -rng.randrange(9), 5)
        kernels.keys.cut_intervals(np.array(items, np.int32), *terms, choices)
        value, best = best_cut(items, *terms)
        assert value((choices % 8).tolist()) == best


@pytest.mark.slow
def test_more_tables_compress_better_within_their_budget():
    sample, unseen, ratios = sample_keys(3000), sample_keys(500, 1), []
    for budget in 6144, 7000, 30_000, 10**30:
        codec = af.KeyCodec.train(sample, method="intervals", max_memory=budget)
        assert min(budget, 220_000) / 2 < codec.nbytes <= budget
        ratios.append(codec.ratio(unseen))
    assert 1 == ratios[0] < 2.5 < ratios[1] < ratios[2] < ratios[3]


@pytest.mark.slow
@pytest.mark.parametrize("key", [b"a" * 40_000, b"\xff" * 9, b"ab" * 7], ids=["long", "top", "ab"])
def test_a_sample_past_the_limit_trains(key):
    codec = af.KeyCodec.train(
        [key] * (2_200_000 // len(key)), method="intervals", max_memory=20_000
    )
    assert codec.ratio([key]) >= 4.5


@pytest.mark.slow
def test_a_sample_of_just_the_limit_trains():
    keys = [b"%016d" % (7919 * i) for i in range(2**17)]
    assert af.KeyCodec.train(keys, method="intervals", max_memory=20_000).ratio(keys) > 2


@pytest.mark.parametrize(
    "odd", [(timedelta(1), "x" * 30_000), (timedelta.max, "")], ids=["long", "far"]
)
@pytest.mark.parametrize("places", [[0], [20], [38, 39], range(40)], ids=str)
def test_rows_that_no_table_could_hold_train_alike_each_time(odd, places):
    rows = [odd if i in places else (timedelta(i), f"name{i}") for i in range(40)]
    first, second = (af.RowCodec.train(rows, method="intervals", max_memory=20_000) for _ in "12")
    assert first == second
    assert first.decode_many(first.encode_many(rows)) == rows


def test_suffixes_that_all_tie_are_still_learnt():
    keys = [bytes(range(200))] * 20
    assert af.KeyCodec.train(keys, method="intervals").ratio(keys) > 3


def test_it_takes_no_context():
    with pytest.raises(ValueError, match="takes no context"):
        af.KeyCodec.train([b"a"], method="intervals", context=2)
    with pytest.raises(ValueError, match="method must be one of 'auto', 'intervals'"):
        af.RowCodec.train([(1,)], method="prefix")
