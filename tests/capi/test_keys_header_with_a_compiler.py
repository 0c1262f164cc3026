"""alphafast_keys.h against the Python calls, under AddressSanitizer and UBSan."""

import io
import os
import random
import struct
import subprocess
from pathlib import Path

import interval_codes as spec
import pytest
from released import GOLDEN, golden_rows
from samples import decoded, sample_keys
from test_generated_with_a_compiler import COMPILERS, SANITIZE, STRICT, damaged

import alphafast as af

pytestmark = pytest.mark.slow
OPEN, ENCODE, DECODE, UNCHECKED = range(4)
INVALID, NO_ROOM, NOT_A_CODEC, OTHER_VERSION, DAMAGED = range(-1, -6, -1)
INCLUDE = f"-I{af.get_include()}"
DRIVER = Path(__file__).with_name("header_driver.c")
BUILDS = {"C": ["cc", "-std=c99"], "C++": ["c++", "-xc++"], "portable": ["cc", "-DPORTABLE"]}


@pytest.fixture(scope="module", params=BUILDS)
def run(request, tmp_path_factory):
    """Takes (function, input, room), and gives an error, or the bytes written, for each."""
    program = tmp_path_factory.mktemp("header") / "driver"
    subprocess.run([*BUILDS[request.param], *SANITIZE, INCLUDE, DRIVER, "-o", program], check=True)

    def answers(requests):
        packed = b"".join(
            struct.pack("3Q", f, len(data), room) + data for f, data, room in requests
        )
        options = {"ASAN_OPTIONS": "detect_leaks=0"}
        output = io.BytesIO(subprocess.check_output(program, input=packed, env=options))
        found = [(*struct.unpack("q", output.read(8)), output.read(room)) for *_, room in requests]
        return [size if size < 0 else written[:size] for size, written in found]

    return answers


@pytest.mark.parametrize("compiler", COMPILERS, ids=lambda words: words[0])
def test_it_compiles_clean_used_or_not(compiler, tmp_path):
    (tmp_path / "unused.c").write_text('#include "alphafast_keys.h"\n' * 2)
    (tmp_path / "small.c").write_text(
        '#include "alphafast_keys.h"\n'
        "ptrdiff_t f(const af_keys *codec, const uint8_t *data, size_t size, uint8_t *out) {\n"
        "    uint8_t key[4] = {0};\n"
        "    size = (size_t)af_keys_decode(codec, data, size, key, sizeof key);\n"
        "    return af_keys_encode(codec, key, size, out, 9);\n}\n"
    )
    for source in DRIVER, "unused.c", "small.c":
        subprocess.run([*compiler, *STRICT, INCLUDE, "-c", source], cwd=tmp_path, check=True)


@pytest.mark.parametrize("seed", range(4))
def test_it_gives_pythons_bytes_in_any_room(run, seed):
    rng = random.Random(seed)
    stored = spec.stored_form(spec.random_tables(rng, 1 + 4**seed % 63), [None, 255][seed % 2])
    stored = stored if seed else (GOLDEN / "codec-v4.afk").read_bytes()
    codec = af.KeyCodec.from_bytes(stored)
    keys = [b"", *sample_keys(50), *spec.keys_near(spec.tables_of(stored), rng, 300)]
    encoded = codec.encode_many(keys)
    cases = [(ENCODE, key, data) for key, data in zip(keys, encoded)]
    for data in encoded + [bad for good in encoded for bad in damaged(good, rng)]:
        has_tag = data.startswith(codec.encode(b""))
        unchecked = codec.decode_many([data], check=False)[0] if has_tag else None
        cases += [(DECODE, data, decoded(codec, data)), (UNCHECKED, data, unchecked)]
    requests, expected = [(OPEN, stored, 0)], [[b""]]
    for function, given, result in cases:
        size = 7 * len(given) if result is None else len(result)
        for room in {size, size + 9, max(size - 1, 0), rng.randint(0, size)}:
            requests.append((function, given, room))
            if result is None:
                expected.append([INVALID] if room >= size else [INVALID, NO_ROOM])
            else:
                expected.append([result if room >= size else NO_ROOM])
    for request, allowed, found in zip(requests, expected, run(requests), strict=True):
        assert found in allowed, request


