"""Whole commands, each in a process of its own, as the peer is."""

import subprocess
import sys
from functools import partial

import numpy as np
import pytest
from families import family
from memory import peak_bytes_and_seconds

ROWS = 10**6
PANDAS = """import sys, pandas
pandas.read_csv(sys.argv[1]).sort_values("symbol").to_csv(sys.argv[2], index=False)"""
BINCOUNT = """import sys, numpy
data = open(sys.argv[1], "rb").read()
numpy.bincount(numpy.frombuffer(data, "u1")), data.decode()"""


def python(*arguments):
    return partial(subprocess.run, [sys.executable, *arguments], check=True, capture_output=True)


@pytest.mark.parametrize("kind", ["integers", "decimals", "17-digit probabilities"])
def test_a_million_rows(kind, tmp_path, race, report):
    source, target = str(tmp_path / "weights.csv"), str(tmp_path / "code.csv")
    weights, names = family("lognormal", ROWS), np.random.default_rng(0).permutation(ROWS) * 7919
    weights = {"integers": weights, "decimals": weights / 1000}.get(kind, weights / weights.sum())
    with open(source, "w") as file:
        file.write("symbol,weight\n")
        file.writelines(map("k{:x},{}\n".format, names.tolist(), weights.tolist()))
    command = ["build", source, "-o", target]
    ours, peer = race(
        python("-m", "alphafast", *command), python("-c", PANDAS, source, target), rounds=1
    )
    peak, _ = peak_bytes_and_seconds("None", f"import alphafast._cli as cli; cli.main({command})")
    cells = {"seconds": ours, "times as long as pandas": ours / peer, "bytes a row": peak / ROWS}
    report("A million rows, from CSV to CSV", kind, cells)


@pytest.mark.parametrize("kind", ["ASCII", "UTF-8"])
def test_counting_text(kind, data_file, tmp_path, race, report):
    words = data_file("words").read_text("utf-8").encode(kind, "ignore")
    (tmp_path / "text").write_bytes(words * (10**8 // len(words) + 1))
    ours, peer = race(
        python("-m", "alphafast", "build", "--text", tmp_path / "text"),
        python("-c", BINCOUNT, tmp_path / "text"),
        rounds=3,
    )
    report("Counting 100 MB", kind, {"seconds": ours, "times as long as NumPy": ours / peer})
