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


def _read(template: str) -> str:
    return Path(__file__).with_name(f"{template}.c").read_text("ascii")


def _spell(value: Array | int | str) -> str:
    if not isinstance(value, np.ndarray):
        return str(value)
    # A decimal past the signed range would need a suffix.
    numbers = list(map(hex if int(value.max()) >> 63 else str, value.ravel().tolist()))
    starts = range(0, len(numbers), _NUMBERS_PER_LINE)
    return "".join(f"\n{','.join(numbers[i : i + _NUMBERS_PER_LINE])}," for i in starts) + "\n"
