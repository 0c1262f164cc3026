import random
import time
from collections import defaultdict
from functools import cache, partial
from statistics import geometric_mean

import fsst
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from data_sets import read_dbtext

import alphafast as af

# The ratios of HOPE's best scheme, on the same split. They are not rerun here.
HOPE = {"c_name": 3.61, "city": 1.63, "hex": 1.67, "l_comment": 2.67, "location": 2.50}
HOPE |= {"movies": 1.67, "uuid": 2.44, "wiki": 1.63, "words": 1.68, "titles": 1.51, "urls": 1.48}
HOPE |= {"unicode-data": 2.77}
COLUMNS = "c_name city genome hex japanese l_comment location movies uuid wiki".split()  # noqa: SIM905
DATA_SETS = [*COLUMNS, "words", "titles", "urls", "unicode-data"]
METHODS = ["intervals", "prefix", "arithmetic"]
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
    """Gives a codec, and the seconds that it took for each MB of the sample."""

    @cache
    def train(name, method):
        sample, start = split(name)[0], time.perf_counter()
        codec = af.KeyCodec.train(sample, method=method)
        return codec, (time.perf_counter() - start) / sum(map(len, sample)) * 1e6

    return train


@pytest.fixture(scope="module")
def peer(data_file, tmp_path_factory):
    return partial(fsst.FSST, fsst.build(data_file("fsst"), tmp_path_factory.mktemp("fsst")))


def report_columns(report, name, table, row, cells):
    """The geometric mean over FSST's own ten columns."""
    if name in COLUMNS:
        means = {key: mean_with((table, row, key), value) for key, value in cells.items()}
        report(table, row, means)


@pytest.mark.parametrize("name", DATA_SETS)
def test_ratio(name, split, trained, peer, report):
    sample, rest = split(name)
    cells = {"FSST": peer(sample, rest).ratio, "HOPE*": HOPE.get(name, "")}
    for method in METHODS:
        codec, seconds = trained(name, method)
        encoded = codec.encode_many(rest)
        assert encoded == sorted(set(encoded))
        cells[method] = sum(map(len, rest)) / sum(map(len, encoded))
        costs = {"ratio over FSST's": cells[method] / cells["FSST"], "training, s a MB": seconds}
        costs |= {"file, kB": len(codec.to_bytes()) / 1000, "tables, kB": codec.nbytes / 1000}
        report_columns(report, name, "Key methods", method, costs)
    report("Key sizes", name, cells)


@pytest.mark.parametrize("order", ["sorted", "shuffled"])
@pytest.mark.parametrize("name", COLUMNS)
def test_speed(name, order, split, trained, peer, race, report):
    sample, rest = split(name)
    listed = rest if order == "sorted" else random.Random(0).sample(rest, len(rest))
    keys, theirs = pa.array(listed), peer(sample, listed)
    calls = {("FSST", "encode"): theirs.encode, ("FSST", "decode"): theirs.decode}
    for method in METHODS:
        codec, _ = trained(name, method)
        encoded = codec.encode_many(keys)
        assert codec.decode_many(encoded).equals(keys)
        calls[method, "encode"] = partial(codec.encode_many, keys)
        calls[method, "decode"] = partial(codec.decode_many, encoded)
        if method == "intervals":
            calls[method, "decode unchecked"] = partial(codec.decode_many, encoded, check=False)
    # Thrice each, or a call would find its tables and its input put out of the cache by the others.
    thrice = [lambda call=call: [call() is None for _ in range(3)] for call in calls.values()]
    times = dict(zip(calls, race(*thrice, rounds=15)))
    for (method, verb), seconds in times.items():
        if method == "FSST":
            cells = {f"{verb}, {order}": seconds / 3 * 1e9 / sum(map(len, rest))}
            report_columns(report, name, "Key speed", "FSST, ns a byte", cells)
            continue
        relative = seconds / times["FSST", verb[:6]]
        row = f"{method}{verb[6:]}, times as long"
        report_columns(report, name, "Key speed", row, {f"{verb[:6]}, {order}": relative})
        if method == "intervals":
            report(
                "The intervals method: times as long as FSST", name, {f"{verb}, {order}": relative}
            )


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


@pytest.mark.parametrize("method", ["intervals", "arithmetic"])
def test_two_workers(method, split, race, report):
    sample, rest = split("words")
    codec, keys = af.KeyCodec.train(sample, method=method), pa.array(rest * 10)
    calls = partial(codec.encode_many, keys), partial(codec.decode_many, codec.encode_many(keys))
    times = race(*(partial(call, workers=w) for call in calls for w in (1, 2)))
    for verb, one, two in zip(("encode", "decode"), times[::2], times[1::2]):
        report(
            OTHER,
            f"{method}: {verb} ten copies: times faster on two workers",
            {"result": one / two},
        )


@pytest.mark.parametrize("method", METHODS)
def test_single_calls(method, split, tmp_path, race, report):
    sample, rest = split("words")
    codec = af.KeyCodec.train(sample, method=method)
    encoded, path = codec.encode_many(rest), tmp_path / "codec"
    codec.save(path)
    *times, loading = race(
        lambda: list(map(codec.encode, rest)),
        lambda: list(map(codec.decode, encoded)),
        lambda: af.KeyCodec.load(path).encode(rest[0]),
    )
    for verb, seconds in zip(("encode", "decode"), times):
        report(OTHER, f"{method}: ns to {verb} one word", {"result": seconds * 1e9 / len(rest)})
    report(OTHER, f"{method}: ms to load, and encode a key", {"result": loading * 1e3})
