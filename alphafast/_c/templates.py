"""Fills in the C templates of this folder."""

import re
from pathlib import Path

import numpy as np

from .._support.types import Array
from .names import check_name

_NUMBERS_PER_LINE = 16


def fill(template: str, name: str, **blanks: Array | int | str) -> str:
    """Replaces NAME, and each blank's keyword in capitals. An array becomes its initialisers."""
    texts = {key.upper(): _spell(value) for key, value in blanks.items()} | {"NAME": name}
    # In one pass, so that nothing that is filled in can be taken for a blank.
    pattern = rf"\bNAME(?=_|\b)|\b(?:{'|'.join(texts)})\b"
    return re.sub(pattern, lambda blank: texts[blank[0]], _read(template))


def fill_coder(template: str, name: str, **blanks: Array | int | str) -> str:
    """For the templates that define name_encode and name_decode, which share a frame."""
    check_name(name, "_encode")
    return fill("coder_frame", name, body=fill(template, name, **blanks).rstrip())


def strings(rows: Array) -> str:
    """Each row of bytes as a string literal. Those compile many times as fast as numbers do."""
    spellings = np.array(
        [_escape(byte, before_digit) for byte in range(256) for before_digit in (0, 1)], "S4"
    )
    before_digit = np.zeros(rows.shape, bool)
    before_digit[:, :-1] = rows[:, 1:] >> 3 == ord("0") >> 3
    spelled = spellings[rows.astype(np.uint16) << 1 | before_digit]
    lines = (row.tobytes().replace(b"\0", b"").decode() for row in spelled)
    return "".join(f'\n"{line}",' for line in lines) + "\n"


def _escape(byte: int, before_digit: int) -> str:
    # Question marks could start a trigraph, and the last three are not in C's basic character set.
    if 32 <= byte < 127 and chr(byte) not in '"\\?$@`':
        return chr(byte)
    return f"\\{byte:03o}" if before_digit else f"\\{byte:o}"


def _read(template: str) -> str:
    return Path(__file__).with_name(f"{template}.c").read_text("ascii")


def _spell(value: Array | int | str) -> str:
    if not isinstance(value, np.ndarray):
        return str(value)
    # A decimal past the signed range would need a suffix.
    numbers = list(map(hex if int(value.max()) >> 63 else str, value.ravel().tolist()))
    starts = range(0, len(numbers), _NUMBERS_PER_LINE)
    return "".join(f"\n{','.join(numbers[i : i + _NUMBERS_PER_LINE])}," for i in starts) + "\n"
