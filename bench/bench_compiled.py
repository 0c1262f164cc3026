"""What authors of codecs and stores call: batches of histograms, capi, and generated C."""

import ctypes
import subprocess
import time
from collections import deque
from pathlib import Path

import numba
import numpy as np
import pytest
from data_sets import read_dbtext
from families import family
from numba.extending import get_cython_function_address

import alphafast as af

CALLS = "Histograms and capi"
GENERATED = "Generated C"


def histograms(n):
    return family("lognormal", 512_000).reshape(-1, n)


def half_empty(rows):
    return rows * np.random.default_rng(1).integers(0, 2, rows.shape)


@pytest.mark.parametrize("n", [16, 256])
def test_histograms(n, race, report):
    full, sparse = histograms(n), half_empty(histograms(n))
    lengths = af.optimal_lengths(full)
    words, plain, skipping, plain_sparse, skipping_sparse = race(
        lambda: af.codewords(lengths),
        lambda: af.optimal_lengths(full),
        lambda: af.optimal_lengths(full, skip_zeros=True),
        lambda: af.optimal_lengths(sparse),
        lambda: af.optimal_lengths(sparse, skip_zeros=True),
    )
    column = f"rows of {n}"
    report(CALLS, "`skip_zeros`, half the bins empty", {column: skipping_sparse / plain_sparse})
    report(CALLS, "`skip_zeros`, no bin empty", {column: skipping / plain})
    report(CALLS, "`codewords`", {column: words / plain})


@pytest.mark.parametrize("n", [16, 256])
def test_capi(n, race, report):
    pointer, address = (
        ctypes.c_void_p,
        get_cython_function_address("alphafast.capi", "optimal_lengths"),
    )
    solve = ctypes.CFUNCTYPE(ctypes.c_int, pointer, ctypes.c_ssize_t, ctypes.c_int, pointer)(
        address
    )

    @numba.njit
    def each_row(rows, lengths):
        for i in range(len(rows)):
            solve(rows[i].ctypes, n, 0, lengths[i].ctypes)

    rows = histograms(n)
    each_row(rows, lengths := np.empty(rows.shape, np.int32))
    assert (lengths == af.optimal_lengths(rows)).all()
    calls, batch = race(lambda: each_row(rows, lengths), lambda: af.optimal_lengths(rows))
    report(CALLS, "`capi` from Numba, a call for each row", {f"rows of {n}": calls / batch})


@pytest.mark.parametrize("method", ["intervals", "prefix", "arithmetic"])
@pytest.mark.parametrize("name", ["wiki", "l_comment", "uuid"])
def test_generated_codec(name, method, data_file, tmp_path, race, report):
    keys = sorted(set(read_dbtext(data_file, name).split(b"\n")))
    codec = af.KeyCodec.train(keys[5::10], method=method)
    size = (tmp_path / "generated.c").write_text(codec.to_c("codec"))
    cells = {"tables, MB": codec.nbytes / 1e6, "source, MB": size / 1e6}
    loop = Path(__file__).with_name("key_loop.c")
    for compiler, source in (("c++", "generated.c"), ("cc", loop)):
        start = time.perf_counter()
        subprocess.run(
            [compiler, "-O2", "-shared", "-fPIC", "-I.", source], cwd=tmp_path, check=True
        )
        cells[f"`{compiler} -O2`, s"] = time.perf_counter() - start
    each_key = ctypes.CDLL(str(tmp_path / "a.out")).each_key

    def calls(decodes, transform, items, results):
        """The generated loop, Python's loop, and what Python's costs with no work to do."""
        data, cuts, empty = b"".join(items), np.cumsum([0, *map(len, items)]), [b""] * len(items)

        def in_c():
            return each_key(decodes, data, cuts.ctypes, ctypes.c_int64(len(items)))

        assert in_c() == sum(map(len, results))
        return (
            in_c,
            lambda: deque(map(transform, items), 0),
            lambda: deque(map(transform, empty), 0),
        )

    encoded = codec.encode_many(keys)
    times = race(*calls(0, codec.encode, keys, encoded), *calls(1, codec.decode, encoded, keys))
    for way, (generated, ours, overhead) in (("encode", times[:3]), ("decode", times[3:])):
        cells[way] = generated / (ours - overhead)
    report(GENERATED, f"{name}, {method}", cells)
