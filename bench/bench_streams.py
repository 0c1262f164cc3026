from collections import Counter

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
