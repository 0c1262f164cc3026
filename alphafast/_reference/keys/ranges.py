"""Turns conditions on a column into a range of packed rows.

No value's packing starts another's, so the rows with a given value are those that start with its
bytes. A null is the byte 00 or FF, and every other value starts with a byte between those.
"""

NAMES = "gt", "ge", "lt", "le", "startswith"


def packed_range(
    stem: bytes, bounds: dict[str, bytes], falls: bool, width: int
) -> tuple[bytes, bytes]:
    """The stem is the leading values. Those and the bounds are packed."""

    def after(prefix: bytes) -> bytes:
        kept = prefix.rstrip(b"\xff")
        # Only a row of nulls starts with as many FFs as there are columns.
        return kept[:-1] + bytes([kept[-1] + 1]) if kept else b"\xff" * (width + 1)

    if not bounds:
        return stem, after(stem)
    low, high = stem + b"\1", stem + b"\xff"
    for name, bound in bounds.items():
        start = stem + bound
        if name == "startswith":
            # The prefix is the least such value, and its last byte only ends it.
            first, stop = (start[:-1], after(start)) if falls else (start, after(start[:-1]))
            low, high = max(low, first), min(high, stop)
        elif (name in ("gt", "ge")) != falls:
            low = max(low, start if name in ("ge", "le") else after(start))
        else:
            high = min(high, after(start) if name in ("ge", "le") else start)
    return low, max(low, high)
