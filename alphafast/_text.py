"""Numbers, symbols and tables as text for people."""

from collections.abc import Container, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from ._types import Number


def show_number(number: Number) -> str:
    """Exact, except that floats keep 12 digits."""
    if isinstance(number, float):
        return f"{number:.12g}"
    if isinstance(number, Fraction):
        below = "" if number.denominator == 1 else f"/{show_number(number.denominator)}"
        return show_number(number.numerator) + below
    # str refuses integers of over 4,300 digits; Decimal does not.
    return str(Decimal(number))


def align_columns(rows: Sequence[Sequence[str]], left: Container[int] = ()) -> Iterator[str]:
    """Right-aligns every column but those in `left`."""
    widths = [max(len(row[i]) for row in rows) for i in range(len(rows[0]))]
    template = "  ".join(f"{{:{'<' if i in left else '>'}{w}}}" for i, w in enumerate(widths))
    return (template.format(*row).rstrip() for row in rows)
