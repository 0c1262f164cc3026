"""Generated coders against the Python calls, under AddressSanitizer and UBSan."""

import io
import random
import shutil
import struct
import subprocess
from itertools import islice
from pathlib import Path

import numpy as np
import pytest
from oracles import SURVEY, fibonacci
from released import GOLDEN
from samples import decoded, sample_keys

import alphafast as af

INVALID, NO_ROOM = -1, -2
STRICT = ["-O2", "-Wall", "-Wextra", "-Werror", "-pedantic", "-Wconversion", "-Wshadow"]
COMPILERS = [["cc", "-std=c99"], ["c++", "-xc++"]]
COMPILERS += [["clang", "-std=c99"]] if shutil.which("clang") else []
SANITIZE = ["-O1", "-fsanitize=address,undefined", "-fno-sanitize-recover=all"]


def run(coder, symbol_bits, requests, folder, *flags):
    """Requests are (decode?, size, input, room). Gives each result, and its room's bytes."""
    (folder / "generated.c").write_text(coder.to_c("linux"))
    for compiler in COMPILERS:
        subprocess.run([*compiler, *STRICT, "-c", "generated.c"], cwd=folder, check=True)
    driver, symbol = Path(__file__).with_name("driver.c"), f"-DSYMBOL=uint{symbol_bits}_t"
    subprocess.run(["cc", *SANITIZE, symbol, *flags, "-I.", driver], cwd=folder, check=True)
    packed = (
        struct.pack("4Q", way, size, len(data), room) + data for way, size, data, room in requests
    )
    # LeakSanitizer needs ptrace, which containers often deny.
    options = {"ASAN_OPTIONS": "detect_leaks=0"}
    output = io.BytesIO(
        subprocess.check_output(folder / "a.out", input=b"".join(packed), env=options)
    )
    for decodes, _, _, room in requests:
        yield (
            *struct.unpack("q", output.read(8)),
            output.read(room * (symbol_bits // 8 if decodes else 1)),
        )


def damaged(data, rng):
    at = rng.randrange(len(data) + 1)
    yield from (
        data[:at],
        data + b"\0",
        data + b"\1",
        data[:at] + rng.randbytes(1) + data[at + 1 :],
    )
    yield from (data[:-1] + bytes([sum(data[-1:], step) % 256]) for step in (-1, 1))
    yield data + bytes(rng.randrange(40)) + b"\1"


def keys_that_carry(codec, rng):
    """Keys whose encodings would have long runs of zeros or ones, found from the other side."""
    for _ in range(60):
        run = rng.choice([b"\0", b"\xff"]) * rng.randrange(4, 45)
        target, key = codec.encode(b"") + rng.randbytes(rng.randrange(1, 7)) + run + b"\x80", b""
        for _ in range(60):
            low, high = 0, 255
            while low < high:
                middle = (low + high + 1) // 2
                fits = codec.encode(key + bytes([middle])) <= target
                low, high = (middle, high) if fits else (low, middle - 1)
            key += bytes([low])
            if rng.random() < 0.3:
                yield from (key, key[:-1] + bytes([min(low + 1, 255)]))


def keys_with_long_padding(codec):
    """Their encodings end in over 23 zero bytes, which are kept, and a 1."""
    endings = (
        start.to_bytes(2, "big") + bytes(size) + b"\1"
        for start in range(1, 1 << 16, 3)
        for size in (26, 30)
    )
    return list(islice(filter(None, (decoded(codec, data) for data in endings)), 9))


def noisy_keys(count):
    rng = random.Random(1)
    return [bytes(rng.choices(range(256), range(256), k=rng.randrange(9))) for _ in range(count)]


CODECS = {
    "version 1": lambda: af.KeyCodec.load(GOLDEN / "codec-v1.afk"),
    "version 2": lambda: af.KeyCodec.load(GOLDEN / "codec-v2.afk"),
    "version 3": lambda: af.KeyCodec.load(GOLDEN / "codec-v3.afk"),
    "version 4": lambda: af.KeyCodec.load(GOLDEN / "codec-v4.afk"),
    "intervals": lambda: af.KeyCodec.train(sample_keys(3000), method="intervals"),
    "prefix, tagged": lambda: af.KeyCodec.train(sample_keys(400), method="prefix", tag=0),
    "prefix, one state": lambda: af.KeyCodec.train(sample_keys(400), method="prefix", context=0),
    "prefix, many states": lambda: af.KeyCodec.train(
        sample_keys(9000) + noisy_keys(30_000), method="prefix", context=3
    ),
    "arithmetic, text": lambda: af.KeyCodec.train(sample_keys(3000), method="arithmetic"),
    "arithmetic, all bytes": lambda: af.KeyCodec.train(noisy_keys(3000), method="arithmetic"),
    "arithmetic, one key": lambda: af.KeyCodec.train([b"\0" * 500] * 9, method="arithmetic"),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CODECS)
def test_a_codec_gives_pythons_bytes_in_any_room_and_refuses_what_it_refuses(name, tmp_path):
    codec, rng = CODECS[name](), random.Random(0)
    keys = [b"", *sample_keys(300, 5), *(rng.randbytes(rng.randrange(40)) for _ in range(300))]
    keys += [byte * size for byte in (b"\0", b"\xff", b"a") for size in (*range(1, 60), 3000)]
    keys += keys_that_carry(codec, rng)
    keys += (padded := keys_with_long_padding(codec))
    assert padded or name != "version 2"
    encoded = codec.encode_many(keys)
    others = [bad for data in encoded for bad in damaged(data, rng)]
    others += [rng.randbytes(rng.randrange(30)) for _ in range(1000)]
    cases = [(False, key, data) for key, data in zip(keys, encoded)]
    cases += [(True, data, decoded(codec, data)) for data in encoded + others]
    requests, expected = [], []
    for decodes, given, result in cases:
        size = 1420 * (len(given) + 20) if result is None else len(result)
        for room in {size, size + 9, max(size - 1, 0), rng.randrange(size + 1)} if result else [0]:
            requests.append((decodes, len(given), given, room))
            expected.append(result if result is None or room >= size else NO_ROOM)
        if result is None and len(given) < 12 and rng.random() < 0.05:
            requests.append((decodes, len(given), given, size))
            expected.append(INVALID)
        elif result is None:
            requests.append((decodes, len(given), given, 4000))
            expected.append(None)
    assert {INVALID, NO_ROOM} <= set(expected)
    # One codec runs the code for compilers that have no built-in functions.
    flags = ["-DPORTABLE"] * (name == "version 2")
    for request, wanted, (size, room) in zip(
        requests, expected, run(codec, 8, requests, tmp_path, *flags), strict=True
    ):
        found = size if size < 0 else room[:size]
        assert size < 0 if wanted is None else found == wanted, request


CODES = {
    "survey": af.optimal_code(SURVEY),
    "one symbol": af.optimal_code([1]),
    "64 bits": af.Code.from_lengths([*range(1, 65), 64]),
    "deep on the left": af.optimal_code(fibonacci(60)),
    "with gaps": af.Code.from_codewords(["0010", "01", "1001" + "01" * 15, "1011", "110"]),
    "many": af.optimal_code(np.random.default_rng(0).lognormal(0, 3, 20_000)),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", CODES)
def test_a_code_gives_pythons_bits_in_any_room_and_refuses_what_it_refuses(name, tmp_path):
    code, rng, requests, expected = CODES[name], random.Random(0), [], []
    for count in [*range(40), 2000] * 5:
        symbols = np.array(rng.choices(range(len(code)), k=count), np.uint32)
        data, bits = code.encode(symbols)
        for room in {len(data), len(data) + 5, max(len(data) - 1, 0)}:
            requests.append((False, count, symbols.tobytes(), room))
            expected.append((bits, data) if room >= len(data) else (NO_ROOM, b""))
        requests.append(
            (False, count + 1, np.append(symbols, np.uint32(len(code))).tobytes(), 20_000)
        )
        expected.append((INVALID, b""))
        requests += [(True, bits, data, count - 1)] if count else []
        expected += [(NO_ROOM, b"")] if count else []
        for some, size in [
            (data, bits),
            (data, rng.randint(0, bits)),
            (rng.randbytes(len(data)), bits),
        ]:
            try:
                found = np.array(code.decode(af.Bits(some, size)), np.uint32)
                room, result = len(found), (len(found), found.tobytes())
            except ValueError:
                room, result = size, (INVALID, b"")
            requests.append((True, size, some[: (size + 7) // 8], room))
            expected.append(result)
    for wanted, (size, room) in zip(expected, run(code, 32, requests, tmp_path), strict=True):
        assert (size, room[: len(wanted[1])]) == wanted


def test_two_coders_share_a_file_and_need_no_library(tmp_path):
    sources = [
        CODES["survey"].to_c("int"),
        *(
            CODECS[f"version {k}"]().to_c(n)
            for k, n in ((1, "isnan"), (2, "BODY"), (4, "af"), (4, "WORDS"))
        ),
    ]
    (tmp_path / "all.c").write_text("".join(sources))
    flags = [
        "-ffreestanding",
        "-fno-stack-protector",
        "-nostdlib",
        "-shared",
        "-fPIC",
        "-Wl,--no-undefined",
    ]
    subprocess.run(["cc", *STRICT, *flags, "all.c"], cwd=tmp_path, check=True)


@pytest.mark.parametrize("name", ["", "a b", "x*/", "_", "__x", None])
def test_a_name_must_start_an_identifier(name):
    for coder in (CODES["survey"], CODECS["version 1"]()):
        with pytest.raises(ValueError, match="C identifier"):
            coder.to_c(name)


def test_codes_that_c_cannot_hold_are_refused():
    with pytest.raises(ValueError, match="max_length=64"):
        af.Code.from_lengths([1, 65]).to_c("f")
    with pytest.raises(ValueError, match="to_c: only for binary codes"):
        af.Code.from_lengths([1, 1, 1], arity=3).to_c("f")