def test_it_opens_just_the_files_that_python_does(run):
    rng = random.Random(0)
    tables = spec.random_tables(rng, 3)
    stored, key = spec.stored_form(tables), b"".join(spec.keys_near(tables, rng, 50))
    files = [*spec.damaged_files(stored, rng, 600), stored + b"\0", stored[:99] + stored[100:]]
    files += [stored[:size] for size in (*range(40), 2000, len(stored) - 1)]
    files += [spec.resealed(stored[:size]) for size in (*range(8, 40), len(stored) - 1)]
    found = run([each for f in files for each in [(OPEN, f, 0), (ENCODE, key, 2 * len(key) + 1)]])
    for file, opened, data in zip(files, found[::2], found[1::2]):
        try:
            expected = af.KeyCodec.from_bytes(file).encode(key)
        except ValueError:
            assert opened in (NOT_A_CODEC, OTHER_VERSION, DAMAGED)
            assert data == NOT_A_CODEC
        else:
            assert (opened, data) == (b"", expected)


def test_it_says_why_a_file_does_not_open(run):
    stored = (GOLDEN / "codec-v4.afk").read_bytes()
    files = {
        b"": NOT_A_CODEC,
        (GOLDEN / "bits-v1.afb").read_bytes(): NOT_A_CODEC,
        (GOLDEN / "codec-v2.afk").read_bytes(): OTHER_VERSION,
        (GOLDEN / "rows-v2.afr").read_bytes(): OTHER_VERSION,
        spec.sealed(stored[8:-4], 5): OTHER_VERSION,
        stored[:-1] + bytes([stored[-1] ^ 1]): DAMAGED,
    }
    assert run([(OPEN, file, 0) for file in files]) == list(files.values())


def test_it_opens_the_codec_inside_a_row_codec(run):
    stored = (GOLDEN / "rows-v3.afr").read_bytes()
    codec = af.RowCodec.from_bytes(stored)
    types = dict(zip(codec.names, codec.types))
    plain = af.RowCodec.plain(types, descending=codec.descending, nulls_last=codec.nulls_last)
    packed, keys = plain.encode_many(golden_rows()), codec.encode_many(golden_rows())
    requests = [(ENCODE, row, 999) for row in packed] + [(DECODE, key, 999) for key in keys]
    assert run([(OPEN, stored, 0), *requests]) == [b"", *keys, *packed]
    sizes = [0, len(stored) - 21, len(stored) - 20, len(stored) - 16, len(stored), 2**32 - 1]
    files = [spec.resealed(stored[:8] + struct.pack("<I", size) + stored[12:]) for size in sizes]
    assert run([(OPEN, file, 0) for file in files]) == [DAMAGED] * len(files)


def test_the_lmdb_example_answers_a_range_query(tmp_path):
    # A folder with include/ and lib/, such as a conda environment. Otherwise the system's LMDB.
    if home := os.environ.get("LMDB_HOME"):
        flags = [f"-I{home}/include", f"-L{home}/lib", f"-Wl,-rpath,{home}/lib"]
    elif subprocess.run(["cc", "-E", "-"], input=b"#include <lmdb.h>", capture_output=True).stderr:
        pytest.skip("it needs LMDB's C library, or LMDB_HOME")
    else:
        flags = []
    source = Path(__file__).parents[2] / "examples" / "lmdb_rows.c"
    command = ["cc", "-std=c99", *STRICT, *SANITIZE, INCLUDE, source, *flags, "-llmdb"]
    subprocess.run(command, cwd=tmp_path, check=True)

    rng, names = random.Random(0), [key.decode() for key in sample_keys(30)] + ["a\1", "a\2", "a"]
    numbers = [0, -1, 255, 256, -256, -257, 2**63 - 1, -(2**63)]
    numbers += [rng.randrange(-(10**k), 10**k) for k in range(1, 18) for _ in range(9)]
    rows = sorted({(rng.choice(names), rng.choice(numbers)) for _ in range(4000)})
    codec = af.RowCodec.train(rows[::5], method="intervals", tag=9)
    codec.save(tmp_path / "rows.codec")
    lines = "".join(f"{name}\t{number}\n" for name, number in rng.sample(rows, len(rows)))
    for name, least, most in (names[3], -256, 10**6), ("a", -(2**63), 2**63 - 1), ("a\1", 0, 10**9):
        command = ["./a.out", "rows.codec", "store", name, str(least), str(most)]
        options = {"env": {"ASAN_OPTIONS": "detect_leaks=0"}, "encoding": "utf-8", "input": lines}
        output = subprocess.check_output(command, cwd=tmp_path, **options)
        expected = [row for row in rows if (name, least) <= row <= (name, most)]
        assert output.splitlines() == [f"{codec.encode(row).hex()} {row[1]}" for row in expected]
        assert len(expected) > 9
