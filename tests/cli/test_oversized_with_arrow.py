"""Input past a limit is refused by its name, in a process that has little more memory than that."""

import gzip
import io
import json
import struct
import subprocess
import sys
import zipfile

import numpy as np
import openpyxl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

import alphafast as af
from alphafast._keys import storage

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs a cap on memory")

MIB = 2**20
# The libraries' threads reserve memory for each core.
CAP = """import os, resource, sys
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[:2])
resource.setrlimit(resource.RLIMIT_AS, ({0} * 10**9, {0} * 10**9))
import alphafast as af, alphafast._cli
"""


def capped(program, *arguments, gigabytes=2):
    command = [sys.executable, "-c", CAP.format(gigabytes) + program, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=300)


def repeated(start, unit, mebi_times, end=b""):
    return gzip.compress(start) + gzip.compress(unit * MIB) * mebi_times + gzip.compress(end)


def parquet(columns):
    file = io.BytesIO()
    pq.write_table(pa.table(columns), file, store_schema=False, row_group_size=10**8)
    return file.getvalue()


def sheet(more_rows):
    book, plain, file = openpyxl.Workbook(), io.BytesIO(), io.BytesIO()
    book.active.append(["a", 4])
    book.save(plain)
    with zipfile.ZipFile(plain) as old, zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", more_rows + b"</sheetData>"))
    return file.getvalue()


def one_long_text(rows):
    return pa.DictionaryArray.from_arrays(np.zeros(rows, np.int32), ["x" * 500_000])


@pytest.mark.slow
@pytest.mark.parametrize(
    ("make", "limit"),
    [
        (lambda: repeated(b"PAR1\x15", b"\0", 3000), "2,147,483,648 bytes"),
        (lambda: repeated(b"", b"1,", 5, b"1\n"), "4,194,304 cells in a line"),
        (lambda: repeated(b"[", b"1,", 257, b"1]"), "268,435,456 keys and values"),
        (lambda: b"x,1\n" * 9000 + b"y,1" + b",z" * 9000, "16,777,216 cells"),
        (lambda: (b"1," * 20_000 + b"1\n") * 2, "16,384 columns"),
        (lambda: json.dumps([{f"k{i}": 1} for i in range(10**5)]).encode(), "16,777,216 cells"),
        (lambda: parquet({"n": np.ones(10**8 + 1, np.int8)}), "100,000,000 rows"),
        (lambda: parquet({"s": one_long_text(10**5), "n": np.ones(10**5)}), "2,147,483,648 bytes"),
        (lambda: sheet(b'<row r="2000000000"><c><v>1</v></c></row>'), "1,048,576 rows"),
        (lambda: sheet(b"<row>" + b"<c/>" * 2 * MIB + b"</row>"), "1,048,576 XML elements"),
    ],
)
def test_a_weight_file(tmp_path, make, limit):
    (tmp_path / "weights").write_bytes(make())
    result = capped("alphafast._cli.main()", "build", tmp_path / "weights", gigabytes=4)
    assert f"more than the limit of {limit}" in result.stderr
    assert result.stderr.endswith("; --no-limits lifts it\n")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("note", "options"),
    [
        (pa.array(["x" * 10**6]).dictionary_encode(), {}),
        # Arrow 18 has no type for JSON.
        (pa.array([json.dumps("x" * 10**6)], getattr(pa, "json_", pa.string)()), {}),
        (pa.array(["x" * 10**6]), {"use_dictionary": False, "column_encoding": "DELTA_BYTE_ARRAY"}),
    ],
)
def test_a_parquet_column_that_is_not_used_is_not_unpacked(tmp_path, note, options):
    symbols, notes = [f"s{i}" for i in range(2200)], pa.chunked_array([note] * 2200)
    table = pa.table({"symbol": symbols, "count": ["1"] * 2200, "note": notes})
    pq.write_table(table, tmp_path / "weights", compression="zstd", **options)
    result = capped("alphafast._cli.main()", "build", tmp_path / "weights", "--format=json")
    assert json.loads(result.stdout)["symbols"] == sorted(symbols)
    assert result.stderr.endswith("left out column 3 (note)\n")


@pytest.mark.slow
def test_text_is_streamed(tmp_path):
    # Held whole, the one emoji would make it take four bytes a character.
    (tmp_path / "text").write_bytes(repeated("🙂".encode(), b"a", 480))
    result = capped("alphafast._cli.main()", "build", tmp_path / "text", "--text", "--format=json")
    assert json.loads(result.stdout)["weights"] == [480 * MIB, 1]


@pytest.mark.slow
@pytest.mark.parametrize("size", [15 * 10**8, 3 * 10**9])
def test_a_saved_object(tmp_path, size):
    for name, start in {
        "zeros": b"",
        "Code": b'{"',
        "KeyCodec": b"AFKC",
        "RowCodec": b"AFRC",
    }.items():
        with open(tmp_path / name, "wb") as file:
            file.write(start)
            file.truncate(size)
    result = capped(f"""
os.chdir({str(tmp_path)!r})
for kind in "Code", "KeyCodec", "RowCodec":
    for name in "zeros", "/dev/zero", kind:
        try:
            getattr(af, kind).load(name)
        except ValueError as error:
            print(error, file=sys.stderr)
alphafast._cli.main(["keys", "encode", "KeyCodec", os.devnull])
""")
    lines = result.stderr.splitlines()
    assert len(lines) == 10
    assert all("not a saved" in line or "larger than the limit" in line for line in lines)


def test_a_small_codec_file_that_claims_huge_tables():
    header = struct.pack("<5I", 65_536, 2**24, 2**24, 0, 1)
    with pytest.raises(ValueError, match="limit of 16,777,216 weights and jumps"):
        af.KeyCodec.from_bytes(storage.FORMAT.seal(2, header + b"x"))


@pytest.mark.slow
@pytest.mark.parametrize("arguments", ["[1] * 10_000, 2", "[1] * 14_000, 1"])
def test_limited_ones_at_its_limit(arguments):
    result = capped(f"print(len(af.variations.limited_ones({arguments}).code))")
    assert (result.stdout.strip(), result.stderr) in [("10000", ""), ("14000", "")]
