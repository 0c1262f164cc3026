"""Between Arrow's decimals and the text of their digits and their power of ten.

Arrow prints and parses only their whole numbers of units, since it limits the scales that it can.
"""

from decimal import Decimal
from typing import Any

import numpy as np

from .recognise import load

MOST_DIGITS = 76


def to_decimal(places: int, text: bytes) -> Decimal:
    """With at least so many places, unless that would be a very long number."""
    digits, _, power = text.decode().partition("E")
    zeros = int(power) + places
    is_padded = 0 < zeros <= MOST_DIGITS
    return Decimal(f"{digits}{'0' * zeros}E-{places}" if is_padded else f"{digits}E{power}")


def of_integers(numbers: Any) -> Any:
    return load().array(numbers).cast("large_string")


def to_text(array: Any) -> Any:
    pa, pc = load(), load("pyarrow.compute")
    kind = array.type
    units = array.view(getattr(pa, f"decimal{kind.bit_width}")(kind.precision, 0))
    if kind.bit_width == 256:
        # Data from outside may have a digit more than its type allows, and than a key can.
        units.view(pa.decimal256(MOST_DIGITS, 0)).validate(full=True)
    power, joint = (pa.scalar(text, pa.large_string()) for text in (str(-kind.scale), "E"))
    return pc.binary_join_element_wise(units.cast(pa.large_string()), power, joint)


def from_text(text: Any, places: int) -> Any:
    """With these places where they are enough. A list, if no type holds all the values."""
    pa, pc = load(), load("pyarrow.compute")
    parts = pc.split_pattern(text.combine_chunks(), "E")
    digits = pc.list_element(parts, 0)
    powers = np.asarray(pc.list_element(parts, 1).cast(pa.int64()).fill_null(0))
    sizes = np.asarray(pc.binary_length(pc.utf8_ltrim(digits, "-0")).fill_null(0))
    is_nonzero, needed, top = sizes > 0, 0, 0
    if is_nonzero.any():
        needed, top = -int(powers[is_nonzero].min()), int((powers + sizes)[is_nonzero].max())
    width = 38 if max(top, 0) + max(needed, places) <= 38 else MOST_DIGITS
    scale = max(needed, min(places, width - top))
    if top + scale > width or abs(scale) > width:
        return [
            None if each is None else to_decimal(places, each.encode()) for each in text.to_pylist()
        ]
    zero, joint = (pa.scalar(each, digits.type) for each in ("0", ""))
    zeros = pc.binary_repeat(zero, np.where(is_nonzero, powers + scale, 0))
    kind = pa.decimal128 if width == 38 else pa.decimal256
    units = pc.binary_join_element_wise(digits, zeros, joint).cast(kind(width, 0))
    return pa.chunked_array([units.view(kind(width, scale))])


def is_usual(array: Any, places: int) -> bool:
    """Whether `from_text` gave the type that it gives an empty column."""
    return bool(
        getattr(array, "type", None) == from_text(load().chunked_array([], "string"), places).type
    )
