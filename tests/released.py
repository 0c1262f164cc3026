"""Results that releases gave, which every later one must give on every platform.

    python tests/released.py          compares them; needs only NumPy
    python tests/released.py --quick  leaves out the largest inputs
    python tests/released.py --add    records the cases that have no entry yet

An entry is a digest of the result, and is never rewritten.
"""

import hashlib
import json
import sys
from datetime import datetime, timedelta, timezone
from decimal import Decimal
from fractions import Fraction
from functools import partial
from itertools import product
from pathlib import Path
from uuid import UUID

import numpy as np

import alphafast as af

GOLDEN = Path(__file__).with_name("golden")
DIGESTS = GOLDEN / "lengths.json"
FAST = ["auto", "garsia-wachs", "garsia-wachs-tree", "hu-tucker"]
EXACT = [*FAST, "knuth", "gilbert-moore"]
LINEAR = ["bddv", "yeung", "horibe", "dagan", "gilbert-moore"]
SPLITS = [[0, 2, 4, 6], [0, 1, 4, 5], [0, 1, 2, 3], [3], [1, 6]]


def noise(n, below, seed=0):
    """SplitMix64, since NumPy does not promise that its generators stay as they are."""
    x = (np.arange(1, n + 1, dtype=np.uint64) + np.uint64(seed << 32)) * np.uint64(
        0x9E3779B97F4A7C15
    )
    for shift, factor in ((30, 0xBF58476D1CE4E5B9), (27, 0x94D049BB133111EB), (31, 1)):
        x = (x ^ x >> np.uint64(shift)) * np.uint64(factor)
    return (x % np.uint64(below)).astype(np.int64)


