"""Saved codes and codecs. The golden files are never regenerated: users hold files like them."""

import hashlib
import json
import os
import random
import struct
import zlib
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pytest
from oracles import leftmost_words
from released import GOLDEN

import alphafast as af

pytestmark = pytest.mark.usefixtures("backend")

ODD_SYMBOLS = [
    None,
    True,
    -3,
    2**70,
    0.1,
    float("inf"),
    "é\n",
    b"\xff",
    (1, ("a",)),
    Decimal("1.50"),
]


@pytest.mark.parametrize(
    ("version", "fingerprint"),
    [
        (1, "f7c375b709b257a383583e9feec2db8f"),
        (2, "1e37c2f471ba8c5afd5e751119e16d15"),
        (3, "0642f1b6e37d57b0a3b1f4d553b82f36"),
        (4, "b666725460bb01f7054e2a1b31dbcbfe"),
    ],
)
def test_golden_codec(version, fingerprint):
    codec = af.KeyCodec.load(GOLDEN / f"codec-v{version}.afk")
    assert codec.fingerprint == fingerprint
    for line in (GOLDEN / f"codec-v{version}-keys.txt").read_text().splitlines():
        key, data = map(bytes.fromhex, line.split(":"))
        assert (codec.encode(key), codec.decode(data)) == (data, key)


def test_golden_code():
    code = af.Code.load(GOLDEN / "code-v1.json")
    assert code.symbols == (*ODD_SYMBOLS, Fraction(1, 3))
    assert code.codewords() == [format(i, "04b") for i in range(1, 12)]
    assert code.cost == Fraction(4 * 55, 7)


@pytest.mark.parametrize(
    "make",
    [
        lambda: af.optimal_code([3, 1, 10**5000]),
        lambda: af.optimal_code(np.array([0.1, 1e-300, 7]), symbols=np.array(["x", "y", "z"])),
        lambda: af.optimal_code([Decimal("0.1")] * 10, symbols=ODD_SYMBOLS),
        lambda: af.optimal_code([0.5, Fraction(1, 3)], symbols=range(5, 7)),
        lambda: af.approximate_code([1, 0, 0, 5], method="gilbert-moore"),
        lambda: af.Code.from_lengths([3000, 1]),
        lambda: af.variations.k_ary(range(50), 12).code,
    ],
)
def test_codes_round_trip(make, tmp_path):
    code = make()
    code.save(tmp_path / "code.json")
    loaded = af.Code.load(str(tmp_path / "code.json"))
    assert list(loaded.items()) == list(code.items())
    assert list(map(type, loaded)) == list(map(type, code))
    assert (loaded.cost, type(loaded.cost)) == (code.cost, type(code.cost))


def test_a_failed_save_leaves_the_old_file(tmp_path):
    path = tmp_path / "code.json"
    path.write_text("old")
    with pytest.raises(TypeError, match="frozenset cannot be saved"):
        af.optimal_code([1], symbols=[frozenset()]).save(path)
    assert (path.read_text(), os.listdir(tmp_path)) == ("old", ["code.json"])
    with pytest.raises(FileNotFoundError, match="code.json"):
        af.optimal_code([1]).save(tmp_path / "missing" / "code.json")


def sealed_codec(version, count, body):
    content = struct.pack("<4sII", b"AFKC", version, count) + zlib.compress(body, 1)
    return content + struct.pack("<I", zlib.crc32(content))


def sealed_code(fields):
    fields = {name: value for name, value in fields.items() if name != "sha256"}
    text = json.dumps(fields, sort_keys=True, separators=(",", ":"))
    return json.dumps(fields | {"sha256": hashlib.sha256(text.encode()).hexdigest()})


def test_newer_versions_are_named(tmp_path):
    with pytest.raises(ValueError, match="version 5.*newer release"):
        af.KeyCodec.from_bytes(sealed_codec(5, 1, b""))
    (tmp_path / "new").write_text(sealed_code({"format": "alphafast-code", "version": 3}))
    with pytest.raises(ValueError, match="version 3.*newer release"):
        af.Code.load(tmp_path / "new")


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "kind"),
    [
        ("codec-v1.afk", "KeyCodec"),
        ("codec-v2.afk", "KeyCodec"),
        ("codec-v3.afk", "KeyCodec"),
        ("codec-v4.afk", "KeyCodec"),
        ("rows-v3.afr", "RowCodec"),
        ("rows-v1.afr", "RowCodec"),
        ("rows-v2.afr", "RowCodec"),
        ("rows-v2-plain.afr", "RowCodec"),
        ("code-v1.json", "Code"),
        ("code-v2.json", "Code"),
    ],
)
def test_any_flipped_bit_or_cut_is_an_error(name, kind, tmp_path):
    stored, rng = (GOLDEN / name).read_bytes().rstrip(b"\n"), random.Random(0)
    for _ in range(150):
        at = rng.randrange(len(stored))
        flipped = stored[:at] + bytes([stored[at] ^ 1 << rng.randrange(8)]) + stored[at + 1 :]
        for damaged in (flipped, stored[:at]):
            (tmp_path / name).write_bytes(damaged)
            with pytest.raises(ValueError, match="damaged|not a saved|version"):
                getattr(af, kind).load(tmp_path / name)


