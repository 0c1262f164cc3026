from collections import Counter, deque
from itertools import accumulate

import pytest
from bitarray import bitarray, decodetree

import alphafast as af


def test_bytes_against_bitarray(data_file, race, report):
    text = data_file("words").read_bytes()
    code = af.optimal_code(Counter(text))
    bits, peer_code, peer_bits = code.encode(text), code.to_bitarray(), bitarray()
    peer_bits.encode(peer_code, text)
    tree = decodetree(peer_code)
    assert peer_bits.tobytes() == bits.data
    calls = {
        "encode bytes": (lambda: code.encode(text), lambda: bitarray().encode(peer_code, text)),
        "decode to bytes": (
            lambda: code.decode(bits, into=bytes),
            lambda: bytes(peer_bits.decode(tree)),
        ),
        "decode to a list": (lambda: code.decode(bits), lambda: list(peer_bits.decode(tree))),
    }
    times = race(*(call for pair in calls.values() for call in pair), rounds=11)
    for name, ours, peer in zip(calls, times[::2], times[1::2]):
        report(
            "Streams",
            name,
            {"ns a symbol": ours * 1e9 / len(text), "times faster than bitarray": peer / ours},
        )


@pytest.mark.parametrize("size", [8, 24])
@pytest.mark.parametrize("kind", [bytes, str])
def test_short_calls(kind, size, data_file, race, report):
    text = data_file("words").read_bytes()
    text, joined = (text, bytes) if kind is bytes else (text.decode(), "".join)
    code = af.optimal_code(Counter(text))
    records = [text[start : start + size] for start in range(0, 3_000_000, 1000)]
    streams, peer_code = list(map(code.encode, records)), code.to_bitarray()
    tree, peers = decodetree(peer_code), [bitarray(s.data)[: s.nbits] for s in streams]
    whole, starts = af.Bits.join(streams).data, [0, *accumulate(map(len, peers[:-1]))]
    assert [code.read(whole, at, count=size, into=kind)[0] for at in starts] == records

    def each(call, items):
        return lambda: deque(map(call, items), 0)

    to_list = each(lambda bits: list(bits.decode(tree)), peers)
    calls = {
        "`encode`": (
            each(lambda record: code.encode(record), records),
            each(lambda record: bitarray().encode(peer_code, record), records),
        ),
        "`decode`, to the same type": (
            each(lambda bits: code.decode(bits, into=kind), streams),
            each(lambda bits: joined(bits.decode(tree)), peers),
        ),
        "`decode`, to a list": (each(lambda bits: code.decode(bits), streams), to_list),
        "`read`, to a list": (each(lambda at: code.read(whole, at, count=size), starts), to_list),
    }
    times = race(*(call for pair in calls.values() for call in pair), rounds=31)
    for name, ours, peer in zip(calls, times[::2], times[1::2]):
        report(
            "Short streams: times as long as bitarray",
            name,
            {f"{size} {kind.__name__}": ours / peer},
        )