SHAPES = {
    "ties": lambda i, n: noise(n, 4),
    "positive-ties": lambda i, n: noise(n, 5) + 1,
    "random": lambda i, n: noise(n, 10**6) + 1,
    "almost-uniform": lambda i, n: noise(n, 6) + 5,
    "powers": lambda i, n: np.int64(1) << noise(n, 24),
    "sparse": lambda i, n: noise(n, 9) * (noise(n, 8, 1) == 0),
    "valley": lambda i, n: abs(i - n // 3) // 7,
    "peak": lambda i, n: (n - abs(2 * i - n)) // 3,
    "noisy-fall": lambda i, n: (n - i) // 2 + noise(n, 30),
    "walk": lambda i, n: abs((noise(n, 7) - 3).cumsum()),
    "sawtooth": lambda i, n: i % 97 * (i % 1013),
    "zigzag": lambda i, n: np.where(i % 2, 2 * n - i, n - i) // 2,
}


def _huge(weights, bits):
    """Their total has about this many bits. Most ties survive, and some break in the last bit."""
    unit = (1 << bits) // (int(weights.sum()) + 1) | 1
    return [w * unit + (w > 0 and i % 7 == 0) for i, w in enumerate(weights.tolist())]


KINDS = {
    "int": lambda weights: weights,
    "float": lambda weights: weights / 10,
    "wide-float": lambda weights: np.ldexp(weights / 1e3, (weights % 5 * -12).astype(np.int32)),
    "decimal": lambda weights: [Decimal(w).scaleb(-17) for w in _huge(weights, 66)],
    "fraction": lambda weights: [Fraction(w, 2 + i % 3) for i, w in enumerate(weights.tolist())],
    **{f"{bits}-bit": partial(_huge, bits=bits) for bits in (61, 63, 100, 121, 125, 200)},
}


def _weights(shape, n, kind="int"):
    return KINDS[kind](SHAPES[shape](np.arange(n, dtype=np.int64), n).astype(np.int64))


def _each_shape(solve, n, kind="int"):
    return lambda: [solve(_weights(shape, n, kind)) for shape in SHAPES]


def _rows(solve, kind, widths):
    def table(n):
        cells = noise(60 * n, 4, n) << noise(60 * n, 3, n + 1)
        return [KINDS[kind](row) for row in cells.reshape(60, n)]

    return lambda: [solve(table(n)) for n in widths]


def _optimal_cases():
    for method, kind in product(EXACT, KINDS):
        solve = partial(af.optimal_lengths, method=method)
        yield f"small/{method}/rows/{kind}", _rows(solve, kind, (2, 3, 5, 8, 13))
        yield f"small/{method}/{kind}", _each_shape(solve, 300 if method in FAST else 40, kind)
    for method, kind in product(FAST, ("int", "float", "100-bit")):
        solve = partial(af.optimal_lengths, method=method)
        yield f"large/{method}/{kind}", _each_shape(solve, 20_011, kind)
        if kind != "100-bit":
            yield f"million/{method}/{kind}", _each_shape(solve, 10**6 + 3, kind)
    levels = partial(af.optimal_lengths, method="levels")
    for kind in KINDS:
        yield f"small/levels/{kind}", _each_shape(levels, 300, kind)
    yield "large/levels/int", _each_shape(levels, 20_011)
    yield "large/knuth/int", _each_shape(partial(af.optimal_lengths, method="knuth"), 500)


def _limited_cases():
    for limit, kind in product((7, 9, "shortest"), KINDS):
        solve = partial(af.optimal_lengths, max_length=limit)
        yield f"small/limit-{limit}/{kind}", _each_shape(solve, 100, kind)
    for method, limit, kind in product(
        EXACT, (4, "shortest"), ("int", "float", "61-bit", "63-bit")
    ):
        solve = partial(af.optimal_lengths, method=method, max_length=limit)
        yield f"small/limit-{limit}/{method}/rows/{kind}", _rows(solve, kind, (7, 12))
    for limit, kind in product((13, "shortest"), ("int", "float", "100-bit")):
        solve = partial(af.optimal_lengths, max_length=limit)
        yield f"large/limit-{limit}/{kind}", _each_shape(solve, 3001, kind)
    yield "million/limit-20/int", _each_shape(partial(af.optimal_lengths, max_length=20), 300_007)
    yield (
        "million/limit-23/rerun",
        lambda: af.optimal_lengths(_weights("powers", 4_200_000), max_length=23),
    )
    yield (
        "million/limit-shortest/rerun",
        lambda: af.optimal_lengths(_weights("ties", 1_600_000), max_length="shortest"),
    )
    # So large, and so slow to freeze, that package-merge runs rounds again rather than keep them.
    yield (
        "million/limit-24/ascending",
        lambda: af.optimal_lengths(np.arange(4_200_000) // 3, max_length=24),
    )


def _linear_cases():
    def words(weights, method):
        return af.approximate_code(weights, method=method).codewords()

    for method in LINEAR:
        solve = partial(words, method=method)
        for kind in KINDS:
            yield f"small/linear-{method}/{kind}", _each_shape(solve, 100, kind)
        yield f"large/linear-{method}/int", _each_shape(solve, 20_011)


def _variation_cases():
    v = af.variations

    def rising_costs(weights):
        return [[w * length * length for length in range(8)] for w in list(weights)]

    def best_five(weights):
        found = [(code.lengths.tolist(), value) for code, value in v.k_best(weights, 5)]
        # Float costs that tie are ranked by their rounding, which differs on the x87.
        return sorted(tree for tree, _ in found) if isinstance(found[0][1], float) else found

    def near(method, **options):
        return lambda w: af.approximate_code(w, method=method, **options).lengths

    def arranged(result):
        return result.code.symbols, result.code.lengths

    def questions(weights):
        asked = []
        v.Search(weights, lies=2).run(lambda symbol: asked.append(symbol) or len(asked) % 3 == 0)
        return asked

    calls = {
        "levcopoulos": near("levcopoulos", epsilon=1.5),
        "farina": near("farina"),
        "gupta": near("gupta", max_length=6),
        "laber": near("laber", max_length=6),
        "aifv": lambda w: list(v.aifv(w[:9], delay=3).code.trees.items()),
        "blocks": lambda w: arranged(v.blocks([w[:3], w[3:8], w[8:12]])),
        "partial-order": lambda w: arranged(v.partial_order(w[:7], [(0, 3), (5, 3), (3, 1)])),
        "partial-order-greedy": lambda w: arranged(v.partial_order(w, [(0, 3), (5, 3), (3, 1)])),
        "split-tree": lambda w: arranged(v.split_tree(w[:7], SPLITS, method="optimal")),
        "split-tree-greedy": lambda w: arranged(v.split_tree(w[:7], SPLITS)),
        "minimum-delay": lambda w: v.minimum_delay(w[:9], Fraction(1, 4)).code.lengths,
        "monotonic": lambda w: v.monotonic(w).code.lengths,
        "parallel-search": lambda w: [code.lengths for code in v.parallel_search(w, 5).codes],
        "exponential-huffman": lambda w: v.exponential(w, 0.75, method="huffman").code.lengths,
        "exponential-linear": lambda w: v.exponential(w, 0.75, method="linear").code.lengths,
        "minimax": lambda w: v.minimax(w, arity=3).code.lengths,
        "minimax-multiplicative": lambda w: v.minimax(w, multiplicative=True).code.lengths,
        "exponential-1.5": lambda w: v.exponential(w, 1.5).code.lengths,
        "exponential-0.75": lambda w: v.exponential(w, 0.75).code.lengths,
        "general-cost": lambda w: v.general_cost(rising_costs(np.array(w, object))).code.lengths,
        "max-sum": lambda w: v.max_sum(w).code.lengths,
        "k-ary-3": lambda w: v.k_ary(w, 3).code.lengths,
        "k-ary-6-limited": lambda w: v.k_ary(w, 6, max_length=2).code.lengths,
        "ben-gal": lambda w: v.k_ary(w, 4, method="ben-gal").code.lengths,
        "limited-ones": lambda w: v.limited_ones(w, 2).code.lengths,
        "k-best": best_five,
        "search-tree": lambda w: v.search_tree(w[:15], w[15:31]).tree.depths,
        "k-ary-shortest": lambda w: v.k_ary(w[:14], 3, max_length="shortest").code.lengths,
        "combine": lambda w: v.combine(w[:12], lambda a, b: max(a, 2 * b) + 1).code.lengths,
        "delayed-search": lambda w: v.delayed_search(w, 2).code.lengths,
        "search-with-lies": questions,
        "worst-order": lambda w: v.worst_order(w).order,
    }
    for (name, call), kind in product(calls.items(), ("int", "float", "61-bit", "100-bit")):
        yield f"small/{name}/{kind}", _each_shape(call, 33, kind)

    def identifying(weights):
        return [v.identification(weights, worst=worst).code.lengths for worst in (False, True)]

    yield "small/identification/int", _each_shape(identifying, 33)


def golden_rows():
    """Of every type, for golden/rows-v1.afr."""
    rows = [(None,) * 12]
    for n in noise(40, 10**6).tolist():
        moment = datetime(2026, 1, 1) + timedelta(
            microseconds=n**3 // 10 ** (n % 7) * 10 ** (n % 7) // 10**3
        )
        numbers = n % 2 == 0, (n - 500_000) ** 3 // 7 ** (n % 20), n**3, (n - 500_000) / 8
        times = moment.date(), moment, moment.replace(tzinfo=timezone.utc)
        fine = np.datetime64(n**3, "ns"), np.datetime64(-n, "ns")
        texts = f"é/{n % 9}" + "\0" * (n % 3), (n * 257).to_bytes(4, "little") + b"\xff"
        rows.append((*numbers, *texts, *times, *fine, UUID(int=n**6)))
    return rows


def newer_golden_rows():
    """Of the types that came with golden/rows-v2.afr."""
    rows = [(None,) * 7]
    for n in noise(40, 10**6).tolist():
        decimals = Decimal(f"{(n - 500_000) ** (n % 13)}E{n % 601 - 300}"), Decimal(f"{n}E-2")
        durations = timedelta(n * 1999 - 999_999_999, 0, n), np.timedelta64(-(n**3), "ns")
        times = (
            (datetime.min + timedelta(microseconds=n**2)).time(),
            np.timedelta64(2 * n + 1, "ns"),
        )
        rows.append((*decimals, *durations, *times, ["lo", "mid", "hi"][n % 3]))
    return rows


def _use_cases():
    def stream(weights):
        code = af.optimal_code(weights, symbols=[chr(0x100 + i) for i in range(len(weights))])
        text = "".join(code.symbols[i] for i in noise(500, len(weights)).tolist())
        bits = code.encode(text)
        return bits.data.hex(), bits.nbits, code.decode(bits, into=str) == text

    def search(weights):
        tree = af.SearchTree(noise(len(weights) - 1, 9).cumsum(), weights)
        return tree.max_comparisons, tree.search(noise(500, 5 * len(weights)))

    def stored_codec(name):
        codec = af.KeyCodec.load(GOLDEN / name)
        keys = [b"user/" * size + bytes(noise(size, 256).tolist()) for size in range(40)]
        encoded = codec.encode_many(keys)
        return [data.hex() for data in encoded], codec.decode_many(encoded) == keys

    def trained_codec():
        # Training may improve, so only its guarantees are pinned.
        keys = sorted({f"é/{number}".encode() for number in noise(300, 10**6).tolist()})
        codec = af.KeyCodec.train(keys)
        encoded = codec.encode_many(keys)
        return encoded == sorted(encoded), codec.decode_many(encoded) == keys

    def trained_intervals(count):
        rows = [(f"é/{n % 97}/{n % 5 * 'ab'}", n * n) for n in noise(count, 10**6).tolist()]
        keys = af.KeyCodec.train([f"{text}{n}" for text, n in rows], method="intervals")
        both = keys, af.RowCodec.train(rows, method="intervals")
        encoded = [codec.encode_many(given) for codec, given in zip(both, (next(zip(*rows)), rows))]
        assert both[1].decode_many(encoded[1]) == rows
        return [codec.fingerprint for codec in both], b"".join(encoded[0] + encoded[1]).hex()

    def stored_rows():
        codec = af.RowCodec.load(GOLDEN / "rows-v1.afr")
        keys = codec.encode_many(golden_rows())
        return [key.hex() for key in keys], codec.decode_many(keys) == golden_rows()

    def newer_stored_rows():
        codec = af.RowCodec.load(GOLDEN / "rows-v2.afr")
        keys = sorted(codec.encode_many(newer_golden_rows() * 3))
        return [key.hex() for key in keys], codec.encode_many(codec.decode_many(keys)) == keys

    yield "small/stored-rows", stored_rows
    yield "small/stored-rows-v2", newer_stored_rows
    yield "small/stored-codec-v3", lambda: stored_codec("codec-v3.afk")
    yield "small/stored-codec-v4", lambda: stored_codec("codec-v4.afk")
    yield "small/trained-intervals", partial(trained_intervals, 100)
    yield "large/trained-intervals", partial(trained_intervals, 5000)
    yield "small/stream", _each_shape(stream, 300)
    yield "small/search", _each_shape(search, 300)
    yield "small/stored-codec", lambda: stored_codec("codec-v1.afk")
    yield "small/stored-codec-v2", lambda: stored_codec("codec-v2.afk")
    yield "small/trained-codec", trained_codec


# Each name starts with the size of its input: small, large or million.
CASES = dict(
    case
    for cases in (_optimal_cases, _limited_cases, _linear_cases, _variation_cases, _use_cases)
    for case in cases()
)


def _hash(data):
    return hashlib.sha256(data).hexdigest()[:16]


def digest(name):
    text = json.dumps(CASES[name](), default=lambda array: _hash(array.astype("<i4").tobytes()))
    return _hash(text.encode())


def main(arguments):
    recorded = json.loads(DIGESTS.read_text())
    if arguments == ["--add"]:
        recorded |= {name: digest(name) for name in CASES if name not in recorded}
        DIGESTS.write_text(json.dumps(recorded, indent=0, sort_keys=True) + "\n")
        return 0
    names = [name for name in recorded if arguments != ["--quick"] or "million" not in name]
    changed = [name for name in names if digest(name) != recorded[name]]
    print(*changed, f"{len(names) - len(changed)} passed, {len(changed)} failed", sep="\n")
    return bool(changed)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