@pytest.mark.slow
def test_fuzzed_codecs_with_valid_checksums_are_refused_or_work():
    body = zlib.decompress((GOLDEN / "codec-v1.afk").read_bytes()[12:-4])
    count, rng, loaded = len(body) // 265, random.Random(0), 0
    keys = sorted({rng.randbytes(2) + b"user/order/2026" for _ in range(9)})
    for _ in range(400):
        changed = bytearray(body)
        at = rng.randrange(rng.choice([8 * count, len(body) - 3]))
        changed[at : at + 3] = rng.choice([rng.randbytes(3), changed[at : at + 3][::-1]])
        try:
            codec = af.KeyCodec.from_bytes(sealed_codec(1, count, changed))
        except ValueError:
            continue
        encoded = codec.encode_many(keys)
        assert (sorted(encoded), codec.decode_many(encoded)) == (encoded, keys)
        loaded += 1
    assert 0 < loaded < 400


@pytest.mark.parametrize(("count", "size"), [(0, 0), (2**32 - 1, 265), (1, 10**7), (2, 265)])
def test_a_codec_cannot_ask_for_a_huge_allocation(count, size):
    with pytest.raises(ValueError, match="damaged"):
        af.KeyCodec.from_bytes(sealed_codec(1, count, bytes(size)))


@pytest.mark.parametrize("junk", [None, -1, "x", [], [[]], [1] * 11, {"int": 5}, [{"x": 1}] * 11])
@pytest.mark.parametrize("field", ["lengths", "codewords", "symbols", "weights"])
def test_codes_with_valid_checksums_are_still_checked(field, junk, tmp_path):
    fields = json.loads((GOLDEN / "code-v1.json").read_text())
    (tmp_path / "code").write_text(sealed_code(fields | {field: junk}))
    with pytest.raises(ValueError, match="damaged"):
        af.Code.load(tmp_path / "code")


def test_codes_as_bytes():
    stored = (GOLDEN / "code-v1.json").read_bytes()
    assert af.Code.from_bytes(memoryview(stored)).to_bytes() == stored
    with pytest.raises(TypeError, match="must be bytes, not str"):
        af.Code.from_bytes(stored.decode())


def test_golden_bits():
    stored = (GOLDEN / "bits-v1.afb").read_bytes()
    assert af.Bits.from_bytes(stored) == af.Bits(b"\xd0\x80", 9)
    assert af.Bits(b"\xd0\x80", 9).to_bytes() == stored
    for at in range(len(stored)):
        for damaged in (stored[:at], stored[:at] + bytes([stored[at] ^ 4]) + stored[at + 1 :]):
            with pytest.raises(ValueError, match="damaged|not a saved"):
                af.Bits.from_bytes(damaged)


@pytest.mark.parametrize(
    ("version", "nbits", "message"), [(2, 0, "newer release"), (1, 9, "claims 9")]
)
def test_bits_with_valid_checksums_are_still_checked(version, nbits, message):
    content = struct.pack("<4sIQ", b"AFBS", version, nbits) + b"x"
    with pytest.raises(ValueError, match=message):
        af.Bits.from_bytes(content + struct.pack("<I", zlib.crc32(content)))


@pytest.mark.parametrize("arity", [2, 3])
def test_a_huge_length_loads_but_is_not_spelled(arity):
    code = af.Code.from_bytes(af.Code.from_lengths([1, 2**31 - 1], arity=arity).to_bytes())
    assert code.max_length == 2**31 - 1
    for spell in (code.codewords, code.to_svg, lambda: code[1]):
        with pytest.raises(ValueError, match="too long to spell"):
            spell()
    with pytest.raises(ValueError, match="too long to spell"):
        af.Code.from_path_vector([(1, 0), (2**30, 1)])


def test_the_checksum_is_of_the_file_without_it():
    stored = af.optimal_code([0.1] * len(ODD_SYMBOLS), symbols=ODD_SYMBOLS).to_bytes()
    digest = json.loads(stored)["sha256"]
    rest = stored.replace(f'"sha256":"{digest}",'.encode(), b"").removesuffix(b"\n")
    assert hashlib.sha256(rest).hexdigest() == digest


@pytest.mark.parametrize("arity", [2, 3, 10])
def test_the_words_left_out_of_a_file_are_those_specified(arity):
    rng = random.Random(arity)
    for _ in range(30):
        lengths = [rng.randint(4, 9) for _ in range(6)]
        stored = af.Code.from_lengths(lengths, arity=arity).to_bytes()
        assert "codewords" not in json.loads(stored)
        assert af.Code.from_bytes(stored).codewords() == leftmost_words(lengths, arity)
