"""Atheris' targets, which .ci/fuzz runs: python targets.py NAME FOLDER [libFuzzer's options]

Each takes any bytes. Only ValueError may refuse them, and whatever is accepted must be sound. The
targets put right any checksum or compression, or no changed file would get past those.
"""

import contextlib
import hashlib
import json
import random
import signal
import struct
import sys
import warnings
import zlib
from pathlib import Path

import atheris

with atheris.instrument_imports(include=["alphafast"]):
    import alphafast as af
    import alphafast._code.stored
    import alphafast._keys.rows
    from alphafast import variations
    from alphafast._cli.reading import WEIGHTS, Dialect, Reading, read_column
    from alphafast._cli.reading.decoding import count_characters

TESTS = Path(__file__).parents[1]
GOLDEN = TESTS / "golden"
KEYS = [b"", b"\0", b"a", b"user/42", b"user/43", b"\xff\xff"]
DIALECTS = [
    Dialect(),
    Dialect(delimiter="comma", skip=1, quotes="plain"),
    Dialect(delimiter="space", decimal="comma", skip_last=1),
    Dialect(encoding="utf-16", keep_order=True),
    Dialect(weight_column="2", symbol_column="1"),
    Dialect(symbol_column="none"),
]


def sealed(magic, data):
    framed = magic + data[:1] + bytes(3) + data[1:]
    return framed + struct.pack("<I", zlib.crc32(framed))


def unsealed(stored):
    return stored[4:5] + stored[8:-4]


def header_end(data):
    """Of a KeyCodec's version, any tag and method, and its header."""
    is_tagged = data[:1] == b"\3"
    return 1 + 2 * is_tagged + (4 if data[2 * is_tagged :][:1] == b"\1" else 20)


def packed(data):
    if data[:1] == b"\4":
        return sealed(b"AFKC", data)
    return sealed(b"AFKC", data[: header_end(data)] + zlib.compress(data[header_end(data) :], 1))


def unpacked(stored):
    data = unsealed(stored)
    return data[: header_end(data)] + zlib.decompress(data[header_end(data) :])


def weights(data):
    choice, content = data[0] if data else 0, data[1:]
    reading = Reading(DIALECTS[choice % len(DIALECTS)], WEIGHTS, [])
    try:
        if choice == 255:
            symbols, numbers = count_characters([content[:9], content[9:]], reading, abs)
        else:
            symbols, numbers = read_column(content, "", reading, abs)
    except ValueError:
        return
    assert min(numbers.values) >= 0
    assert symbols is None or len(set(symbols.as_tuple)) == len(numbers.values)


def weights_seeds():
    sys.path.append(str(TESTS / "cli"))
    from tables import sample

    texts = [
        '{"a": 1, "b": 2.5}',
        '[{"key": "a", "n": 1}, {"key": "b", "n": 2}]',
        '{"name": "n", "index": ["a", "b"], "data": [1, 2]}',
        '{"columns": ["k", "n"], "index": [3, 4], "data": [["a", 1], ["b", 2]]}',
        '{"a": {"count": 1}, "b": {"count": 2}}',
        "Counter({'a': np.int64(3), 'b': Fraction(1, 3)})",
        "('a', 1)\n('b', 2)\n",
        "(a,1)\n(b,2)\n",
        "      3 a\n     12 b\n",
        "Top 2\nn = {'a': 2, 'b': 1};\n",
        "k  x  n  y\n-  -  ---  -\na  1  2  3\nb     4  5\n",
        "┌───┬───┐\n│ k ┆ n │\n╞═══╪═══╡\n│ a ┆ 1 │\n│ b ┆ 2 │\n└───┴───┘\n2 rows\n",
        "| k | n |\n|---|---|\n| \\| | 1 |\n| | | 2 |\n",
    ]
    files = [path.read_bytes() for path in sorted((TESTS / "cli" / "files").iterdir())]
    array = b"\x93NUMPY\1\0\x39\0{'descr': '|u1', 'fortran_order': False, 'shape': (2,), }\1\2"
    contents = [*texts, *files, array, *(sample(seed)[0][:150] for seed in range(40))]
    return [b"\0" + (each if isinstance(each, bytes) else each.encode()) for each in contents]


