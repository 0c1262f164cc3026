"""Packs a typed value into bytes that sort as it does, and back. docs/formats.md specifies how."""

import re
import struct
from decimal import Decimal
from typing import Any, NamedTuple

SIGNED, UNSIGNED, FLOAT, TIME, TEXT, UUID, DECIMAL = range(7)
_FLIPPED = bytes(range(255, -1, -1))
_MARK = b"\1"
_MOST_DIGITS = 76
_SIGN = 1 << 63
_TEXT = re.compile(rb"((?:[\x02\xfe].|[^\x01\x02\xfe])*)\x01", re.S)


class Field(NamedTuple):
    kind: int
    descending: int
    nulls_last: int
    per_second: int  # of a time's units, and otherwise 1
    # The range of a signed number, a decimal's exponent, or a time's seconds and their rest.
    least_whole: int
    least_part: int
    most_whole: int
    most_part: int

    @property
    def least(self) -> int:
        return self.least_whole * self.per_second + self.least_part

    @property
    def most(self) -> int:
        return self.most_whole * self.per_second + self.most_part


def _put_integer(number: int) -> bytes:
    size = (max(number, ~number).bit_length() + 7) // 8
    head = 0x7F - size if number < 0 else 0x80 + size
    return bytes([head]) + (number % (1 << 8 * size)).to_bytes(size, "big")


def _put_time(time: int, per_second: int) -> bytes:
    seconds, rest = divmod(time * 10**9 // per_second, 10**9)
    groups = [rest // 10**6, rest // 1000 % 1000, rest % 1000]
    while len(groups) > 1 and not groups[-1]:
        groups.pop()
    marked = [2 * group + 1 for group in groups[:-1]] + [2 * groups[-1]]
    return _put_integer(seconds) + struct.pack(f">{len(marked)}H", *marked)


def _put_float(real: float) -> bytes:
    bits = int.from_bytes(struct.pack(">d", real + 0.0), "big") if real == real else 0xFFF << 51
    return _MARK + (2**64 - 1 - bits if bits & _SIGN else bits | _SIGN).to_bytes(8, "big")


def _put_decimal(text: bytes) -> bytes:
    is_negative, digits, _ = (number := Decimal(text.decode())).as_tuple()
    if not number:
        return b"\x80"
    exponent, is_odd = divmod(number.adjusted(), 2)
    spelled = "0" * (1 - is_odd) + "".join(map(str, digits)).rstrip("0")
    pairs = [int(spelled[i : i + 2].ljust(2, "0")) for i in range(0, len(spelled), 2)]
    head, *rest = _put_integer(exponent)
    packed = bytes([head + 0x20, *rest, *(2 * pair + 1 for pair in pairs[:-1]), 2 * pairs[-1]])
    return packed.translate(_FLIPPED) if is_negative else packed


def _guess_decimal(field: Field, packed: bytes) -> bytes:
    sign, packed = ("-", packed.translate(_FLIPPED)) if packed[0] < 0x80 else ("", packed)
    exponent, rest = _guess_integer(bytes([packed[0] - 0x20]) + packed[1:])
    count = next((i + 1 for i, byte in enumerate(rest) if byte % 2 == 0), 0)
    spelled = "".join(f"{byte // 2:02}" for byte in rest[:count]).rstrip("0")
    if (
        not 0 < len(spelled.lstrip("0")) <= _MOST_DIGITS
        or not field.least <= exponent <= field.most
    ):
        return b"0E0"
    return f"{sign}{int(spelled)}E{2 * exponent + 2 - len(spelled)}".encode()


def _guess_integer(packed: bytes) -> tuple[int, bytes]:
    """And the bytes after it."""
    size = min(0x7F - packed[0] if packed[0] < 0x80 else packed[0] - 0x80, 8)
    number = int.from_bytes(packed[1 : 1 + size], "big") - (256**size if packed[0] < 0x80 else 0)
    return number, packed[1 + size :]


def is_in_range(field: Field, item: Any) -> bool:
    if field.kind == UNSIGNED:
        return bool(0 <= item < 2**64)
    return field.kind not in (SIGNED, TIME) or field.least <= item <= field.most


def put(field: Field, item: Any) -> bytes:
    """An item is None, an int, a float, bytes, or a str for its UTF-8. A decimal is text."""
    if item is None:
        return b"\xff" if field.nulls_last else b"\0"
    if field.kind == TEXT:
        text = item.encode() if isinstance(item, str) else item
        packed = (
            re.sub(rb"(?=[\x00-\x02])", b"\2", re.sub(rb"(?=[\xfe\xff])", b"\xfe", text)) + _MARK
        )
    elif field.kind == UUID:
        packed = _MARK + item
    elif field.kind == DECIMAL:
        packed = _put_decimal(item)
    elif field.kind == FLOAT:
        packed = _put_float(item)
    else:
        packed = (
            _put_time(item, field.per_second) if field.kind == TIME else _put_integer(int(item))
        )
    return packed.translate(_FLIPPED) if field.descending else packed


def _guess(field: Field, packed: bytes) -> Any:
    """The item that these bytes start with, if they are valid."""
    if field.kind == TEXT:
        text = _TEXT.match(packed)
        return re.sub(rb"(?s)[\x02\xfe](.)", rb"\1", text[1]) if text else b""
    if field.kind == UUID:
        return packed[1:17].ljust(16)
    if field.kind == FLOAT:
        bits = int.from_bytes(packed[1:9], "big")
        bits = bits ^ _SIGN if bits & _SIGN else 2**64 - 1 - bits
        return struct.unpack(">d", bits.to_bytes(8, "big"))[0]
    if field.kind == DECIMAL:
        return _guess_decimal(field, packed)
    number, rest = _guess_integer(packed)
    if field.kind == TIME:
        number *= 10**9
        for i, unit in enumerate((10**6, 1000, 1)):
            group = int.from_bytes(rest[2 * i : 2 * i + 2], "big")
            number += group // 2 * unit
            if group % 2 == 0:
                break
        number = number * field.per_second // 10**9
    return max(number, 0) if field.kind == UNSIGNED else min(max(number, field.least), field.most)


def get(field: Field, packed: bytes) -> tuple[Any, int] | None:
    """The item that these bytes start with, and its size. None if they start with none."""
    if not packed:
        return None
    if packed.startswith(put(field, None)):
        return None, 1
    item = _guess(field, packed.translate(_FLIPPED) if field.descending else packed)
    again = put(field, item)
    return (item, len(again)) if packed.startswith(again) else None
