"""Times each call beside its peers, and prints the ratios as Markdown tables."""

import ctypes
import json
import subprocess
import time
from collections import defaultdict
from pathlib import Path
from statistics import geometric_mean

import numpy as np
import pytest
from data_sets import read_ip_ranges

import alphafast
from alphafast._backend import kernels

RESULTS = Path(__file__).parents[1] / "build" / "bench.json"
TABLES = defaultdict(lambda: defaultdict(dict))
MEAN = "geometric mean"


def pytest_addoption(parser):
    parser.addoption("--geoip", default="/usr/share/tor/geoip", help="from tor-geoipdb")
    parser.addoption("--words", default="/usr/share/dict/american-english-huge")
    parser.addoption("--unicode-data", default="/usr/share/unicode/UnicodeData.txt")
    parser.addoption("--titles", help="Wikipedia titles, one a line")
    parser.addoption("--urls", help="URLs, one a line")
    parser.addoption("--dbtext", help="a folder with columns of FSST's corpus, as NAME.gz")
    parser.addoption("--fsst", help="a folder with FSST's sources, from github.com/cwida/fsst")


def pytest_collection_modifyitems(items):
    """The main job's tables come first, and each starts with real weights."""
    first = ["bench_optimal", "bench_limited"]
    items.sort(key=lambda item: [*first, item.path.stem].index(item.path.stem))


def pytest_sessionstart():
    if alphafast.BACKEND != "cython":
        raise pytest.UsageError("the benchmarks need the compiled backend")


@pytest.fixture(scope="session")
def data_file(request):
    def find(option):
        path = request.config.getoption(f"--{option}")
        if not path or not Path(path).exists():
            pytest.skip(f"no data: give --{option}=FILE")
        return Path(path)

    return find


@pytest.fixture(scope="session")
def ip_ranges(data_file):
    return read_ip_ranges(data_file)


@pytest.fixture(scope="session")
def sdsl(tmp_path_factory):
    """A function from weights to SDSL's lengths and the seconds it took."""
    library = tmp_path_factory.mktemp("sdsl") / "driver.so"
    source = Path(__file__).with_name("sdsl_driver.cpp")
    flags = ["-O3", "-DNDEBUG", "-std=c++14", "-shared", "-fPIC"]
    subprocess.run(["g++", *flags, source, "-o", library, "-lsdsl"], check=True)
    driver = ctypes.CDLL(str(library)).sdsl_lengths
    driver.restype = ctypes.c_double
    driver.argtypes = [ctypes.c_void_p, ctypes.c_size_t, ctypes.c_void_p]

    def solve(weights):
        lengths = np.empty(len(weights), np.int32)
        return lengths, driver(weights.ctypes.data, len(weights), lengths.ctypes.data)

    return solve


@pytest.fixture
def race(benchmark):
    """race(call, *others) gives the least seconds of each. They take turns, so drift hits all."""

    def run(call, *others, rounds=7):
        best = [float("inf")] * len(others)

        def time_others():
            for i, other in enumerate(others):
                start = time.perf_counter()
                result = other()
                best[i] = min(best[i], time.perf_counter() - start)
                del result

        benchmark.pedantic(call, setup=time_others, rounds=rounds)
        return [benchmark.stats.stats.min, *best]

    return run


@pytest.fixture
def report():
    def record(table, row, cells, mean=False):
        """With `mean`, the table ends with the geometric mean of each column of floats."""
        rows = TABLES[table]
        rows[row].update(cells)
        if mean:
            rows.pop(MEAN, None)
            columns = [name for name, value in cells.items() if isinstance(value, float)]
            rows[MEAN] = {c: geometric_mean(each[c] for each in rows.values()) for c in columns}

    return record


def _figure(value):
    if isinstance(value, float):
        return f"{value:,.0f}" if value >= 100 else f"{value:#.3g}".rstrip(".")
    return str(value)


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"with {kernels.optimal.INSTRUCTION_SET} instructions")
    for title, rows in TABLES.items():
        columns = list(dict.fromkeys(column for cells in rows.values() for column in cells))
        lines = [["", *columns], ["---", *["--:"] * len(columns)]]
        lines += [[row, *(_figure(rows[row].get(c, "")) for c in columns)] for row in rows]
        terminalreporter.write_sep("-", title)
        for line in lines:
            terminalreporter.write_line("| " + " | ".join(line) + " |")
    RESULTS.parent.mkdir(exist_ok=True)
    RESULTS.write_text(json.dumps(TABLES, indent=1))
