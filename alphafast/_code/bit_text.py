"""`Bits` as strings of 0s and 1s, for the codes that are decoded in Python."""

from typing import Any

from .._reference.structures.bits import bytes_to_text, text_to_bytes
from .bits import Bits, read_bits


def to_bits(text: str) -> Bits:
    return Bits(text_to_bytes(text), len(text))


def to_text(bits: Any) -> str:
    data, nbits = read_bits(bits)
    return bytes_to_text(data.tobytes())[:nbits]