def with_checksum(data):
    with contextlib.suppress(ValueError, TypeError, RecursionError):
        fields = json.loads(data)
        text = json.dumps(fields, sort_keys=True, separators=(",", ":"))
        return json.dumps(fields | {"sha256": hashlib.sha256(text.encode()).hexdigest()}).encode()
    return data


def without_checksum(stored):
    return json.dumps({k: v for k, v in json.loads(stored).items() if k != "sha256"}).encode()


def code(data):
    try:
        loaded = af.Code.from_bytes(with_checksum(data))
    except ValueError:
        return
    assert af.Code.from_bytes(loaded.to_bytes()).lengths.tolist() == loaded.lengths.tolist()
    assert (loaded.cost is None) == (loaded.average_length is None) == (loaded.entropy is None)
    if loaded.max_length < 1000:
        words = loaded.codewords()
        assert all(a < b and not b.startswith(a) for a, b in zip(words, words[1:]))  # noqa: RUF007


def code_seeds():
    with contextlib.suppress(ImportError):
        import pandas  # noqa: F401 - or the first of its symbols would take over a second
    symbols = [(1, b"x"), 2**70, float("inf"), None]
    codes = [
        af.Code.load(GOLDEN / "code-v1.json"),
        af.Code.load(GOLDEN / "code-v2.json"),
        af.Code.from_codewords(["001", "01", "10", "111"], symbols=symbols, weights=[0.5, 1, 0, 2]),
        variations.k_ary([5, 1, 1, 1, 5], 3).code,
    ]
    return [without_checksum(each.to_bytes()) for each in codes]


def aifv_code(data):
    try:
        loaded = variations.AIFVCode.from_bytes(with_checksum(data))
    except ValueError:
        return
    stream = random.Random(len(data)).choices(loaded.symbols, k=9)
    assert loaded.decode(loaded.encode(stream), 9) == stream


def aifv_code_seeds():
    small = variations.aifv([9, 1]).code.to_bytes()
    golden = [(GOLDEN / name).read_bytes() for name in ("aifv-v1.json", "aifv-v2.json")]
    return list(map(without_checksum, [small, *golden]))


def bits(data):
    for stored in data, sealed(b"AFBS", data):
        try:
            loaded = af.Bits.from_bytes(stored)
        except ValueError:
            continue
        assert loaded.to_bytes() == stored


def bits_seeds():
    return [unsealed((GOLDEN / "bits-v1.afb").read_bytes())]


def key_codec(data):
    try:
        codec = af.KeyCodec.from_bytes(packed(data))
    except ValueError:
        return
    encoded = codec.encode_many(KEYS)
    assert encoded == sorted(set(encoded))
    assert codec.decode_many(encoded) == KEYS
    decode_keys(codec, data[-24:])


def small_key_codecs():
    return [
        af.KeyCodec.train(KEYS * 9, method=method, context=context, tag=tag)
        for method in ("prefix", "arithmetic")
        for context, tag in [(0, None), (1, 7), (2, None)]
    ]


def key_codec_seeds():
    return [unpacked(codec.to_bytes()) for codec in small_key_codecs()]


INTERVALS = (GOLDEN / "codec-v4.afk").read_bytes()


