"""Between Arrow's decimals and the text that the packer takes and gives.

Arrow prints and parses only their whole numbers of units, since it limits the scales that it can.
"""

from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .values import MOST_DIGITS, to_decimal

_WIDTHS = {38: pa.decimal128, MOST_DIGITS: pa.decimal256}


def to_text(array: Any) -> Any:
    kind = array.type
    whole = getattr(pa, f"decimal{kind.bit_width}")(kind.precision, 0)
    units = (array.combine_chunks() if isinstance(array, pa.ChunkedArray) else array).view(whole)
    if kind.bit_width == 256:
        # Data from outside may have a digit more than its type allows, and than a key can.
        units.view(pa.decimal256(MOST_DIGITS, 0)).validate(full=True)
    power, joint = (pa.scalar(text, pa.large_string()) for text in (str(-kind.scale), "E"))
    return pc.binary_join_element_wise(units.cast(pa.large_string()), power, joint)


def from_text(text: Any, places: int) -> Any:
    """With these places where they are enough. A list, if no type holds all the values."""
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
    units = pc.binary_join_element_wise(digits, zeros, joint).cast(_WIDTHS[width](width, 0))
    return units.view(_WIDTHS[width](width, scale))
