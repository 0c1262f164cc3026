import random
import time
from collections import defaultdict
from functools import cache, partial
from statistics import geometric_mean

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from data_sets import read_dbtext

import alphafast as af

# The ratios of FSST and of HOPE's best scheme, on the same split. They are not rerun here.
PEERS = {
    "c_name": (3.62, 3.61),
    "city": (1.96, 1.63),
    "genome": (3.00, ""),
    "hex": (1.88, 1.67),
    "japanese": (1.94, ""),
    "l_comment": (2.83, 2.67),
    "location": (2.48, 2.50),
    "movies": (1.61, 1.67),
    "uuid": (2.34, 2.44),
    "wiki": (1.57, 1.63),
    "words": (1.79, 1.68),
    "titles": (1.56, 1.51),
    "urls": (1.56, 1.48),
    "unicode-data": (2.18, 2.77),
}
METHODS = ["prefix", "arithmetic"]
OTHER = "Keys: other measures"
so_far = defaultdict(list)


def mean_with(name, value):
    so_far[name].append(value)
    return geometric_mean(so_far[name])


@pytest.fixture(scope="module")
def split(data_file):
    @cache
    def sample_and_rest(name):
        if name == "unicode-data":
            names = (line.split(b";")[1] for line in data_file(name).read_bytes().splitlines())
            lines = [name for name in names if not name.startswith(b"<")]
        elif name in ("words", "titles", "urls"):
            lines = data_file(name).read_bytes().splitlines()
        else:
            lines = read_dbtext(data_file, name).splitlines()
        keys = sorted(set(lines))
        return keys[5::10], [key for i, key in enumerate(keys) if i % 10 != 5]

    return sample_and_rest


@pytest.fixture(scope="module")
def trained(split):
    return cache(lambda name, method: af.KeyCodec.train(split(name)[0], method=method))


@pytest.mark.parametrize("name", PEERS)
def test_ratio(name, split, report):
    (sample, rest), (fsst, hope) = split(name), PEERS[name]
    start = time.perf_counter()
    auto = af.KeyCodec.train(sample)
    seconds, cells = time.perf_counter() - start, {"FSST*": fsst, "HOPE*": hope}
    for label, codec in ("prefix", af.KeyCodec.train(sample, method="prefix")), ("auto", auto):
        encoded = codec.encode_many(rest)
        assert encoded == sorted(set(encoded))
        cells[label] = sum(map(len, rest)) / sum(map(len, encoded))
    cells["auto over FSST"] = cells["auto"] / fsst
    means = {key: mean_with(key, value) for key, value in cells.items() if key != "HOPE*"}
    cells |= {"file, kB": len(auto.to_bytes()) / 1000, "tables, kB": auto.nbytes / 1000}
    report("Key sizes", name, cells | {"training, s": seconds})
    if name == list(PEERS)[-1]:
        report("Key sizes", "geometric mean", means)


@pytest.mark.parametrize("order", ["sorted", "shuffled"])
@pytest.mark.parametrize("name", PEERS)
def test_speed(name, order, split, trained, race, report):
    _, rest = split(name)
    listed = rest if order == "sorted" else random.Random(0).sample(rest, len(rest))
    keys, joined, zstd = pa.array(listed), b"".join(listed), pa.Codec("zstd")
    calls = [
        partial(zstd.compress, joined),
        partial(zstd.decompress, zstd.compress(joined), len(joined)),
    ]
    for codec in (trained(name, method) for method in METHODS):
        encoded = codec.encode_many(keys)
        assert codec.decode_many(encoded).equals(keys)
        calls += partial(codec.encode_many, keys), partial(codec.decode_many, encoded)
    times = np.array(race(*calls, rounds=15)) * 1e9 / len(joined)
    labels = [f"{method}, {verb}" for method in METHODS for verb in ("encode", "decode")]
    rows = {
        f"{order}: ns a byte": times[2:],
        f"{order}: times as long as zstd": times[2:] / np.tile(times[:2], 2),
    }
    for row, values in rows.items():
        means = [mean_with((row, label), float(x)) for label, x in zip(labels, values)]
        report("Key speed, geometric means", row, dict(zip(labels, means)))
    if order == "sorted":
        report("Key speed, ns a byte", name, dict(zip(labels, times[2:].tolist())))


def test_columns(split, race, report):
    sample, rest = split("words")
    codec, keys = af.KeyCodec.train(sample), pa.array([key.decode() for key in rest])
    columns = {"pandas": pd.Series(keys, dtype="str"), "polars": pl.Series(keys)}
    arrow, *others = race(
        *(partial(codec.encode_column, column) for column in [keys, *columns.values()]), rounds=15
    )
    for library, seconds in zip(columns, others):
        row = f"`encode_column` in {library}: times as long as in Arrow"
        report(OTHER, row, {"result": seconds / arrow})


def test_two_workers(split, race, report):
    sample, rest = split("words")
    codec, keys = af.KeyCodec.train(sample), pa.array(rest * 10)
    calls = partial(codec.encode_many, keys), partial(codec.decode_many, codec.encode_many(keys))
    times = race(*(partial(call, workers=w) for call in calls for w in (1, 2)))
    for verb, one, two in zip(("encode", "decode"), times[::2], times[1::2]):
        report(OTHER, f"{verb} ten copies: times faster on two workers", {"result": one / two})


@pytest.mark.parametrize("method", METHODS)
def test_single_calls(method, split, race, report):
    sample, rest = split("words")
    codec = af.KeyCodec.train(sample, method=method)
    encoded, stored = codec.encode_many(rest), codec.to_bytes()
    *times, loading = race(
        lambda: list(map(codec.encode, rest)),
        lambda: list(map(codec.decode, encoded)),
        lambda: af.KeyCodec.from_bytes(stored),
    )
    for verb, seconds in zip(("encode", "decode"), times):
        report(OTHER, f"{method}: ns to {verb} one word", {"result": seconds * 1e9 / len(rest)})
    report(OTHER, f"{method}: ms to load the codec", {"result": loading * 1e3})
