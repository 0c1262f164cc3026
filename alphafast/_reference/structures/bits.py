"""Bit streams as strings of 0s and 1s, most significant bit first."""


def text_to_bytes(bits: str) -> bytes:
    """Pads with zeros."""
    size = (len(bits) + 7) // 8
    return int(bits.ljust(8 * size, "0") or "0", 2).to_bytes(size, "big")


def bytes_to_text(data: bytes) -> str:
    return format(int.from_bytes(b"\1" + data, "big"), "b")[1:]
