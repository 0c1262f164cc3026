"""Streams of codewords. A symbol is an index into the codewords' `values` and `lengths`."""

from bisect import bisect_right
from typing import Any

from ..._support.types import Array
from ..structures.bits import bytes_to_text, text_to_bytes


def _codewords(values: Array, lengths: Array) -> list[str]:
    return [format(value, "b").zfill(n) for value, n in zip(values.tolist(), lengths.tolist())]


def encode_stream(stream: Array, values: Array, lengths: Array) -> tuple[bytes | None, int]:
    """The bytes and the number of bits; or None and the first position whose length is 0."""
    if not lengths[stream].all():
        return None, int(lengths[stream].argmin())
    bits = "".join(map(_codewords(values, lengths).__getitem__, stream.tolist()))
    return text_to_bytes(bits), len(bits)


def decode_stream(
    data: Array,
    position: int,
    stop: int,
    values: Array,
    lengths: Array,
    firsts: Array | None,
    peeked_lengths: Array | None,
    found: Array,
) -> tuple[int, int]:
    """Fills `found` from bit `position` on, while a whole codeword follows before bit `stop`.

    Returns the number of symbols and the new position. `firsts` and `peeked_lengths` only speed
    up the compiled kernel: for each value of the next few bits, they hold the first symbol that
    can match, and its length if these bits decide it.
    """
    words, longest = _codewords(values, lengths), int(lengths.max())
    stop = min(stop, position + len(found) * longest)
    skipped = position - position % 8
    bits = bytes_to_text(data[skipped // 8 : (stop + 7) // 8].tobytes())[: stop - skipped]
    for count in range(len(found)):
        window = bits[position - skipped : position - skipped + longest]
        symbol = bisect_right(words, window) - 1
        if symbol < 0 or not window.startswith(words[symbol]):
            return count, position
        found[count] = symbol
        position += len(words[symbol])
    return len(found), position


def join_bits(parts: tuple[Any, ...], kind: Any) -> Any:
    """None unless each part is of this kind, and holds bytes and a sound number of bits."""
    if not all(type(p) is kind and type(p[0]) is bytes and type(p[1]) is int for p in parts):
        return None
    if not all(0 <= nbits <= 8 * len(data) for data, nbits in parts):
        return None
    text = "".join(bytes_to_text(data)[:nbits] for data, nbits in parts)
    return kind(text_to_bytes(text), len(text))