def interval_codec(data):
    """Up to four changes to a sound file, each a place and a byte, and then some keys."""
    stored = bytearray(INTERVALS)
    for place, byte in struct.iter_unpack("<HB", data[1:].ljust(12)[: 3 * (sum(data[:1]) % 5)]):
        stored[place % len(stored)] = byte
    try:
        codec = af.KeyCodec.from_bytes(sealed(b"AFKC", unsealed(bytes(stored))))
    except ValueError:
        return
    keys, tag = sorted({*KEYS, *data[13:].split(b",")}), codec.encode(b"")
    encoded = codec.encode_many(keys * 5)
    assert encoded == sorted(set(map(codec.encode, keys))) * 5
    assert codec.decode_many(encoded) == keys * 5
    unchecked = codec.decode_many([tag + key for key in keys] * 5, check=False)
    assert unchecked == [codec.decode_many([tag + key], check=False)[0] for key in keys] * 5
    decode_keys(codec, tag + keys[len(keys) // 2])


def interval_codec_seeds():
    return [bytes([count, *range(16, 28)]) + b"user/2026/x,order/7,caf" for count in range(5)]


def row_codec(data):
    """The version, the text of the columns, a line end, and any KeyCodec."""
    text, _, inner = data[1:].partition(b"\n")
    content = struct.pack("<I", len(text)) + text + (packed(inner) if inner else b"")
    try:
        codec = af.RowCodec.from_bytes(sealed(b"AFRC", data[:1] + content))
    except ValueError:
        return
    assert af.RowCodec.from_bytes(codec.to_bytes()) == codec
    nulls = (None,) * len(codec.names)
    assert codec.decode(codec.encode(nulls)) == nulls
    decode_rows(codec, data[-24:])


def row_codec_seeds():
    plain = (GOLDEN / "rows-v2-plain.afr").read_bytes()
    inner = unpacked(small_key_codecs()[3].to_bytes())
    columns = b'[["a","int64",true,false],["b","str",false,true]]\n'
    literal = unsealed(af.KeyCodec.train([b""], method="intervals", tag=1).to_bytes())
    return [b"\2" + plain[12:-4], b"\1" + columns + inner, b"\3" + columns + literal]


def decode_keys(codec, data):
    try:
        key = codec.decode(data)
    except ValueError:
        key = None
    else:
        assert codec.encode(key) == data
    # Batches have decoders of their own.
    good = codec.encode(b"user/4")
    try:
        keys = codec.decode_many([good, data] * 150)
    except ValueError:
        assert key is None
    else:
        assert keys == [b"user/4", key] * 150


def decode_rows(codec, data):
    try:
        row = codec.decode(data)
    except ValueError:
        return
    assert codec.encode(row) == data
    assert codec.encode_many(codec.decode_many([data] * 3)) == [data] * 3


def decode_stream(coder, data):
    stream = af.Bits(data[1:], max(8 * len(data) - 8 - data[0] % 8, 0)) if data else af.Bits(b"", 0)
    is_aifv = isinstance(coder, variations.AIFVCode)
    try:
        symbols = coder.decode(stream, data[0] if data else 0) if is_aifv else coder.decode(stream)
    except ValueError:
        return
    assert coder.encode(symbols).nbits == stream.nbits


def decoders():
    counts = [random.Random(i).randrange(1, 2 ** (i % 40 + 1)) for i in range(60)]
    streams = [
        af.optimal_code(counts),
        af.Code.from_codewords(["001", "01", "1" * 70]),
        variations.k_ary(counts, 5).code,
        variations.power_law(-1),
        variations.power_law(2),
        variations.aifv([9, 1, 3]).code,
    ]
    return [
        *((decode_keys, af.KeyCodec.load(path)) for path in sorted(GOLDEN.glob("*.afk"))),
        *((decode_rows, af.RowCodec.load(path)) for path in sorted(GOLDEN.glob("*.afr"))),
        *((decode_stream, coder) for coder in streams),
    ]


DECODERS = decoders()


def decoding(data):
    check, decoder = DECODERS[data[0] % len(DECODERS) if data else 0]
    check(decoder, data[1:])


def decoding_seeds():
    lines = "".join(path.read_text() for path in sorted(GOLDEN.glob("*-keys.txt"))).split()[::4]
    keys = [bytes.fromhex(line.rpartition(":")[2]) for line in lines]
    return [bytes([i]) + key[:200] for key in keys for i in range(len(DECODERS))]


class TooSlow(BaseException):
    """No handler in the package may catch it."""


def within_a_second(target):
    """Of the processor's time. libFuzzer's own limit goes by the clock, which other work slows."""

    def too_slow(*_):
        raise TooSlow

    def limited(data):
        signal.setitimer(signal.ITIMER_PROF, 1)
        target(data)
        signal.setitimer(signal.ITIMER_PROF, 0)

    signal.signal(signal.SIGPROF, too_slow)
    return limited


if __name__ == "__main__":
    name, folder = sys.argv.pop(1), Path(sys.argv[1])
    folder.mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(globals()[f"{name}_seeds"]()):
        (folder / f"seed-{number}").write_bytes(seed)
    warnings.simplefilter("error")
    atheris.Setup(sys.argv, within_a_second(globals()[name]))
    atheris.Fuzz()
