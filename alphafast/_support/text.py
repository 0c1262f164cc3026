"""Numbers, symbols and tables as text for people."""

from collections.abc import Container, Iterator, Sequence
from decimal import Decimal
from fractions import Fraction

from .types import Number


def show_number(number: Number) -> str:
    """Exact, except that floats keep 12 digits."""
    if isinstance(number, float):
        return f"{number:.12g}"
    if isinstance(number, Fraction):
        below = "" if number.denominator == 1 else f"/{show_number(number.denominator)}"
        return show_number(number.numerator) + below
    # str refuses integers of over 4,300 digits; Decimal does not.
    return format(Decimal(number), "f")


def brief_number(number: Number) -> str:
    """For pictures: exact if that is short, else four digits."""
    text = show_number(number)
    if len(text) <= 12 and not isinstance(number, float):
        return text
    if isinstance(number, Fraction):
        number = Decimal(number.numerator) / number.denominator
    return f"{number if isinstance(number, float) else Decimal(number):.4g}"


def show_symbol(symbol: object) -> str:
    """On one line, with nothing invisible. Text that could be misread is quoted and escaped."""
    text = str(symbol)
    plain = text.isprintable() and text == " ".join(text.split()) != ""
    return text if plain and not (len(text) > 1 and text[0] == text[-1] == "'") else repr(text)


def shorten(text: str, most: int) -> str:
    return text if len(text) <= most else text[: most // 2] + "…" + text[-((most - 1) // 2) :]


def align_columns(rows: Sequence[Sequence[str]], left: Container[int] = ()) -> Iterator[str]:
    """Right-aligns every column but those in `left`."""
    # One very long cell must not pad a million rows.
    widths = [min(max(len(row[i]) for row in rows), 60) for i in range(len(rows[0]))]
    template = "  ".join(f"{{:{'<' if i in left else '>'}{w}}}" for i, w in enumerate(widths))
    return (template.format(*row).rstrip() for row in rows)
